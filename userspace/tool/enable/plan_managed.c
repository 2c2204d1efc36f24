// SPDX-License-Identifier: GPL-2.0-only
/* Plans the restart of a device that zram-generator or zram-tools manages. */
#include <zdense_shim.h>

#include "swap_steps.h"

/* Return: the unit that a manager has to run again, or NULL if none can. */
static const char *manager_unit(const struct swap_plan *state,
				const struct request *request)
{
	if (!state->plan->machine->has_systemd)
		return NULL;
	return is_generator(request) ?
		       system_string("dev-%s.swap", request->device) :
		       "zramswap.service";
}

/*
 * The drain is ours even here, since a unit's would neither check the room nor
 * be given the time. Stopping the unit then also waits for the reset that systemd
 * starts when it sees the swap go.
 */
static void take_down_managed(struct swap_plan *state,
			      const struct request *request,
			      const struct zram *zram, const char *algorithm)
{
	const char *unit = manager_unit(state, request);

	plan_stop(state, zram);
	if (unit && is_generator(request))
		unit = system_string("systemd-zram-setup@%s.service",
				     zram->name);
	if (unit)
		add_step(state->plan, SYSTEMCTL, unit, "stop")->optional = true;
	if (needs_reset(zram))
		plan_reset(state, zram->name, algorithm);
	if (unit)
		add_step(state->plan, SYSTEMCTL, unit, "reset-failed")
			->optional = true;
}

static void bring_up_managed(struct swap_plan *state,
			     const struct request *request,
			     const struct setup *setup)
{
	const char *unit = manager_unit(state, request);
	bool ours = state->plan->goal->route == ROUTE_ZRAM;

	state->has_other = true;
	if (!unit) {
		plan_start(state, request->device, setup);
		return;
	}
	if (is_generator(request))
		add_devices_up_to(state, request->device);
	add_step(state->plan, SYSTEMCTL, unit, "restart");
	add_step(state->plan, CHECK_SWAP, request->device,
		 ours ? first_algorithm(setup) : "");
	note_new_swap(state, setup);
}

/* Return: the set-up that a managed device is to have; size 0 to be down. */
static struct setup managed_setup(const struct swap_plan *state,
				  const struct zram *zram)
{
	const struct entry *former =
		journal_find(state->journal, ENTRY_DEVICE, zram->name);
	const struct goal *goal = state->plan->goal;
	struct setup setup = parse_setup(former ? former->value : "");

	if (former && !setup.size && !goal->needs_device)
		return setup;
	if (!setup.size) {
		setup = current_setup(zram);
		setup.rotational = false;
		if (uses_zdense(zram))
			setup.algorithms = "";
	}
	if (!setup.size) {
		setup.size = goal->size ?:
					  ALIGN(state->plan->machine->ram, MIB);
		setup.priority = USUAL_PRIORITY;
	}
	if (goal->replaces && goal->route == ROUTE_ZRAM)
		setup.algorithms = goal_algorithms(goal);
	if (goal->replaces)
		setup.rotational = goal->rotational;
	if (goal->replaces && goal->asked_size)
		setup.size = goal->asked_size;
	return setup;
}

/* After a reboot, only the manager knows the size that its own files give. */
static bool has_stale_size(const struct swap_plan *state,
			   const struct zram *zram)
{
	return journal_has(state->journal, ENTRY_MANAGED, zram->name, "size") &&
	       !journal_find(state->journal, ENTRY_DEVICE, zram->name) &&
	       !state->plan->goal->asked_size && !zram->backing;
}

/* Return: whether the device will be as the goal has it. */
static bool change_managed(struct swap_plan *state,
			   const struct request *request)
{
	struct zram zram = read_zram(request->device);
	struct setup setup = managed_setup(state, &zram);
	uint64_t stand_in = setup.size && !state->own ? setup.size : 0;

	if (setup.size ? is_set_up_as(&zram, &setup) &&
				 !has_stale_size(state, &zram) :
			 !needs_reset(&zram))
		return true;
	/* The stand-in's slots count, but plan_start() adds them itself. */
	state->room.zram += stand_in;
	if (!can_drain(state, &zram)) {
		state->room.zram -= stand_in;
		if (state->plan->goal->replaces) {
			provide_own(state, setup.size);
			state->keeps_own = true;
			add_note(
				state->plan,
				"New pages go to /dev/%s until the next boot, when %s sets up /dev/%s anew.",
				state->own->name, request->manager, zram.name);
		}
		return false;
	}
	state->room.zram -= stand_in;
	if (zram.area && setup.size)
		provide_own(state, setup.size);
	take_down_managed(state, request, &zram,
			  state->plan->goal->route == ROUTE_ZRAM ?
				  "" :
				  first_algorithm(&setup));
	if (setup.size)
		bring_up_managed(state, request, &setup);
	return true;
}

/* Bring a device that zdense can have its manager set up to the goal. */
void plan_managed(struct swap_plan *state, const struct request *request)
{
	const struct goal *goal = state->plan->goal;
	const char *name = request->device;
	struct entry *entry;
	bool stays_configured = goal->replaces || goal->zram_waits;

	/* One that has not run yet can give zswap the device that it needs. */
	if (goal->needs_device && !state->has_other &&
	    !state->plan->machine->foreign &&
	    !journal_find(state->journal, ENTRY_MANAGED, name))
		remember_device(state->plan, name);
	if ((!journal_find(state->journal, ENTRY_MANAGED, name) &&
	     !journal_find(state->journal, ENTRY_DEVICE, name)) ||
	    !change_managed(state, request))
		return;
	for_each_entry(entry, state->journal, ENTRY_MANAGED)
		entry->undone |= !strcmp(entry->key, name) &&
				 (!stays_configured ||
				  (*entry->value && !goal->asked_size));
	if (!stays_configured && !goal->needs_device)
		journal_mark_undone(state->journal, ENTRY_DEVICE, name);
}
