// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the route, the algorithms and the size. */
#include <zdense_shim.h>

#include "../common/args.h"
#include "goal.h"
#include "setup.h"

/* For a copy that lacks /proc/meminfo. */
#define ASSUMED_RAM GIB
#define MAX_DEFAULT_SIZE (16 * GIB)

/* zram's table takes up to 24 bytes for each 4 KiB, whether they are used or not. */
#define MAX_TIMES_RAM 32

const char *const route_names[ROUTES] = { "none", "zram", "zswap",
					  "zswap-zram" };

static const struct obstacle no_obstacle;

/* Under Secure Boot only loading the module tells, and the plan starts with that. */
static struct obstacle certain(const struct kernel *kernel,
			       struct obstacle found)
{
	return found.uncertain && kernel->has_module_lists ? no_obstacle :
							     found;
}

static struct obstacle module_obstacle(const struct kernel *kernel,
				       const char *name)
{
	if (has_word(kernel->zram_list, name))
		return no_obstacle;
	return certain(kernel, crypto_obstacle(kernel, name));
}

static bool has_recompression(const struct kernel *kernel)
{
	char **device = system_glob(ZRAM_DEVICES);

	/* Our driver always has it. */
	if (stock_zram_hides_ours(kernel))
		return true;
	if (*device)
		return system_has("%s/recomp_algorithm", *device);
	return strstr(kernel->zram_needs ?: "", "zdense.ko") ||
	       line_after(kernel->config, "CONFIG_ZRAM_MULTI_COMP=y");
}

static void choose_second(struct goal *goal, const struct kernel *kernel)
{
	if (lasting_route(goal) == ROUTE_ZRAM && !goal->wish.no_recompress &&
	    has_word("zdense zdense-fast", goal->algorithm) &&
	    has_recompression(kernel) &&
	    !module_obstacle(kernel, "zdense-max").cause)
		goal->second = "zdense-max";
}

/* Return: the bytes of zram swap that were there before enable, ahead of any disk. */
static uint64_t former_size(const struct machine *machine)
{
	const struct swap_area *area;
	const struct entry *entry;
	uint64_t size = 0;

	for_each_entry(entry, &machine->journal, ENTRY_DEVICE) {
		struct setup setup = parse_setup(entry->value);

		if (outranks_disks(machine, setup.priority))
			size += setup.size;
	}
	for (area = machine->areas; area; area = area->next)
		if (area->zram && !is_own(machine, area->zram) &&
		    outranks_disks(machine, area->priority) &&
		    !journal_find(&machine->journal, ENTRY_DEVICE, area->zram))
			size += read_zram(area->zram).size;
	return size;
}

/*
 * The kernel turns to a disk only once zram has no free slot. So in front of one,
 * the device must be able to fill up with pages that do not compress.
 */
static void choose_size(struct goal *goal, const struct machine *machine)
{
	uint64_t ram = machine->ram ?: ASSUMED_RAM;
	uint64_t asked = goal->wish.size ?: ram * goal->wish.percent / 100;
	uint64_t safe = first_disk(machine) ? ram / 2 : ram;
	uint64_t usual = max(min(safe, MAX_DEFAULT_SIZE), former_size(machine));

	goal->asked_size = ALIGN(asked, MIB);
	goal->size = goal->asked_size ?: ALIGN(usual, MIB);
}

static struct obstacle size_obstacle(const struct goal *goal,
				     const struct machine *machine)
{
	uint64_t most = MAX_TIMES_RAM * (machine->ram ?: ASSUMED_RAM);
	const struct request *request;

	if (goal->asked_size > ALIGN(most, MIB))
		return obstacle(
			system_string(
				"A size of %s is more than %d times the RAM.",
				format_size(goal->asked_size).text,
				MAX_TIMES_RAM),
			"give a smaller --size");
	if (!goal->asked_size || (!goal->replaces && !goal->zram_waits))
		return no_obstacle;
	for (request = first_managed(machine); request; request = request->next)
		if (can_work_through(request) &&
		    outranks_drop_in(request, request->size_origin))
			return obstacle(
				system_string(
					"%s sets the size of %s, and would override --size.",
					request->size_origin, request->device),
				"set the size in that file, or take it out of there");
	return no_obstacle;
}

/* Return: the first swap on zram that zdense did not set up itself, or NULL. */
static const struct swap_area *others_zram(const struct machine *machine)
{
	const struct swap_area *area = machine->areas;

	while (area && (!area->zram || is_own(machine, area->zram)))
		area = area->next;
	return area;
}

