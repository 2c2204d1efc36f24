/* SPDX-License-Identifier: GPL-2.0-only */
/* Opens the files in /proc that describe a process's memory. */
#ifndef TOOL_PROCESS_H
#define TOOL_PROCESS_H

#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>

pid_t process_of_thread(pid_t thread);
char *process_comm(pid_t pid);
char *describe_process(pid_t pid);
FILE *open_process_file(pid_t pid, const char *name);
uint64_t process_resident_bytes(pid_t pid);

#endif /* TOOL_PROCESS_H */
