// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the journal on disk, under a lock, and leaves no trace once it is gone. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "../common/system.h"
#include "durable.h"
#include "store.h"

#define LOCK_PATH JOURNAL_DIRECTORY "/lock"

/* An ENTRY_DIRECTORY for each directory that is there only for the journal. */
static struct journal scaffold;

static void die_over(const char *path)
{
	const char *found = system_path(path, false);

	die("%s: %m", *found ? found : path);
}

static void clear_away(void)
{
	char *path = system_string("%s", system_follow(JOURNAL_DIRECTORY)),
	     *end;

	if (system_has(JOURNAL_PATH))
		return;
	unlink(system_path(JOURNAL_PATH NEW_SUFFIX, false));
	unlink(system_path(LOCK_PATH, false));
	rmdir(system_path(JOURNAL_DIRECTORY, false));
	for (; (end = strrchr(path, '/')); *end = '\0')
		if (journal_find(&scaffold, ENTRY_DIRECTORY, path))
			rmdir(system_path(path, false));
}

static int open_lock(void)
{
	char **missing = missing_parents(LOCK_PATH);
	int fd;

	for (; *missing; missing++) {
		if (make_directory(*missing))
			die_over(*missing);
		journal_add(&scaffold, ENTRY_DIRECTORY, *missing, "");
	}
	/* Whoever could open it could hold up the boot. */
	fd = open(system_path(LOCK_PATH, false),
		  O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
	if (fd < 0)
		die_over(LOCK_PATH);
	return fd;
}

/**
 * lock_journal() - wait until no other run is at work, and hold the lock to the end
 */
void lock_journal(void)
{
	struct stat lock = {};

	/* The run that was waited for may have removed the file. */
	while (!lock.st_nlink) {
		int fd = open_lock();

		if (flock(fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK)
			inform("waiting for another run to end");
		if (flock(fd, LOCK_EX) || fstat(fd, &lock))
			die_over(LOCK_PATH);
		if (!lock.st_nlink)
			close(fd);
	}
	atexit(clear_away);
}

static void copy_directories(struct journal *to, const struct journal *from)
{
	const struct entry *entry;

	for_each_entry(entry, from, ENTRY_DIRECTORY)
		journal_add(to, ENTRY_DIRECTORY, entry->key, "");
}

/**
 * save_journal() - put the journal on the disk, or exit
 * @journal: the journal
 */
void save_journal(struct journal *journal)
{
	const char *text;
	size_t size;

	copy_directories(journal, &scaffold);
	journal_set(journal, ENTRY_BOOT,
		    system_read("/proc/sys/kernel/random/boot_id"));
	text = journal_text(journal);
	if (strcmp(text, system_read_bytes(JOURNAL_PATH, &size)) &&
	    write_durably(JOURNAL_PATH, text))
		die_over(JOURNAL_PATH);
}

/**
 * remove_journal() - remove the journal now, and its directories at exit
 * @journal: the journal
 */
void remove_journal(const struct journal *journal)
{
	copy_directories(&scaffold, journal);
	if (system_has(JOURNAL_PATH) && remove_durably(JOURNAL_PATH))
		die_over(JOURNAL_PATH);
}
