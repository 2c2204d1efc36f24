// SPDX-License-Identifier: GPL-2.0-only
/* Changes to files that happen whole or not at all, and survive a crash. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "../common/system.h"
#include "durable.h"

static const char *parent_of(const char *path)
{
	int len = strrchr(path, '/') - path;

	return system_string("%.*s", len ?: 1, path);
}

/* Some file systems cannot sync a directory, and need not. */
static int sync_parent(const char *path)
{
	int fd = open(system_path(parent_of(path), true),
		      O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	int result;

	if (fd < 0)
		return -1;
	result = fsync(fd) && errno != EINVAL ? -1 : 0;
	close(fd);
	return result;
}

int move_durably(const char *path, const char *to)
{
	if (rename(system_path(path, false), system_path(to, false)))
		return -1;
	return sync_parent(to);
}

int remove_durably(const char *path)
{
	return remove(system_path(path, false)) ? -1 : sync_parent(path);
}

int make_directory(const char *path)
{
	if (mkdir(system_path(path, false), 0755) && errno != EEXIST)
		return -1;
	return sync_parent(path);
}

/* A file that is replaced keeps its owner and mode. */
static int fill(int fd, const char *path, const char *text)
{
	size_t left = strlen(text);
	struct stat old, new;
	ssize_t written;

	for (; left; left -= written, text += written) {
		written = write(fd, text, left);
		if (written < 0)
			return -1;
	}
	if (!system_stat(path, &old))
		return fsync(fd);
	if (fstat(fd, &new) ||
	    ((old.st_uid != new.st_uid || old.st_gid != new.st_gid) &&
	     fchown(fd, old.st_uid, old.st_gid)))
		return -1;
	return fchmod(fd, old.st_mode & 07777) ?: fsync(fd);
}

static int put_in_place(int result, const char *draft, const char *path)
{
	int saved_errno;

	if (!result && !move_durably(draft, path))
		return 0;
	saved_errno = errno;
	unlink(system_path(draft, false));
	errno = saved_errno;
	return -1;
}

int write_durably(const char *path, const char *text)
{
	const char *draft = system_string("%s" NEW_SUFFIX, path);
	int fd, result;

	unlink(system_path(draft, false));
	fd = open(system_path(draft, false),
		  O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
		  strncmp(text, "#!", 2) ? 0644 : 0755);
	if (fd < 0)
		return -1;
	result = fill(fd, path, text);
	return put_in_place(close(fd) ?: result, draft, path);
}

int link_durably(const char *path, const char *target)
{
	const char *draft = system_string("%s" NEW_SUFFIX, path);

	unlink(system_path(draft, false));
	return put_in_place(symlink(target, system_path(draft, false)), draft,
			    path);
}

/* Return: the directories to make before @path can be, from the top; then NULL. */
char **missing_parents(const char *path)
{
	const char *parent = system_follow(parent_of(path));
	char **missing = system_alloc((strlen(parent) + 1) * sizeof(*missing));
	const char *end = parent;
	size_t count = 0;

	while (*end) {
		end = strchrnul(end + 1, '/');
		missing[count] =
			system_string("%.*s", (int)(end - parent), parent);
		count += !system_has("%s", missing[count]);
	}
	missing[count] = NULL;
	return missing;
}
