// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plans changes to files so that they can be undone, and no edit is lost.
 *
 * A file that is in the way is renamed, which keeps all there is to it, and later
 * renamed back. Release 2.0 also added a block of marked lines to another program's
 * file, and only that is taken out again.
 */
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "durable.h"
#include "plan.h"

#define FORMER_SUFFIX ".zdense-former"
#define EDITED_SUFFIX ".zdense-edited"

#define START_MARK \
	"# Added by \"zdense enable\"; \"zdense disable\" removes it."
#define END_MARK "# End of what zdense added."

/*
 * A block brought a newline before it, so a file that lacked one at its end will
 * again. As the value of an ENTRY_BLOCK, this says that the file did not lack one.
 */
#define HAD_NEWLINE "\n"

static bool is_link(const char *path)
{
	struct stat status;

	return !lstat(system_path(path, false), &status) &&
	       S_ISLNK(status.st_mode);
}

/* Return: a file's text or a link's target, or NULL if there is nothing. */
static const char *contents(const char *path)
{
	char target[PATH_MAX];
	ssize_t len = readlink(system_path(path, false), target, PATH_MAX);
	size_t size;

	if (len >= 0)
		return system_string("%.*s", (int)len, target);
	return system_has("%s", path) ? system_read_bytes(path, &size) : NULL;
}

static void make_parents(struct plan *plan, const char *path)
{
	char **missing = missing_parents(path);

	for (; *missing; missing++) {
		if (has_step(plan, MAKE_DIRECTORY, *missing))
			continue;
		journal_remember(&plan->machine->journal, ENTRY_DIRECTORY,
				 *missing, "");
		add_step(plan, MAKE_DIRECTORY, *missing, "");
	}
}

/* Return: a free name under which to keep what the user made of enable's text. */
static const char *name_for_edits(struct plan *plan, const char *path)
{
	const char *name = system_string("%s" EDITED_SUFFIX, path);
	unsigned int i;

	for (i = 2; system_has("%s", name); i++)
		name = system_string("%s" EDITED_SUFFIX "%u", path, i);
	add_note(
		plan,
		"What enable wrote in %s may have been edited since. That text is kept as %s, where it has no effect.",
		path, name);
	return name;
}

static const char *former_name(const char *path)
{
	return system_string("%s" FORMER_SUFFIX, path);
}

/* Has whatever was there before enable left @path, or was there nothing? */
static bool is_vacated(const struct plan *plan, const char *path)
{
	return journal_find(&plan->machine->journal, ENTRY_ABSENT, path) ||
	       system_has("%s", former_name(path));
}

static void put(struct plan *plan, enum action action, const char *path,
		const char *value)
{
	struct journal *journal = &plan->machine->journal;
	const char *found = contents(path);

	if (!found && !journal_find(journal, ENTRY_FILE, path))
		journal_remember(journal, ENTRY_ABSENT, path, "");
	journal_add(journal, ENTRY_FILE, path, value);
	if (found && !journal_has(journal, ENTRY_FILE, path, found))
		add_step(plan, MOVE_FILE, path,
			 is_vacated(plan, path) ? name_for_edits(plan, path) :
						  former_name(path));
	if (found && !strcmp(found, value))
		return;
	make_parents(plan, path);
	add_step(plan, action, path, value);
}

/**
 * plan_file() - see that a file of enable's own holds a text
 * @plan: gets the steps
 * @path: the file
 * @text: the text
 */
void plan_file(struct plan *plan, const char *path, const char *text)
{
	put(plan, WRITE_FILE, path, text);
}

/**
 * plan_link() - see that there is a link that enables a service
 * @plan: gets the steps
 * @path: the link; one that is there already is left as it is
 * @target: what a new one leads to
 */
void plan_link(struct plan *plan, const char *path, const char *target)
{
	if (!is_link(path))
		put(plan, MAKE_LINK, path, target);
}

static void remove_half_written(struct plan *plan, const char *path)
{
	if (system_has("%s" NEW_SUFFIX, path))
		add_step(plan, REMOVE_FILE,
			 system_string("%s" NEW_SUFFIX, path), "");
}

/**
 * plan_no_file() - undo plan_file() or plan_link()
 * @plan: gets the steps
 * @path: the file
 */
void plan_no_file(struct plan *plan, const char *path)
{
	struct journal *journal = &plan->machine->journal;
	const char *found = contents(path);

	remove_half_written(plan, path);
	if (found && journal_has(journal, ENTRY_FILE, path, found))
		add_step(plan, REMOVE_FILE, path, "");
	else if (found && is_vacated(plan, path) && !is_link(path))
		add_step(plan, MOVE_FILE, path, name_for_edits(plan, path));
	if (system_has("%s", former_name(path)))
		add_step(plan, MOVE_FILE, former_name(path), path);
	journal_mark_undone(journal, ENTRY_FILE, path);
	journal_mark_undone(journal, ENTRY_ABSENT, path);
}

