// SPDX-License-Identifier: GPL-2.0-only
/* The zdense command: finds the subcommand and runs it. */
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include <zdense.h>
#include <zdense_shim.h>

#include "common/commands.h"
#include "common/message.h"

static const struct command {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "compress", compress_command, "compress files or a pipe" },
	{ "decompress", decompress_command, "restore them" },
	{ "test", test_command, "check compressed files, writing nothing" },
	{ "list", list_command, "list the algorithms, or describe files" },
	{ "bench", bench_command,
	  "measure sizes and times beside other compressors" },
	{ "estimate", estimate_command,
	  "show the RAM that each algorithm would need" },
	{ "enable", enable_command,
	  "swap to RAM with zdense, now and at each boot" },
	{ "disable", disable_command, "put back what was there before" },
	{ "status", status_command,
	  "show what swap holds and saves, and what is amiss" },
	{ "trace", trace_command,
	  "show each stage of compressing a small input" },
};

static void print_help(FILE *stream)
{
	size_t i;

	fputs("Usage: zdense COMMAND [OPTION]... [FILE]...\n"
	      "Dense compression for zram, zswap and files.\n\n"
	      "Commands:\n",
	      stream);
	for (i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(stream, "  %-12s%s\n", commands[i].name,
			commands[i].summary);
	fputs("\nOptions:\n"
	      "  -h, --help     show this help; after a command, its options\n"
	      "  -V, --version  show the version\n",
	      stream);
}

static bool is_option(const char *word, const char *letter, const char *name)
{
	return !strcmp(word, letter) || !strcmp(word, name);
}

static bool asks_for_help(const char *word)
{
	return is_option(word, "-h", "--help") || !strcmp(word, "help");
}

static const struct command *find_command(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(name, commands[i].name))
			return &commands[i];
	die_usage(
		"'%s' is not a command; the command comes first, as in 'zdense compress FILE'",
		name);
}

static int run(int argc, char **argv)
{
	const struct command *command;

	if (!argc) {
		print_help(stderr);
		return EXIT_USAGE;
	}
	if (is_option(argv[0], "-V", "--version")) {
		puts("zdense " ZDENSE_VERSION);
		return EXIT_SUCCESS;
	}
	if (asks_for_help(argv[0])) {
		if (argc > 1 && !asks_for_help(argv[1]))
			return run(2, (char *[]){ argv[1], "--help", NULL });
		print_help(stdout);
		return EXIT_SUCCESS;
	}
	command = find_command(argv[0]);
	command_name = command->name;
	return command->run(argc, argv);
}

/*
 * If a standard descriptor were left closed, an output file could take its
 * number and receive messages. The mode makes any use fail, as it would have.
 */
static void reserve_standard_descriptors(void)
{
	int fd;

	for (fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 &&
		    open("/dev/null",
			 fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
			die("/dev/null: %m");
}

int main(int argc, char **argv)
{
	int status;

	reserve_standard_descriptors();
	/* Passing the file size limit is then a write error like any other. */
	signal(SIGXFSZ, SIG_IGN);
	status = run(argc ? argc - 1 : 0, argv + 1);
	if (fflush(stdout))
		die("standard output: %m");
	if (ferror(stdout))
		die("standard output: write error");
	return status;
}
