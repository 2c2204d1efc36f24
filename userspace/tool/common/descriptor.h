/* SPDX-License-Identifier: GPL-2.0-only */
/* Recognises names that stand for a descriptor, such as /dev/stdin. */
#ifndef TOOL_DESCRIPTOR_H
#define TOOL_DESCRIPTOR_H

#define NO_DESCRIPTOR (-1)
#define FOREIGN_DESCRIPTOR (-2)

int named_descriptor(const char *path);

#endif /* TOOL_DESCRIPTOR_H */
