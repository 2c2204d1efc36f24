// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plans the zram devices. A device that is swap is one of three sorts:
 *
 * - zdense's own, which it has set up on a number that nobody else wants;
 * - managed by zram-generator or zram-tools, and so changed in place, while an
 *   own device stands in for it;
 * - nobody's, and so taken down once an own device is up, and put back later.
 *
 * Swap on a disk is never touched. Whatever the sort, a device is drained only
 * after the swap that takes over is up.
 */
#include <zdense_shim.h>

#include "swap_steps.h"

static void put_back_unmanaged(struct swap_plan *state)
{
	struct entry *entry;

	for_each_entry(entry, state->journal, ENTRY_DEVICE) {
		struct setup setup = parse_setup(entry->value);
		struct zram zram = read_zram(entry->key);

		if (find_claim(state->plan->machine, zram.name))
			continue;
		entry->undone = true;
		if (zram.area || !setup.size)
			continue;
		if (needs_reset(&zram))
			plan_reset(state, zram.name, first_algorithm(&setup));
		plan_start(state, zram.name, &setup);
		state->has_other = true;
	}
}

/* Only its manager could give such a device its own set-up again. */
static void note_abandoned(struct plan *plan)
{
	const struct entry *entry;

	for_each_entry(entry, &plan->machine->journal, ENTRY_MANAGED) {
		struct zram zram = read_zram(entry->key);

		if (!*entry->value && zram.area && uses_zdense(&zram) &&
		    !find_claim(plan->machine, zram.name))
			add_note(
				plan,
				"/dev/%s keeps %s until the next boot, since its manager has been switched off.",
				zram.name, zram.algorithm);
	}
}

/* The kernel numbers these in turn, so only the last can get its own back. */
static bool has_lasting_priority(const struct machine *machine,
				 const struct swap_area *area)
{
	const struct swap_area *other = machine->areas;

	while (other && other->priority >= area->priority)
		other = other->next;
	return area->priority >= 0 || !other;
}

static void take_down_unmanaged(struct swap_plan *state)
{
	const struct machine *machine = state->plan->machine;
	char **path = system_glob(ZRAM_DEVICES);

	for (; *path; path++) {
		struct zram zram = read_zram(basename(*path));
		bool drained =
			zram.size &&
			journal_find(state->journal, ENTRY_DEVICE, zram.name);

		if ((!zram.area && !drained) || !is_zram_name(zram.name) ||
		    is_own(machine, zram.name) ||
		    find_claim(machine, zram.name))
			continue;
		if (zram.area && !has_lasting_priority(machine, zram.area)) {
			add_note(
				state->plan,
				"/dev/%s stays as it is: its priority could not be put back.",
				zram.name);
		} else if (zram.area && !state->plan->goal->asked_size &&
			   !outranks_disks(machine, zram.area->priority)) {
			add_note(
				state->plan,
				"/dev/%s stays as it is, for what the disk has no room for.",
				zram.name);
		} else if (can_drain(state, &zram)) {
			remember_device(state->plan, zram.name);
			plan_stop(state, &zram);
			plan_reset(state, zram.name, zram.algorithm);
		}
	}
}

static void take_down_own(struct swap_plan *state)
{
	const char *newest = state->own ? state->own->name : "";
	struct entry *entry;

	for_each_entry(entry, state->journal, ENTRY_OWN) {
		bool is_newest = !strcmp(entry->key, newest);
		struct zram zram = is_newest ? *state->own :
					       read_zram(entry->key);

		if ((is_newest && state->keeps_own) || !can_drain(state, &zram))
			continue;
		entry->undone = true;
		plan_stop(state, &zram);
		if (needs_reset(&zram))
			plan_reset(state, zram.name, entry->value);
	}
	for_each_entry(entry, state->journal, ENTRY_ADDED) {
		const struct entry *own =
			journal_find(state->journal, ENTRY_OWN, entry->key);

		if (own && !own->undone)
			continue;
		entry->undone = true;
		if ((own ||
		     !journal_find(state->journal, ENTRY_DEVICE, entry->key)) &&
		    will_exist(state->plan, entry->key))
			add_step(state->plan, REMOVE_DEVICE, entry->key, "");
	}
}

/* Can a device that is not an own one stand behind zswap? */
static bool serves_zswap(const struct plan *plan, const char *name)
{
	/* After a fall-back, the manager's device is not set up for this route. */
	return !plan->goal->rotational || !plan->goal->wish.at_boot ||
	       plan->machine->foreign || read_zram(name).rotational;
}

/**
 * plan_swap() - bring the zram devices and zswap to the goal
 * @plan: gets the steps
 */
void plan_swap(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	const struct goal *goal = plan->goal;
	struct swap_plan state = {
		.plan = plan,
		.journal = &plan->machine->journal,
		.room = measure_room(),
	};
	bool is_managed = first_managed(machine) && !goal->wish.at_boot;
	const struct request *request;
	const struct swap_area *area;

	for (area = machine->areas; area; area = area->next) {
		state.top_priority = max(state.top_priority, area->priority);
		state.has_other |= area->zram && !is_own(machine, area->zram) &&
				   serves_zswap(plan, area->zram);
	}
	if (goal->needs_device)
		plan_dma_reserve(plan);
	if (!goal->replaces)
		put_back_unmanaged(&state);
	if (!is_managed &&
	    (goal->replaces || (goal->needs_device && !state.has_other))) {
		provide_own(&state, goal->size);
		state.keeps_own = true;
	}
	plan_zswap(plan);
	for (request = machine->requests; request; request = request->next)
		if (can_work_through(request) && !goal->wish.at_boot &&
		    request == find_claim(machine, request->device))
			plan_managed(&state, request);
	if (goal->replaces)
		take_down_unmanaged(&state);
	take_down_own(&state);
	if (!goal->route)
		note_abandoned(plan);
	/* The reserve is for swap in RAM, so it comes before that and goes after. */
	if (!goal->needs_device)
		plan_dma_reserve(plan);
}