/*
 * An editor may have changed the line ends, or dropped the block's first or last
 * newline, so the marks are looked for without those.
 *
 * Return: @text without enable's block, which is saved if it has been edited.
 */
static const char *take_out_block(struct plan *plan, const char *path,
				  const char *text)
{
	const struct journal *journal = &plan->machine->journal;
	const char *lines = system_string("\n%s", text);
	const char *start = strstr(lines, "\n" START_MARK);
	const char *end = start ? strstr(start, END_MARK) : NULL;
	const char *block, *newline;
	bool crlf;

	if (start && !end)
		die("%s: the line '" END_MARK
		    "' is gone; put it back, or remove the lines that zdense added",
		    path);
	if (!start)
		return text;
	end = strchrnul(end, '\n');
	block = system_string("%.*s\n", (int)(end - start), start);
	end += !!*end;
	if (!journal_has(journal, ENTRY_BLOCK, path, block))
		add_step(plan, WRITE_FILE, name_for_edits(plan, path), block);
	crlf = start[strlen("\n" START_MARK)] == '\r';
	start -= crlf && start > lines && start[-1] == '\r';
	if (start == lines)
		return end;
	newline = crlf ? "\r\n" : "\n";
	if (start[-1] == '\n' ||
	    (!*end && !journal_has(journal, ENTRY_BLOCK, path, HAD_NEWLINE)))
		newline = "";
	return system_string("%.*s%s%s", (int)(start - lines - 1), text,
			     newline, end);
}

/*
 * An edit replaces the file, which must not happen to /dev/null, for one.
 *
 * Return: its path, with no link in it.
 */
static const char *find_text_file(const char *path)
{
	const char *target = system_follow(path);
	struct stat status;

	if (!*target ||
	    (system_stat(target, &status) &&
	     (!S_ISREG(status.st_mode) ||
	      status.st_size != (off_t)strlen(contents(target) ?: ""))))
		die("%s: not a text file that can be read, so it is left alone",
		    path);
	return target;
}

/**
 * plan_no_block() - take enable's lines out of another program's file
 * @plan: gets the steps
 * @path: the file, which may since have been moved, and left a link
 */
void plan_no_block(struct plan *plan, const char *path)
{
	struct journal *journal = &plan->machine->journal;
	const char *file = find_text_file(path), *found = contents(file) ?: "";
	const char *text = take_out_block(plan, path, found);

	remove_half_written(plan, file);
	journal_mark_undone(journal, ENTRY_BLOCK, path);
	journal_mark_undone(journal, ENTRY_ABSENT, path);
	if (strstr(text, "zdense"))
		add_note(
			plan,
			"%s still names zdense, in lines that are not marked as enable's, and so stay.",
			path);
	if (!strcmp(text, found))
		return;
	if (!*text && journal_find(journal, ENTRY_ABSENT, path))
		add_step(plan, REMOVE_FILE, file, "");
	else
		add_step(plan, WRITE_FILE, file, text);
}

/**
 * reclaim_file() - enter a file in the journal again, if it shows itself enable's
 * @journal: the journal, which may have been lost and begun anew
 * @path: the file or link, which need not exist
 * @target: what enable would link it to, or NULL
 *
 * What a file held is not known, so its text will be kept as if it were edited.
 *
 * Return: whether it was entered.
 */
bool reclaim_file(struct journal *journal, const char *path, const char *target)
{
	const char *found = contents(path) ?: "";

	if (journal_find(journal, ENTRY_FILE, path) ||
	    journal_find(journal, ENTRY_BLOCK, path))
		return false;
	if (strstr(system_read("%s", path), START_MARK)) {
		journal_add(journal, ENTRY_BLOCK, path, "");
		return true;
	}
	if (target ? strcmp(found, target) : !strstr(found, FILE_HEADING))
		return false;
	journal_add(journal, ENTRY_FILE, path, target ?: "");
	journal_remember(journal, ENTRY_ABSENT, path, "");
	return true;
}

/**
 * plan_no_directories() - remove the directories that enable has made
 * @plan: gets the steps
 *
 * Those that hold the journal go with it, after the plan.
 */
void plan_no_directories(struct plan *plan)
{
	const char *journal = system_follow(JOURNAL_PATH);
	const struct entry *entry;

	for_each_entry(entry, &plan->machine->journal, ENTRY_DIRECTORY)
		if (system_has("%s", entry->key) &&
		    !line_after(journal, system_string("%s/", entry->key)))
			add_step(plan, REMOVE_DIRECTORY, entry->key, "")
				->optional = true;
}
