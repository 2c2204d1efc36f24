// SPDX-License-Identifier: GPL-2.0-only
/* Says in a few lines which route is taken, and why. */
#include "../common/args.h"
#include "../status/notes.h"
#include "goal.h"

static __printf(1, 2) void say(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_wrapped("   ", system_vstring(format, args));
	va_end(args);
}

static const char *headline(const struct goal *goal)
{
	switch (goal->route) {
	case ROUTE_ZRAM:
		return system_string(
			"zram with %s%s", goal->algorithm,
			goal->second ? ", and zdense-max for idle pages" : "");
	case ROUTE_ZSWAP:
		return system_string(
			"zswap with %s, in front of the swap on disk",
			goal->algorithm);
	case ROUTE_ZSWAP_ZRAM:
		return system_string(
			"zswap-zram: zswap with %s, over a stock zram device",
			goal->algorithm);
	default:
		return "none; swap is left with a stock algorithm";
	}
}

static bool disk_outranks_manager(const struct machine *machine)
{
	const struct request *managed = first_managed(machine);
	const struct swap_area *zram =
		managed ? read_zram(managed->device).area : NULL;

	return zram && !outranks_disks(machine, zram->priority);
}

static void explain_disks(const struct goal *goal,
			  const struct machine *machine)
{
	const struct swap_area *area;
	const char *paths = NULL;
	uint64_t size = 0;

	for (area = machine->areas; area; area = area->next) {
		size += area->size;
		if (!area->zram)
			paths = paths ? system_string("%s, %s", paths,
						      area->path) :
					area->path;
	}
	if (!paths && goal->route == ROUTE_ZSWAP_ZRAM)
		say("There is no swap on a disk, so zram gives zswap its slots.");
	if (paths)
		say("The swap on disk (%s) stays as it is, %s.", paths,
		    goal->route == ROUTE_ZSWAP ?
			    "for what zswap cannot hold and for hibernation" :
			    "for overflow and for hibernation");
	if (goal->route == ROUTE_ZRAM && disk_outranks_manager(machine))
		say("It fills first, too, until you give the manager's zram device a higher priority.");
	if (goal->route == ROUTE_ZSWAP && size && size < machine->ram / 4)
		say("zswap can hold no more than that swap's %s; --route zswap-zram lifts the limit.",
		    format_size(size).text);
}

/**
 * explain_goal() - print the route and the reasons
 * @goal: what was chosen
 * @machine: the survey
 */
void explain_goal(const struct goal *goal, const struct machine *machine)
{
	const struct kernel *kernel = &machine->kernel;
	const struct request *managed = first_managed(machine);
	struct obstacle doubt = crypto_obstacle(kernel, goal->algorithm);

	print_wrapped("Route:", system_string("%s.", headline(goal)));
	say("%s", goal->why_route);
	if (goal->wish.at_boot)
		return;
	if (goal->zram_waits)
		say("From then on the route is zram.");
	if (managed)
		say("%s manages zram, and goes on doing so.", managed->manager);
	explain_disks(goal, machine);
	if (goal->asked_size && !goal->replaces && !goal->zram_waits)
		say("--size has no effect, since %s.",
		    goal->needs_device ? "the zram device is not zdense's" :
					 "this route has no zram device");
	if (goal->rotational && machine->foreign)
		say("On this kernel, huge pages go past zswap to that zram device.");
	if (!machine->ram)
		say("The size of the RAM is not known, and is taken for 1 GiB.");
	if (doubt.uncertain && kernel->has_module_lists)
		print_obstacle("   ", doubt);
}
