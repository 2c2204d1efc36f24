/* SPDX-License-Identifier: GPL-2.0-only */
/* Plans changes to files so that they can be undone, and no edit is lost. */
#ifndef TOOL_PLAN_FILES_H
#define TOOL_PLAN_FILES_H

#include "plan.h"

/* Every file that enable writes says so, and reclaim_file() knows it by that. */
#define FILE_HEADING \
	"# Written by \"zdense enable\"; \"zdense disable\" removes it.\n"

void plan_file(struct plan *plan, const char *path, const char *text);
void plan_link(struct plan *plan, const char *path, const char *target);
void plan_no_file(struct plan *plan, const char *path);
void plan_no_block(struct plan *plan, const char *path);
bool reclaim_file(struct journal *journal, const char *path,
		  const char *target);
void plan_no_directories(struct plan *plan);

#endif /* TOOL_PLAN_FILES_H */
