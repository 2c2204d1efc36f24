// SPDX-License-Identifier: GPL-2.0-only
/* The survey of a machine, from which enable and disable plan. */
#include <zdense_shim.h>

#include "machine.h"

/* For a copy that lacks /proc/meminfo. */
#define ASSUMED_RAM GIB

/* Do pages that go there reach a disk? A zram device may write them back to one. */
bool leads_to_disk(const struct swap_area *area)
{
	return !area->zram || read_zram(area->zram).backing;
}

/* Return: of the swap that leads to a disk, that which fills first, or NULL. */
const struct swap_area *first_disk(const struct machine *machine)
{
	const struct swap_area *area, *best = NULL;

	for_each_area(area, machine)
		if (leads_to_disk(area) &&
		    (!best || area->priority > best->priority))
			best = area;
	return best;
}

/* Does swap of this priority fill up before any disk is used? */
bool outranks_disks(const struct machine *machine, int priority)
{
	const struct swap_area *disk = first_disk(machine);

	return !disk || priority > disk->priority;
}

bool is_own(const struct machine *machine, const struct swap_area *area)
{
	return area->zram &&
	       journal_find(&machine->journal, ENTRY_OWN, area->zram);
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

/**
 * survey_machine() - survey the system that system_open() has chosen, or exit
 * @machine: filled in
 */
void survey_machine(struct machine *machine)
{
	*machine = (struct machine){
		.journal = journal_read(),
		.areas = system_has("/proc/swaps") ? read_swap_areas() :
						     read_fstab(),
		.ram = memory_figure("MemTotal") ?: ASSUMED_RAM,
		.has_systemd = has_systemd(),
		.has_openrc = *system_glob("/etc/runlevels/*/local"),
	};
	read_kernel(&machine->kernel);
	if (machine->journal.damaged_line)
		die("%s is damaged at line %u, so what to put back is not known; mend that line, or remove the file",
		    system_path(JOURNAL_PATH, false),
		    machine->journal.damaged_line);
}
