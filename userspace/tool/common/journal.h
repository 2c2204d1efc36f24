/* SPDX-License-Identifier: GPL-2.0-only */
/* The record of what zdense enable has changed, and of what was there before. */
#ifndef TOOL_JOURNAL_H
#define TOOL_JOURNAL_H

#include <stdbool.h>

#define JOURNAL_DIRECTORY "/var/lib/zdense"
#define JOURNAL_PATH JOURNAL_DIRECTORY "/journal"

/**
 * enum entry_kind - what an entry says; an entry has a key and a value
 * @ENTRY_STATE: how far the last command got: "enabling", "enabled", "disabling"
 * @ENTRY_ROUTE: only 2.0 wrote this, so it marks a set-up to be migrated
 * @ENTRY_DIRECTORY: the key is a directory that was not there
 * @ENTRY_FILE: the key is a path, and the value a text that was put there, or a
 *	link's target; a path has an entry for each text that it may hold
 * @ENTRY_BLOCK: the same for lines that 2.0 added to another program's file
 * @ENTRY_ABSENT: the key is the path of either sort, and no file was there
 * @ENTRY_MANAGED: the key is a device that 2.0 had another program change
 * @ENTRY_BOOT: the boot's ID; this entry and the kinds below hold only for it
 * @ENTRY_TAKEN: the route that is in use
 * @ENTRY_BY_BOOT: 2.0 noted here that the boot chose that route
 * @ENTRY_FELL_BACK: why the boot could not take the route that it should
 * @ENTRY_AREAS: the swap areas as enable left them, from list_fixed_areas()
 * @ENTRY_MODULE: the key is a module that was not loaded
 * @ENTRY_PARAMETER: the key is the path of a parameter, with its former value
 * @ENTRY_DEVICE: the key is a device, with its former set-up
 * @ENTRY_OWN: the key is a device that zdense sets up, with the algorithm
 *	that it had selected while idle
 * @ENTRY_ADDED: the key is a device that was not there
 * @ENTRY_SPARE: the key is an own device that zdense-grow may make swap, with the
 *	algorithm to use
 * @ENTRY_KINDS: their number
 */
enum entry_kind {
	ENTRY_STATE,
	ENTRY_ROUTE,
	ENTRY_DIRECTORY,
	ENTRY_FILE,
	ENTRY_BLOCK,
	ENTRY_ABSENT,
	ENTRY_MANAGED,
	ENTRY_BOOT,
	ENTRY_TAKEN,
	ENTRY_BY_BOOT,
	ENTRY_FELL_BACK,
	ENTRY_AREAS,
	ENTRY_MODULE,
	ENTRY_PARAMETER,
	ENTRY_DEVICE,
	ENTRY_OWN,
	ENTRY_ADDED,
	ENTRY_SPARE,
	ENTRY_KINDS
};

/**
 * struct entry - one line of the journal
 * @next: the entry before it
 * @kind: what it says
 * @key: what it is about, or ""
 * @value: the rest, or ""
 * @undone: the plan that is running undoes the change, and then drops the entry
 */
struct entry {
	struct entry *next;
	enum entry_kind kind;
	const char *key;
	const char *value;
	bool undone;
};

/**
 * struct journal - the journal
 * @entries: the newest first, which is the order in which to undo them
 * @damaged_line: the first line that could not be read, or 0
 */
struct journal {
	struct entry *entries;
	unsigned int damaged_line;
};

#define for_each_entry(entry, journal, wanted)                          \
	for ((entry) = next_entry((journal)->entries, wanted); (entry); \
	     (entry) = next_entry((entry)->next, wanted))

struct journal journal_read(void);
const char *journal_text(const struct journal *journal);
struct entry *next_entry(struct entry *entry, enum entry_kind kind);
struct entry *journal_find(const struct journal *journal, enum entry_kind kind,
			   const char *key);
bool journal_has(const struct journal *journal, enum entry_kind kind,
		 const char *key, const char *value);
const char *journal_value(const struct journal *journal, enum entry_kind kind);
void journal_add(struct journal *journal, enum entry_kind kind, const char *key,
		 const char *value);
void journal_remember(struct journal *journal, enum entry_kind kind,
		      const char *key, const char *value);
void journal_set(struct journal *journal, enum entry_kind kind,
		 const char *value);
void journal_mark_undone(struct journal *journal, enum entry_kind kind,
			 const char *key);
void journal_drop_undone(struct journal *journal);
const char *list_fixed_areas(const struct journal *journal);

#endif /* TOOL_JOURNAL_H */
