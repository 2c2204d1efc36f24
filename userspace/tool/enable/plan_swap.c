// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plans the devices in RAM. zdense sets up devices of its own, on numbers that are
 * free. Another's device gets a lower priority than those, and is drained only if
 * the two together would be unsafe. Swap on a disk is never touched. A device is
 * drained only after the swap that takes over is up.
 */
#include <zdense.h>
#include <zdense_shim.h>

#include "../common/args.h"
#include "device.h"
#include "plan.h"

#define MAX_DEVICES 256

/* The kernel takes between 20 and 30 swap areas. */
#define SPARE_DEVICES 12

/* The RAM that is locked varies, and the size of the front device with it. */
#define SIZE_TOLERANCE 8

/**
 * struct swap_plan - the state of plan_swap()
 * @plan: gets the steps
 * @journal: the machine's
 * @room: what is free after the steps so far
 * @draining: an ENTRY_DEVICE for each device that is to be drained
 */
struct swap_plan {
	struct plan *plan;
	struct journal *journal;
	struct room room;
	struct journal draining;
};

/* Disable cannot do without draining, so it may spill; enable takes no such risk. */
static bool may_spill(const struct plan *plan)
{
	return !plan->goal->route;
}

static bool drain(struct swap_plan *state, const struct zram *zram)
{
	struct plan *plan = state->plan;

	if (!plan->keeps_swap &&
	    take_room(&state->room, zram, may_spill(plan))) {
		journal_add(&state->draining, ENTRY_DEVICE, zram->name, "");
		return true;
	}
	plan->is_stuck = true;
	add_note(
		plan,
		"/dev/%s stays as it is: the %s that it holds would not fit into the memory that is free, or that cgroups allow.",
		zram->name, format_size(zram->area->used).text);
	return false;
}

/* A driver starts with one device. */
static bool will_exist(const struct plan *plan, const char *name)
{
	const char *driver = driver_of(name);

	return system_has("/sys/block/%s", name) ||
	       has_step(plan, ADD_DEVICE, name) ||
	       (!strcmp(name + strlen(driver), "0") &&
		has_step(plan, LOAD_MODULE, driver));
}

/* A driver adds the lowest number that is free, so any gap is filled first. */
static void add_missing(struct swap_plan *state, const char *name)
{
	unsigned int i;

	for (i = 0; i < MAX_DEVICES && !will_exist(state->plan, name); i++) {
		const char *gap = system_string("%s%u", driver_of(name), i);

		if (will_exist(state->plan, gap))
			continue;
		journal_remember(state->journal, ENTRY_ADDED, gap, "");
		add_step(state->plan, ADD_DEVICE, gap, "");
	}
}

static void start(struct swap_plan *state, enum action action, const char *name,
		  const struct setup *setup)
{
	add_missing(state, name);
	add_step(state->plan, action, name, "")->setup = *setup;
	state->room.zram += setup->size;
}

/* Whenever any service starts, systemd also starts the swap that has a unit. */
static const char *unit_of(const char *device)
{
	return system_string("dev-%s.swap", device);
}

static void put_back_others(struct swap_plan *state)
{
	struct entry *entry;

	for_each_entry(entry, state->journal, ENTRY_DEVICE) {
		struct setup setup = parse_setup(entry->value);
		const char *driver = driver_of(entry->key);

		entry->undone = true;
		add_unit_step(state->plan, "unmask --runtime",
			      unit_of(entry->key));
		if (read_zram(entry->key).area || !setup.size)
			continue;
		add_unit_step(state->plan, "start", unit_of(entry->key));
		if (!system_has("/sys/class/%s-control", driver) &&
		    !will_exist(state->plan, entry->key))
			add_step(state->plan, LOAD_MODULE, driver, "");
		start(state, RESTART_SWAP, entry->key, &setup);
	}
}

/* The kernel numbers these in turn, so only the last can get its own back. */
static bool has_lasting_priority(const struct machine *machine,
				 const struct swap_area *area)
{
	const struct swap_area *other;

	for_each_area(other, machine)
		if (area->priority < 0 && other->priority < area->priority)
			return false;
	return true;
}

/*
 * Ahead of a disk, its slots and those of zdense's device would add up, and so
 * would two limits. Otherwise it does no harm, and gets no new page.
 */
