/* SPDX-License-Identifier: GPL-2.0-only */
/* Chooses the sizes and priorities of zdense's devices. */
#ifndef TOOL_LAYOUT_H
#define TOOL_LAYOUT_H

#include "plan.h"

/**
 * struct others - the swap in RAM that fills before the disks, and is not zdense's
 * @staying: the size of that which stays
 * @replaced: the size of that which is drained, or has been
 * @limit: the RAM that all of it may take, or 0 if none of it has a limit
 */
struct others {
	uint64_t staying;
	uint64_t replaced;
	uint64_t limit;
};

#define MAX_PRIORITY 32767

int top_priority(const struct machine *machine, bool with_own);
void choose_layout(struct plan *plan, const struct others *others);

#endif /* TOOL_LAYOUT_H */
