/* SPDX-License-Identifier: GPL-2.0-only */
/* Samples many processes as one source, in bounded time and memory. */
#ifndef TOOL_GROUP_H
#define TOOL_GROUP_H

#include "find.h"
#include "sampler.h"

/**
 * struct group - processes that are sampled together; the caller sets the limits
 * @most_listed: about the most pages to list, in at most 16 bytes each
 * @seconds: the processor time after which no further process is listed
 * @members: those whose pages are listed
 * @count: their number
 * @denied: how many more may not be read
 * @denied_bytes: the memory that those have in RAM
 * @skipped: how many more there was no time to list
 * @thinning: which pages the members list
 * @scale: how many pages of the group each listed one stands for
 */
struct group {
	uint64_t most_listed;
	int seconds;
	struct page_source *members;
	size_t count;
	size_t denied;
	uint64_t denied_bytes;
	size_t skipped;
	struct thinning thinning;
	double scale;
};

void group_open(struct group *group, struct page_source *whole,
		const struct pid_list *list, size_t sharers);
int group_sample(struct group *group, struct page_source *whole,
		 uint64_t wanted, page_visitor *visit, void *context);
void group_free(struct group *group);

#endif /* TOOL_GROUP_H */
