// SPDX-License-Identifier: GPL-2.0-only
/*
 * The record of what zdense enable has changed, and of what was there before.
 *
 * After a heading, each line has a kind, a key and a value, with a tab between
 * them. A tab, a newline and a backslash within these are written as in C.
 */
#include <string.h>

#include "journal.h"
#include "swap.h"
#include "system.h"

#define HEADING "zdense journal 1"

static const char *const kind_names[ENTRY_KINDS] = {
	[ENTRY_STATE] = "state",	 [ENTRY_ROUTE] = "route",
	[ENTRY_DIRECTORY] = "directory", [ENTRY_FILE] = "file",
	[ENTRY_BLOCK] = "block",	 [ENTRY_ABSENT] = "absent",
	[ENTRY_MANAGED] = "managed",	 [ENTRY_BOOT] = "boot",
	[ENTRY_TAKEN] = "taken",	 [ENTRY_BY_BOOT] = "by-boot",
	[ENTRY_MODULE] = "module",	 [ENTRY_PARAMETER] = "parameter",
	[ENTRY_DEVICE] = "device",	 [ENTRY_OWN] = "own",
	[ENTRY_ADDED] = "added",	 [ENTRY_FELL_BACK] = "fell-back",
	[ENTRY_AREAS] = "areas",	 [ENTRY_SPARE] = "spare",
};

static const char special[] = "\t\n\\", letters[] = "tn\\";

/* Return: the first entry of @kind from @entry on, or NULL. */
struct entry *next_entry(struct entry *entry, enum entry_kind kind)
{
	while (entry && entry->kind != kind)
		entry = entry->next;
	return entry;
}

struct entry *journal_find(const struct journal *journal, enum entry_kind kind,
			   const char *key)
{
	struct entry *entry;

	for_each_entry(entry, journal, kind)
		if (!strcmp(entry->key, key))
			break;
	return entry;
}

bool journal_has(const struct journal *journal, enum entry_kind kind,
		 const char *key, const char *value)
{
	const struct entry *entry;

	for_each_entry(entry, journal, kind)
		if (!strcmp(entry->key, key) && !strcmp(entry->value, value))
			break;
	return entry;
}

/* Return: the value of a kind that has no key, or "". */
const char *journal_value(const struct journal *journal, enum entry_kind kind)
{
	const struct entry *entry = journal_find(journal, kind, "");

	return entry ? entry->value : "";
}

static void push(struct journal *journal, enum entry_kind kind, const char *key,
		 const char *value)
{
	struct entry *entry = system_alloc(sizeof(*entry));

	*entry = (struct entry){ journal->entries, kind, key, value, false };
	journal->entries = entry;
}

/* Add an entry, unless the very same is there. */
void journal_add(struct journal *journal, enum entry_kind kind, const char *key,
		 const char *value)
{
	if (!journal_has(journal, kind, key, value))
		push(journal, kind, key, value);
}

/* Add an entry, unless the key has one: the first value is the one to restore. */
void journal_remember(struct journal *journal, enum entry_kind kind,
		      const char *key, const char *value)
{
	if (!journal_find(journal, kind, key))
		push(journal, kind, key, value);
}

/* Set the value of a kind that has no key. */
void journal_set(struct journal *journal, enum entry_kind kind,
		 const char *value)
{
	journal_remember(journal, kind, "", value);
	journal_find(journal, kind, "")->value = value;
}

void journal_mark_undone(struct journal *journal, enum entry_kind kind,
			 const char *key)
{
	struct entry *entry;

	for_each_entry(entry, journal, kind)
		entry->undone |= !strcmp(entry->key, key);
}

void journal_drop_undone(struct journal *journal)
{
	struct entry **link = &journal->entries;

	while (*link) {
		if ((*link)->undone)
			*link = (*link)->next;
		else
			link = &(*link)->next;
	}
}

