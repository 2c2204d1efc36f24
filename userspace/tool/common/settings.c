// SPDX-License-Identifier: GPL-2.0-only
/* Reads NAME=VALUE, and checks it against what the algorithm declares. */
#include <ctype.h>
#include <limits.h>
#include <stdint.h>
#include <string.h>

#include "message.h"
#include "settings.h"

/* Keep a @list with commas for later, as the algorithm may be named after it. */
void settings_add(struct settings *settings, const char *list)
{
	do {
		int len = strcspn(list, ",");

		settings->texts = xreallocarray(
			settings->texts, settings->count + 1, sizeof(char *));
		settings->texts[settings->count++] =
			xasprintf("%.*s", len, list);
		list += len;
	} while (*list++);
}

static const struct zdense_param *find_param(const char *algorithm,
					     const char *name)
{
	const struct zdense_codec *codec = zdense_find(algorithm);
	const struct zdense_param *param;
	char known[128] = "none";
	size_t len = 0, i;

	for (i = 0; (param = zdense_param_at(codec, i)); i++) {
		if (!strcmp(param->name, name))
			return param;
		if (len < sizeof(known))
			len += snprintf(known + len, sizeof(known) - len,
					"%s%s", i ? ", " : "", param->name);
	}
	if (!codec)
		die_usage(
			"--parameter: '%s' is none of the library's algorithms; see 'zdense list'",
			algorithm);
	die_usage("--parameter: %s has no parameter '%s'; it has %s", algorithm,
		  name, known);
}

static unsigned int unit_of(const struct zdense_param *param)
{
	unsigned int unit = 1, i;

	for (i = 0; i < param->decimals; i++)
		unit *= 10;
	return unit;
}

/* Return: the value in 1/@unit, or more than UINT_MAX if @text is none. */
static uint64_t read_decimal(const char *text, unsigned int unit)
{
	uint64_t value = 0;

	if (!isdigit((unsigned char)*text))
		return UINT64_MAX;
	while (isdigit((unsigned char)*text) && value <= UINT_MAX)
		value = 10 * value + (uint64_t)unit * (*text++ - '0');
	if (*text == '.')
		for (text++; isdigit((unsigned char)*text) && (unit /= 10);)
			value += unit * (*text++ - '0');
	return *text ? UINT64_MAX : value;
}

static struct zdense_setting parse_setting(const char *algorithm, char *text)
{
	char *typed = strchr(text, '=');
	const struct zdense_param *param;
	unsigned int unit;
	uint64_t value;

	if (!typed)
		die_usage("--parameter: '%s' is not NAME=VALUE", text);
	*typed++ = '\0';
	param = find_param(algorithm, text);
	unit = unit_of(param);
	value = read_decimal(typed, unit);
	if (value < param->min || value > param->max)
		die_usage(
			"--parameter: %s: '%s' is not a number from %g to %g in steps of %g",
			param->name, typed, (double)param->min / unit,
			(double)param->max / unit, 1.0 / unit);
	return (struct zdense_setting){ param->name, value };
}

/* Point @options at the values for @algorithm, or exit with a message. */
void settings_apply(struct settings *settings, const char *algorithm,
		    struct zdense_options *options)
{
	unsigned int i;

	if (!settings->count)
		return;
	settings->values =
		xreallocarray(NULL, settings->count, sizeof(*settings->values));
	for (i = 0; i < settings->count; i++)
		settings->values[i] =
			parse_setting(algorithm, settings->texts[i]);
	options->settings = settings->values;
	options->setting_count = settings->count;
}

void settings_free(struct settings *settings)
{
	while (settings->count)
		free(settings->texts[--settings->count]);
	free(settings->texts);
	free(settings->values);
}
