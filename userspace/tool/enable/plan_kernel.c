// SPDX-License-Identifier: GPL-2.0-only
/* Plans the modules, and the parameters of the kernel and of zswap. */
#include <inttypes.h>
#include <string.h>

#include <zdense_shim.h>

#include "plan.h"

#define RESERVE_RATIOS "/proc/sys/vm/lowmem_reserve_ratio"
#define DMA_RESERVE_RATIO 32
#define SMALL_DMA_PAGES 4096
#define BOOST_FACTOR "/proc/sys/vm/watermark_boost_factor"
#define DEFAULT_BOOST "15000"
#define MIN_FREE "/proc/sys/vm/min_free_kbytes"

/* A page that does not compress takes a little less than this share more in a device. */
#define OVERHEAD_ONE_IN 32

static void load(struct plan *plan, const char *module, bool optional)
{
	/* A driver that is built in may have no directory in /sys/module. */
	if (system_has("/sys/module/%s", module) ||
	    system_has("/sys/class/%s-control", module))
		return;
	journal_remember(&plan->machine->journal, ENTRY_MODULE, module, "");
	add_step(plan, LOAD_MODULE, module, "")->optional = optional;
}

/**
 * plan_loading() - load the modules that the goal needs
 * @plan: gets the steps
 */
void plan_loading(struct plan *plan)
{
	const struct kernel *kernel = &plan->machine->kernel;
	const struct goal *goal = plan->goal;

	if (!is_registered(kernel, goal->algorithm))
		load(plan, "zdense", false);
	if (line_after(kernel->aliases,
		       system_string("alias crypto-%s zdense_extra",
				     goal->algorithm)))
		load(plan, "zdense_extra", false);
	/* zswap would ask for it itself, but not every system has that set up. */
	if (!goal->route->driver && has_module_file(kernel, "zsmalloc"))
		load(plan, "zsmalloc", true);
	if (goal->route->driver)
		load(plan, goal->route->driver, false);
	else if (goal->may_overflow)
		load(plan, "zramdense", true);
}

/**
 * plan_unloading() - unload the modules that enable has loaded
 * @plan: gets the steps
 */
void plan_unloading(struct plan *plan)
{
	const struct entry *entry;

	for_each_entry(entry, &plan->machine->journal, ENTRY_MODULE)
		if (system_has("/sys/module/%s", entry->key))
			add_step(plan, UNLOAD_MODULE, entry->key, "")->optional =
				true;
}

/* A list of numbers has tabs between them, which would not print. */
static const char *read_parameter(const char *path)
{
	char *value = system_read("%s", path), *tab;

	while ((tab = strchr(value, '\t')))
		*tab = ' ';
	return value;
}

/*
 * Give a parameter the value @wanted, or for NULL the one that it had before.
 *
 * Return: the step, or NULL if none is needed.
 */
static struct step *set_parameter(struct plan *plan, const char *path,
				  const char *wanted)
{
	struct journal *journal = &plan->machine->journal;
	struct entry *former = journal_find(journal, ENTRY_PARAMETER, path);
	const char *value = read_parameter(path);

	if (!wanted && former) {
		former->undone = true;
		wanted = *value && *former->value ? former->value : NULL;
	}
	if (!wanted || !strcmp(value, wanted))
		return NULL;
	journal_remember(journal, ENTRY_PARAMETER, path, value);
	return add_step(plan, SET_PARAMETER, path, wanted);
}

/**
 * plan_verify() - switch the module's check of each page on, or back
 * @plan: gets the step
 */
void plan_verify(struct plan *plan)
{
	const char *path = ZDENSE_PARAMETERS "/verify";
	struct journal *journal = &plan->machine->journal;
	bool wanted = plan->goal->wish.verify && plan->goal->route;

	/* After a reboot, the value that is found comes from enable's own file. */
	if (journal_find(journal, ENTRY_FILE, VERIFY_FILE))
		journal_remember(journal, ENTRY_PARAMETER, path, "N");
	else if (wanted)
		journal_remember(journal, ENTRY_PARAMETER, path,
				 read_parameter(path));
	set_parameter(plan, path, wanted ? "Y" : NULL);
}

static bool was_set(const struct plan *plan, const char *path)
{
	return journal_find(&plan->machine->journal, ENTRY_PARAMETER, path);
}

/* x86 sets the lowest 16 MiB apart. */
static bool has_small_dma_zone(void)
{
	const char *zones = system_read("/proc/zoneinfo");
	const char *managed = strstr(zones, " managed ");
	unsigned long pages =
		managed ? strtoul(managed + strlen(" managed "), NULL, 10) : 0;

	return has_word(line_after(zones, "Node ") ?: "", "DMA") && pages &&
	       pages <= SMALL_DMA_PAGES;
}