/* Return: a word for each swap area but the spare ones, with its path and priority. */
const char *list_fixed_areas(const struct journal *journal)
{
	const struct swap_area *area;
	const char *list = "";

	for (area = read_swap_areas(); area; area = area->next)
		if (!journal_find(journal, ENTRY_SPARE, area->zram ?: ""))
			list = system_string("%s%s:%d ", list, area->path,
					     area->priority);
	return list;
}

static const char *escape(const char *text)
{
	char *result = system_alloc(2 * strlen(text) + 1), *end = result;

	for (; *text; text++) {
		const char *found = strchr(special, *text);

		if (found)
			*end++ = '\\';
		*end++ = found ? letters[found - special] : *text;
	}
	return result;
}

static bool unescape(char *text)
{
	const char *next, *found;

	for (next = text; *next; next++) {
		if (*next != '\\') {
			*text++ = *next;
			continue;
		}
		found = *++next ? strchr(letters, *next) : NULL;
		if (!found)
			return false;
		*text++ = special[found - letters];
	}
	*text = '\0';
	return true;
}

/* Return: the journal as it is stored. */
const char *journal_text(const struct journal *journal)
{
	const struct entry *entry;
	const char *text = "";

	for (entry = journal->entries; entry; entry = entry->next)
		text = system_string("%s\t%s\t%s\n%s", kind_names[entry->kind],
				     escape(entry->key), escape(entry->value),
				     text);
	return system_string(HEADING "\n%s", text);
}

/* Keys become paths and arguments, so each must be of the sort that it claims. */
static bool is_valid_key(enum entry_kind kind, const char *key)
{
	switch (kind) {
	case ENTRY_DIRECTORY:
	case ENTRY_FILE:
	case ENTRY_BLOCK:
	case ENTRY_ABSENT:
	case ENTRY_PARAMETER:
		return key[0] == '/' && key[1] &&
		       !strstr(system_string("%s/", key), "/../");
	case ENTRY_MODULE:
		return has_word("zdense zdense_extra zram zramdense zsmalloc",
				key);
	case ENTRY_MANAGED:
	case ENTRY_DEVICE:
	case ENTRY_OWN:
	case ENTRY_ADDED:
	case ENTRY_SPARE:
		return is_in_ram(key);
	default:
		return !*key;
	}
}

static bool take_line(struct journal *journal, char *line)
{
	const char *name = strsep(&line, "\t");
	char *key = strsep(&line, "\t");
	enum entry_kind kind = 0;

	while (kind < ENTRY_KINDS && strcmp(kind_names[kind], name))
		kind++;
	if (kind == ENTRY_KINDS || !line || !unescape(key) || !unescape(line) ||
	    !is_valid_key(kind, key))
		return false;
	push(journal, kind, key, line);
	return true;
}

static void forget_other_boot(struct journal *journal)
{
	const char *boot = system_read("/proc/sys/kernel/random/boot_id");
	struct entry *entry;

	if (!strcmp(journal_value(journal, ENTRY_BOOT), boot))
		return;
	for (entry = journal->entries; entry; entry = entry->next)
		entry->undone = entry->kind >= ENTRY_BOOT;
	journal_drop_undone(journal);
}

/**
 * journal_read() - read the journal
 *
 * Return: its entries, without those that held for an earlier boot; none if
 * there is no journal.
 */
struct journal journal_read(void)
{
	struct journal journal = {};
	unsigned int number = 1;
	size_t size;
	char *text = system_read_bytes(JOURNAL_PATH, &size);

	if (!system_has(JOURNAL_PATH))
		return journal;
	if (strlen(text) != size || strcmp(strsep(&text, "\n"), HEADING) ||
	    !text)
		return (struct journal){ .damaged_line = number };
	while (*text) {
		char *line = strsep(&text, "\n");

		number++;
		if (!text || !take_line(&journal, line))
			return (struct journal){ .damaged_line = number };
	}
	forget_other_boot(&journal);
	return journal;
}
