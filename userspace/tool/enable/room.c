// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tells whether the contents of a device in RAM would fit elsewhere. swapoff reads
 * them all into RAM, and reclaim spills what does not fit to the other swap.
 */
#include <math.h>
#include <string.h>

#include "../common/system.h"
#include "device.h"

#define RESERVE_SHARE 0.05

/* The other swap may use lz4, whose pages take twice the RAM of zdense's. */
#define WORST_GROWTH 2.5

/* Of the resident pages, this share is taken to be fit for swapping out. */
#define IDLE_SHARE 0.5

struct room measure_room(void)
{
	double available = memory_figure("MemAvailable") ?:
				   memory_figure("MemFree");
	struct room room = {
		.ram = available - RESERVE_SHARE * memory_figure("MemTotal"),
	};
	const struct swap_area *area;

	for (area = read_swap_areas(); area; area = area->next)
		*(area->zram ? &room.zram : &room.disk) +=
			area->size - area->used;
	return room;
}

/*
 * Pages come back into their cgroups. One that is over its limit, with no swap
 * left to spill to, has a process killed, however much RAM is free.
 */
static bool cgroups_fit(const char *directory, unsigned int depth)
{
	char **path = system_glob(
		system_string("%s/*/memory.swap.current", directory));

	for (; *path && depth; path++) {
		double swapped = strtod(system_read("%s", *path), NULL), limit;
		const char *statistics;

		if (!swapped)
			continue;
		*strrchr(*path, '/') = '\0';
		/* "max" reads as 0. */
		limit = strtod(system_read("%s/memory.max", *path), NULL);
		statistics = system_read("%s/memory.stat", *path);
		swapped += figure_in(statistics, "anon ") +
			   figure_in(statistics, "shmem ");
		if ((limit && swapped > (1 - RESERVE_SHARE) * limit) ||
		    !cgroups_fit(*path, depth - 1))
			return false;
	}
	return true;
}

/* Return: the RAM that draining gives back, with the device's share of zswap's. */
static double ram_held(const struct zram *zram)
{
	double pool = memory_figure("Zswap"), all = 0;
	const struct swap_area *area;

	for (area = read_swap_areas(); area; area = area->next)
		all += area->used;
	return zram->used + (all ? pool * zram->area->used / all : 0);
}

/* zram comes first, as it has the higher priority. */
static void spill(struct room *room, const struct zram *zram)
{
	double contents = zram->area->used, held = ram_held(zram);
	double cost = held ? fmin(1, WORST_GROWTH * held / contents) : 1;
	double movable = contents + IDLE_SHARE * (memory_figure("AnonPages") +
						  memory_figure("Shmem"));
	double to_zram = fmin(movable, room->zram);
	double to_disk = fmin(movable - to_zram, room->disk);

	room->ram += held + (1 - cost) * to_zram + to_disk;
	room->zram -= to_zram;
	room->disk -= to_disk;
}

/**
 * take_room() - find room for what a device holds
 * @room: what is free, the device's own slots included; reduced on success
 * @zram: the device, which is swap
 * @may_spill: what RAM cannot take may go to the other swap
 *
 * Return: whether the contents fit.
 */
bool take_room(struct room *room, const struct zram *zram, bool may_spill)
{
	double contents = zram->area->used;
	struct room left = *room;

	left.zram = fmax(0, left.zram - (zram->area->size - contents));
	if (contents > left.zram + left.disk &&
	    !cgroups_fit("/sys/fs/cgroup", 16))
		return false;
	if (contents && contents > left.ram && may_spill)
		spill(&left, zram);
	if (contents && contents > left.ram)
		return false;
	left.ram -= contents;
	*room = left;
	return true;
}
