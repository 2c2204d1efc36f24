/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the swap areas that are in use, and the devices of zram and zramdense. */
#ifndef TOOL_SWAP_H
#define TOOL_SWAP_H

#include <stdbool.h>
#include <stdint.h>

#define ZSWAP_PARAMETERS "/sys/module/zswap/parameters"
#define ZDENSE_PARAMETERS "/sys/module/zdense/parameters"
/* Without the digit, this pattern would match zramdense's devices too. */
#define ZRAM_DEVICES "/sys/block/zram[0-9]*"
#define ZRAMDENSE_DEVICES "/sys/block/zramdense[0-9]*"

/* A slot that is not used costs swap about 3 bytes: at this size, 0.6% of the RAM. */
#define MOST_TIMES_RAM 8

/* The name of the process "zdense enable --grow", and of its unit. */
#define GROWER "zdense-grow"

/**
 * struct swap_area - a line of /proc/swaps
 * @next: the next
 * @path: the file or device
 * @zram: the zram or zramdense device that it is, or NULL if it is on a disk
 * @size: in bytes
 * @used: in bytes
 * @priority: negative if the kernel chose it
 */
struct swap_area {
	struct swap_area *next;
	const char *path;
	const char *zram;
	uint64_t size;
	uint64_t used;
	int priority;
};

/**
 * struct zram - a device of zram or zramdense; all sizes are in bytes
 * @name: such as "zram0"
 * @size: 0 if it is not set up, or not there
 * @algorithm: the first algorithm, which an idle device has selected too, or ""
 * @later: those for recompression, with blanks between them, or ""
 * @has_statistics: the next three could be read
 * @stored: the data that it holds in RAM
 * @used: the RAM that takes
 * @limit: the most RAM that it may take, or 0
 * @on_disk: the data that it has written back
 * @backing: the device that it writes back to, or NULL
 * @rotational: it says that it is a rotating disk
 * @area: its swap area, or NULL if it is not swap
 */
struct zram {
	const char *name;
	uint64_t size;
	const char *algorithm;
	const char *later;
	bool has_statistics;
	uint64_t stored;
	uint64_t used;
	uint64_t limit;
	uint64_t on_disk;
	const char *backing;
	bool rotational;
	const struct swap_area *area;
};

struct swap_area *read_swap_areas(void);
const char *driver_of(const char *device);
bool is_in_ram(const char *device);
struct zram read_zram(const char *name);
bool driver_is_idle(const char *driver);
bool zswap_is_on(void);
uint64_t memory_figure(const char *name);
const char *find_killer(void);
int find_grower(void);

#endif /* TOOL_SWAP_H */
