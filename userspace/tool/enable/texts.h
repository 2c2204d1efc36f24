/* SPDX-License-Identifier: GPL-2.0-only */
/* The texts of the files that make enable last. */
#ifndef TOOL_TEXTS_H
#define TOOL_TEXTS_H

#include "wish.h"

#define BOOT_UNIT "zdense-swap.service"

const char *find_tool_directory(void);
const char *boot_script(const struct wish *wish);
const char *boot_unit(void);

#endif /* TOOL_TEXTS_H */
