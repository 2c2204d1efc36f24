// SPDX-License-Identifier: GPL-2.0-only
/* zdense trace: each stage's output, size and entropy for one small block. */
#include <math.h>

#include <zdense_shim.h>

#include "../common/args.h"
#include "../common/commands.h"
#include "../engine/engine.h"
#include "../common/input.h"
#include "../common/message.h"
#include "../common/settings.h"

#define DEFAULT_VALUES 256
#define LINE_WIDTH 76

static const struct option options[] = {
	{ "algorithm", required_argument, NULL, 'a' },
	{ "help", no_argument, NULL, 'h' },
	{ "parameter", required_argument, NULL, 'p' },
	{ "values", required_argument, NULL, 'n' },
	{}
};

static __noreturn void show_help(void)
{
	fputs("Usage: zdense trace -a NAME [OPTION]... [FILE]\n"
	      "Compress up to 64 KiB from FILE or standard input as one block, and print each\n"
	      "stage's output, its size, and the entropy of its values taken one by one.\n\n"
	      "  -a, --algorithm NAME   one from 'zdense list'\n" SETTINGS_HELP
	      "  -n, --values COUNT     print at most so many values of a stage (default: 256)\n"
	      "  -h, --help             show this help\n\n"
	      "Example: printf '20 53 3 58 8 17 43 10' | zdense trace -a csn2\n",
	      stdout);
	exit(EXIT_SUCCESS);
}

static u64 value_at(const struct zdense_stage *stage, size_t i)
{
	unsigned int spare = 64 - 8 * stage->value_size;
	u64 value = stage->value_size == 1 ? ((const u8 *)stage->values)[i] :
		    stage->value_size == 2 ? ((const u16 *)stage->values)[i] :
		    stage->value_size == 4 ? ((const u32 *)stage->values)[i] :
					     ((const u64 *)stage->values)[i];

	return stage->is_signed ? (s64)(value << spare) >> spare : value;
}

static int compare_values(const void *a, const void *b)
{
	u64 x = *(const u64 *)a, y = *(const u64 *)b;

	return (x > y) - (x < y);
}

/* In bits for each value. */
static double entropy_of(const struct zdense_stage *stage)
{
	u64 *sorted = xreallocarray(NULL, stage->count, sizeof(*sorted));
	double entropy = 0;
	size_t run = 0, i;

	for (i = 0; i < stage->count; i++)
		sorted[i] = value_at(stage, i);
	qsort(sorted, stage->count, sizeof(*sorted), compare_values);
	for (i = 1; i <= stage->count; i++) {
		if (i == stage->count || sorted[i] != sorted[run]) {
			double share = (double)(i - run) / stage->count;

			entropy += share * log2(1 / share);
			run = i;
		}
	}
	free(sorted);
	return entropy;
}

/* Return: the columns printed. The input's bytes never reach the terminal raw. */
static int print_value(const struct zdense_stage *stage, size_t i)
{
	u64 value = value_at(stage, i);

	if (!stage->is_text)
		return printf(stage->is_signed ? " %lld" : " %llu", value);
	if (value == '\n')
		return printf("\\n");
	if (value == '\\' || value == '"')
		return printf("\\%c", (int)value);
	return printf(value >= ' ' && value <= '~' ? "%c" : "\\x%02x",
		      (int)value);
}

static void print_values(const struct zdense_stage *stage, size_t limit)
{
	size_t shown = min(stage->count, limit), i = 0;

	while (i < shown) {
		int column = printf(stage->is_text ? "    \"" : "   ");

		while (i < shown && column < LINE_WIDTH)
			column += print_value(stage, i++);
		puts(stage->is_text ? "\"" : "");
	}
	if (shown && shown < stage->count)
		printf("    and %zu more\n", stage->count - shown);
}

static void print_stage(void *limit, const struct zdense_stage *stage)
{
	double entropy;

	printf("%s:", stage->name);
	if (!stage->count) {
		puts(" none");
	} else if (stage->count == 1 && !stage->is_text) {
		print_value(stage, 0);
		putchar('\n');
	} else {
		entropy = entropy_of(stage);
		printf(" %zu %s, entropy %.3f bits each, %.1f bytes in all\n",
		       stage->count,
		       stage->value_size == 1 ? "bytes" : "values", entropy,
		       entropy * stage->count / 8);
		print_values(stage, *(size_t *)limit);
	}
}

/* Return: the length read into @plain, which has room for a block and a byte. */
static size_t read_block(const char *operand, u8 *plain)
{
	struct input input;
	size_t len;

	if (input_open(&input, operand, true))
		exit(EXIT_FAILURE);
	len = fread(plain, 1, ZDENSE_MAX_BLOCK + 1, input.stream);
	if (ferror(input.stream))
		die("%s: %m", input.name);
	if (len > ZDENSE_MAX_BLOCK)
		die("%s: is over 64 KiB, the most that trace takes; cut it with 'head -c'",
		    input.name);
	input_close(&input);
	return len;
}

static void trace(const char *algorithm, const struct zdense_options *traced,
		  const char *operand)
{
	size_t coded_len = zdense_compress_bound(ZDENSE_MAX_BLOCK), len;
	struct coder *coder =
		library_coder_open(algorithm, ZDENSE_MAX_BLOCK, traced);
	u8 *plain, *coded;
	bool stored;

	if (!coder)
		die("unknown algorithm '%s'; see 'zdense list --engine library'",
		    algorithm);
	plain = xzalloc(ZDENSE_MAX_BLOCK + 1);
	coded = xzalloc(coded_len);
	len = read_block(operand, plain);
	errno = -coder->compress(coder, plain, len, coded, &coded_len);
	if (errno)
		die("%s: %m", algorithm);
	stored = coded_len > len &&
		 !memcmp(coded + coded_len - len, plain, len);
	printf("%s: %zu bytes became %zu, with the block's header%s\n",
	       algorithm, len, coded_len,
	       stored ? "; what does not shrink is stored" : "");
	coder->close(coder);
	free(coded);
	free(plain);
}

int trace_command(int argc, char **argv)
{
	size_t limit = DEFAULT_VALUES;
	struct zdense_options traced = { .trace = print_stage,
					 .trace_arg = &limit };
	struct settings settings = {};
	const char *algorithm = NULL;
	int option;

	while ((option = next_option(argc, argv, "a:hn:p:", options)) != -1) {
		if (option == 'a')
			algorithm = optarg;
		else if (option == 'n')
			limit = parse_number("--values", optarg, 0, U32_MAX);
		else if (option == 'p')
			settings_add(&settings, optarg);
		else
			show_help();
	}
	if (!algorithm)
		die_usage("name the algorithm to trace with -a");
	if (argc - optind > 1)
		die_usage("trace takes one input");
	settings_apply(&settings, algorithm, &traced);
	trace(algorithm, &traced, optind < argc ? argv[optind] : "-");
	settings_free(&settings);
	return EXIT_SUCCESS;
}
