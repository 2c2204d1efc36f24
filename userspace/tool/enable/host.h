/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells where swap of zdense's cannot work, or cannot last. */
#ifndef TOOL_HOST_H
#define TOOL_HOST_H

#include "machine.h"

struct obstacle host_obstacle(const struct machine *machine);
struct obstacle writing_obstacle(const char *path);
bool is_transient(const char *path);

#endif /* TOOL_HOST_H */
