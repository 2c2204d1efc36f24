/* SPDX-License-Identifier: GPL-2.0-only */
/* Enables and disables: surveys, chooses, plans, and prints or runs the plan. */
#ifndef TOOL_CHANGE_H
#define TOOL_CHANGE_H

#include "goal.h"

/* Each acts on the system that system_open() has chosen, and returns the exit status. */
int enable(struct wish wish, bool dry_run);
int disable(bool dry_run);

#endif /* TOOL_CHANGE_H */
