// SPDX-License-Identifier: GPL-2.0-only
/* Opens the files in /proc that describe a process's memory. */
#include <dirent.h>
#include <errno.h>
#include <string.h>

#include "../common/message.h"
#include "process.h"

static FILE *open_thread_file(pid_t pid, pid_t thread, const char *name)
{
	char path[80];

	snprintf(path, sizeof(path), "/proc/%d/task/%d/%s", pid, thread, name);
	return fopen(path, "re");
}

/* Return: the number after @key in a status file, which is closed; or 0. */
static long status_field(FILE *file, const char *key)
{
	char *line = NULL;
	size_t room = 0;
	long value = 0;

	if (!file)
		return 0;
	while (!value && getline(&line, &room, file) > 0)
		if (!strncmp(line, key, strlen(key)))
			value = strtol(line + strlen(key), NULL, 10);
	free(line);
	fclose(file);
	return value;
}

pid_t process_of_thread(pid_t thread)
{
	return status_field(open_thread_file(thread, thread, "status"), "Tgid:") ?:
		       thread;
}

/* Return: the kernel's short name for the process, to be freed; or NULL. */
char *process_comm(pid_t pid)
{
	FILE *file = open_thread_file(pid, pid, "comm");
	char comm[64];
	size_t len;

	if (!file)
		return NULL;
	len = fread(comm, 1, sizeof(comm), file);
	fclose(file);
	return xasprintf("%.*s", len ? (int)len - 1 : 0, comm);
}

/* Return: what messages call the process, to be freed. */
char *describe_process(pid_t pid)
{
	char *comm = process_comm(pid);
	char *text = comm ? xasprintf("process %d (%s)", pid, comm) :
			    xasprintf("process %d", pid);

	free(comm);
	return text;
}

/**
 * open_process_file() - open a file that all threads of a process have in common
 * @pid: the process
 * @name: such as "smaps"
 *
 * A process outlives its first thread, and the files of a thread that has ended
 * show no memory. So this takes the oldest thread that still has some.
 *
 * Return: the file, or NULL with errno set.
 */
FILE *open_process_file(pid_t pid, const char *name)
{
	struct dirent *entry;
	FILE *file = NULL;
	int err = ESRCH;
	char path[32];
	DIR *threads;

	snprintf(path, sizeof(path), "/proc/%d/task", pid);
	threads = opendir(path);
	if (!threads)
		return NULL;
	while (!file && err == ESRCH && (entry = readdir(threads))) {
		pid_t thread = atoi(entry->d_name);

		if (!thread ||
		    !status_field(open_thread_file(pid, thread, "status"),
				  "VmSize:"))
			continue;
		file = open_thread_file(pid, thread, name);
		if (!file && errno != ENOENT)
			err = errno;
	}
	closedir(threads);
	errno = err;
	return file;
}

/* Return: its anonymous and shared memory in RAM, by the kernel's counters. */
uint64_t process_resident_bytes(pid_t pid)
{
	uint64_t kib =
		status_field(open_process_file(pid, "status"), "RssAnon:");

	kib += status_field(open_process_file(pid, "status"), "RssShmem:");
	return kib * 1024;
}
