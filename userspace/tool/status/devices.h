/* SPDX-License-Identifier: GPL-2.0-only */
/* Reports each zram device and zswap, beside what was asked of it. */
#ifndef TOOL_DEVICES_H
#define TOOL_DEVICES_H

#include "notes.h"

void report_zram(const struct kernel *kernel, struct notes *notes);
void report_zswap(const struct kernel *kernel, struct notes *notes);

#endif /* TOOL_DEVICES_H */