/* Return: a device that has our algorithm from someone else's set-up, or NULL. */
static const char *others_zdense(const struct machine *machine, bool at_boot)
{
	const struct swap_area *area;

	for (area = others_zram(machine); area; area = area->next) {
		struct zram zram = area->zram ? read_zram(area->zram) :
						(struct zram){};

		if (area->zram && uses_zdense(&zram) &&
		    !is_own(machine, zram.name) &&
		    (at_boot || !journal_find(&machine->journal, ENTRY_MANAGED,
					      zram.name)))
			return zram.name;
	}
	return NULL;
}

/* At boot the managers have had their turn, and what they made stands. */
static const char *fixed_by(const struct machine *machine,
			    const struct wish *wish)
{
	if (wish->at_boot && first_managed(machine))
		return first_managed(machine)->manager;
	return machine->foreign;
}

static struct obstacle any_zram_obstacle(const struct machine *machine,
					 const struct wish *wish)
{
	const struct kernel *kernel = &machine->kernel;

	if (others_zram(machine))
		return no_obstacle;
	if (wish->zram_refused && !zram_is_running(kernel))
		return obstacle("The kernel did not load the zram driver.",
				"sudo modprobe zram; sudo dmesg | tail");
	return zram_driver_obstacle(kernel);
}

/* Has someone else's set-up given a device the algorithm that is wished for? */
static bool meets_wish(const struct machine *machine, const struct wish *wish)
{
	const char *device = others_zdense(machine, wish->at_boot);

	return device &&
	       (wish->at_boot || !wish->algorithm ||
		!strcmp(wish->algorithm, read_zram(device).algorithm));
}

/* A device that is left alone keeps its algorithms, so they are the goal's. */
static void adopt_algorithms(struct goal *goal, const char *device)
{
	struct zram zram = read_zram(device);

	goal->algorithm = zram.algorithm;
	goal->second = has_word(zram.later, "zdense-max") ? "zdense-max" : NULL;
}

/*
 * A stock driver that is in use is never replaced. It cannot be unloaded while
 * any device is up, so the old swap would have to go before the new one came.
 */
static struct obstacle zram_route_obstacle(struct goal *goal,
					   const struct machine *machine)
{
	const struct kernel *kernel = &machine->kernel;
	const char *manager = fixed_by(machine, &goal->wish);
	struct obstacle found = any_zram_obstacle(machine, &goal->wish);

	if (found.cause)
		return found;
	if (!stock_zram_hides_ours(kernel)) {
		found = certain(kernel, zram_obstacle(kernel, goal->algorithm));
	} else if (goal->wish.zram_refused) {
		found = obstacle(
			"The kernel did not take zdense's zram driver.",
			"zdense status");
	} else if (!zram_is_idle() || others_zram(machine)) {
		goal->zram_waits = !manager;
		found = obstacle(
			"The stock zram driver is in use, so zdense's cannot take its place before the next boot.",
			"sudo zdense enable, without --route");
	}
	if (found.cause || !manager || meets_wish(machine, &goal->wish))
		return found;
	return obstacle(
		system_string("zram is set up by %s, which is left alone.",
			      manager),
		system_string(
			"name %s in its configuration, or switch it off and reboot",
			goal->algorithm));
}

/*
 * A cgroup pays for its pages in zswap, and only the shrinker can move them on.
 * Without one, zswap gets a cgroup killed that the swap alone would have served.
 */
static bool zswap_would_trap_cgroups(const struct machine *machine)
{
	return machine->areas && !zswap_is_on() &&
	       system_kernel_is_before("6.8") &&
	       !system_has(ZSWAP_PARAMETERS "/shrinker_enabled");
}

static struct obstacle route_obstacle(struct goal *goal,
				      const struct machine *machine,
				      enum route route)
{
	const struct kernel *kernel = &machine->kernel;
	const char *twice = others_zdense(machine, goal->wish.at_boot);
	struct obstacle found;

	if (route == ROUTE_ZRAM)
		return zram_route_obstacle(goal, machine);
	found = certain(kernel, zswap_obstacle(kernel, goal->algorithm));
	if (found.cause)
		return found;
	if (twice)
		return obstacle(
			system_string(
				"%s uses zdense already, and zswap would compress its pages twice.",
				twice),
			"sudo zdense enable --route zram");
	if (route == ROUTE_ZSWAP_ZRAM)
		return any_zram_obstacle(machine, &goal->wish);
	if (first_disk(machine))
		return no_obstacle;
	return obstacle("There is no swap on a disk to put zswap in front of.",
			"sudo zdense enable --route zswap-zram");
}