static bool replace(struct swap_plan *state, const struct zram *zram)
{
	const struct machine *machine = state->plan->machine;
	struct setup setup = current_setup(zram);

	if (zram->backing) {
		add_note(
			state->plan,
			"/dev/%s writes back to %s, and stays as it is. Only pages that reach it are written back.",
			zram->name, zram->backing);
		return false;
	}
	if ((!slots_must_run_out(machine) && !zram->limit) ||
	    !state->plan->goal->route->driver ||
	    !has_lasting_priority(machine, zram->area) || !drain(state, zram))
		return false;
	if (system_is_live())
		read_identity(zram->name, setup.identity);
	journal_remember(state->journal, ENTRY_DEVICE, zram->name,
			 format_setup(&setup));
	add_unit_step(state->plan, "mask --runtime", unit_of(zram->name));
	return true;
}

static struct others weigh_others(struct swap_plan *state)
{
	const struct machine *machine = state->plan->machine;
	const struct swap_area *area;
	const struct entry *entry;
	struct others others = {};
	bool is_limited = false;

	for_each_entry(entry, state->journal, ENTRY_DEVICE) {
		struct setup setup = parse_setup(entry->value);

		if (entry->undone || read_zram(entry->key).area ||
		    !outranks_disks(machine, setup.priority))
			continue;
		others.replaced += setup.size;
		others.limit += setup.limit ?: setup.size;
		is_limited |= setup.limit;
	}
	for_each_area(area, machine) {
		struct zram zram;

		if (!area->zram || is_own(machine, area))
			continue;
		zram = read_zram(area->zram);
		if (!zram.backing && !outranks_disks(machine, area->priority))
			continue;
		*(replace(state, &zram) ? &others.replaced : &others.staying) +=
			zram.size;
		others.limit += zram.limit ?: zram.size;
		is_limited |= zram.limit;
	}
	others.limit *= is_limited;
	return others;
}

static bool serves_as(const struct plan *plan, const struct zram *zram,
		      const char *driver, const struct setup *setup)
{
	uint64_t tolerance = plan->goal->size ? 0 :
						setup->size / SIZE_TOLERANCE;
	int priority = zram->area->priority;

	return setup->size && !strcmp(driver_of(zram->name), driver) &&
	       !strcmp(current_setup(zram).algorithms, setup->algorithms) &&
	       zram->size + tolerance >= setup->size &&
	       zram->size <= setup->size + tolerance &&
	       (!setup->limit || zram->limit) &&
	       (setup->priority < 0 ?
			priority < 0 && has_lasting_priority(plan->machine,
							     zram->area) :
			priority > top_priority(plan->machine, false));
}

/* Keep each own device that is as the plan has it. */
static void keep_own(struct plan *plan, struct layer *layer, const char *driver)
{
	const struct swap_area *area;

	for_each_area(area, plan->machine) {
		struct zram zram;

		if (!is_own(plan->machine, area))
			continue;
		zram = read_zram(area->zram);
		if (!layer->name &&
		    serves_as(plan, &zram, driver, &layer->setup))
			*layer = (struct layer){ zram.name,
						 current_setup(&zram) };
	}
}

static bool is_layer(const struct plan *plan, const char *name)
{
	return !strcmp(plan->front.name ?: "", name) ||
	       !strcmp(plan->back.name ?: "", name) ||
	       (plan->grows &&
		journal_find(&plan->machine->journal, ENTRY_SPARE, name));
}

static void drain_own(struct swap_plan *state)
{
	struct plan *plan = state->plan;
	struct entry *entry;

	for_each_entry(entry, state->journal, ENTRY_OWN) {
		struct zram zram = read_zram(entry->key);

		if (is_layer(plan, zram.name))
			continue;
		entry->undone = !zram.area || drain(state, &zram);
		/* The slots of a second device would add to those of this one. */
		if (!entry->undone && plan->goal->route && !plan->front.name &&
		    slots_must_run_out(plan->machine) &&
		    zram.area->priority >= 0 &&
		    outranks_disks(plan->machine, zram.area->priority))
			plan->front = (struct layer){ zram.name,
						      current_setup(&zram) };
	}
}

