/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells from /proc/cpuinfo whether the default should be zdense-fast. */
#ifndef TOOL_PROCESSOR_H
#define TOOL_PROCESSOR_H

const char *processor_weakness(void);

#endif /* TOOL_PROCESSOR_H */
