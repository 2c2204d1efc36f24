// SPDX-License-Identifier: GPL-2.0-only
/* Looks up paths in a directory that stands for a system's root. */
#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "message.h"
#include "root.h"

/* The kernel's limit. */
#define MAX_LINKS 40

/**
 * resolve_in_root() - follow a path's links as after a chroot()
 * @root: the directory
 * @path: the path, which need not exist
 * @follow: whether to follow a link in the last place too
 *
 * An absolute link starts again at @root, and ".." stops there. openat2() does
 * the same, but containers often forbid it, and it cannot name a missing file.
 *
 * Return: an allocated path that starts with @root and passes through no link
 * after that, or NULL with errno set if it is too long or the links form a loop.
 * Otherwise errno is kept, so that a message about a failure may name the path.
 */
char *resolve_in_root(const char *root, const char *path, bool follow)
{
	size_t base = strlen(root), done = base, len;
	char found[PATH_MAX], target[PATH_MAX];
	char *rest = xasprintf("%s", path), *name = rest, *result = NULL;
	unsigned int links = 0;
	int error = errno;
	ssize_t size;

	snprintf(found, sizeof(found), "%s", root);
	for (; name += strspn(name, "/"), *name; name += len) {
		len = strcspn(name, "/");
		if (done + 1 + len >= sizeof(found)) {
			error = ENAMETOOLONG;
			goto out;
		}
		if (len <= 2 && !strncmp(name, "..", len)) {
			while (len == 2 && done > base && found[--done] != '/')
				continue;
			continue;
		}
		sprintf(found + done, "/%.*s", (int)len, name);
		size = follow || name[len] ?
			       readlink(found, target, sizeof(target)) :
			       -1;
		if (size <= 0) {
			done += 1 + len;
			continue;
		}
		if (++links > MAX_LINKS) {
			error = ELOOP;
			goto out;
		}
		name = xasprintf("%.*s%s", (int)size, target, name + len);
		free(rest);
		rest = name;
		len = 0;
		if (*target == '/')
			done = base;
	}
	result = xasprintf("%.*s%s", (int)done, found, done > base ? "" : "/");
out:
	free(rest);
	errno = error;
	return result;
}
