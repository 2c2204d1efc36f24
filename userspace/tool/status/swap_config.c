// SPDX-License-Identifier: GPL-2.0-only
/* Gathers what the managers of zram, and zswap, are told to do. */
#include <ctype.h>
#include <string.h>

#include "swap_config.h"

/**
 * read_zram_config() - find what all that may set up zram is told to do
 *
 * Return: the requests and remarks.
 */
struct swap_config read_zram_config(void)
{
	struct swap_config config = {};

	read_udev_rules(&config);
	read_generator(&config);
	read_services(&config);
	return config;
}

/*
 * What is cut off could do harm inside the command that status suggests. No real
 * name has a comma or is beyond ASCII, but such slips are worth showing.
 */
static const char *take_name(const char *value)
{
	int len = 0;

	value += *value == '"';
	while (isalnum((unsigned char)value[len]) || value[len] & 0x80 ||
	       (value[len] && strchr("-_,", value[len])))
		len++;
	return len ? system_string("%.*s", len, value) : NULL;
}

/**
 * zswap_request() - find what the kernel's command line tells zswap to use
 *
 * Return: the request.
 */
struct request zswap_request(void)
{
	char *words = system_read("/proc/cmdline"), *word;
	struct request request = { .origin = "The kernel's command line" };

	/* What follows "--" is for init. */
	while ((word = strsep(&words, " \t")) && strcmp(word, "--")) {
		const char *value =
			line_after(word + (*word == '"'), "zswap.compressor=");

		if (value)
			request.algorithms[0] = take_name(value);
	}
	if (request.algorithms[0])
		request.restart = system_string(
			"echo %s | sudo tee " ZSWAP_PARAMETERS "/compressor",
			request.algorithms[0]);
	return request;
}
