// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: swap-machine ROW idle|now PAGES MAP COMMAND
 *
 * In a guest: take one measurement of a swap device with a machine of the corpus,
 * and print it as NAME=NUMBER words. PAGES is a file or a disk. The shell command
 * sets up the device, which must be the only swap. One that packs is left to do so
 * when "idle", or told to "now". Documentation/internals/benchmark.rst has the rows.
 */
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../tool/common/system.h"
#include "machine.h"

#define SETTLE_SECONDS 0.3
#define IDLE_SECONDS 25
#define RANDOM_READS 2000
#define LONGEST_STRETCH 64

static const char *set_up;
static bool packs_now;

/* Return: the swap device's directory in sysfs, until system_close(). */
static const char *find_device(void)
{
	char name[32];

	if (sscanf(system_read("/proc/swaps"), "%*[^\n] /dev/%31s", name) != 1)
		die("no device is used for swap");
	return system_string("/sys/block/%s", name);
}

/*
 * Return: the seconds until mm_stat last changed. This allocates nothing as it goes,
 * since the program's own heap would count as the device's RAM.
 */
static double await_idle(const char *device)
{
	int fd = open(system_string("%s/mm_stat", device), O_RDONLY);
	double start = now_ns(), changed = start;
	char last[256] = "", stat[sizeof(last)];

	while (now_ns() - changed < IDLE_SECONDS * 1e9) {
		memset(stat, 0, sizeof(stat));
		if (pread(fd, stat, sizeof(stat), 0) <= 0)
			die("reading mm_stat: %m");
		if (memcmp(stat, last, sizeof(last)))
			changed = now_ns();
		memcpy(last, stat, sizeof(last));
		sleep(1);
	}
	close(fd);
	return (changed - start) / 1e9;
}

/* Return: the seconds that the device took to pack. */
static double let_pack(void)
{
	double start = now_ns(), seconds;
	const char *device;

	system_open("");
	device = find_device();
	if (!system_has("%s/pack", device)) {
		seconds = 0;
	} else if (packs_now) {
		run_shell(system_string("echo all >%s/pack", device));
		seconds = (now_ns() - start) / 1e9;
	} else {
		seconds = await_idle(device);
	}
	system_close();
	return seconds;
}

/* Return: the pages of RAM that would be free without the machine's own. */
static long spare_pages(const struct machine *machine)
{
	return free_pages(SETTLE_SECONDS) + machine_resident(machine);
}

/* Return: spare_pages() before swap was set up. */
static long swap_out(const struct machine *machine)
{
	long before = spare_pages(machine);
	size_t left = machine->pages;
	int pass;

	run_shell(set_up);
	for (pass = 0; pass < 3 && left; pass++) {
		machine_advise(machine, MADV_PAGEOUT);
		left = machine_resident(machine);
	}
	if (left > machine->pages / 100)
		die("%zu of %zu pages were not swapped out", left,
		    machine->pages);
	return before;
}

/* Return: the bytes of RAM that the device says it uses. */
static long reported_ram(void)
{
	long bytes;

	system_open("");
	if (sscanf(system_read("%s/mm_stat", find_device()), "%*d %*d %ld",
		   &bytes) != 1)
		die("the device has no mm_stat");
	system_close();
	return bytes;
}

static void print_cost(const struct machine *machine, long before)
{
	double seconds = let_pack();
	long taken = before - spare_pages(machine);

	printf("pages=%zu ram=%ld reported=%ld packing_s=%.1f",
	       machine->pages - machine_resident(machine), taken * PAGE,
	       reported_ram(), seconds);
}

/* MADV_POPULATE_READ takes each page through the fault handler, without a trap. */
static void row_idle(struct machine *machine, size_t unused)
{
	double start;

	machine_load(machine);
	print_cost(machine, swap_out(machine));
	start = now_ns();
	machine_advise(machine, MADV_POPULATE_READ);
	printf(" in_order_us=%.2f", (now_ns() - start) / 1e3 / machine->pages);
	machine_check(machine);
}

/* Fill @times with the microseconds to read each of the first pages in @order, sorted. */
static void time_reads(const struct machine *machine, const size_t *order,
		       double *times, size_t count)
{
	const struct run *run;
	double start;
	size_t i;

	for (i = 0; i < count; i++) {
		for_each_run(run, machine)
			if (order[i] < run->first + run->count)
				break;
		start = now_ns();
		advise(run_start(machine, run) + (order[i] - run->first) * PAGE,
		       1, MADV_POPULATE_READ);
		times[i] = (now_ns() - start) / 1e3;
	}
	sort_times(times, count);
}

