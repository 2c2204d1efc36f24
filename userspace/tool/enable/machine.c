// SPDX-License-Identifier: GPL-2.0-only
/* The survey of a machine, from which enable and disable plan. */
#include <zdense.h>
#include <zdense_shim.h>

#include "../status/swap_config.h"
#include "machine.h"

bool is_generator(const struct request *request)
{
	return !strcmp(request->manager, "zram-generator");
}

/* Is it for swap, and by a manager that zdense knows how to configure? */
bool can_work_through(const struct request *request)
{
	return request->claims && !request->not_swap &&
	       is_zram_name(request->device) &&
	       (is_generator(request) ||
		!strcmp(request->manager, "zram-tools"));
}

/* Return: the request of the manager that sets up a device, or NULL. */
const struct request *find_claim(const struct machine *machine,
				 const char *device)
{
	const struct request *request = machine->requests;

	while (request && (!request->claims || strcmp(request->device, device)))
		request = request->next;
	return request;
}

/* Return: the first request that zdense is to work through, or NULL. */
const struct request *first_managed(const struct machine *machine)
{
	const struct request *request = machine->requests;

	while (request && !can_work_through(request))
		request = request->next;
	return machine->foreign ? NULL : request;
}

/* Return: the swap on a disk that has the highest priority, or NULL. */
const struct swap_area *first_disk(const struct machine *machine)
{
	const struct swap_area *area, *best = NULL;

	for (area = machine->areas; area; area = area->next)
		if (!area->zram && (!best || area->priority > best->priority))
			best = area;
	return best;
}

/* Does swap of this priority fill up before any disk is used? */
bool outranks_disks(const struct machine *machine, int priority)
{
	const struct swap_area *disk = first_disk(machine);

	return !disk || priority > disk->priority;
}

bool is_own(const struct machine *machine, const char *device)
{
	return journal_find(&machine->journal, ENTRY_OWN, device);
}

bool uses_zdense(const struct zram *zram)
{
	return zdense_find(zram->algorithm);
}

/* Fedora keeps an inittab that has only comments. */
static bool uses_inittab(void)
{
	char *lines = system_read("/etc/inittab"), *line;

	while ((line = strsep(&lines, "\n")))
		if (!strchr("#", *trim(line)))
			return true;
	return false;
}

/* A copy of a system often lacks /run, so there the installed files tell. */
static bool has_systemd(void)
{
	const char *init = system_read("/proc/1/comm");

	if (system_has("/run/systemd/system"))
		return true;
	if (system_is_live())
		return false;
	if (*init)
		return !strcmp(init, "systemd");
	if (!strcmp(basename(system_follow("/sbin/init")), "systemd"))
		return true;
	return !system_has("/etc/runlevels") && !uses_inittab() &&
	       (system_has("/usr/lib/systemd") || system_has("/lib/systemd") ||
		system_has("/etc/systemd"));
}

/* For a copy that lacks /proc/swaps. */
static const struct swap_area *read_fstab(void)
{
	char *lines = system_read("/etc/fstab"), *line, path[256], type[8];
	struct swap_area *area;

	while ((line = strsep(&lines, "\n"))) {
		if (sscanf(line, "%255s %*s %7s", path, type) != 2 ||
		    *path == '#' || strcmp(type, "swap") ||
		    strstr(line, "zram") || strstr(line, "noauto"))
			continue;
		area = system_alloc(sizeof(*area));
		area->path = system_string("%s", path);
		area->priority = -2;
		return area;
	}
	return NULL;
}

/* A copy may lack the links that enable units. Those of zdense tell nothing. */
static bool shows_enabled_units(const struct journal *journal)
{
	char **path = system_glob("/etc/systemd/system/*.wants");

	while (*path &&
	       journal_find(journal, ENTRY_DIRECTORY, system_follow(*path)))
		path++;
	return *path;
}

/* Two managers set up zram0 without a unit that a link would show as enabled. */
static void add_unlisted_manager(struct machine *machine,
				 struct swap_config *config)
{
	const char *manager;

	if (find_claim(machine, "zram0") || is_own(machine, "zram0") ||
	    (!read_zram("zram0").area &&
	     !journal_find(&machine->journal, ENTRY_MANAGED, "zram0")))
		return;
	/* rpi-swap tells zram-generator through /run, which a copy may lack. */
	if (system_has("/etc/rpi/swap.conf") ||
	    system_has("/usr/lib/systemd/system-generators/rpi-swap-generator"))
		manager = "rpi-swap";
	else if (system_has(ZRAM_TOOLS_FILE) &&
		 !shows_enabled_units(&machine->journal))
		manager = "zram-tools";
	else
		return;
	get_request(config, manager, "zram0")->claims = true;
	machine->requests = config->requests;
}

/* Is that file of the request's manager a drop-in that comes after enable's? */
bool outranks_drop_in(const struct request *request, const char *path)
{
	return is_generator(request) && path && strstr(path, ".conf.d/") &&
	       strcmp(basename(path), DROP_IN_NAME) > 0;
}

static const char *find_foreign(const struct machine *machine)
{
	const struct request *request, *first;
	const struct swap_area *area;

	for (request = machine->requests; request; request = request->next) {
		if (!request->claims || request->not_swap)
			continue;
		first = find_claim(machine, request->device);
		if (first != request)
			return system_string("both %s and %s", first->manager,
					     request->manager);
		if (!can_work_through(request))
			return request->manager;
		if (outranks_drop_in(request, request->origin))
			return request->origin;
	}
	/* Whoever set these up will be back for them. */
	for (area = machine->areas; area; area = area->next) {
		if (!area->zram || find_claim(machine, area->zram) ||
		    is_own(machine, area->zram))
			continue;
		if (read_zram(area->zram).backing)
			return "a writeback set-up";
		if (system_has("/run/systemd/swap"))
			return "systemd-swap";
	}
	return NULL;
}

/*
 * A manager that was installed after enable may want an own device. It has it
 * from then on, so the device is changed through it, and never taken down.
 */
static void hand_over_own(struct machine *machine)
{
	const struct request *request = first_managed(machine);
	struct journal *journal = &machine->journal;

	for (; request; request = request->next) {
		struct zram zram;

		if (!can_work_through(request) ||
		    !is_own(machine, request->device))
			continue;
		zram = read_zram(request->device);
		journal_mark_undone(journal, ENTRY_OWN, zram.name);
		journal_mark_undone(journal, ENTRY_ADDED, zram.name);
		if (uses_zdense(&zram))
			journal_add(journal, ENTRY_MANAGED, zram.name, "");
	}
	journal_drop_undone(journal);
}

/**
 * survey_machine() - survey the system that system_open() has chosen, or exit
 * @machine: filled in
 */
void survey_machine(struct machine *machine)
{
	struct swap_config config = read_zram_config();

	*machine = (struct machine){
		.journal = journal_read(),
		.requests = config.requests,
		.areas = system_has("/proc/swaps") ? read_swap_areas() :
						     read_fstab(),
		.ram = memory_figure("MemTotal"),
		.has_systemd = has_systemd(),
		.has_openrc = *system_glob("/etc/runlevels/*/local"),
	};
	read_kernel(&machine->kernel);
	if (machine->journal.damaged_line)
		die("%s is damaged at line %u, so what to put back is not known; mend that line, or remove the file",
		    system_path(JOURNAL_PATH, false),
		    machine->journal.damaged_line);
	add_unlisted_manager(machine, &config);
	machine->foreign = find_foreign(machine);
	hand_over_own(machine);
}
