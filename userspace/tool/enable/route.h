/* SPDX-License-Identifier: GPL-2.0-only */
/* The ways in which swapped pages reach zdense, and the choice of one. */
#ifndef TOOL_ROUTE_H
#define TOOL_ROUTE_H

#include "machine.h"
#include "wish.h"

#define MAX_SIZE (4096 * GIB)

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
	struct obstacle (*obstacle)(const struct machine *machine,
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

const struct route *find_route(const char *name);
struct obstacle choose_goal(struct goal *goal, const struct machine *machine,
			    const struct wish *wish);

#endif /* TOOL_ROUTE_H */
