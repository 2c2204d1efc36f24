// SPDX-License-Identifier: GPL-2.0-only
/* zdense list: the algorithms of each engine, or what compressed files hold. */
#include <inttypes.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/zdense.h>
#include <zdense_shim.h>

#include "../common/args.h"
#include "../common/commands.h"
#include "container.h"
#include "../common/input.h"
#include "../common/message.h"

static const char help[] =
	"Usage: zdense list [OPTION]... [FILE]...\n"
	"List the algorithms and the engines that have them. With FILEs, show their\n"
	"sizes in bytes, block size and algorithm instead.\n\n"
	"      --engine ENGINE  list only those of the kernel or of the library\n"
	"  -q, --quiet          show no heading, and of algorithms only the names\n"
	"  -v, --verbose        say why, if the kernel engine cannot be used\n"
	"  -h, --help           show this help\n";

struct listing {
	enum engine engine;
	bool quiet;
	bool verbose;
	struct zdense_ioc_algorithm *kernel;
	size_t kernel_count;
};

static int read_kernel_list(struct listing *list)
{
	bool required = list->engine == ENGINE_KERNEL;
	int device = kernel_device_open(required || list->verbose), err;

	if (device < 0)
		return required ? -1 : 0;
	for (;;) {
		struct zdense_ioc_algorithm entry = {
			.index = list->kernel_count
		};

		if (ioctl(device, ZDENSE_IOC_LIST, &entry))
			break;
		list->kernel = xreallocarray(list->kernel, entry.index + 1,
					     sizeof(entry));
		list->kernel[list->kernel_count++] = entry;
	}
	err = errno == ENOENT ? 0 : fail("the kernel's list: %m");
	close(device);
	return err;
}

static bool kernel_has(const struct listing *list, const char *name)
{
	size_t i;

	for (i = 0; i < list->kernel_count; i++)
		if (!strcmp(list->kernel[i].name, name))
			return true;
	return false;
}

static void print_algorithm(const struct listing *list, const char *name,
			    const char *engines)
{
	if (list->quiet)
		puts(name);
	else
		printf("%-14s %s\n", name, engines);
}

static int list_algorithms(struct listing *list)
{
	bool with_library = list->engine != ENGINE_KERNEL;
	size_t i;

	if (list->engine != ENGINE_LIBRARY && read_kernel_list(list))
		return -1;
	if (!list->quiet)
		print_algorithm(list, "ALGORITHM", "ENGINES");
	for (i = 0; with_library && zdense_codec_at(i); i++) {
		const char *name = zdense_name(zdense_codec_at(i));

		print_algorithm(list, name,
				kernel_has(list, name) ? "library kernel" :
							 "library");
	}
	for (i = 0; i < list->kernel_count; i++)
		if (!with_library || !zdense_find(list->kernel[i].name))
			print_algorithm(list, list->kernel[i].name, "kernel");
	return 0;
}

static int describe(struct container *file, const char *name)
{
	static struct block skipped;
	char algorithm[sizeof(file->algorithm)], block[16];
	int more;

	while ((more = container_read_header(file)) > 0) {
		bool first = file->members == 1;
		char size[sizeof(block)];

		snprintf(size, sizeof(size), "%u", file->block_size);
		strcpy(block, first || !strcmp(block, size) ? size : "mixed");
		strcpy(algorithm, first || !strcmp(algorithm, file->algorithm) ?
					  file->algorithm :
					  "mixed");
		do
			more = container_read_block(file, &skipped);
		while (more > 0);
		if (more)
			break;
	}
	if (more)
		return fail("%s: %s", name, file->error);
	printf("%12" PRIu64 " %12" PRIu64 " %6.2f %6s %-11s ", file->offset,
	       file->plain_total, (double)file->plain_total / file->offset,
	       block, algorithm);
	print_visible(stdout, name);
	putchar('\n');
	return 0;
}

static int list_file(const char *operand)
{
	struct container *file;
	struct input input;
	int err;

	if (input_open(&input, operand, false))
		return -1;
	file = xzalloc(sizeof(*file));
	file->stream = input.stream;
	err = describe(file, input.name);
	free(file);
	input_close(&input);
	return err;
}

int list_command(int argc, char **argv)
{
	static const struct option options[] = {
		{ "engine", required_argument, NULL, 'e' },
		{ "help", no_argument, NULL, 'h' },
		{ "quiet", no_argument, NULL, 'q' },
		{ "verbose", no_argument, NULL, 'v' },
		{}
	};
	struct listing list = {};
	int option, err = 0;

	while ((option = next_option(argc, argv, "hqv", options)) != -1) {
		if (option == 'h') {
			fputs(help, stdout);
			return EXIT_SUCCESS;
		}
		if (option == 'e')
			list.engine = parse_engine(optarg);
		list.quiet |= option == 'q';
		list.verbose |= option == 'v';
	}
	if (optind == argc)
		err = list_algorithms(&list);
	else if (!list.quiet)
		printf("%12s %12s %6s %6s %-11s FILE\n", "COMPRESSED",
		       "UNCOMPRESSED", "RATIO", "BLOCK", "ALGORITHM");
	while (optind < argc)
		err |= list_file(argv[optind++]);
	free(list.kernel);
	return err ? EXIT_FAILURE : EXIT_SUCCESS;
}
