/* SPDX-License-Identifier: GPL-2.0-only */
/* The option --parameter: values for an algorithm's parameters. */
#ifndef TOOL_SETTINGS_H
#define TOOL_SETTINGS_H

#include <zdense.h>

#define SETTINGS_HELP                                                  \
	"  -p, --parameter NAME=VALUE,...\n"                           \
	"                         set the encoder's parameters; lzmq " \
	"has alpha, k1, k2, gap\n"

/**
 * struct settings - what the user asked for; all zero is none
 * @texts: each NAME=VALUE
 * @values: what settings_apply() made of them
 * @count: their number
 */
struct settings {
	char **texts;
	struct zdense_setting *values;
	unsigned int count;
};

void settings_add(struct settings *settings, const char *list);
void settings_apply(struct settings *settings, const char *algorithm,
		    struct zdense_options *options);
void settings_free(struct settings *settings);

#endif /* TOOL_SETTINGS_H */
