/* SPDX-License-Identifier: GPL-2.0-only */
/* The devices in RAM: their set-up, what is done to them, and room for their pages. */
#ifndef TOOL_DEVICE_H
#define TOOL_DEVICE_H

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
 * @identity: the UUID and the label
 */
struct setup {
	const char *algorithms;
	uint64_t size;
	int priority;
	uint64_t limit;
	uint8_t identity[IDENTITY_SIZE];
};

struct setup current_setup(const struct zram *zram);
void label_setup(struct setup *setup, const char *name);
const char *format_setup(const struct setup *setup);
struct setup parse_setup(const char *text);

/* @name is such as "zram0". Each returns 0, or -1 with errno set. */
int write_setting(const char *path, const char *value);
int read_identity(const char *name, uint8_t identity[IDENTITY_SIZE]);
int add_device(const char *name);
int remove_device(const char *name);
int set_rotational(const char *name, bool rotational);
int reset_device(const char *name, const char *algorithm);
int swap_on(const char *name, const struct setup *setup);
int swap_on_again(const char *name, const struct setup *setup);
int swap_off(const char *name);

/**
 * struct room - where pages could go, in bytes
 * @ram: available RAM, less a reserve; negative if even that is lacking
 * @disk: free swap on disks
 * @zram: free slots on devices in RAM, which cost RAM when they are filled
 */
struct room {
	double ram;
	double disk;
	double zram;
};

struct room measure_room(void);
bool take_room(struct room *room, const struct zram *zram, bool may_spill);

#endif /* TOOL_DEVICE_H */
