/* SPDX-License-Identifier: GPL-2.0-only */
/* Says what enable or disable has done, to people or to programs. */
#ifndef TOOL_SUMMARY_H
#define TOOL_SUMMARY_H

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

#endif /* TOOL_SUMMARY_H */
