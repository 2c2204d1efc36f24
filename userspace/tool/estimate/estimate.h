/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of zdense estimate share. */
#ifndef TOOL_ESTIMATE_H
#define TOOL_ESTIMATE_H

#include "../pages/group.h"
#include "meter.h"

#define REFERENCE "zstd"

enum subject_kind {
	SUBJECT_FILE,
	SUBJECT_PROCESS,
	/* From here on, they are groups of processes. */
	SUBJECT_NAME,
	SUBJECT_CGROUP,
	SUBJECT_UNIT,
	SUBJECT_USER_UNIT,
	SUBJECT_ALL,
};

/**
 * struct subject - something that the user has asked about
 * @kind: what it is
 * @source: its pages; of a group, only the name and the counts
 * @pids: the processes that were found for a group
 * @group: their pages
 * @is_left_out: it failed or repeats others, and has no result
 * @data_pages: the estimated number of its pages that are not same-filled
 */
struct subject {
	enum subject_kind kind;
	struct page_source source;
	struct pid_list pids;
	struct group group;
	bool is_left_out;
	double data_pages;
};

/**
 * struct estimate - the command's state
 * @page_size: the kernel's
 * @wanted: --pages
 * @json: --json
 * @in_use: the algorithm that compresses this machine's swap, or NULL
 * @contenders: the algorithms
 * @contender_count: their number
 * @shown_count: how many of them are printed; the rest serve the advice
 * @subjects: those that could be found
 * @subject_count: their number
 * @data_pages: the sum of theirs
 * @failed: something that was asked for has been left out
 */
struct estimate {
	size_t page_size;
	uint64_t wanted;
	bool json;
	char *in_use;
	struct contender *contenders;
	size_t contender_count;
	size_t shown_count;
	struct subject *subjects;
	size_t subject_count;
	double data_pages;
	bool failed;
};

/**
 * struct advice - the answer to "what would I gain?"
 * @choice: the algorithm that it is about, or NULL if there is too little data
 * @baseline: the one that @choice is compared with, or NULL
 * @command: what gets the gain, or NULL if there is too little
 * @sentence: all that, for people
 */
struct advice {
	const struct contender *choice;
	const struct contender *baseline;
	char *command;
	char *sentence;
};

static inline bool is_group(const struct subject *subject)
{
	return subject->kind >= SUBJECT_NAME;
}

/* estimate.c */
const struct contender *find_contender(const struct estimate *estimate,
				       const char *name);

/* subjects.c */
void add_processes(struct estimate *estimate, char *list);
void add_group(struct estimate *estimate, enum subject_kind kind,
	       const char *text);
void add_operand(struct estimate *estimate, char *operand);
void open_groups(struct estimate *estimate);
void subject_free(struct subject *subject);

/* advice.c */
void find_algorithms(struct estimate *estimate);
const char *advised_algorithm(const struct estimate *estimate);
struct advice advise(const struct estimate *estimate);

/* report.c */
void print_subject_heading(void);
void print_subject(const struct subject *subject);
void print_estimate(const struct estimate *estimate,
		    const struct advice *advice);
void print_estimate_json(const struct estimate *estimate,
			 const struct advice *advice);

#endif /* TOOL_ESTIMATE_H */
