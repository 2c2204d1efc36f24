/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds processes by their name, cgroup or systemd unit. */
#ifndef TOOL_FIND_H
#define TOOL_FIND_H

#include <stdbool.h>
#include <sys/types.h>

/**
 * struct pid_list - processes; all zero is none
 * @pids: their IDs, in any order and maybe more than once
 * @count: their number
 */
struct pid_list {
	pid_t *pids;
	size_t count;
};

void pid_list_add(struct pid_list *list, pid_t pid);

/* These add to @list. */
void find_all(struct pid_list *list);
void find_by_name(struct pid_list *list, const char *name);
bool find_by_cgroup(struct pid_list *list, const char *path);
bool find_by_unit(struct pid_list *list, const char *unit);
bool find_by_user_unit(struct pid_list *list, const char *unit);

bool is_cgroup_directory(const char *path);
bool is_cgroup(const char *path);

#endif /* TOOL_FIND_H */
