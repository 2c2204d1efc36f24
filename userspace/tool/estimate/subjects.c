// SPDX-License-Identifier: GPL-2.0-only
/* Turns the command line's words into files, processes and groups of processes. */
#include <limits.h>
#include <search.h>
#include <sys/stat.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/args.h"
#include "estimate.h"

/* The limits for each group; see struct group. */
#define MOST_LISTED (1 << 20)
#define LISTING_SECONDS 20

/* pidof separates with spaces, pgrep with newlines, and people with commas. */
#define PID_SEPARATORS ",\n "

void subject_free(struct subject *subject)
{
	source_free(&subject->source);
	group_free(&subject->group);
	free(subject->pids.pids);
}

static bool is_repeat(const struct estimate *estimate,
		      const struct subject *subject)
{
	size_t i;

	for (i = 0; !is_group(subject) && i < estimate->subject_count; i++)
		if (!is_group(&estimate->subjects[i]) &&
		    !strcmp(estimate->subjects[i].source.path,
			    subject->source.path))
			return true;
	return false;
}

static void add_subject(struct estimate *estimate, struct subject *subject,
			int err)
{
	size_t count = estimate->subject_count;

	if (err || is_repeat(estimate, subject)) {
		estimate->failed |= !!err;
		subject_free(subject);
		return;
	}
	estimate->subjects =
		xreallocarray(estimate->subjects, count + 1, sizeof(*subject));
	estimate->subjects[estimate->subject_count++] = *subject;
}

void add_processes(struct estimate *estimate, char *list)
{
	const char *text;

	while ((text = strsep(&list, PID_SEPARATORS))) {
		struct subject subject = { .kind = SUBJECT_PROCESS };
		pid_t pid;

		if (!*text)
			continue;
		pid = parse_number("process ID", text, 1, INT_MAX);
		add_subject(estimate, &subject,
			    source_from_process(&subject.source, pid));
	}
}

static void add_file(struct estimate *estimate, const char *path)
{
	struct subject subject = { .kind = SUBJECT_FILE };
	int err = source_from_file(&subject.source, path);

	if (!err && !subject.source.is_device)
		source_skip_holes(&subject.source);
	add_subject(estimate, &subject, err);
}

/* Return: NULL if there is such a group, or else what is wrong. */
static const char *find_group(struct subject *subject, enum subject_kind kind,
			      const char *text)
{
	struct pid_list *pids = &subject->pids;
	const char *prefix = "", *fault = NULL;

	if (kind == SUBJECT_NAME) {
		find_by_name(pids, text);
		if (!pids->count)
			fault = "no process has that name";
	} else if (kind == SUBJECT_CGROUP) {
		prefix = "cgroup ";
		if (!find_by_cgroup(pids, text))
			fault = "no such cgroup, or it may not be listed";
	} else if (kind == SUBJECT_UNIT) {
		prefix = "unit ";
		if (!find_by_unit(pids, text))
			fault = "no such unit is running";
	} else if (kind == SUBJECT_USER_UNIT) {
		prefix = "user unit ";
		if (!find_by_user_unit(pids, text))
			fault = "no such unit is running";
	} else {
		find_all(pids);
	}
	subject->kind = kind;
	free(subject->source.name);
	subject->source.name = xasprintf("%s%s", prefix, text);
	return fault;
}

void add_group(struct estimate *estimate, enum subject_kind kind,
	       const char *text)
{
	struct subject subject = {};
	const char *fault;

	if (!*text)
		die_usage("a name, cgroup or unit cannot be empty");
	fault = find_group(&subject, kind, text);
	add_subject(estimate, &subject,
		    fault ? fail("%s: %s", subject.source.name, fault) : 0);
}

static void add_name_or_unit(struct estimate *estimate, const char *word,
			     const char *why_no_file)
{
	struct subject subject = {};
	int err = 0;

	if (find_group(&subject, SUBJECT_NAME, word) &&
	    find_group(&subject, SUBJECT_UNIT, word))
		err = fail(
			"%s: %s, and no process or running unit has that name",
			word, why_no_file);
	add_subject(estimate, &subject, err);
}

