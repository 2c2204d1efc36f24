// SPDX-License-Identifier: GPL-2.0-only
/* Finds the pages of a process that are in RAM and could go to swap. */
#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/message.h"
#include "sampler.h"

/* See Documentation/admin-guide/mm/pagemap.rst in the kernel's source. */
#define PAGEMAP_PRESENT BIT_ULL(63)
#define PAGEMAP_FILE_OR_SHARED BIT_ULL(61)
#define PAGEMAP_BATCH 4096

struct mapping {
	uint64_t start;
	uint64_t end;
	bool is_shared_memory;
	uint64_t resident_kib;
	uint64_t anonymous_kib;
};

/* Shared mappings that no disk stands behind, as smaps names them. */
static bool names_shared_memory(const char *path)
{
	static const char *const prefixes[] = {
		"/dev/zero", "/dev/shm/", "/SYSV", "/memfd:", "[anon_shmem:",
	};
	size_t i;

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
	return mapping->is_shared_memory ? mapping->resident_kib :
					   mapping->anonymous_kib;
}

static int scan_mapping(struct page_source *source, int pagemap,
			const struct mapping *mapping)
{
	uint64_t mask = PAGEMAP_PRESENT;
	uint64_t page = mapping->start / source->page_size;
	uint64_t end = mapping->end / source->page_size;
	uint64_t entries[PAGEMAP_BATCH];

	if (!mapping->is_shared_memory)
		mask |= PAGEMAP_FILE_OR_SHARED;
	while (page < end) {
		size_t count = min_t(uint64_t, end - page, PAGEMAP_BATCH), i;
		ssize_t got = pread(pagemap, entries, count * sizeof(*entries),
				    page * sizeof(*entries));

		if (got < 0)
			return fail("%s: page map: %m", source->name);
		if (!got)
			return fail("%s: ended while it was being read",
				    source->name);
		for (i = 0; i < got / sizeof(*entries); i++, page++)
			if ((entries[i] & mask) == PAGEMAP_PRESENT)
				source_add_page(source,
						page * source->page_size);
	}
	return 0;
}

static void parse_heading(const char *line, struct mapping *mapping)
{
	struct mapping next = {};
	int path = 0;

	if (sscanf(line, "%" SCNx64 "-%" SCNx64 " %*s %*s %*s %*s %n",
		   &next.start, &next.end, &path) != 2)
		return;
	next.is_shared_memory = names_shared_memory(line + path);
	*mapping = next;
}

/* A mapping's lines run from its heading to its VmFlags. */
static int scan_mappings(struct page_source *source, FILE *smaps, int pagemap)
{
	struct mapping mapping = {};
	char *line = NULL;
	size_t room = 0;
	uint64_t kib;
	int err = 0;

	while (!err && getline(&line, &room, smaps) > 0) {
		if (sscanf(line, "Rss: %" SCNu64, &kib) == 1)
			mapping.resident_kib = kib;
		else if (sscanf(line, "Anonymous: %" SCNu64, &kib) == 1)
			mapping.anonymous_kib = kib;
		else if (sscanf(line, "Swap: %" SCNu64, &kib) == 1)
			source->swapped_pages += kib * 1024 / source->page_size;
		else if (strncmp(line, "VmFlags:", strlen("VmFlags:")))
			parse_heading(line, &mapping);
		else if (worth_scanning(&mapping, line))
			err = scan_mapping(source, pagemap, &mapping);
	}
	free(line);
	if (!err && ferror(smaps))
		return fail("%s: list of mappings: %m", source->name);
	return err;
}

static FILE *open_process_file(pid_t pid, const char *name)
{
	char path[64];

	snprintf(path, sizeof(path), "/proc/%d/%s", pid, name);
	return fopen(path, "re");
}

static char *describe_process(pid_t pid)
{
	FILE *file = open_process_file(pid, "comm");
	char comm[64];
	size_t len;

	if (!file)
		return xasprintf("process %d", pid);
	len = fread(comm, 1, sizeof(comm), file);
	fclose(file);
	return xasprintf("process %d (%.*s)", pid, len ? (int)len - 1 : 0,
			 comm);
}

static FILE *open_or_explain(const struct page_source *source, pid_t pid,
			     const char *name)
{
	FILE *file = open_process_file(pid, name);

	if (file)
		return file;
	if (errno == ENOENT)
		fail("%s: no such process", source->name);
	else if (errno == ESRCH)
		fail("%s: has ended, or is a kernel thread", source->name);
	else if (errno == EACCES || errno == EPERM)
		fail("%s: not permitted to read its memory%s", source->name,
		     geteuid() ? "; try as root" : "");
	else
		fail("%s: %s: %m", source->name, name);
	return NULL;
}

/**
 * source_from_process() - take a process's resident anonymous and shared memory
 * @source: filled in; needs source_free() whatever the result is
 * @pid: the process, which is not stopped or otherwise disturbed
 *
 * Return: 0, or -1 after a message.
 */
int source_from_process(struct page_source *source, pid_t pid)
{
	FILE *memory, *smaps, *pagemap;
	int err = -1;

	*source = (struct page_source){
		.name = describe_process(pid),
		.path = xasprintf("/proc/%d/mem", pid),
		.is_process = true,
		.page_size = sysconf(_SC_PAGESIZE),
	};
	/* This file has the strictest access check of the three. */
	memory = open_or_explain(source, pid, "mem");
	if (!memory)
		return -1;
	fclose(memory);

	smaps = open_or_explain(source, pid, "smaps");
	if (!smaps)
		return -1;
	pagemap = open_or_explain(source, pid, "pagemap");
	if (pagemap) {
		err = scan_mappings(source, smaps, fileno(pagemap));
		fclose(pagemap);
	}
	fclose(smaps);
	return err;
}
