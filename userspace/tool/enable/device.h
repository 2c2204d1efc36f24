/* SPDX-License-Identifier: GPL-2.0-only */
/* Acts on the running kernel's devices in RAM, by system calls alone. */
#ifndef TOOL_DEVICE_H
#define TOOL_DEVICE_H

#include "setup.h"

/* @name is such as "zram0". Each returns 0, or -1 with errno set. */
int write_setting(const char *path, const char *value);
int read_identity(const char *name, uint8_t identity[IDENTITY_SIZE]);
int add_device(const char *name);
int remove_device(const char *name);
int reset_device(const char *name, const char *algorithm);
int swap_on(const char *name, const struct setup *setup);
int swap_on_again(const char *name, const struct setup *setup);
int swap_off(const char *name);

#endif /* TOOL_DEVICE_H */
