/* SPDX-License-Identifier: GPL-2.0-only */
/* The options of enable, and the goal that they come to on a machine. */
#ifndef TOOL_GOAL_H
#define TOOL_GOAL_H

#include "machine.h"

#define MAX_SIZE (4096 * GIB)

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

struct plan;

/**
 * struct route - what differs from one route to the next
 * @name: as for --route
 * @driver: that of the device which is to fill first, or NULL for none
 * @times_ram: that device's size, if there is no disk
 * @algorithm: the default, or NULL for usual_algorithm()
 * @overflows: a zramdense device may stand behind the disks
 * @recompresses: the timer serves the device
 * @obstacle: tells what keeps it from working with an algorithm
 * @plan_zswap: plans what becomes of zswap
 */
struct route {
	const char *name;
	const char *driver;
	unsigned int times_ram;
	const char *algorithm;
	bool overflows;
	bool recompresses;
	struct obstacle (*obstacle)(const struct kernel *kernel,
				    const char *algorithm);
	void (*plan_zswap)(struct plan *plan);
};

/**
 * struct goal - the state to bring about; all zero is the state before enable
 * @wish: what it comes from
 * @route: the route
 * @algorithm: for new pages
 * @size: the size in the wish, or 0
 * @recompresses: the device gets zdense-max for idle pages
 * @may_overflow: a zramdense device can be had, to stand behind the disks
 * @fell_back: why this boot cannot take the route that it should, or NULL
 */
struct goal {
	struct wish wish;
	const struct route *route;
	const char *algorithm;
	uint64_t size;
	bool recompresses;
	bool may_overflow;
	const char *fell_back;
};

extern const struct route device_route;

void complete_wish(struct wish *wish);
uint64_t wished_size(const struct wish *wish, uint64_t ram);
const char *format_wish(const struct wish *wish);

const struct route *find_route(const char *name);
struct obstacle choose_goal(struct goal *goal, const struct machine *machine,
			    const struct wish *wish);

#endif /* TOOL_GOAL_H */
