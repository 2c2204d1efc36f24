// SPDX-License-Identifier: GPL-2.0-only
/*
 * Samples many processes as one source, in bounded time and memory.
 *
 * Every page has the same chance to be listed, and every listed page the same
 * chance to be read. So all pages of the sample have one weight, and a process
 * that is small or has ended needs no rule of its own.
 */
#include <time.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "group.h"
#include "process.h"

/* The most by which a sample grows at once, when it met too few pages of data. */
#define MOST_GROWTH 8

/* Kernel threads, and processes that have ended, count as nothing at all. */
static void keep_readable(struct group *group, struct pid_list *readable,
			  const struct pid_list *list)
{
	size_t i;

	for (i = 0; i < list->count; i++) {
		FILE *memory = open_process_file(list->pids[i], "mem");

		if (memory) {
			pid_list_add(readable, list->pids[i]);
			fclose(memory);
		} else if (errno == EACCES || errno == EPERM) {
			group->denied++;
			group->denied_bytes +=
				process_resident_bytes(list->pids[i]);
		}
	}
}

static void add_member(struct group *group, pid_t pid)
{
	struct page_source *member = &group->members[group->count];

	if (source_from_member(member, pid, &group->thinning)) {
		source_free(member);
		return;
	}
	/*
	 * Start each at another page, or all small processes would give their
	 * first one, and those are alike.
	 */
	member->next = member->pages * next_phase(&group->thinning.phase);
	group->count++;
}

/*
 * Visit the processes in an order that is spread over the whole list, so that
 * if time runs out, those done are a fair sample.
 */
static void list_members(struct group *group, const struct pid_list *list,
			 size_t page_size)
{
	double *resident = xreallocarray(NULL, list->count, sizeof(*resident));
	double all = 0, left = 0, ram = sysconf(_SC_PHYS_PAGES);
	size_t stride = even_stride(list->count), next = 0, i;
	clock_t start = clock();

	for (i = 0; i < list->count; i++) {
		resident[i] = process_resident_bytes(list->pids[i]) / page_size;
		all += resident[i];
	}
	group->thinning.rate = group->most_listed /
			       max_t(double, min(all, ram), group->most_listed);
	for (i = 0; i < list->count; i++) {
		if (!group->count ||
		    (clock() - start) / CLOCKS_PER_SEC < group->seconds) {
			add_member(group, list->pids[next]);
		} else {
			group->skipped++;
			left += resident[next];
		}
		next = (next + stride) % list->count;
	}
	group->scale =
		(left < all ? all / (all - left) : 1) / group->thinning.rate;
	free(resident);
}

/**
 * group_open() - list the pages of processes, with a shared page counted once
 * @group: has its limits, and gets the rest; needs group_free()
 * @whole: gets the page size, and how many pages are in RAM and in swap
 * @list: the processes, each once
 * @sharers: how many processes are being counted, in this group and beside it
 */
void group_open(struct group *group, struct page_source *whole,
		const struct pid_list *list, size_t sharers)
{
	struct pid_list readable = {};
	uint64_t listed = 0, swapped = 0;
	size_t i;

	group->thinning.sharers = sharers;
	whole->page_size = sysconf(_SC_PAGESIZE);
	keep_readable(group, &readable, list);
	group->members =
		xreallocarray(NULL, readable.count, sizeof(*group->members));
	if (readable.count)
		list_members(group, &readable, whole->page_size);
	free(readable.pids);
	for (i = 0; i < group->count; i++) {
		listed += group->members[i].pages;
		swapped += group->members[i].swapped_pages;
	}
	whole->pages = listed * group->scale + 0.5;
	whole->swapped_pages =
		swapped * group->scale * group->thinning.rate + 0.5;
}

/* Have @share of each member's pages tried, rounded up and down by turns. */
static int sample_share(struct group *group, struct page_source *whole,
			double share, page_visitor *visit, void *context)
{
	double phase = 0;
	size_t i;

	whole->tried = 0;
	whole->examined = 0;
	whole->taken = 0;
	for (i = 0; i < group->count; i++) {
		struct page_source *member = &group->members[i];
		uint64_t tries = share * member->pages + next_phase(&phase);

		if (!member->failed &&
		    sample_more_pages(member, tries, visit, context) &&
		    !member->failed)
			return -1;
		whole->tried += min(tries, member->pages);
		whole->examined += member->examined;
		whole->taken += member->taken;
	}
	return 0;
}

/**
 * group_sample() - as sample_pages(), for a group
 * @group: the group
 * @whole: from group_open(); gets the counts, and loses the pages that have gone
 * @wanted: about how many pages to pass on, if there are that many
 * @visit: called for each
 * @context: for @visit
 *
 * Return: 0, or -1 if @visit has failed.
 */
int group_sample(struct group *group, struct page_source *whole,
		 uint64_t wanted, page_visitor *visit, void *context)
{
	double share;
	size_t i;

	if (!whole->pages)
		return 0;
	for (i = 0; i < group->count; i++) {
		struct page_source *member = &group->members[i];

		member->neighbours = whole->neighbours;
		member->tried = 0;
		member->examined = 0;
		member->taken = 0;
	}
	share = wanted * group->scale / whole->pages;
	for (;;) {
		if (sample_share(group, whole, min(share, 1.0), visit, context))
			return -1;
		if (share >= 1 || 4 * whole->taken >= 3 * wanted)
			break;
		share *= min_t(double, MOST_GROWTH,
			       wanted / (whole->taken + 1.0));
	}
	if (whole->tried)
		whole->pages =
			(double)whole->examined / whole->tried * whole->pages +
			0.5;
	return 0;
}

void group_free(struct group *group)
{
	size_t i;

	for (i = 0; i < group->count; i++)
		source_free(&group->members[i]);
	free(group->members);
}
