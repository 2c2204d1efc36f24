// SPDX-License-Identifier: GPL-2.0-only
/*
 * All targets in one libFuzzer program. libFuzzer leaves these options alone:
 *
 *   --list             print the targets' names
 *   --target=NAME      the one to run
 *   --write-seeds=DIR  write its first inputs, and exit
 *   --cpu-seconds=N    stop after that much processor time
 */
#include <err.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "fuzz.h"

static const struct fuzz_target *target;

void write_seed(const u8 *data, size_t len)
{
	static unsigned int count;
	char name[32];
	FILE *file;

	snprintf(name, sizeof(name), "seed-%u", count++);
	file = fopen(name, "w");
	if (!file || fwrite(data, 1, len, file) != len || fclose(file))
		err(EXIT_FAILURE, "%s", name);
}

/* Mostly short, since those run fastest; some are a page, and a few longer. */
size_t seed_length(u32 turn)
{
	if (turn % 59 == 58)
		return turn % 2 ? 9001 : ZDENSE_MAX_BLOCK;
	/* The shortest packs. */
	if (turn % 7 == 2)
		return ZDENSE_MIN_BLOCK + 1 + turn * 61 % 700;
	return turn % 7 < 2 ? ZDENSE_MIN_BLOCK : turn * 61 % 700;
}

static void list_targets(void)
{
	const struct zdense_codec *codec;
	size_t i, first;

	puts("container");
	for (i = 0; (codec = zdense_codec_at(i)); i++) {
		first = 0;
		while (zdense_codec_at(first)->decode != codec->decode)
			first++;
		if (first == i)
			puts(codec->name);
	}
	puts("method-12");
	puts("method-13");
	puts("round-trip");
	puts("system");
}

static const struct fuzz_target *pack_target(const char *algorithm,
					     enum zd_method method)
{
	fuzzed_codec = zdense_find(algorithm);
	fuzzed_method = method;
	return &packs_target;
}

static const struct fuzz_target *find_target(const char *name)
{
	if (!name)
		errx(EXIT_FAILURE, "give --target=NAME; --list has the names");
	if (!strcmp(name, "container"))
		return &container_target;
	if (!strcmp(name, "round-trip"))
		return &round_trip_target;
	if (!strcmp(name, "system"))
		return &system_target;
	if (!strcmp(name, "method-12"))
		return pack_target("zdense", ZD_METHOD_PACK);
	if (!strcmp(name, "method-13"))
		return pack_target("zdense-max", ZD_METHOD_PACK_STEPS);
	fuzzed_codec = zdense_find(name);
	if (!fuzzed_codec)
		errx(EXIT_FAILURE, "no target is called '%s'; try --list",
		     name);
	return &decoder_target;
}

/* libFuzzer's own limit is in wall time. SIGUSR1 makes it end cleanly. */
static void limit_cpu_time(const char *text)
{
	struct sigevent event = { .sigev_notify = SIGEV_SIGNAL,
				  .sigev_signo = SIGUSR1 };
	char *end;
	struct itimerspec limit = { .it_value.tv_sec = strtol(text, &end, 10) };
	timer_t timer;

	if (*end || limit.it_value.tv_sec <= 0)
		errx(EXIT_FAILURE, "'%s' is no number of seconds", text);
	if (timer_create(CLOCK_PROCESS_CPUTIME_ID, &event, &timer) ||
	    timer_settime(timer, 0, &limit, NULL))
		err(EXIT_FAILURE, "setting a timer");
}

/* Return: what follows @prefix in the first argument that has it, or NULL. */
static const char *option(char **argv, const char *prefix)
{
	while (*++argv)
		if (!strncmp(*argv, prefix, strlen(prefix)))
			return *argv + strlen(prefix);
	return NULL;
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	const char *seconds = option(*argv, "--cpu-seconds=");
	const char *seed_dir = option(*argv, "--write-seeds=");

	if (option(*argv, "--list")) {
		list_targets();
		exit(EXIT_SUCCESS);
	}
	target = find_target(option(*argv, "--target="));
	if (seed_dir) {
		if (chdir(seed_dir))
			err(EXIT_FAILURE, "%s", seed_dir);
		target->write_seeds();
		exit(EXIT_SUCCESS);
	}
	if (seconds)
		limit_cpu_time(seconds);
	return 0;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	target->run(data, len);
	return 0;
}

size_t LLVMFuzzerCustomMutator(u8 *data, size_t len, size_t room,
			       unsigned int seed)
{
	if (target->mutate && seed % 4)
		return target->mutate(data, len, room, seed);
	return LLVMFuzzerMutate(data, len, room);
}
