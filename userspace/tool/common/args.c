// SPDX-License-Identifier: GPL-2.0-only
/* Options, numbers and sizes as people type and read them. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "args.h"
#include "message.h"

static const char unit_letters[] = "KMGTPE";

/**
 * next_option() - getopt_long() that exits with a message on a bad option
 * @argc: the command's argument count
 * @argv: its arguments, its own name first
 * @letters: the short options
 * @options: the long options
 *
 * Return: the option, or -1 when only operands are left, from optind on.
 */
int next_option(int argc, char **argv, const char *letters,
		const struct option *options)
{
	char *quiet_letters = xasprintf(":%s", letters);
	int before = optind;
	int option = getopt_long(argc, argv, quiet_letters, options, NULL);
	/* After a missing value, musl leaves optind beyond the end. */
	const char *word = argv[(optind < argc ? optind : argc) - 1];

	free(quiet_letters);
	if (option == ':')
		die_usage("option '%s' needs a value", word);
	if (option != '?')
		return option;
	if (optind == before || strncmp(word, "--", 2))
		die_usage("unknown option '-%c'", optopt);
	if (optopt)
		die_usage("option '%.*s' takes no value",
			  (int)strcspn(word, "="), word);
	die_usage("unknown or ambiguous option '%s'", word);
}

/* A value too large for the type saturates, and so fails the range check. */
static uint64_t read_digits(const char *text, char **rest)
{
	*rest = (char *)text;
	return isdigit((unsigned char)*text) ? strtoull(text, rest, 10) : 0;
}

/**
 * parse_number() - read a whole decimal number, or exit with a message
 * @option: what the message calls the value, such as "--pages"
 * @text: what the user typed
 * @low: the least value allowed
 * @high: the greatest
 *
 * Return: the number.
 */
uint64_t parse_number(const char *option, const char *text, uint64_t low,
		      uint64_t high)
{
	char *rest;
	uint64_t value = read_digits(text, &rest);

	if (rest == text || *rest || value < low || value > high)
		die_usage("%s: '%s' is not a whole number from %" PRIu64
			  " to %" PRIu64,
			  option, text, low, high);
	return value;
}

/* Return: the unit as a shift count, or -1 if it is none. */
static int unit_shift(const char *unit)
{
	const char *letter;

	if (!*unit || !strcasecmp(unit, "B"))
		return 0;
	letter = strchr(unit_letters, toupper((unsigned char)*unit++));
	if (!letter || (*unit && strcasecmp(unit, "B") &&
			strcasecmp(unit, "i") && strcasecmp(unit, "iB")))
		return -1;
	return 10 * (letter - unit_letters + 1);
}

static void refuse_range(const char *option, const char *text, uint64_t low,
			 uint64_t high)
{
	die_usage("%s: '%s' is not from %s to %s", option, text,
		  format_size(low).text, format_size(high).text);
}

/**
 * parse_size() - read a size such as 4096, 64K, 64k or 64KiB, or exit
 * @option: what the message calls the value, such as "--block-size"
 * @text: what the user typed; as in zstd, every unit is a power of 1024
 * @low: the least value allowed
 * @high: the greatest
 *
 * Return: the size in bytes.
 */
uint64_t parse_size(const char *option, const char *text, uint64_t low,
		    uint64_t high)
{
	char *rest;
	uint64_t value = read_digits(text, &rest);
	int shift = unit_shift(rest + strspn(rest, " "));

	if (rest == text || shift < 0)
		die_usage("%s: '%s' is not a size such as 4096, 64K or 1MiB",
			  option, text);
	if (value > high >> shift || value << shift < low)
		refuse_range(option, text, low, high);
	return value << shift;
}

/* As parse_size(), for a size that need not be exact, and so may be 1.5G. */
uint64_t parse_large_size(const char *option, const char *text, uint64_t low,
			  uint64_t high)
{
	char *rest;
	double value = strtod(text, &rest);
	int shift = unit_shift(rest + strspn(rest, " "));

	if (rest == text || rest != text + strspn(text, "0123456789.") ||
	    shift < 0)
		die_usage("%s: '%s' is not a size such as 512M, 1.5G or 4GiB",
			  option, text);
	value *= UINT64_C(1) << shift;
	if (value < low || value > high)
		refuse_range(option, text, low, high);
	return value;
}

/**
 * format_size() - write a size for people: "812 B", "64 KiB", "1.5 GiB"
 * @bytes: the size
 *
 * Return: the text, by value, so that one printf() can take several.
 */
struct size_text format_size(uint64_t bytes)
{
	struct size_text out;
	uint64_t unit = 1024;
	int i = 0;

	if (bytes < unit) {
		snprintf(out.text, sizeof(out.text), "%" PRIu64 " B", bytes);
		return out;
	}
	for (; bytes / unit >= 1024; i++)
		unit *= 1024;
	snprintf(out.text, sizeof(out.text), "%.*f %ciB", bytes % unit ? 1 : 0,
		 (double)bytes / unit, unit_letters[i]);
	return out;
}
