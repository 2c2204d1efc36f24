/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps the journal on disk, under a lock, and leaves no trace once it is gone. */
#ifndef TOOL_STORE_H
#define TOOL_STORE_H

#include "../common/journal.h"

void lock_journal(void);
void save_journal(struct journal *journal);
void remove_journal(const struct journal *journal);

#endif /* TOOL_STORE_H */
