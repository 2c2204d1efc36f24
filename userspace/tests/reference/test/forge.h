/* SPDX-License-Identifier: GPL-2.0-only */
/* Damage that gets past an entropy coder's final check. */
#ifndef REFERENCE_FORGE_H
#define REFERENCE_FORGE_H

#include "../../../../module/core/sample.h"

/* Each does the work of ref_forge() for one kind of payload. */
bool ref_forge_rans(const char *algorithm, u8 *stream, size_t *len, size_t room,
		    u64 *random);
bool ref_forge_huffman(const char *algorithm, u8 *stream, size_t *len,
		       size_t room, u64 *random);

/* Now and then, change the low byte of the block's length a little. */
static inline void ref_forge_length(u8 *stream, u64 *random)
{
	if (stream[0] >> 6 && zd_random(random) % 8 == 0)
		stream[1] += zd_random(random) % 17 - 8;
}

/**
 * ref_forge() - change a few of the symbols in a stream
 * @algorithm: a name that ref_knows()
 * @stream: any bytes; they stay as they are unless they end in coded symbols
 * @len: their number, going in and coming out
 * @room: how many there may be afterwards
 * @random: the state of zd_random()
 *
 * Return: whether the stream was coded anew.
 */
static inline bool ref_forge(const char *algorithm, u8 *stream, size_t *len,
			     size_t room, u64 *random)
{
	return ref_forge_rans(algorithm, stream, len, room, random) ||
	       ref_forge_huffman(algorithm, stream, len, room, random);
}

#endif /* REFERENCE_FORGE_H */
