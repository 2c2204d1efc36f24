// SPDX-License-Identifier: GPL-2.0-only
/* The options of enable, which the boot script remembers. */
#include <inttypes.h>

#include <zdense.h>
#include <zdense_shim.h>

#include "../common/args.h"
#include "route.h"

/* Return: the word after @option in @line, or NULL. */
static const char *value_of(const char *line, const char *option)
{
	const char *at = strstr(line, system_string(" %s ", option));

	if (!at)
		return NULL;
	at += strlen(option) + 2;
	return system_string("%.*s", (int)strcspn(at, " \r"), at);
}

static struct wish read_remembered(void)
{
	const char *script = system_read(BOOT_SCRIPT);
	const char *line = line_after(script, BOOT_COMMAND) ?: "";
	struct wish wish = {
		.algorithm = value_of(line, "--algorithm"),
		.route = value_of(line, "--route"),
		.size = value_of(line, "--size"),
		.verify = has_word(line, "--verify"),
		.no_recompress = has_word(line, "--no-recompress"),
	};

	/* Release 2.0 wrote out its default algorithm, and had one more route. */
	if (!strstr(script, OPTIONS_HEADING) && has_word(line, "zdense"))
		wish.algorithm = NULL;
	if (has_word(line, "zswap-zram"))
		wish.route = NULL;
	return wish;
}

static const char *either(const char *given, const char *remembered)
{
	const char *value = given ?: remembered;

	return value && strcmp(value, "auto") ? value : NULL;
}

static bool is_percent(const char *size)
{
	return *size && size[strlen(size) - 1] == '%';
}

/* Return: the size in bytes, as whole MiB, or 0. It exits if the text is none. */
uint64_t wished_size(const struct wish *wish, uint64_t ram)
{
	const char *text = wish->size;
	uint64_t size;

	if (!text)
		return 0;
	if (is_percent(text))
		size = ram / 100.0 *
		       parse_number("--size, in percent",
				    system_string("%.*s", (int)strlen(text) - 1,
						  text),
				    1, 1000);
	else
		size = parse_large_size("--size", text, MIB, MAX_SIZE);
	return ALIGN(size, MIB);
}

/**
 * complete_wish() - add the remembered options, and exit if any is wrong
 * @wish: the command line
 */
void complete_wish(struct wish *wish)
{
	struct wish old = read_remembered();

	/* A boot's command line is the script's, which may be that of 2.0. */
	if (wish->at_boot && system_has(BOOT_SCRIPT))
		*wish = (struct wish){ .at_boot = true };
	wish->algorithm = either(wish->algorithm, old.algorithm);
	wish->route = either(wish->route, old.route);
	wish->size = either(wish->size, old.size);
	if (!wish->has_verify)
		wish->verify = old.verify;
	if (!wish->has_recompress)
		wish->no_recompress = old.no_recompress;
	if (wish->algorithm && !zdense_find(wish->algorithm))
		die_usage(
			"--algorithm: '%s' is none of zdense's, such as zdense, zdense-fast and zdense-max",
			wish->algorithm);
	if (wish->route && !find_route(wish->route))
		die_usage("--route: '%s' is not device, zswap, zram or auto",
			  wish->route);
	wished_size(wish, GIB);
}

static const char *format_option(const char *option, const char *value)
{
	return value ? system_string(" %s %s", option, value) : "";
}

/* Return: the options as words for a shell, each after a blank. */
const char *format_wish(const struct wish *wish)
{
	const char *size = wish->size;

	/* A share follows the RAM, should that change. */
	if (size && is_percent(size))
		size = system_string("%" PRIu64 "%%",
				     wished_size(wish, 100 * MIB) / MIB);
	else if (size)
		size = system_string("%" PRIu64 "M",
				     wished_size(wish, 0) / MIB);
	return system_string("%s%s%s%s%s",
			     format_option("--algorithm", wish->algorithm),
			     format_option("--route", wish->route),
			     format_option("--size", size),
			     wish->verify ? " --verify" : "",
			     wish->no_recompress ? " --no-recompress" : "");
}
