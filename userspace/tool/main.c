// SPDX-License-Identifier: GPL-2.0-only
/* The zdense command: finds the subcommand and runs it. */
#include <string.h>

#include <zdense.h>
#include <zdense_shim.h>

#include "commands.h"
#include "message.h"

static const struct command {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "list", list_command, "list the algorithms, or describe files" },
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
	if (is_option(argv[0], "-h", "--help") || !strcmp(argv[0], "help")) {
		if (argc > 1)
			return run(2, (char *[]){ argv[1], "--help", NULL });
		print_help(stdout);
		return EXIT_SUCCESS;
	}
	command = find_command(argv[0]);
	command_name = command->name;
	return command->run(argc, argv);
}

int main(int argc, char **argv)
{
	int status = run(argc ? argc - 1 : 0, argv + 1);

	if (fflush(stdout) || ferror(stdout))
		die("standard output: %m");
	return status;
}
