// SPDX-License-Identifier: GPL-2.0-only
/* The ways in which swapped pages reach zdense, and the choice of one. */
#include <zdense_shim.h>

#include "../common/args.h"
#include "plan.h"

/* zram's table takes up to 24 bytes for each 4 KiB, whether they are used or not. */
#define MAX_TIMES_RAM 32

static struct obstacle for_device(const struct machine *machine,
				  const char *algorithm)
{
	return device_obstacle(&machine->kernel, algorithm);
}

static struct obstacle for_zram(const struct machine *machine,
				const char *algorithm)
{
	return zram_obstacle(&machine->kernel, algorithm);
}

static struct obstacle for_zswap(const struct machine *machine,
				 const char *algorithm)
{
	if (!first_disk(machine))
		return obstacle(
			"There is no swap on a disk to put zswap in front of.",
			"sudo zdense enable --route auto");
	return zswap_obstacle(&machine->kernel, algorithm);
}

/* A slot that is not used costs swap about 3 bytes: at this size, 0.6% of the RAM. */
const struct route device_route = {
	.name = "device",
	.driver = "zramdense",
	.times_ram = 8,
	.algorithm = "zdense-fast",
	.overflows = true,
	.obstacle = for_device,
	.plan_zswap = plan_zswap_off,
};

static const struct route zswap_route = {
	.name = "zswap",
	.overflows = true,
	.obstacle = for_zswap,
	.plan_zswap = plan_zswap_on,
};

static const struct route zram_route = {
	.name = "zram",
	.driver = "zram",
	.times_ram = 1,
	.recompresses = true,
	.obstacle = for_zram,
	.plan_zswap = plan_zswap_off,
};

const struct route *find_route(const char *name)
{
	static const struct route *const routes[] = { &device_route,
						      &zswap_route, &zram_route,
						      NULL };
	const struct route *const *route = routes;

	while (*route && strcmp((*route)->name, name))
		route++;
	return *route;
}

/* If only loading a module can tell, as under Secure Boot, the plan starts with that. */
static struct obstacle certain(struct obstacle found)
{
	return found.uncertain ? (struct obstacle){} : found;
}

static bool has_recompression(const struct kernel *kernel)
{
	char **device = system_glob(ZRAM_DEVICES);

	if (certain(zram_obstacle(kernel, "zdense-max")).cause)
		return false;
	if (*device)
		return system_has("%s/recomp_algorithm", *device);
	return strstr(kernel->zram_needs ?: "", "zdense.ko") ||
	       line_after(kernel->config, "CONFIG_ZRAM_MULTI_COMP=y");
}

static struct obstacle try_route(struct goal *goal,
				 const struct machine *machine,
				 const struct route *route)
{
	const struct kernel *kernel = &machine->kernel;
	/* Every build that has this one has the device's default too. */
	const char *needed = goal->wish.algorithm ?: usual_algorithm(kernel);

	goal->route = route;
	goal->algorithm = goal->wish.algorithm ?: route->algorithm ?: needed;
	goal->recompresses = route->recompresses && !goal->wish.no_recompress &&
			     has_word("zdense zdense-fast", goal->algorithm) &&
			     has_recompression(kernel);
	goal->may_overflow = route->overflows && !goal->size &&
			     !certain(for_device(machine, needed)).cause;
	return certain(route->obstacle(machine, needed));
}

/* What an earlier run has made of zswap does not count. */
static bool zswap_was_on(const struct machine *machine)
{
	const struct entry *former = journal_find(&machine->journal,
						  ENTRY_PARAMETER,
						  ZSWAP_PARAMETERS "/enabled");

	return former ? *former->value == 'Y' : zswap_is_on();
}

/*
 * zswap charges a cgroup for its compressed pages, which can get a job killed that
 * the disk alone would have served. So it is taken only where it was on already.
 */
static const struct route *usual_route(const struct machine *machine)
{
	const struct swap_area *area;

	for_each_area(area, machine)
		if (!area->zram && zswap_was_on(machine))
			return &zswap_route;
	return &device_route;
}

/**
 * choose_goal() - choose what to bring about
 * @goal: filled in
 * @machine: the survey
 * @wish: what was asked for
 *
 * Return: what keeps the wish from being met.
 */
struct obstacle choose_goal(struct goal *goal, const struct machine *machine,
			    const struct wish *wish)
{
	struct obstacle found;

	*goal = (struct goal){ .wish = *wish,
			       .size = wished_size(wish, machine->ram) };
	found = try_route(goal, machine,
			  wish->route ? find_route(wish->route) :
					usual_route(machine));
	if (!wish->at_boot &&
	    goal->size > ALIGN(MAX_TIMES_RAM * machine->ram, MIB))
		return obstacle(
			system_string(
				"A size of %s is more than %d times the RAM.",
				format_size(goal->size).text, MAX_TIMES_RAM),
			"give a smaller --size");
	if (!found.cause || !wish->at_boot)
		return found;
	/* A boot has nobody to ask, so it takes what works. */
	goal->fell_back = found.cause;
	if (try_route(goal, machine, &device_route).cause &&
	    try_route(goal, machine, &zram_route).cause)
		return found;
	return (struct obstacle){};
}
