// SPDX-License-Identifier: GPL-2.0-only
/* Surveys a machine, and tells where swap of zdense's cannot work or cannot last. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "durable.h"
#include "machine.h"

/* For a copy that lacks /proc/meminfo. */
#define ASSUMED_RAM GIB

struct mount {
	const char *type;
	const char *options;
};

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

/* Must swap in RAM be full before the RAM is, since a disk or a killer waits for that? */
bool slots_must_run_out(const struct machine *machine)
{
	return first_disk(machine) || machine->killer;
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
		.killer = find_killer(),
		.has_systemd = has_systemd(),
		.has_openrc = *system_glob("/etc/runlevels/*/local"),
	};
	read_kernel(&machine->kernel);
	if (machine->journal.damaged_line)
		die("%s is damaged at line %u, so what to put back is not known; mend that line, or remove the file",
		    system_path(JOURNAL_PATH, false),
		    machine->journal.damaged_line);
}

static bool has_kubelet(void)
{
	return *system_glob("/etc/systemd/system/*.wants/kubelet.service") ||
	       is_running("kubelet");
}

static bool kubelet_takes_swap(void)
{
	const char *setting = line_after(
		system_read("/var/lib/kubelet/config.yaml"), "failSwapOn:");
	const char *flags = system_string(
		"%s %s", system_read("/var/lib/kubelet/kubeadm-flags.env"),
		system_read("/etc/default/kubelet"));

	return strstr(setting ?: "", "false") ||
	       strstr(flags, "--fail-swap-on=false");
}

/* Return: why this system should get no swap from enable, by any route. */
struct obstacle host_obstacle(const struct machine *machine)
{
	if (in_container())
		return obstacle(
			"This is a container, and swap belongs to its host.",
			"run this on the host");
	if (system_is_live() && access("/sys/module", W_OK) && errno == EROFS)
		return obstacle("/sys is read-only, as in a container.",
				"run this on the host");
	/* With swap there already, a kubelet has nothing to lose. */
	if (!machine->areas && has_kubelet() && !kubelet_takes_swap())
		return obstacle(
			"This is a Kubernetes node, whose kubelet would not start with swap.",
			"set 'failSwapOn: false' in /var/lib/kubelet/config.yaml");
	return (struct obstacle){};
}

/* Return: the mount that holds @path; of two on one directory, the later. */
static struct mount find_mount(const char *path)
{
	char *lines = system_read("/proc/mounts"), *line;
	struct mount found = { "", "" };
	size_t longest = 0;

	while ((line = strsep(&lines, "\n"))) {
		const char *source = strsep(&line, " "),
			   *point = strsep(&line, " ");
		const char *type = strsep(&line, " ");
		size_t len = source && line && strcmp(point, "/") ?
				     strlen(point) :
				     0;

		if (!line || len < longest || strncmp(path, point, len) ||
		    !strchr("/", path[len]))
			continue;
		found = (struct mount){ type, line };
		longest = len;
	}
	return found;
}

/* Return: why a file cannot be put at @path, or taken from there. */
struct obstacle writing_obstacle(const char *path)
{
	const char *top = *missing_parents(path) ?: path;
	const char *directory =
		system_follow(system_string("%s/", parent_of(top)));
	bool denied = access(system_path(directory, true), W_OK);

	/* A dry run on this machine needs no root, and so no permission. */
	denied &= errno == EROFS || (errno == EACCES && !system_is_live());
	if (!denied && strncmp(find_mount(directory).options, "ro", 2))
		return (struct obstacle){};
	return obstacle(
		system_string("%s is read-only, so %s cannot be written.",
			      directory, path),
		"make it writable, or set up /dev/zramdense0 in the system's own configuration");
}

/* Is what is written there lost at the next boot? */
bool is_transient(const char *path)
{
	struct mount mount = find_mount(system_follow(path));
	const char *upper = strstr(mount.options, "upperdir=");

	if (upper) {
		upper += strlen("upperdir=");
		mount = find_mount(system_string(
			"%.*s", (int)strcspn(upper, ", "), upper));
	}
	/* An overlay whose upper layer is out of sight is most likely a live system's. */
	return has_word("tmpfs ramfs rootfs overlay", mount.type);
}
