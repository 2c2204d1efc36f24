/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of zdense estimate share. */
#ifndef TOOL_ESTIMATE_H
#define TOOL_ESTIMATE_H

#include "../pages/group.h"
#include "device.h"
#include "meter.h"

#define DEVICE "zramdense"
#define REFERENCE "zstd"

/* What "zdense enable" gives zswap, and the yardstick for the device's packs. */
#define USUAL_ALGORITHM "zdense"

#define LEAST_PAGES_PER_SOURCE 16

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
 * @wanted: --pages, or 0
 * @json: --json
 * @in_use: the algorithm that compresses this machine's swap, %DEVICE, or NULL
 * @keeps_zswap: zswap is on in front of a disk, so "zdense enable" would stay with it
 * @contenders: the algorithms
 * @contender_count: their number
 * @shown_count: how many of them are printed; the rest serve the advice
 * @device: the zramdense device, which has no coder or times; no name if it is left out
 * @device_ram: the parts of its RAM
 * @is_predicted: not all subjects are such devices, whose RAM is known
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
	bool keeps_zswap;
	struct contender *contenders;
	size_t contender_count;
	size_t shown_count;
	struct contender device;
	struct device_ram device_ram;
	bool is_predicted;
	struct subject *subjects;
	size_t subject_count;
	double data_pages;
	bool failed;
};

/**
 * struct advice - the answer to "what would I gain?"
 * @choice: the device or algorithm that it is about, or NULL if there is too little data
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

/* measure.c */
void measure(struct estimate *estimate);

/* subjects.c */
void add_processes(struct estimate *estimate, char *list);
void add_group(struct estimate *estimate, enum subject_kind kind,
	       const char *text);
void add_operand(struct estimate *estimate, char *operand);
void open_groups(struct estimate *estimate);
void subject_free(struct subject *subject);

/* advice.c */
void find_algorithms(struct estimate *estimate);
struct advice advise(const struct estimate *estimate);

/* report.c */
void print_subject_heading(void);
void print_subject(const struct subject *subject);
void print_estimate(const struct estimate *estimate,
		    const struct advice *advice);
void print_estimate_json(const struct estimate *estimate,
			 const struct advice *advice);

#endif /* TOOL_ESTIMATE_H */