static bool is_path(const char *operand)
{
	return !*operand || strchr(operand, '/') || !strcmp(operand, ".") ||
	       !strcmp(operand, "..");
}

/* A file comes before a name, but a directory, which has no pages, does not. */
void add_operand(struct estimate *estimate, char *operand)
{
	struct stat status;
	int err = stat(operand, &status) ? errno : 0;

	if (*operand &&
	    !operand[strspn(operand, "0123456789" PID_SEPARATORS)]) {
		add_processes(estimate, operand);
	} else if (is_path(operand)) {
		if (*operand &&
		    (err ? is_cgroup(operand) : is_cgroup_directory(operand)))
			add_group(estimate, SUBJECT_CGROUP, operand);
		else
			add_file(estimate, operand);
	} else if (err || S_ISDIR(status.st_mode)) {
		add_name_or_unit(estimate, operand,
				 err ? strerror(err) :
				       "not a regular file or a block device");
	} else {
		if (S_ISREG(status.st_mode) && status.st_mode & 0111)
			inform("%s is taken as a file; for the processes of that name, use --name",
			       operand);
		add_file(estimate, operand);
	}
}

static int compare_pids(const void *a, const void *b)
{
	return (intptr_t)a - (intptr_t)b;
}

static void free_nothing(void *pid)
{
}

/* Return: whether @pid is new to the tree @seen, which now has it. */
static bool claim(void **seen, pid_t pid)
{
	void *key = (void *)(intptr_t)pid;

	if (tfind(key, seen, compare_pids))
		return false;
	if (!tsearch(key, seen, compare_pids))
		die("out of memory");
	return true;
}

/*
 * A process counts once: by its ID if that was given, else in its first group.
 * Return: how many processes there are.
 */
static size_t drop_repeats(struct estimate *estimate)
{
	struct subject *end = estimate->subjects + estimate->subject_count,
		       *subject;
	size_t count = 0, kept, i;
	void *seen = NULL;

	for (subject = estimate->subjects; subject < end; subject++)
		if (subject->kind == SUBJECT_PROCESS)
			count += claim(&seen, subject->source.pid);
	for (subject = estimate->subjects; subject < end; subject++) {
		struct pid_list *list = &subject->pids;

		for (kept = 0, i = 0; i < list->count; i++)
			if (claim(&seen, list->pids[i]))
				list->pids[kept++] = list->pids[i];
		subject->is_left_out = list->count && !kept;
		list->count = kept;
		count += kept;
	}
	tdestroy(seen, free_nothing);
	return count;
}

static int open_group(struct subject *subject, size_t sharers)
{
	struct group *group = &subject->group;
	const char *name = subject->source.name;
	const char *hint = geteuid() ? "; try as root" : "";

	group->most_listed = MOST_LISTED;
	group->seconds = LISTING_SECONDS;
	group_open(group, &subject->source, &subject->pids, sharers);
	if (!group->count && group->denied)
		return fail(
			"%s: not permitted to read the memory of any of its processes%s",
			name, hint);
	if (!group->count)
		return fail("%s: has no process with memory of its own", name);
	if (group->denied)
		inform("%s: not permitted to read %zu of %zu processes%s", name,
		       group->denied,
		       group->denied + group->count + group->skipped, hint);
	if (group->skipped)
		inform("%s: to save time, %zu of %zu processes stand for them all",
		       name, group->count, group->count + group->skipped);
	return 0;
}

/* List the groups' pages, once all subjects are known. */
void open_groups(struct estimate *estimate)
{
	size_t sharers = drop_repeats(estimate), i;

	for (i = 0; i < estimate->subject_count; i++) {
		struct subject *subject = &estimate->subjects[i];

		if (is_group(subject) && !subject->is_left_out &&
		    open_group(subject, sharers)) {
			subject->is_left_out = true;
			estimate->failed = true;
		}
	}
}
