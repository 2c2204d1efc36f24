/* SPDX-License-Identifier: GPL-2.0-only */
/* The trained statistics of move-to-front ranks. */
#ifndef ZD_RANK_MODEL_H
#define ZD_RANK_MODEL_H

#include "rans.h"

#define ZD_RANK_CONTEXTS 9

/* By the bit length of the rank before. */
extern const u32 zd_rank_spans[ZD_RANK_CONTEXTS][256];

static inline u32 zd_move_to_front(u8 *list, u8 byte)
{
	u32 rank = 0;

	while (list[rank] != byte)
		rank++;
	memmove(list + 1, list, rank);
	list[0] = byte;
	return rank;
}

#endif /* ZD_RANK_MODEL_H */
