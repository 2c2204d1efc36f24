/* SPDX-License-Identifier: GPL-2.0-only */
/* What enable and disable do, once their command lines are read. */
#ifndef TOOL_CHANGE_H
#define TOOL_CHANGE_H

#include "plan.h"

/* The options that all of these commands take. */
struct manner {
	bool dry_run;
	bool quiet;
	bool verbose;
	bool json;
};

void print_summary(const struct plan *plan, const struct manner *manner,
		   const char *closing);
void print_failure(const struct plan *plan, const struct manner *manner,
		   const char *error);

/* Each acts on the system that system_open() has chosen, and returns the exit status. */
int enable(struct wish wish, const struct manner *manner);
int disable(const struct manner *manner);
int migrate(const struct manner *manner);
int keep_growing(void);

#endif /* TOOL_CHANGE_H */