/* Return: a device that is not set up, and that is zdense's from now on. */
static const char *claim(struct swap_plan *state, const char *driver)
{
	const char *name;
	unsigned int i = 0;

	do {
		name = system_string("%s%u", driver, i++);
	} while (read_zram(name).size || is_layer(state->plan, name) ||
		 journal_find(state->journal, ENTRY_DEVICE, name));
	journal_remember(state->journal, ENTRY_OWN, name,
			 read_zram(name).algorithm);
	journal_find(state->journal, ENTRY_OWN, name)->undone = false;
	/* A run that was cut short may have left settings, and given no size. */
	if (*read_zram(name).later || read_zram(name).limit)
		add_step(state->plan, RESET_DEVICE, name, "");
	return name;
}

static void start_layer(struct swap_plan *state, struct layer *layer,
			const char *driver)
{
	if (layer->name || !layer->setup.size)
		return;
	layer->name = claim(state, driver);
	label_setup(&layer->setup, layer->name);
	start(state, START_SWAP, layer->name, &layer->setup);
}

/* The grower changes nothing while this run holds the lock. */
static void plan_growth(struct swap_plan *state)
{
	struct plan *plan = state->plan;
	unsigned int count = 0;
	struct entry *entry;

	for_each_entry(entry, state->journal, ENTRY_SPARE)
		count++;
	for (; plan->grows && count < SPARE_DEVICES; count++)
		journal_add(state->journal, ENTRY_SPARE,
			    claim(state, device_route.driver), "");
	for_each_entry(entry, state->journal, ENTRY_SPARE) {
		entry->undone = !plan->grows;
		if (entry->undone)
			continue;
		entry->value = plan->back.setup.algorithms;
		add_missing(state, entry->key);
	}
	if (plan->grows != !!find_grower())
		add_step(plan, plan->grows ? START_GROWER : STOP_GROWER, GROWER,
			 plan->machine->has_systemd ? "systemd" : "");
}

static void take_down(struct swap_plan *state)
{
	struct plan *plan = state->plan;
	const struct entry *own;
	struct entry *entry;

	for_each_entry(entry, &state->draining, ENTRY_DEVICE)
		add_step(plan, STOP_SWAP, entry->key, "")->may_spill =
			may_spill(plan);
	for_each_entry(entry, state->journal, ENTRY_OWN)
		if (entry->undone)
			add_step(plan, RESET_DEVICE, entry->key, entry->value);
	for_each_entry(entry, state->journal, ENTRY_ADDED) {
		own = journal_find(state->journal, ENTRY_OWN, entry->key);
		if (own && !own->undone)
			continue;
		entry->undone = true;
		if (!journal_find(state->journal, ENTRY_DEVICE, entry->key) &&
		    will_exist(plan, entry->key))
			add_step(plan, REMOVE_DEVICE, entry->key, "");
	}
}

/* Release 2.0 had such a device's owner set it up with zdense. */
static void note_managed(struct plan *plan)
{
	const struct entry *entry;

	for_each_entry(entry, &plan->machine->journal, ENTRY_MANAGED) {
		struct zram zram = read_zram(entry->key);

		if (!*entry->value && zram.area && zdense_find(zram.algorithm))
			add_note(plan, "/dev/%s keeps %s until the next boot.",
				 zram.name, zram.algorithm);
	}
}

/**
 * plan_swap() - bring the devices, zswap and the kernel's parameters to the goal
 * @plan: gets the steps
 */
void plan_swap(struct plan *plan)
{
	struct swap_plan state = { .plan = plan,
				   .journal = &plan->machine->journal,
				   .room = measure_room() };
	const struct route *route = plan->goal->route;
	struct others others;

	if (!route || !route->driver)
		put_back_others(&state);
	if (!route) {
		plan_zswap_back(plan);
		drain_own(&state);
		plan_growth(&state);
		take_down(&state);
		plan_vm(plan);
		note_managed(plan);
		return;
	}
	others = weigh_others(&state);
	choose_layout(plan, &others);
	keep_own(plan, &plan->front, route->driver);
	keep_own(plan, &plan->back, device_route.driver);
	drain_own(&state);
	start_layer(&state, &plan->front, route->driver);
	start_layer(&state, &plan->back, device_route.driver);
	plan_growth(&state);
	plan_vm(plan);
	route->plan_zswap(plan);
	take_down(&state);
}
