/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * For programs that run in a guest: sysfs, modules, zram, zramdense and swap. A
 * function that returns no error ends the program when it fails.
 */
#ifndef GUEST_SYSTEM_H
#define GUEST_SYSTEM_H

#include <stdbool.h>

#define ZRAM_DEVICE "/dev/zram0"
#define ZRAM "/sys/block/zram0/"
#define DENSE_DEVICE "/dev/zramdense0"
#define DENSE "/sys/block/zramdense0/"
#define DENSE_CONTROL "/sys/class/zramdense-control/"
#define ZSWAP "/sys/module/zswap/parameters/"

/* From mm_stat and stat, which zram and zramdense have alike. */
struct zram_stat {
	long long original, compressed, used, limit, used_max;
	long long same_pages, compacted, huge_pages, huge_pages_since;
	long long reads, sectors_read;
};

int try_write(const char *path, const char *text);
void write_file(const char *path, const char *text);
void write_number(const char *path, long long number);
const char *read_file(const char *path);
long long read_number(const char *path);
long long read_named_number(const char *path, const char *name);
void shell(const char *command);

bool module_loaded(const char *name);
int try_unload(const char *name);

void zram_start(const char *algorithm, const char *second, const char *size);
void zram_stop(void);
struct zram_stat zram_stat(void);

void dense_start(const char *algorithm, const char *size);
void dense_stop(void);
struct zram_stat dense_stat(void);
long long pack_stat(const char *name);

void swap_start(const char *device);

#endif /* GUEST_SYSTEM_H */
