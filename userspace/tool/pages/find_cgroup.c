// SPDX-License-Identifier: GPL-2.0-only
/* Finds the processes of a cgroup of either version, or of a systemd unit. */
#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <linux/magic.h>
#include <mntent.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/message.h"
#include "find.h"
#include "process.h"

/**
 * struct hierarchy - a kind of mounted cgroup file system
 * @type: the file system's type
 * @option: a mount option that it has, or NULL
 */
struct hierarchy {
	const char *type;
	const char *option;
};

/**
 * struct unit_search - the state of find_unit()
 * @list: gets the processes
 * @pattern: the unit's name, as for fnmatch()
 * @of_users: look in the users' service managers, and not in the system's
 * @found: some unit has matched
 */
struct unit_search {
	struct pid_list *list;
	const char *pattern;
	bool of_users;
	bool found;
};

bool is_cgroup_directory(const char *path)
{
	struct statfs system;
	struct stat status;

	return !stat(path, &status) && S_ISDIR(status.st_mode) &&
	       !statfs(path, &system) &&
	       (system.f_type == CGROUP_SUPER_MAGIC ||
		system.f_type == CGROUP2_SUPER_MAGIC);
}

/* Return: the directory of @path in the first such hierarchy that has it, or NULL. */
static char *locate_in(const struct hierarchy *kind, const char *path)
{
	FILE *mounts = setmntent("/proc/self/mounts", "re");
	const struct mntent *mount;
	char *directory = NULL;

	if (!mounts)
		return NULL;
	while (!directory && (mount = getmntent(mounts))) {
		if (strcmp(mount->mnt_type, kind->type) ||
		    (kind->option && !hasmntopt(mount, kind->option)))
			continue;
		directory = xasprintf("%s/%s", mount->mnt_dir, path);
		if (!is_cgroup_directory(directory)) {
			free(directory);
			directory = NULL;
		}
	}
	endmntent(mounts);
	return directory;
}

/* Where hierarchies differ, the one that accounts for memory is meant. */
static char *locate_cgroup(const char *path)
{
	static const struct hierarchy kinds[] = {
		{ "cgroup", "memory" },
		{ "cgroup2", NULL },
		{ "cgroup", NULL },
	};
	char *directory = is_cgroup_directory(path) ? xasprintf("%s", path) :
						      NULL;
	size_t i;

	for (i = 0; !directory && i < ARRAY_SIZE(kinds); i++)
		directory = locate_in(&kinds[i], path);
	return directory;
}

/* Return: the next cgroup just below @parent, with its @name; or NULL. */
static DIR *next_child(DIR *parent, const char **name)
{
	const struct dirent *entry;

	while ((entry = readdir(parent))) {
		int fd;

		*name = entry->d_name;
		if (entry->d_type != DT_DIR || !strcmp(*name, ".") ||
		    !strcmp(*name, ".."))
			continue;
		fd = openat(dirfd(parent), *name,
			    O_RDONLY | O_DIRECTORY | O_CLOEXEC);
		if (fd >= 0)
			return fdopendir(fd);
		if (errno != ENOENT)
			inform("cgroup %s is left out: %m", *name);
	}
	return NULL;
}

/* Return: whether the list of IDs in the file @name could be read. */
static bool add_listed(struct pid_list *list, DIR *cgroup, const char *name)
{
	int fd = openat(dirfd(cgroup), name, O_RDONLY | O_CLOEXEC);
	FILE *file = fd < 0 ? NULL : fdopen(fd, "r");
	bool complete;
	pid_t pid;

	if (!file)
		return false;
	/* A process outside our PID namespace is listed as 0. */
	while (fscanf(file, "%d", &pid) == 1)
		if (pid && pid != getpid())
			pid_list_add(list, process_of_thread(pid));
	complete = !ferror(file);
	fclose(file);
	return complete;
}

static void add_tree(struct pid_list *list, DIR *cgroup)
{
	const char *name;
	DIR *child;

	/* A threaded cgroup lists only threads. */
	if (!add_listed(list, cgroup, "cgroup.procs"))
		add_listed(list, cgroup, "cgroup.threads");
	while ((child = next_child(cgroup, &name))) {
		add_tree(list, child);
		closedir(child);
	}
}

/* Return: whether find_by_cgroup() would find the cgroup. */
bool is_cgroup(const char *path)
{
	char *directory = locate_cgroup(path);
	bool found = directory;

	free(directory);
	return found;
}

/**
 * find_by_cgroup() - add the processes of a cgroup, and of all below it
 * @list: gets them
 * @path: its directory, or its path as /proc/PID/cgroup shows it
 *
 * Return: whether there is such a cgroup, and it may be listed.
 */
bool find_by_cgroup(struct pid_list *list, const char *path)
{
	char *directory = locate_cgroup(path);
	DIR *cgroup = directory ? opendir(directory) : NULL;

	free(directory);
	if (!cgroup)
		return false;
	add_tree(list, cgroup);
	closedir(cgroup);
	return true;
}

static bool matches(const char *pattern, const char *name)
{
	/* A unit's name has backslashes of its own, as in \x2d. */
	return !fnmatch(pattern, name, FNM_NOESCAPE);
}

/*
 * Only slices lie between a service manager and its units. What lies within
 * another unit, such as a container, is not this manager's.
 */
static void search_slice(struct unit_search *search, DIR *slice, bool of_user)
{
	const char *name;
	DIR *child;

	while ((child = next_child(slice, &name))) {
		/* systemd puts this before a name that the kernel might use. */
		name += *name == '_';
		if (of_user == search->of_users &&
		    matches(search->pattern, name)) {
			search->found = true;
			add_tree(search->list, child);
		} else if (matches("*.slice", name)) {
			search_slice(search, child, of_user);
		} else if (search->of_users &&
			   matches("user@*.service", name)) {
			search_slice(search, child, true);
		}
		closedir(child);
	}
}

/* The other types of unit have no processes. */
static bool has_unit_type(const char *unit)
{
	static const char *const types[] = {
		"*.service", "*.scope", "*.slice",
		"*.socket",  "*.mount", "*.swap",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(types); i++)
		if (matches(types[i], unit))
			return true;
	return false;
}

static bool find_unit(struct pid_list *list, const char *unit, bool of_users)
{
	static const struct hierarchy kinds[] = {
		{ "cgroup", "name=systemd" },
		{ "cgroup2", NULL },
	};
	char *pattern =
		xasprintf("%s%s", unit, has_unit_type(unit) ? "" : ".service");
	struct unit_search search = { list, pattern, of_users, false };
	size_t i;

	for (i = 0; !search.found && i < ARRAY_SIZE(kinds); i++) {
		char *directory = locate_in(&kinds[i], "");
		DIR *root = directory ? opendir(directory) : NULL;

		if (root) {
			search_slice(&search, root, false);
			closedir(root);
		}
		free(directory);
	}
	free(pattern);
	return search.found;
}

/**
 * find_by_user_unit() - add the processes of a unit of any user's service manager
 * @list: gets them
 * @unit: its name or a shell pattern; one without a type is a service
 *
 * Return: whether such a unit has a cgroup.
 */
bool find_by_user_unit(struct pid_list *list, const char *unit)
{
	return find_unit(list, unit, true);
}

/* As find_by_user_unit(), but the system's unit of that name comes first. */
bool find_by_unit(struct pid_list *list, const char *unit)
{
	return find_unit(list, unit, false) || find_unit(list, unit, true);
}
