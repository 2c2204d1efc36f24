// SPDX-License-Identifier: GPL-2.0-only
/* The command lines of zdense compress, decompress and test. */
#include <string.h>

#include "../common/args.h"
#include "../common/commands.h"
#include "container.h"
#include "convert.h"
#include "../common/message.h"
#include "../common/output.h"
#include "pipeline.h"
#include "../common/settings.h"

#define DEFAULT_ALGORITHM "zdense"

enum {
	OPTION_ENGINE = 256,
	OPTION_NO_SPARSE,
	OPTION_RM
};

/* All three take all options, as gzip does, so that one alias serves them. */
static const char letters[] = "a:b:cdfhko:p:qtT:v0123456789";
static const struct option options[] = {
	{ "algorithm", required_argument, NULL, 'a' },
	{ "block-size", required_argument, NULL, 'b' },
	{ "stdout", no_argument, NULL, 'c' },
	{ "decompress", no_argument, NULL, 'd' },
	{ "engine", required_argument, NULL, OPTION_ENGINE },
	{ "force", no_argument, NULL, 'f' },
	{ "help", no_argument, NULL, 'h' },
	{ "keep", no_argument, NULL, 'k' },
	{ "no-sparse", no_argument, NULL, OPTION_NO_SPARSE },
	{ "output", required_argument, NULL, 'o' },
	{ "parameter", required_argument, NULL, 'p' },
	{ "quiet", no_argument, NULL, 'q' },
	{ "rm", no_argument, NULL, OPTION_RM },
	{ "test", no_argument, NULL, 't' },
	{ "threads", required_argument, NULL, 'T' },
	{ "verbose", no_argument, NULL, 'v' },
	{}
};

static const char *const introductions[] = {
	[DIRECTION_COMPRESS] =
		"Usage: zdense compress [OPTION]... [FILE]...\n"
		"Compress each FILE to FILE.zd. With no FILE, or -, compress standard input\n"
		"to standard output.\n\n"
		"  -a, --algorithm NAME   one from 'zdense list' (default: " DEFAULT_ALGORITHM
		")\n"
		"  -b, --block-size SIZE  from 64 bytes to 64K (the default); 4K is a page\n" SETTINGS_HELP
		"  -d, --decompress       decompress instead, for tar -I 'zdense compress'\n"
		"  -t, --test             test instead\n",
	[DIRECTION_DECOMPRESS] =
		"Usage: zdense decompress [OPTION]... [FILE]...\n"
		"Restore each FILE.zd to FILE. With no FILE, or -, decompress standard input\n"
		"to standard output.\n\n"
		"      --no-sparse        write runs of zeros out, and leave no holes\n",
	[DIRECTION_TEST] =
		"Usage: zdense test [OPTION]... [FILE]...\n"
		"Decode each FILE, or standard input, and verify its checksums.\n\n",
};

static __noreturn void show_help(enum direction direction)
{
	fputs(introductions[direction], stdout);
	if (direction != DIRECTION_TEST)
		fputs("  -o, --output FILE      write to FILE; takes one input\n"
		      "  -c, --stdout           write to standard output\n"
		      "  -f, --force            overwrite files, and write to a terminal\n"
		      "  -k, --keep             keep the input (the default)\n"
		      "      --rm               remove the input once the output is on disk\n",
		      stdout);
	fputs("      --engine ENGINE    kernel (/dev/zdense), library, or auto (the default):\n"
	      "                         the kernel where it can be used\n"
	      "  -T, --threads N        use at most N; 0, the default, is one for each\n"
	      "                         processor, up to 4\n"
	      "  -q, --quiet            show errors only, and no progress\n"
	      "  -v, --verbose          show sizes, algorithm and engine\n"
	      "  -h, --help             show this help\n",
	      stdout);
	exit(EXIT_SUCCESS);
}

