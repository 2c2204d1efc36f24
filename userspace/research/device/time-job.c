// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: time-job [--peak] RESULT COMMAND...
 *
 * In a guest: run a command, and return its status. The file RESULT gets NAME=NUMBER
 * words: the seconds, the pages swapped in and out, the page faults, and the
 * microseconds that the trap of each costs. With --peak it also gets the most KiB
 * that the command's processes had mapped together.
 */
#include <sys/wait.h>
#include <unistd.h>

#include "../figures/paging.h"

#define TRAP_PAGES 128
#define TRAP_ROUNDS 32
#define PEAK_INTERVAL_US 20000

static const struct {
	const char *name, *key;
} counters[] = {
	{ "in", "\npswpin " },
	{ "out", "\npswpout " },
	{ "faults", "\npgfault " },
};

/* Return: the microseconds that touching a new page takes over populating it. */
static double trap_cost(void)
{
	u8 *memory = map_pages(TRAP_PAGES, MAP_PRIVATE);
	double costs[TRAP_ROUNDS], start, middle;
	int round, i;

	for (round = 0; round < TRAP_ROUNDS; round++) {
		start = now_ns();
		advise(memory, TRAP_PAGES, MADV_POPULATE_WRITE);
		advise(memory, TRAP_PAGES, MADV_DONTNEED);
		middle = now_ns();
		for (i = 0; i < TRAP_PAGES; i++)
			((volatile u8 *)memory)[i * PAGE] = 1;
		advise(memory, TRAP_PAGES, MADV_DONTNEED);
		costs[round] = (now_ns() - middle) - (middle - start);
	}
	munmap(memory, TRAP_PAGES * PAGE);
	sort_times(costs, TRAP_ROUNDS);
	return costs[TRAP_ROUNDS / 2] / 1e3 / TRAP_PAGES;
}

static long mapped_kib(void)
{
	return sum_of("/proc/meminfo", "\nAnonPages:") +
	       sum_of("/proc/meminfo", "\nMapped:");
}

int main(int argc, char **argv)
{
	bool watch = argc > 1 && !strcmp(argv[1], "--peak");
	long before[ARRAY_SIZE(counters)], base, peak;
	double trap, start, seconds;
	pid_t child, ended;
	FILE *result;
	int status;
	size_t i;

	if (argc < 3 + watch)
		die("usage: time-job [--peak] RESULT COMMAND...");
	argv += 1 + watch;
	need_guest();
	result = fopen(argv[0], "we");
	if (!result)
		die("%s: %m", argv[0]);
	trap = trap_cost();
	base = mapped_kib();
	for (i = 0; i < ARRAY_SIZE(counters); i++)
		before[i] = sum_of("/proc/vmstat", counters[i].key);

	start = now_ns();
	child = fork();
	if (child < 0)
		die("fork: %m");
	if (!child) {
		execvp(argv[1], argv + 1);
		die("%s: %m", argv[1]);
	}
	for (peak = base;
	     !(ended = waitpid(child, &status, watch ? WNOHANG : 0));
	     usleep(PEAK_INTERVAL_US))
		peak = max(peak, mapped_kib());
	if (ended < 0)
		die("waitpid: %m");
	seconds = (now_ns() - start) / 1e9;

	for (i = 0; i < ARRAY_SIZE(counters); i++)
		fprintf(result, "%s=%ld ", counters[i].name,
			sum_of("/proc/vmstat", counters[i].key) - before[i]);
	if (watch)
		fprintf(result, "peak=%ld ", peak - base);
	fprintf(result, "seconds=%.2f trap_us=%.1f\n", seconds,
		min(trap, trap_cost()));
	if (fclose(result))
		die("%s: %m", argv[0]);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
