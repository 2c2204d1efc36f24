/* SPDX-License-Identifier: GPL-2.0-only */
/* The options of enable, which the boot script remembers. */
#ifndef TOOL_WISH_H
#define TOOL_WISH_H

#include <stdbool.h>
#include <stdint.h>

#define BOOT_SCRIPT "/etc/zdense/boot"
#define BOOT_COMMAND "zdense enable --boot"
#define OPTIONS_HEADING "# \"zdense enable\" remembers its options here.\n"

/**
 * struct wish - the options; a string is NULL for the default
 * @algorithm: for new pages
 * @route: the route's name
 * @size: of the device, as it was typed
 * @verify: the module is to check each page that it compresses
 * @no_recompress: zram is to get no second algorithm
 * @has_verify: the command line has set @verify, either way
 * @has_recompress: or @no_recompress
 * @at_boot: the boot script is the caller
 */
struct wish {
	const char *algorithm;
	const char *route;
	const char *size;
	bool verify;
	bool no_recompress;
	bool has_verify;
	bool has_recompress;
	bool at_boot;
};

void complete_wish(struct wish *wish);
uint64_t wished_size(const struct wish *wish, uint64_t ram);
const char *format_wish(const struct wish *wish);

#endif /* TOOL_WISH_H */
