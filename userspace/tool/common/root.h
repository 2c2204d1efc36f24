/* SPDX-License-Identifier: GPL-2.0-only */
/* Looks up paths in a directory that stands for a system's root. */
#ifndef TOOL_ROOT_H
#define TOOL_ROOT_H

#include <stdbool.h>

char *resolve_in_root(const char *root, const char *path, bool follow);

#endif /* TOOL_ROOT_H */
