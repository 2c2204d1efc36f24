/* SPDX-License-Identifier: GPL-2.0-only */
/* How a device in RAM is set up as swap, and that as a value in the journal. */
#ifndef TOOL_SETUP_H
#define TOOL_SETUP_H

#include "../common/swap.h"

/* A swap header has a UUID at this offset, and then a label; 16 bytes each. */
#define IDENTITY_OFFSET 1036
#define IDENTITY_SIZE 32
#define LABEL_OFFSET 16

/**
 * struct setup - a device's set-up
 * @algorithms: with blanks between them; "" for the driver's default
 * @size: in bytes; 0 if the device is not swap
 * @priority: negative to let the kernel choose
 * @limit: the most RAM that it may take, or 0
 * @rotational: it says that it is a rotating disk
 * @identity: the UUID and the label
 */
struct setup {
	const char *algorithms;
	uint64_t size;
	int priority;
	uint64_t limit;
	bool rotational;
	uint8_t identity[IDENTITY_SIZE];
};

struct setup current_setup(const struct zram *zram);
const char *format_setup(const struct setup *setup);
struct setup parse_setup(const char *text);

#endif /* TOOL_SETUP_H */
