/* SPDX-License-Identifier: GPL-2.0-only */
/* Lists of numbers through the MQ coder, one bit plane after another. */
#ifndef ZD_BIT_PLANES_H
#define ZD_BIT_PLANES_H

#include "mq.h"

/**
 * struct zd_magnitudes - numbers whose leading zeros are worth modelling
 * @values: the numbers
 * @count: how many there are
 * @planes: the bits of the largest, from 0 to 16
 * @refinement: the first value of the context for bits below a leading one
 */
struct zd_magnitudes {
	u16 *values;
	u32 count;
	u32 planes;
	u8 refinement;
};

void zd_put_magnitudes(struct zd_mq_encoder *mq,
		       const struct zd_magnitudes *list);
void zd_take_magnitudes(struct zd_mq_decoder *mq,
			const struct zd_magnitudes *list);

/* Bytes, each bit in the context of those above it. */
void zd_put_byte_planes(struct zd_mq_encoder *mq, const u8 *bytes, u32 count);
void zd_take_byte_planes(struct zd_mq_decoder *mq, u8 *bytes, u32 count);

#endif /* ZD_BIT_PLANES_H */
