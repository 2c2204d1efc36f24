/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The MQ coder of ITU-T T.88, annex E: an adaptive binary arithmetic coder.
 *
 * A context is a byte that the caller keeps, 0 at first: twice the index of its
 * probability estimate, plus the more probable bit.
 */
#ifndef ZD_MQ_H
#define ZD_MQ_H

#include "../../platform.h"

/* A context that starts with this value never adapts: for equally likely bits. */
#define ZD_MQ_UNIFORM (2 * 46)

/* The bytes 0xff, 0xac that end a stream. The decoder does without them. */
#define ZD_MQ_MARKER_SIZE 2

/**
 * struct zd_mq_encoder - the end of a stream that is being written
 * @interval: the standard's A, from 0x8000 to 0xffff between bits
 * @code: its C
 * @spare: its CT, the shifts until the next byte is due
 * @held: its B, the last byte, which a carry may still reach
 * @out: the stream
 * @len: the index that @held will have, -1 before the first byte
 * @capacity: the room at @out; later bytes are only counted
 */
struct zd_mq_encoder {
	u32 interval;
	u32 code;
	u32 spare;
	u8 held;
	u8 *out;
	u32 len;
	u32 capacity;
};

void zd_mq_start_encoder(struct zd_mq_encoder *mq, u8 *out, u32 capacity);
void zd_mq_put(struct zd_mq_encoder *mq, u8 *context, bool bit);

/* Return: the stream's length with its marker, even if over the capacity. */
u32 zd_mq_finish(struct zd_mq_encoder *mq);

/**
 * struct zd_mq_decoder - a position in a stream
 * @interval: the standard's A
 * @code: its C, whose upper half is compared with the interval
 * @spare: its CT, the shifts until the next byte is needed
 * @in: the stream
 * @pos: the index of the byte read last
 * @len: the stream's length; bytes from there on count as 0xff
 */
struct zd_mq_decoder {
	u32 interval;
	u32 code;
	u32 spare;
	const u8 *in;
	u32 pos;
	u32 len;
};

void zd_mq_start_decoder(struct zd_mq_decoder *mq, const u8 *in, u32 len);
bool zd_mq_take(struct zd_mq_decoder *mq, u8 *context);

#endif /* ZD_MQ_H */
