/* SPDX-License-Identifier: GPL-2.0-only */
/* A summary of what an encoder makes, which every machine must agree on. */
#ifndef ZD_FINGERPRINT_H
#define ZD_FINGERPRINT_H

#include <zdense.h>

#include "../shapes.h"
#include "golden.h"

/**
 * zd_fingerprint() - hash the streams of every shape, at several lengths
 * @codec: the algorithm
 * @plain: room for the largest block
 * @coded: room for its stream
 * @work: a workspace for the largest block
 *
 * Return: the hash, or 0 if an input was refused.
 */
static inline u64 zd_fingerprint(const struct zdense_codec *codec, u8 *plain,
				 u8 *coded, void *work)
{
	size_t work_size = zdense_workspace_size(codec, ZDENSE_MAX_BLOCK);
	u64 hash = 0;
	u32 turn;

	for (turn = 0; turn < 4 * ZD_SHAPES; turn++) {
		size_t len = turn % 4 ? ZDENSE_MIN_BLOCK : 101 + 43 * turn;
		size_t coded_len;

		if (turn % 20 == 1)
			len = ZDENSE_MAX_BLOCK >> turn / 20;
		coded_len = zdense_compress_bound(len);
		zd_shape_fill(plain, len, turn / 4, 1000 + turn);
		if (zdense_compress(codec, plain, len, coded, &coded_len, work,
				    work_size))
			return 0;
		hash = 3 * hash + zd_golden_hash(coded, coded_len);
	}
	return hash;
}

#endif /* ZD_FINGERPRINT_H */
