// SPDX-License-Identifier: GPL-2.0-only
/* Finds processes in /proc: all of them, or those of a name. */
#include <dirent.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "../common/message.h"
#include "find.h"
#include "process.h"

/* The kernel cuts the name of a process to so many bytes. */
#define COMM_LEN 15

/* An interpreter, one option for it, and the script. */
#define PROGRAM_WORDS 3

void pid_list_add(struct pid_list *list, pid_t pid)
{
	/* The array doubles whenever its length is a power of two. */
	if (!(list->count & (list->count - 1)))
		list->pids =
			xreallocarray(list->pids, 2 * list->count, sizeof(pid));
	list->pids[list->count++] = pid;
}

/**
 * find_all() - add every process that /proc shows, but this one
 * @list: gets them
 */
void find_all(struct pid_list *list)
{
	DIR *proc = opendir("/proc");
	struct dirent *entry;

	if (!proc)
		die("/proc: %m");
	while ((entry = readdir(proc))) {
		pid_t pid = atoi(entry->d_name);

		if (pid > 0 && pid != getpid())
			pid_list_add(list, pid);
	}
	closedir(proc);
}

/* A program that has been upgraded since it started is marked as deleted. */
static bool runs_program(pid_t pid, const char *name)
{
	char link[32], path[PATH_MAX] = "";
	size_t len = strlen(name);
	const char *file;

	snprintf(link, sizeof(link), "/proc/%d/exe", pid);
	if (readlink(link, path, sizeof(path) - 1) < 0)
		return false;
	file = basename(path);
	return !strncmp(file, name, len) &&
	       (!file[len] || !strcmp(file + len, " (deleted)"));
}

static bool was_started_as(pid_t pid, const char *name)
{
	FILE *file = open_process_file(pid, "cmdline");
	bool found = false;
	char *word = NULL;
	size_t room = 0;
	int i;

	if (!file)
		return false;
	for (i = 0; !found && i < PROGRAM_WORDS &&
		    getdelim(&word, &room, '\0', file) > 0;
	     i++)
		found = !strcmp(basename(word), name);
	free(word);
	fclose(file);
	return found;
}

/*
 * The command line lies in the process's memory, and reading it may swap a page
 * in. So it is read only where nothing else can tell the rest of a long name.
 */
static bool has_name(pid_t pid, const char *name)
{
	char *comm = process_comm(pid);
	bool found = comm && (!strcmp(comm, name) || runs_program(pid, name) ||
			      (strlen(name) > COMM_LEN &&
			       !strncmp(comm, name, COMM_LEN) &&
			       was_started_as(pid, name)));

	free(comm);
	return found;
}

/**
 * find_by_name() - add the processes that have a name, or run a program of it
 * @list: gets them
 * @name: the whole name, without a directory; no byte is special
 */
void find_by_name(struct pid_list *list, const char *name)
{
	struct pid_list all = {};
	size_t i;

	find_all(&all);
	for (i = 0; i < all.count; i++)
		if (has_name(all.pids[i], name))
			pid_list_add(list, all.pids[i]);
	free(all.pids);
}
