/* SPDX-License-Identifier: GPL-2.0-only */
/* The calls that one slot has seen, and whether a plain array could have done the same. */
#ifndef HISTORY_H
#define HISTORY_H

#include "common.h"

/**
 * struct call - a read, or a write that succeeded; a free writes version 0
 * @start: when it was called
 * @end: when it returned
 * @version: what it wrote or read
 * @writes: it is a write
 */
struct call {
	u64 start;
	u64 end;
	unsigned long version;
	bool writes;
};

struct history {
	struct call calls[BITS_PER_TYPE(u64) - 1];
	unsigned int count;
};

void history_add(struct history *history, struct call call);
bool history_is_linearizable(const struct history *history);
void history_print(const struct history *history);

#endif /* HISTORY_H */
