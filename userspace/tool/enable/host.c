// SPDX-License-Identifier: GPL-2.0-only
/* Tells where swap of zdense's cannot work, or cannot last. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "durable.h"
#include "host.h"

struct mount {
	const char *type;
	const char *options;
};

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
	const char *directory = system_follow(
		system_string("%.*s/", (int)(strrchr(top, '/') - top), top));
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
