/* SPDX-License-Identifier: GPL-2.0-only */
/* Changes to files that happen whole or not at all, and survive a crash. */
#ifndef TOOL_DURABLE_H
#define TOOL_DURABLE_H

#include "../common/journal.h"

/* A file has this suffix until it is complete. */
#define NEW_SUFFIX ".zdense-new"

/* Paths are the system's, as in system.h. Each returns 0, or -1 with errno set. */
int write_durably(const char *path, const char *text);
int link_durably(const char *path, const char *target);
int move_durably(const char *path, const char *to);
int remove_durably(const char *path);
int make_directory(const char *path);

const char *parent_of(const char *path);
char **missing_parents(const char *path);

void lock_journal(void);
int try_lock_journal(void);
void save_journal(struct journal *journal);
void remove_journal(const struct journal *journal);

#endif /* TOOL_DURABLE_H */
