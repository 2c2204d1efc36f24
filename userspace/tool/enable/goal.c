// SPDX-License-Identifier: GPL-2.0-only
/* The options of enable, which the boot script remembers, and the goal that they come to. */
#include <inttypes.h>

#include <zdense.h>
#include <zdense_shim.h>

#include "../common/args.h"
#include "goal.h"
#include "plan.h"

/* zram's table takes up to 24 bytes for each 4 KiB, whether they are used or not. */
#define MAX_TIMES_RAM 32

/* Return: the word after @option in @line, or NULL. */
static const char *value_of(const char *line, const char *option)
{
	const char *at = strstr(line, system_string(" %s ", option));

	if (!at)
		return NULL;
	at += strlen(option) + 2;
	return system_string("%.*s", (int)strcspn(at, " \r"), at);
}

static struct wish read_remembered(void)
{
	const char *script = system_read(BOOT_SCRIPT);
	const char *line = line_after(script, BOOT_COMMAND) ?: "";
	struct wish wish = {
		.algorithm = value_of(line, "--algorithm"),
		.route = value_of(line, "--route"),
		.size = value_of(line, "--size"),
		.verify = has_word(line, "--verify"),
		.no_recompress = has_word(line, "--no-recompress"),
	};

	/* Release 2.0 wrote out its default algorithm, and had one more route. */
	if (!strstr(script, OPTIONS_HEADING) && has_word(line, "zdense"))
		wish.algorithm = NULL;
	if (has_word(line, "zswap-zram"))
		wish.route = NULL;
	return wish;
}

static const char *either(const char *given, const char *remembered)
{
	const char *value = given ?: remembered;

	return value && strcmp(value, "auto") ? value : NULL;
}

static bool is_percent(const char *size)
{
	return *size && size[strlen(size) - 1] == '%';
}

/* Return: the size in bytes, as whole MiB, or 0. It exits if the text is none. */
uint64_t wished_size(const struct wish *wish, uint64_t ram)
{
	const char *text = wish->size;
	uint64_t size;

	if (!text)
		return 0;
	if (is_percent(text))
		size = ram / 100.0 *
		       parse_number("--size, in percent",
				    system_string("%.*s", (int)strlen(text) - 1,
						  text),
				    1, 1000);
	else
		size = parse_large_size("--size", text, MIB, MAX_SIZE);
	return ALIGN(size, MIB);
}

/**
 * complete_wish() - add the remembered options, and exit if any is wrong
 * @wish: the command line
 */
void complete_wish(struct wish *wish)
{
	struct wish old = read_remembered();

	/* A boot's command line is the script's, which may be that of 2.0. */
	if (wish->at_boot && system_has(BOOT_SCRIPT))
		*wish = (struct wish){ .at_boot = true };
	wish->algorithm = either(wish->algorithm, old.algorithm);
	wish->route = either(wish->route, old.route);
	wish->size = either(wish->size, old.size);
	if (!wish->has_verify)
		wish->verify = old.verify;
	if (!wish->has_recompress)
		wish->no_recompress = old.no_recompress;
	if (wish->algorithm && !zdense_find(wish->algorithm))
		die_usage(
			"--algorithm: '%s' is none of zdense's, such as zdense, zdense-fast and zdense-max",
			wish->algorithm);
	if (wish->route && !find_route(wish->route))
		die_usage("--route: '%s' is not device, zswap, zram or auto",
			  wish->route);
	wished_size(wish, GIB);
}

static const char *format_option(const char *option, const char *value)
{
	return value ? system_string(" %s %s", option, value) : "";
}

/* Return: the options as words for a shell, each after a blank. */
const char *format_wish(const struct wish *wish)
{
	const char *size = wish->size;

	/* A share follows the RAM, should that change. */
	if (size && is_percent(size))
		size = system_string("%" PRIu64 "%%",
				     wished_size(wish, 100 * MIB) / MIB);
	else if (size)
		size = system_string("%" PRIu64 "M",
				     wished_size(wish, 0) / MIB);
	return system_string("%s%s%s%s%s",
			     format_option("--algorithm", wish->algorithm),
			     format_option("--route", wish->route),
			     format_option("--size", size),
			     wish->verify ? " --verify" : "",
			     wish->no_recompress ? " --no-recompress" : "");
}

const struct route device_route = {
	.name = "device",
	.driver = "zramdense",
	.times_ram = MOST_TIMES_RAM,
	.algorithm = "zdense-fast",
	.overflows = true,
	.obstacle = device_obstacle,
	.plan_zswap = plan_zswap_off,
};

static const struct route zswap_route = {
	.name = "zswap",
	.overflows = true,
	.obstacle = zswap_obstacle,
	.plan_zswap = plan_zswap_on,
};

static const struct route zram_route = {
	.name = "zram",
	.driver = "zram",
	.times_ram = 1,
	.recompresses = true,
	.obstacle = zram_obstacle,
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
			     !certain(device_obstacle(kernel, needed)).cause;
	if (!route->driver && !first_disk(machine))
		return obstacle(
			"There is no swap on a disk to put zswap in front of.",
			"sudo zdense enable --route auto");
	return certain(route->obstacle(kernel, needed));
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
