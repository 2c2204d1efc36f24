/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells whether the contents of a device in RAM would fit elsewhere. */
#ifndef TOOL_ROOM_H
#define TOOL_ROOM_H

#include "../common/swap.h"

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

#endif /* TOOL_ROOM_H */
