// SPDX-License-Identifier: GPL-2.0-only
/* Recognises names that stand for a descriptor, such as /dev/stdin. */
#include <limits.h>
#include <linux/magic.h>
#include <string.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "descriptor.h"
#include "message.h"

/* As many as the kernel follows. */
#define MAX_LINKS 40

/* @directory has no links in it, so a list of descriptors ends in "PID/fd". */
static int descriptor_in(const char *directory, const char *name)
{
	const char *last = strrchr(directory, '/');
	struct statfs filesystem;
	char own[32];

	if (strcmp(last, "/fd") || statfs(directory, &filesystem) ||
	    filesystem.f_type != PROC_SUPER_MAGIC)
		return NO_DESCRIPTOR;
	if (!*name || name[strspn(name, "0123456789")] || strlen(name) > 9)
		return NO_DESCRIPTOR;
	snprintf(own, sizeof(own), "/%d/fd", getpid());
	return strstr(directory, own) ? atoi(name) : FOREIGN_DESCRIPTOR;
}

static int follow(const char *path, int links_left)
{
	const char *slash = strrchr(path, '/'),
		   *name = slash ? slash + 1 : path;
	char *parent = xasprintf("%.*s.", (int)(name - path), path);
	char *directory = realpath(parent, NULL), *next = NULL;
	int fd = directory ? descriptor_in(directory, name) : NO_DESCRIPTOR;
	char target[PATH_MAX];
	int len = readlink(path, target, sizeof(target));

	if (fd == NO_DESCRIPTOR && directory && len > 0 && links_left) {
		next = xasprintf("%s/%.*s", *target == '/' ? "" : directory,
				 len, target);
		fd = follow(next, links_left - 1);
	}
	free(next);
	free(directory);
	free(parent);
	return fd;
}

/**
 * named_descriptor() - tell whether a path leads to an entry of /proc/PID/fd
 * @path: the path; the descriptor need not be open
 *
 * Return: the descriptor if it is this process's, %FOREIGN_DESCRIPTOR if it is
 * another's, or %NO_DESCRIPTOR.
 */
int named_descriptor(const char *path)
{
	return follow(path, MAX_LINKS);
}
