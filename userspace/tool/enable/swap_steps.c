// SPDX-License-Identifier: GPL-2.0-only
/* The steps on zram devices, from which plan_swap() is made. */
#include <zdense_shim.h>

#include "../common/args.h"
#include "device.h"
#include "swap_steps.h"

#define MAX_DEVICES 256

/**
 * remember_device() - note in the journal how a device is set up, for disable
 * @plan: the plan
 * @name: the device
 */
void remember_device(struct plan *plan, const char *name)
{
	struct zram zram = read_zram(name);
	struct setup setup = current_setup(&zram);

	if (system_is_live() && zram.area)
		read_identity(name, setup.identity);
	journal_remember(&plan->machine->journal, ENTRY_DEVICE, name,
			 format_setup(&setup));
}

/* The driver starts with one device. */
bool will_exist(const struct plan *plan, const char *name)
{
	return system_has("/sys/block/%s", name) ||
	       has_step(plan, ADD_DEVICE, name) ||
	       (!strcmp(name, "zram0") && has_step(plan, LOAD_MODULE, "zram"));
}

/* The driver adds the lowest number that is free, so any gap is filled first. */
void add_devices_up_to(struct swap_plan *state, const char *last)
{
	const char *name;
	unsigned int i;

	for (i = 0; !will_exist(state->plan, last); i++) {
		if (i == MAX_DEVICES)
			die("%s is asked for, but zdense adds no device beyond zram%d; give it a lower number",
			    last, MAX_DEVICES - 1);
		name = system_string("zram%u", i);
		if (will_exist(state->plan, name))
			continue;
		if (!find_claim(state->plan->machine, name))
			journal_remember(state->journal, ENTRY_ADDED, name, "");
		add_step(state->plan, ADD_DEVICE, name, "");
	}
}

void note_new_swap(struct swap_plan *state, const struct setup *setup)
{
	state->room.zram += setup->size;
	state->top_priority = max(state->top_priority, setup->priority);
}

void plan_start(struct swap_plan *state, const char *name,
		const struct setup *setup)
{
	add_devices_up_to(state, name);
	add_step(state->plan, START_SWAP, name, "")->setup = *setup;
	note_new_swap(state, setup);
}

/* A run that was cut short may have selected algorithms, and given no size. */
bool needs_reset(const struct zram *zram)
{
	return zram->size || uses_zdense(zram) || *zram->later;
}

/* Before Linux 6.2, a reset leaves the algorithm selected for the next user. */
void plan_reset(struct swap_plan *state, const char *name,
		const char *algorithm)
{
	const char *usual = line_after(state->plan->machine->kernel.config,
				       "CONFIG_ZRAM_DEF_COMP=\"");

	if (!*algorithm)
		algorithm = usual ? system_string("%.*s",
						  (int)strcspn(usual, "\""),
						  usual) :
				    "lzo-rle";
	add_step(state->plan, RESET_DEVICE, name, algorithm);
}

/* Disable cannot do without draining, so it may spill; enable takes no such risk. */
static bool may_spill(const struct swap_plan *state)
{
	return !state->plan->goal->route;
}

bool can_drain(struct swap_plan *state, const struct zram *zram)
{
	struct plan *plan = state->plan;

	if (!zram->area)
		return true;
	if (!zram->backing && !plan->keeps_swap &&
	    take_room(&state->room, zram, may_spill(state)))
		return true;
	plan->is_stuck = true;
	if (zram->backing)
		add_note(plan, "/dev/%s stays as it is: it writes back to %s.",
			 zram->name, zram->backing);
	else
		add_note(
			plan,
			"/dev/%s stays as it is: the %s that it holds would not fit into the memory that is free, or that cgroups allow.",
			zram->name, format_size(zram->area->used).text);
	return false;
}

void plan_stop(struct swap_plan *state, const struct zram *zram)
{
	if (zram->area)
		add_step(state->plan, STOP_SWAP, zram->name, "")->may_spill =
			may_spill(state);
}

/* A manager may round the size otherwise. */
bool is_set_up_as(const struct zram *zram, const struct setup *setup)
{
	if (!zram->area || zram->size + MIB <= setup->size ||
	    zram->size >= setup->size + MIB ||
	    zram->rotational != setup->rotational)
		return false;
	return *setup->algorithms ? !strcmp(current_setup(zram).algorithms,
					    setup->algorithms) :
				    !uses_zdense(zram);
}

static const char *free_device(const struct swap_plan *state)
{
	const char *name;
	unsigned int i;

	for (i = 0;; i++) {
		name = system_string("zram%u", i);
		if (!find_claim(state->plan->machine, name) &&
		    !journal_find(state->journal, ENTRY_DEVICE, name) &&
		    !read_zram(name).size)
			return name;
	}
}

static const char *stock_algorithm(const struct swap_plan *state)
{
	return zram_obstacle(&state->plan->machine->kernel, "zstd").cause ?
		       "" :
		       "zstd";
}

/* See that an own device of this size is swap, ahead of all other. */
void provide_own(struct swap_plan *state, uint64_t size)
{
	const struct goal *goal = state->plan->goal;
	struct setup setup = {
		.algorithms = goal->route == ROUTE_ZRAM ?
				      goal_algorithms(goal) :
				      stock_algorithm(state),
		.size = size,
		.rotational = goal->rotational,
		.priority = clamp(state->top_priority + 1, USUAL_PRIORITY,
				  MAX_PRIORITY),
	};
	const struct entry *entry;
	struct swap_area *area;

	if (state->own)
		return;
	state->own = system_alloc(sizeof(*state->own));
	for_each_entry(entry, state->journal, ENTRY_OWN) {
		*state->own = read_zram(entry->key);
		if (is_set_up_as(state->own, &setup) &&
		    state->own->area->priority >= state->top_priority)
			return;
	}
	*state->own = read_zram(free_device(state));
	journal_remember(state->journal, ENTRY_OWN, state->own->name,
			 state->own->algorithm);
	if (needs_reset(state->own))
		plan_reset(state, state->own->name, "");
	strcpy((char *)setup.identity + LABEL_OFFSET, "zdense");
	plan_start(state, state->own->name, &setup);
	area = system_alloc(sizeof(*area));
	area->size = size;
	state->own->area = area;
	state->own->size = size;
}
