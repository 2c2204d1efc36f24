/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * For programs that run in a guest: sysfs, modules, zram and swap. A function
 * that returns no error ends the program when it fails.
 */
#ifndef GUEST_SYSTEM_H
#define GUEST_SYSTEM_H

#include <stdbool.h>

#define ZRAM_DEVICE "/dev/zram0"
#define ZRAM "/sys/block/zram0/"
#define ZSWAP "/sys/module/zswap/parameters/"

struct zram_stat {
	long long original, compressed, used, same_pages, huge_pages;
	long long sectors_read;
};

int try_write(const char *path, const char *text);
void write_file(const char *path, const char *text);
const char *read_file(const char *path);
long long read_number(const char *path);
void shell(const char *command);

bool module_loaded(const char *name);
int try_unload(const char *name);

void zram_start(const char *algorithm, const char *second, const char *size);
void zram_stop(void);
struct zram_stat zram_stat(void);
void swap_start(const char *device);

#endif /* GUEST_SYSTEM_H */
