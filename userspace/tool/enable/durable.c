// SPDX-License-Identifier: GPL-2.0-only
/* Changes to files that happen whole or not at all, and the journal, which is kept so. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "../common/system.h"
#include "durable.h"

#define LOCK_PATH JOURNAL_DIRECTORY "/lock"

/* An ENTRY_DIRECTORY for each directory that is there only for the journal. */
static struct journal scaffold;

const char *parent_of(const char *path)
{
	int len = strrchr(path, '/') - path;

	return system_string("%.*s", len ?: 1, path);
}

/* Some file systems cannot sync a directory, and need not. */
static int sync_parent(const char *path)
{
	int fd = open(system_path(parent_of(path), true),
		      O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	int result;

	if (fd < 0)
		return -1;
	result = fsync(fd) && errno != EINVAL ? -1 : 0;
	close(fd);
	return result;
}

int move_durably(const char *path, const char *to)
{
	if (rename(system_path(path, false), system_path(to, false)))
		return -1;
	return sync_parent(to);
}

int remove_durably(const char *path)
{
	return remove(system_path(path, false)) ? -1 : sync_parent(path);
}

int make_directory(const char *path)
{
	if (mkdir(system_path(path, false), 0755) && errno != EEXIST)
		return -1;
	return sync_parent(path);
}

/* A file that is replaced keeps its owner and mode. */
static int fill(int fd, const char *path, const char *text)
{
	size_t left = strlen(text);
	struct stat old, new;
	ssize_t written;

	for (; left; left -= written, text += written) {
		written = write(fd, text, left);
		if (written < 0)
			return -1;
	}
	if (!system_stat(path, &old))
		return fsync(fd);
	if (fstat(fd, &new) ||
	    ((old.st_uid != new.st_uid || old.st_gid != new.st_gid) &&
	     fchown(fd, old.st_uid, old.st_gid)))
		return -1;
	return fchmod(fd, old.st_mode & 07777) ?: fsync(fd);
}

static int put_in_place(int result, const char *draft, const char *path)
{
	int saved_errno;

	if (!result && !move_durably(draft, path))
		return 0;
	saved_errno = errno;
	unlink(system_path(draft, false));
	errno = saved_errno;
	return -1;
}

int write_durably(const char *path, const char *text)
{
	const char *draft = system_string("%s" NEW_SUFFIX, path);
	int fd, result;

	unlink(system_path(draft, false));
	fd = open(system_path(draft, false),
		  O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
		  strncmp(text, "#!", 2) ? 0644 : 0755);
	if (fd < 0)
		return -1;
	result = fill(fd, path, text);
	return put_in_place(close(fd) ?: result, draft, path);
}

int link_durably(const char *path, const char *target)
{
	const char *draft = system_string("%s" NEW_SUFFIX, path);

	unlink(system_path(draft, false));
	return put_in_place(symlink(target, system_path(draft, false)), draft,
			    path);
}

/* Return: the directories to make before @path can be, from the top; then NULL. */
char **missing_parents(const char *path)
{
	const char *parent = system_follow(parent_of(path));
	char **missing = system_alloc((strlen(parent) + 1) * sizeof(*missing));
	const char *end = parent;
	size_t count = 0;

	while (*end) {
		end = strchrnul(end + 1, '/');
		missing[count] =
			system_string("%.*s", (int)(end - parent), parent);
		count += !system_has("%s", missing[count]);
	}
	missing[count] = NULL;
	return missing;
}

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

/* Return: a descriptor that holds the lock, or -1 if a run is at work or none was. */
int try_lock_journal(void)
{
	int fd = open(LOCK_PATH, O_RDWR | O_NOFOLLOW | O_CLOEXEC);

	if (fd < 0 || !flock(fd, LOCK_EX | LOCK_NB))
		return fd;
	close(fd);
	return -1;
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
