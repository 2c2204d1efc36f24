/* SPDX-License-Identifier: GPL-2.0-only */
/* Chooses the route, the algorithms and the size. */
#ifndef TOOL_GOAL_H
#define TOOL_GOAL_H

#include "machine.h"

/**
 * enum route - how swapped pages reach zdense
 * @ROUTE_NONE: they do not; in a wish, the best that works
 * @ROUTE_ZRAM: through a zram device
 * @ROUTE_ZSWAP: through zswap, in front of swap on a disk
 * @ROUTE_ZSWAP_ZRAM: through zswap, in front of a stock zram device
 * @ROUTES: their number
 */
enum route {
	ROUTE_NONE,
	ROUTE_ZRAM,
	ROUTE_ZSWAP,
	ROUTE_ZSWAP_ZRAM,
	ROUTES
};

extern const char *const route_names[ROUTES];

/**
 * struct wish - the command line, and what the run has learnt by trying
 * @algorithm: or NULL for the default
 * @route: the route
 * @size: of the zram device in bytes, or 0
 * @percent: that size as a share of the RAM, or 0
 * @verify: the module is to check each page that it compresses
 * @no_recompress: zram is to get no second algorithm
 * @at_boot: /etc/zdense/boot is the caller
 * @zdense_refused: the kernel would not load our module
 * @zram_refused: or the zram driver
 */
struct wish {
	const char *algorithm;
	enum route route;
	uint64_t size;
	unsigned int percent;
	bool verify;
	bool no_recompress;
	bool at_boot;
	bool zdense_refused;
	bool zram_refused;
};

/**
 * struct goal - the state to bring about; all zero is the state before enable
 * @wish: what it comes from
 * @route: the route to take now
 * @zram_waits: later boots are to take ROUTE_ZRAM, though this one cannot
 * @algorithm: the algorithm
 * @second: zram's algorithm for idle pages, or NULL
 * @asked_size: the size in the wish, in whole MiB, or 0
 * @size: the size of a device that zdense sets up itself
 * @replaces: the zram swap that is there is to be changed or taken down
 * @needs_device: there must be swap on some zram device
 * @rotational: that device should make the kernel split huge pages
 * @why_route: sentences on why no better route is taken
 */
struct goal {
	struct wish wish;
	enum route route;
	bool zram_waits;
	const char *algorithm;
	const char *second;
	uint64_t asked_size;
	uint64_t size;
	bool replaces;
	bool needs_device;
	bool rotational;
	const char *why_route;
};

static inline enum route lasting_route(const struct goal *goal)
{
	return goal->zram_waits ? ROUTE_ZRAM : goal->route;
}

struct obstacle choose_goal(struct goal *goal, const struct machine *machine,
			    const struct wish *wish);
const char *goal_algorithms(const struct goal *goal);
void explain_goal(const struct goal *goal, const struct machine *machine);

#endif /* TOOL_GOAL_H */