static void take_option(struct job *job, struct settings *settings, int option)
{
	switch (option) {
	case 'a':
		job->algorithm = optarg;
		break;
	case 'b':
		job->block_size = parse_size("--block-size", optarg,
					     CONTAINER_MIN_BLOCK,
					     CONTAINER_MAX_BLOCK);
		break;
	case 'c':
		job->to_stdout = true;
		break;
	case 'd':
		if (job->direction == DIRECTION_COMPRESS)
			job->direction = DIRECTION_DECOMPRESS;
		break;
	case 'f':
		job->force = true;
		break;
	case 'h':
		show_help(job->direction);
	case 'k':
	case OPTION_RM:
		job->remove_input = option == OPTION_RM;
		break;
	case 'o':
		if (!strcmp(optarg, "-"))
			job->to_stdout = true;
		else
			job->output_path = optarg;
		break;
	case 'p':
		settings_add(settings, optarg);
		break;
	case 't':
		job->direction = DIRECTION_TEST;
		break;
	case 'T':
		job->threads = parse_number("--threads", optarg, 0,
					    PIPELINE_MAX_THREADS);
		break;
	case '0' ... '9':
		die_usage(
			"there are no levels; choose an algorithm, such as -a zdense-max for smaller output");
	case 'q':
	case 'v':
		job->quiet = option == 'q';
		job->verbose = option == 'v';
		break;
	case OPTION_NO_SPARSE:
		job->no_sparse = true;
		break;
	case OPTION_ENGINE:
		job->engine = parse_engine(optarg);
		break;
	}
}

static void check_output_options(const struct job *job, int operands)
{
	if (job->direction == DIRECTION_TEST &&
	    (job->output_path || job->to_stdout || job->remove_input))
		die_usage(
			"test changes no file, so it takes no -o, -c or --rm");
	if (!job->output_path)
		return;
	if (!*job->output_path)
		die_usage("--output: the name is empty");
	if (job->to_stdout)
		die_usage("-o and -c both name the output; choose one");
	if (operands > 1)
		die_usage("-o takes one input; -c joins several");
}

static void open_algorithm(struct job *job)
{
	if (!container_name_valid(job->algorithm, strlen(job->algorithm)))
		die("unknown algorithm '%s'; see 'zdense list'",
		    job->algorithm);
	job->coder = file_coder_open(job->engine, job->algorithm,
				     job->block_size, &job->options);
	if (!job->coder)
		exit(EXIT_FAILURE);
	if (!zdense_find(job->algorithm) && !job->quiet)
		inform("%s is the kernel's own algorithm, so only the kernel engine can read the output",
		       job->algorithm);
}

static int run(enum direction direction, int argc, char **argv)
{
	struct job job = {
		.direction = direction,
		.algorithm = DEFAULT_ALGORITHM,
		.block_size = CONTAINER_MAX_BLOCK,
	};
	struct settings settings = {};
	int option, err = 0, i;

	while ((option = next_option(argc, argv, letters, options)) != -1)
		take_option(&job, &settings, option);
	check_output_options(&job, argc - optind);
	job.threads = job.threads ?: pipeline_default_threads();
	if (job.direction == DIRECTION_COMPRESS) {
		settings_apply(&settings, job.algorithm, &job.options);
		open_algorithm(&job);
	}

	catch_interrupts();
	if (optind == argc)
		err = convert(&job, "-");
	for (i = optind; i < argc; i++)
		err |= convert(&job, argv[i]);
	if (job.coder)
		job.coder->close(job.coder);
	settings_free(&settings);
	return err ? EXIT_FAILURE : EXIT_SUCCESS;
}

int compress_command(int argc, char **argv)
{
	return run(DIRECTION_COMPRESS, argc, argv);
}

int decompress_command(int argc, char **argv)
{
	return run(DIRECTION_DECOMPRESS, argc, argv);
}

int test_command(int argc, char **argv)
{
	return run(DIRECTION_TEST, argc, argv);
}
