/* SPDX-License-Identifier: GPL-2.0-only */
/* Options, numbers and sizes as people type and read them. */
#ifndef TOOL_ARGS_H
#define TOOL_ARGS_H

#include <getopt.h>
#include <stdint.h>

struct size_text {
	char text[24];
};

int next_option(int argc, char **argv, const char *letters,
		const struct option *options);
uint64_t parse_number(const char *option, const char *text, uint64_t low,
		      uint64_t high);
uint64_t parse_size(const char *option, const char *text, uint64_t low,
		    uint64_t high);
uint64_t parse_large_size(const char *option, const char *text, uint64_t low,
			  uint64_t high);
struct size_text format_size(uint64_t bytes);

#endif /* TOOL_ARGS_H */