/* Reading the same pages again tells what the system calls cost. */
static void row_random(struct machine *machine, size_t unused)
{
	static const int percentiles[] = { 10, 50, 90, 99, 100 };
	static double cold[RANDOM_READS], warm[RANDOM_READS];
	size_t count = min_t(size_t, RANDOM_READS, machine->pages), i;
	size_t *order = shuffled(machine->pages);
	double sum = 0;

	machine_load(machine);
	swap_out(machine);
	let_pack();
	time_reads(machine, order, cold, count);
	time_reads(machine, order, warm, count);
	for (i = 0; i < count; i++)
		sum += cold[i] -= warm[count / 2];
	printf("mean=%.1f", sum / count);
	for (i = 0; i < ARRAY_SIZE(percentiles); i++)
		printf(" p%d=%.1f", percentiles[i],
		       cold[(count - 1) * percentiles[i] / 100]);
	machine_check(machine);
	free(order);
}

/* Half the pages are freed once all have been packed. */
static void row_freed(struct machine *machine, size_t longest)
{
	struct machine halves[2];
	long before;

	machine_load(machine);
	machine_halve(machine, longest, halves);
	before = swap_out(machine);
	let_pack();
	machine_advise(&halves[0], MADV_DONTNEED);
	print_cost(&halves[1], before);
	machine_check(&halves[1]);
}

/* The same half is freed before the device sees any page. */
static void row_afresh(struct machine *machine, size_t longest)
{
	struct machine halves[2];

	machine_load(machine);
	machine_halve(machine, longest, halves);
	machine_advise(&halves[0], MADV_DONTNEED);
	print_cost(&halves[1], swap_out(&halves[1]));
	machine_check(&halves[1]);
}

struct progress {
	size_t pages;
	double when;
};

/* Each round has mappings of its own, and changes another word of each page. */
static __noreturn void fill(struct machine *machine, struct progress *progress)
{
	const struct run *run;
	size_t round, i;

	run_shell("echo 1000 >/proc/$PPID/oom_score_adj");
	for (round = 1;; round++) {
		machine_map(machine);
		for_each_run(run, machine) {
			u64 *word = (u64 *)run_start(machine, run) +
				    round % (PAGE / 8);

			machine_read(machine, run, run_start(machine, run));
			for (i = 0; i < run->count; i++)
				word[i * PAGE / 8] += round;
			progress->pages += run->count;
			progress->when = now_ns();
		}
	}
}

static void row_fill(struct machine *machine, size_t unused)
{
	struct progress *progress = map_pages(1, MAP_SHARED);
	long kills = sum_of("/proc/vmstat", "oom_kill ");
	double start, end;
	int status;
	pid_t child;

	run_shell(set_up);
	start = now_ns();
	child = fork();
	if (child < 0)
		die("fork: %m");
	if (!child)
		fill(machine, progress);
	if (mlock(progress, PAGE) || waitpid(child, &status, 0) < 0)
		die("waiting for the kill: %m");
	end = now_ns();
	if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGKILL ||
	    sum_of("/proc/vmstat", "oom_kill ") == kills)
		die("the program was not killed for lack of memory");
	if (progress->pages * (PAGE / 1024) >
	    (size_t)sum_of("/proc/meminfo", "SwapTotal:"))
		die("the device is too small: it may have run out of slots");
	printf("pages=%zu seconds=%.1f stalled_s=%.2f", progress->pages,
	       (end - start) / 1e9, (end - progress->when) / 1e9);
}

static const struct row {
	const char *name;
	void (*measure)(struct machine *machine, size_t longest_stretch);
	size_t longest_stretch;
} rows[] = {
	{ "idle", row_idle, 0 },
	{ "random", row_random, 0 },
	{ "fill", row_fill, 0 },
	{ "freed-pages", row_freed, 1 },
	{ "afresh-pages", row_afresh, 1 },
	{ "freed-runs", row_freed, LONGEST_STRETCH },
	{ "afresh-runs", row_afresh, LONGEST_STRETCH },
};

int main(int argc, char **argv)
{
	const struct row *row = rows;
	struct machine machine;

	if (argc != 6 || (strcmp(argv[2], "idle") && strcmp(argv[2], "now")))
		die("usage: swap-machine ROW idle|now PAGES MAP COMMAND");
	while (strcmp(row->name, argv[1]))
		if (++row == rows + ARRAY_SIZE(rows))
			die("unknown row '%s'", argv[1]);
	packs_now = !strcmp(argv[2], "now");
	set_up = argv[5];
	machine_open(&machine, argv[3], argv[4]);
	need_guest();
	row->measure(&machine, row->longest_stretch);
	putchar('\n');
	return EXIT_SUCCESS;
}