static struct obstacle choose_route(struct goal *goal,
				    const struct machine *machine)
{
	enum route route = goal->wish.route;
	struct obstacle zram, zswap;

	if (route) {
		zram = route_obstacle(goal, machine, route);
		goal->why_route = "It was asked for.";
		goal->route = zram.cause ? ROUTE_NONE : route;
		/* A boot has nobody to ask, so it takes what works. */
		if (!zram.cause || !goal->wish.at_boot)
			return zram;
	}
	zram = route_obstacle(goal, machine, ROUTE_ZRAM);
	goal->why_route =
		zram.cause ?:
			"This kernel's zram takes zdense's algorithms, and no route holds more.";
	if (!zram.cause) {
		goal->route = ROUTE_ZRAM;
		return no_obstacle;
	}
	route = first_disk(machine) ? ROUTE_ZSWAP : ROUTE_ZSWAP_ZRAM;
	zswap = route_obstacle(goal, machine, route);
	if (!zswap.cause && !goal->wish.at_boot &&
	    zswap_would_trap_cgroups(machine))
		zswap.cause = system_string(
			"This kernel's zswap can get a cgroup with a memory limit killed, so it is used only with --route %s.",
			route_names[route]);
	if (!zswap.cause) {
		goal->route = route;
		return no_obstacle;
	}
	if (!strcmp(zram.cause, zswap.cause))
		return obstacle(
			system_string(
				"%s And there is no swap on a disk to put zswap in front of.",
				zram.cause),
			zram.next);
	return obstacle(system_string("%s %s", zram.cause, zswap.cause),
			goal->zram_waits ? "sudo reboot, and run this again" :
					   zram.next);
}

/*
 * Before Linux 6.13, zswap refuses huge pages, and they would go past it. The
 * kernel splits them first if the device said at swapon that it rotates.
 */
static bool huge_pages_pass_zswap(void)
{
	const char *mode =
		system_read("/sys/kernel/mm/transparent_hugepage/enabled");

	return system_kernel_is_before("6.13") && *mode &&
	       !strstr(mode, "[never]");
}

/**
 * choose_goal() - choose what to bring about
 * @goal: filled in
 * @machine: the survey
 * @wish: what was asked for
 *
 * Return: what keeps the wish from being met. At boot nothing does: the route is
 * then ROUTE_NONE, and the goal swap on a stock algorithm.
 */
struct obstacle choose_goal(struct goal *goal, const struct machine *machine,
			    const struct wish *wish)
{
	const struct kernel *kernel = &machine->kernel;
	const char *before = journal_value(&machine->journal, ENTRY_ROUTE);
	struct obstacle found;

	*goal = (struct goal){ .wish = *wish };
	goal->algorithm = wish->algorithm ?: usual_algorithm(kernel);
	choose_size(goal, machine);
	found = module_obstacle(kernel, goal->algorithm);
	if (wish->zdense_refused)
		found = obstacle(
			"The kernel did not load zdense's module.",
			crypto_obstacle(kernel, goal->algorithm).next ?:
				"sudo dmesg | tail");
	if (!found.cause)
		found = choose_route(goal, machine);
	if (found.cause && wish->at_boot) {
		goal->why_route = found.cause;
		goal->needs_device = strcmp(before, route_names[ROUTE_ZSWAP]) &&
				     !any_zram_obstacle(machine, wish).cause;
		return no_obstacle;
	}
	if (goal->route == ROUTE_ZRAM && fixed_by(machine, wish))
		adopt_algorithms(goal, others_zdense(machine, wish->at_boot));
	else
		choose_second(goal, kernel);
	goal->needs_device = goal->route != ROUTE_ZSWAP;
	goal->rotational = goal->route == ROUTE_ZSWAP_ZRAM &&
			   huge_pages_pass_zswap();
	if (goal->needs_device && !goal->zram_waits && !fixed_by(machine, wish))
		goal->replaces = goal->route == ROUTE_ZRAM ||
				 goal->asked_size || goal->rotational;
	return found.cause || wish->at_boot ? found :
					      size_obstacle(goal, machine);
}

/* Return: the algorithms for a zram device, with a blank between them. */
const char *goal_algorithms(const struct goal *goal)
{
	return goal->second ?
		       system_string("%s %s", goal->algorithm, goal->second) :
		       goal->algorithm;
}
