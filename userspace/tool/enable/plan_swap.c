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

#include "../common/args.h"
#include "device.h"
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
static bool will_exist(const struct plan *plan, const char *name)
{
	return system_has("/sys/block/%s", name) ||
	       has_step(plan, ADD_DEVICE, name) ||
	       (!strcmp(name, "zram0") && has_step(plan, LOAD_MODULE, "zram"));
}

/* The driver adds the lowest number that is free, so any gap is filled first. */
static void add_devices_up_to(struct swap_plan *state, const char *last)
{
	const char *name;
	unsigned int i;

	for (i = 0; !will_exist(state->plan, last); i++) {
		name = system_string("zram%u", i);
		if (will_exist(state->plan, name))
			continue;
		if (!find_claim(state->plan->machine, name))
			journal_remember(state->journal, ENTRY_ADDED, name, "");
		add_step(state->plan, ADD_DEVICE, name, "");
	}
}

static void note_new_swap(struct swap_plan *state, const struct setup *setup)
{
	state->room.zram += setup->size;
	state->top_priority = max(state->top_priority, setup->priority);
}

static void start_swap(struct swap_plan *state, const char *name,
		       const struct setup *setup)
{
	add_devices_up_to(state, name);
	add_step(state->plan, START_SWAP, name, "")->setup = *setup;
	note_new_swap(state, setup);
}

/* Before Linux 6.2, a reset leaves the algorithm selected for the next user. */
static void reset(struct swap_plan *state, const char *name,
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

static bool can_drain(struct swap_plan *state, const struct zram *zram)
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

static void stop_swap(struct swap_plan *state, const struct zram *zram)
{
	if (zram->area)
		add_step(state->plan, STOP_SWAP, zram->name, "")->may_spill =
			may_spill(state);
}

/* A manager may round the size otherwise. */
static bool is_set_up_as(const struct zram *zram, const struct setup *setup)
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
static void provide_own(struct swap_plan *state, uint64_t size)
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
	/* A run that was cut short may have left algorithms selected. */
	if (uses_zdense(state->own) || *state->own->later)
		reset(state, state->own->name, "");
	strcpy((char *)setup.identity + LABEL_OFFSET, "zdense");
	start_swap(state, state->own->name, &setup);
	area = system_alloc(sizeof(*area));
	area->size = size;
	state->own->area = area;
	state->own->size = size;
}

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

	stop_swap(state, zram);
	if (unit && is_generator(request))
		unit = system_string("systemd-zram-setup@%s.service",
				     zram->name);
	if (unit)
		add_step(state->plan, SYSTEMCTL, unit, "stop")->optional = true;
	if (zram->size || uses_zdense(zram))
		reset(state, zram->name, algorithm);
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
		start_swap(state, request->device, setup);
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
			 !zram.size && !uses_zdense(&zram))
		return true;
	/* The stand-in's slots count, but start_swap() adds them itself. */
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

static void plan_managed(struct swap_plan *state, const struct request *request)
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
		if (zram.size)
			reset(state, zram.name, first_algorithm(&setup));
		start_swap(state, zram.name, &setup);
		state->has_other = true;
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
	char **path = system_glob("/sys/block/zram*");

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
		} else if (can_drain(state, &zram)) {
			remember_device(state->plan, zram.name);
			stop_swap(state, &zram);
			reset(state, zram.name, zram.algorithm);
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
		stop_swap(state, &zram);
		if (zram.size || uses_zdense(&zram))
			reset(state, zram.name, entry->value);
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
}
