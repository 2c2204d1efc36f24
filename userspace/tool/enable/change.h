/* SPDX-License-Identifier: GPL-2.0-only */
/* Enables and disables: surveys, chooses, plans, and prints or runs the plan. */
#ifndef TOOL_CHANGE_H
#define TOOL_CHANGE_H

#include "summary.h"

/* Each acts on the system that system_open() has chosen, and returns the exit status. */
int enable(struct wish wish, const struct manner *manner);
int disable(const struct manner *manner);
int migrate(const struct manner *manner);

#endif /* TOOL_CHANGE_H */