/*
 * When swap in RAM runs out of RAM, the freed pages collect in a small DMA zone.
 * kswapd then finds a balanced zone and sleeps, while allocations wait for it for
 * ever, and the OOM killer never runs. A larger reserve keeps the zone from counting
 * as balanced. From 4 GiB of RAM on, the default one does.
 */
static void set_dma_reserve(struct plan *plan, bool has_device)
{
	char *others;
	long ratio = strtol(read_parameter(RESERVE_RATIOS), &others, 10);
	bool wanted =
		has_device && plan->machine->ram < 4 * GIB &&
		(was_set(plan, RESERVE_RATIOS) || ratio > DMA_RESERVE_RATIO) &&
		has_small_dma_zone();

	set_parameter(plan, RESERVE_RATIOS,
		      wanted ?
			      system_string("%d%s", DMA_RESERVE_RATIO, others) :
			      NULL);
}

/*
 * Swapping out pages that do not compress takes more RAM than it frees, and that comes
 * from the kernel's reserve. If the reserve ran out before the front device was full,
 * a program would be killed with the disk still empty. From Linux 6.18 on, new slots
 * need a table, for which the kernel does not touch the second half of the reserve.
 */
static void set_free_reserve(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	const struct entry *former =
		journal_find(&machine->journal, ENTRY_PARAMETER, MIN_FREE);
	const char *usual = former ? former->value : read_parameter(MIN_FREE);
	uint64_t size = min(plan->front.setup.size, machine->ram / 2);
	bool has_tables = is_at_least(&machine->kernel, 6, 18);
	uint64_t kib = size / OVERHEAD_ONE_IN / 1024 * (has_tables ? 2 : 1);
	bool wanted = *usual && slots_must_run_out(machine) &&
		      kib > strtoull(usual, NULL, 10);

	set_parameter(plan, MIN_FREE,
		      wanted ? system_string("%" PRIu64, kib) : NULL);
}

/**
 * plan_vm() - set the parameters of reclaim that go with the devices, or put them back
 * @plan: gets the steps
 */
void plan_vm(struct plan *plan)
{
	bool has_device = plan->front.name || plan->back.name || plan->grows;
	/* Boosted watermarks keep RAM free that the device could fill. */
	bool unboosts = has_device && plan->goal->route == &device_route &&
			(was_set(plan, BOOST_FACTOR) ||
			 !strcmp(read_parameter(BOOST_FACTOR), DEFAULT_BOOST));

	set_dma_reserve(plan, has_device);
	set_free_reserve(plan);
	set_parameter(plan, BOOST_FACTOR, unboosts ? "0" : NULL);
}

/* Kernels differ in which of these they have, and a copy may lack any. */
static bool has_zswap_parameter(const struct kernel *kernel, const char *name)
{
	if (system_has(ZSWAP_PARAMETERS "/%s", name))
		return true;
	if (system_is_live())
		return false;
	if (!strcmp(name, "zpool"))
		return strstr(kernel->config, "CONFIG_ZSWAP_ZPOOL_DEFAULT=");
	if (!strcmp(name, "shrinker_enabled"))
		return strstr(kernel->config,
			      "CONFIG_ZSWAP_SHRINKER_DEFAULT_ON");
	return true;
}

static struct step *tune_zswap(struct plan *plan, const char *name,
			       const char *wanted)
{
	if (!has_zswap_parameter(&plan->machine->kernel, name))
		return NULL;
	return set_parameter(plan, system_string(ZSWAP_PARAMETERS "/%s", name),
			     wanted);
}

/* Give zswap an algorithm and what goes with it, or for NULL its former settings. */
static void set_up_zswap(struct plan *plan, const char *algorithm)
{
	/* In zbud, a page never takes less than half a page. */
	struct step *pool =
		tune_zswap(plan, "zpool", algorithm ? "zsmalloc" : NULL);

	if (pool)
		pool->optional = line_after(plan->machine->kernel.config,
					    "# CONFIG_ZSMALLOC is not set");
	tune_zswap(plan, "compressor", algorithm);
	/* Without the shrinker, a full cgroup is killed with the disk still empty. */
	tune_zswap(plan, "shrinker_enabled", algorithm ? "Y" : NULL);
	/* Release 2.0 raised these. */
	tune_zswap(plan, "max_pool_percent", NULL);
	tune_zswap(plan, "accept_threshold_percent", NULL);
}

/* Off comes first and on last, so that no page meets half the settings. */
void plan_zswap_on(struct plan *plan)
{
	set_up_zswap(plan, plan->goal->algorithm);
	tune_zswap(plan, "enabled", "Y");
}

/* zswap would take the pages before they reach a device. */
void plan_zswap_off(struct plan *plan)
{
	if (zswap_is_on())
		tune_zswap(plan, "enabled", "N");
	set_up_zswap(plan, NULL);
}

void plan_zswap_back(struct plan *plan)
{
	tune_zswap(plan, "enabled", NULL);
	set_up_zswap(plan, NULL);
}
