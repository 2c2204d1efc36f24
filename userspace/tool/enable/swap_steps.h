/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps on zram devices, from which plan_swap() is made. */
#ifndef TOOL_SWAP_STEPS_H
#define TOOL_SWAP_STEPS_H

#include "plan.h"
#include "room.h"

/* The default of both zram-generator and zram-tools. */
#define USUAL_PRIORITY 100
#define MAX_PRIORITY 32767

/**
 * struct swap_plan - the state of plan_swap()
 * @plan: gets the steps
 * @journal: the machine's
 * @room: what is free after the steps so far
 * @top_priority: the highest priority of any swap after them
 * @has_other: some zram device that is not an own one is swap after them
 * @own: the own device that the goal's pages go to, or NULL
 * @keeps_own: it is to stay, and not only stands in for a while
 */
struct swap_plan {
	struct plan *plan;
	struct journal *journal;
	struct room room;
	int top_priority;
	bool has_other;
	struct zram *own;
	bool keeps_own;
};

bool will_exist(const struct plan *plan, const char *name);
void add_devices_up_to(struct swap_plan *state, const char *last);
void note_new_swap(struct swap_plan *state, const struct setup *setup);
void plan_start(struct swap_plan *state, const char *name,
		const struct setup *setup);
bool needs_reset(const struct zram *zram);
void plan_reset(struct swap_plan *state, const char *name,
		const char *algorithm);
bool can_drain(struct swap_plan *state, const struct zram *zram);
void plan_stop(struct swap_plan *state, const struct zram *zram);
bool is_set_up_as(const struct zram *zram, const struct setup *setup);
void provide_own(struct swap_plan *state, uint64_t size);

void plan_managed(struct swap_plan *state, const struct request *request);

#endif /* TOOL_SWAP_STEPS_H */
