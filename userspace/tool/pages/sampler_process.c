// SPDX-License-Identifier: GPL-2.0-only
/* Finds the mappings of a process whose pages could go to swap. */
#include <inttypes.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/message.h"
#include "pagemap.h"
#include "process.h"

/* How often to start again when the thread whose files are read ends. */
#define ATTEMPTS 8

/* The device numbers of the mounted tmpfs file systems. */
struct tmpfs_list {
	dev_t *devices;
	size_t count;
};

static void list_tmpfs(struct tmpfs_list *list, pid_t pid)
{
	FILE *mounts = open_process_file(pid, "mountinfo");
	unsigned int high, low;
	char *line = NULL;
	size_t room = 0;

	if (!mounts)
		return;
	while (getline(&line, &room, mounts) > 0) {
		if (!strstr(line, " - tmpfs ") ||
		    sscanf(line, "%*u %*u %u:%u", &high, &low) != 2)
			continue;
		list->devices = xreallocarray(list->devices, list->count + 1,
					      sizeof(dev_t));
		list->devices[list->count++] = makedev(high, low);
	}
	free(line);
	fclose(mounts);
}

static bool is_shared_memory(const struct tmpfs_list *tmpfs, dev_t device,
			     const char *path)
{
	/* These are on the kernel's own tmpfs, which is mounted nowhere. */
	static const char *const prefixes[] = {
		"/dev/zero",
		"/SYSV",
		"/memfd:",
		"[anon_shmem:",
	};
	size_t i;

	for (i = 0; i < tmpfs->count; i++)
		if (tmpfs->devices[i] == device)
			return true;
	for (i = 0; i < ARRAY_SIZE(prefixes); i++)
		if (!strncmp(path, prefixes[i], strlen(prefixes[i])))
			return true;
	return false;
}

/* Locked pages never swap, and reading a device's memory may act on it. */
static bool worth_scanning(const struct mapping *mapping, const char *flags)
{
	if (strstr(flags, " lo") || strstr(flags, " io") ||
	    strstr(flags, " pf"))
		return false;
	return mapping->is_shared_memory ?
		       mapping->resident :
		       mapping->anonymous > mapping->lazily_freed;
}

static void parse_heading(const char *line, const struct tmpfs_list *tmpfs,
			  struct mapping *mapping)
{
	struct mapping next = {};
	unsigned int high, low;
	int path = 0;

	if (sscanf(line, "%" SCNx64 "-%" SCNx64 " %*s %*s %x:%x %*s %n",
		   &next.start, &next.end, &high, &low, &path) != 4)
		return;
	next.is_shared_memory =
		is_shared_memory(tmpfs, makedev(high, low), line + path);
	*mapping = next;
}

static void parse_count(const char *line, struct page_source *source,
			struct mapping *mapping)
{
	uint64_t kib, pages;
	char key[32];

	if (sscanf(line, "%31[A-Za-z_]: %" SCNu64, key, &kib) != 2)
		return;
	pages = kib * 1024 / source->page_size;
	if (!strcmp(key, "Rss"))
		mapping->resident = pages;
	else if (!strcmp(key, "Private_Clean") || !strcmp(key, "Private_Dirty"))
		mapping->exclusive += pages;
	else if (!strcmp(key, "Pss"))
		mapping->proportional = kib * 1024.0 / source->page_size;
	else if (!strcmp(key, "Anonymous"))
		mapping->anonymous = pages;
	else if (!strcmp(key, "LazyFree"))
		mapping->lazily_freed = pages;
	else if (!strcmp(key, source->thinning ? "SwapPss" : "Swap"))
		source->swapped_pages += pages;
}

/*
 * A mapping's lines run from its heading to its VmFlags.
 * Return: 0, -1 after source_fail(), or ESRCH if the thread behind @smaps has ended.
 */
static int scan_mappings(struct page_source *source, FILE *smaps, int pagemap)
{
	struct tmpfs_list tmpfs = {};
	struct mapping mapping = {};
	char *line = NULL;
	size_t room = 0;
	int err = 0;

	/* A process in a chroot or a container sees other mounts than we do. */
	list_tmpfs(&tmpfs, source->pid);
	list_tmpfs(&tmpfs, getpid());
	source->pages = 0;
	source->swapped_pages = 0;
	source->run_count = 0;
	source->mapping_count = 0;
	while (!err && getline(&line, &room, smaps) > 0) {
		parse_heading(line, &tmpfs, &mapping);
		parse_count(line, source, &mapping);
		if (!strncmp(line, "VmFlags:", strlen("VmFlags:")) &&
		    worth_scanning(&mapping, line))
			err = scan_mapping(source, pagemap, &mapping);
	}
	if (!err && ferror(smaps))
		err = errno == ESRCH ?
			      ESRCH :
			      source_fail(source, "list of mappings: %m");
	free(line);
	free(tmpfs.devices);
	return err;
}

static int scan_process(struct page_source *source)
{
	FILE *smaps = open_process_file(source->pid, "smaps"), *pagemap;
	int err;

	if (!smaps)
		return source_open_failed(source, "smaps");
	pagemap = open_process_file(source->pid, "pagemap");
	if (pagemap) {
		err = scan_mappings(source, smaps, fileno(pagemap));
		fclose(pagemap);
	} else {
		err = source_open_failed(source, "pagemap");
	}
	fclose(smaps);
	return err;
}

/**
 * source_from_member() - as source_from_process(), for one process of a group
 * @source: filled in; needs source_free() whatever the result is
 * @pid: the process
 * @thinning: which of its pages to list, or NULL for all
 *
 * Return: 0, or -1 after source_fail().
 */
int source_from_member(struct page_source *source, pid_t pid,
		       struct thinning *thinning)
{
	int attempt, err;
	FILE *memory;

	*source = (struct page_source){
		.name = describe_process(pid),
		.path = xasprintf("/proc/%d/mem", pid),
		.pid = pid,
		.thinning = thinning,
		.page_size = sysconf(_SC_PAGESIZE),
	};
	/* This file has the strictest access check of the three. */
	memory = open_process_file(pid, "mem");
	if (!memory)
		return source_open_failed(source, "mem");
	fclose(memory);

	for (attempt = 0; attempt < ATTEMPTS; attempt++) {
		err = scan_process(source);
		if (err != ESRCH)
			return err;
	}
	return source_fail(source, "its threads end too quickly to be read");
}

/**
 * source_from_process() - take a process's resident anonymous and shared memory
 * @source: filled in; needs source_free() whatever the result is
 * @pid: the process or any of its threads; it is not stopped or disturbed
 *
 * Return: 0, or -1 after a message.
 */
int source_from_process(struct page_source *source, pid_t pid)
{
	return source_from_member(source, process_of_thread(pid), NULL);
}
