/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The rANS coder of common/rans.h with four states in place of two, and a stream of
 * raw bits beside it. The raw bits follow the rANS words, except that the
 * states start from their first eight bytes. That nearly pays for the states,
 * but a decoder can read raw bits only once it has taken every symbol.
 */
#ifndef ZD_RANS_X4_H
#define ZD_RANS_X4_H

#include "../../common/bit_stream.h"
#include "../../common/rans.h"

#define ZD_X4_STATES 4

/* A symbol's share of the slots. */
struct zd_slots {
	u16 start;
	u16 count;
};

/* A queue of states: the one whose turn it is comes first. */
struct zd_x4_states {
	u32 a, b, c, d;
};

/**
 * struct zd_x4_encoder - a stream that is being written, last symbol first
 * @states: the queue of four
 * @next: the last bytes written
 * @floor: the lowest @next that fits; it may be passed by four symbols
 * @end: the end of the stream
 */
struct zd_x4_encoder {
	struct zd_x4_states states;
	u8 *next;
	u8 *floor;
	u8 *end;
};

static __always_inline bool zd_x4_fits(const struct zd_x4_encoder *rans)
{
	return rans->next >= rans->floor;
}

static __always_inline void zd_x4_put(struct zd_x4_encoder *rans, u32 start,
				      u32 count)
{
	struct zd_x4_states s = rans->states;

	rans->states = (struct zd_x4_states){
		zd_rans_push(s.d, start, count, &rans->next), s.a, s.b, s.c
	};
}

/**
 * struct zd_x4_decoder - a position in a stream
 * @states: the queue of four
 * @next: the next 16 bits of input
 * @end: the end of the input, which is padded like a block
 *
 * As with struct zd_rans_decoder, the caller tests for an overrun before the
 * padding is used up.
 */
struct zd_x4_decoder {
	struct zd_x4_states states;
	const u8 *next;
	const u8 *end;
};

static __always_inline bool zd_x4_overrun(const struct zd_x4_decoder *rans)
{
	return rans->next > rans->end;
}

static __always_inline u32 zd_x4_slot(const struct zd_x4_decoder *rans)
{
	return rans->states.a % ZD_RANS_TOTAL;
}

/* Take the next symbol, given its slots, among which is zd_x4_slot(). */
static __always_inline void zd_x4_take(struct zd_x4_decoder *rans, u32 start,
				       u32 count)
{
	struct zd_x4_states s = rans->states;

	rans->states = (struct zd_x4_states){
		s.b, s.c, s.d, zd_rans_pop(s.a, start, count, &rans->next)
	};
}

/**
 * zd_x4_begin() - start an encoder
 * @rans: gets set up
 * @out: where the stream goes, padded like a block; holds the raw bits
 * @raw_len: their length in bytes
 * @capacity: the longest stream that is wanted
 */
void zd_x4_begin(struct zd_x4_encoder *rans, u8 *out, u32 raw_len,
		 u32 capacity);

/**
 * zd_x4_put_field() - encode a number whose values are equally likely
 * @rans: the stream, which grows towards its start
 * @value: below 2^@bits
 * @bits: its width, at most 20
 */
void zd_x4_put_field(struct zd_x4_encoder *rans, u32 value, u32 bits);

/**
 * zd_x4_end() - finish a stream, and move it to the start of its buffer
 * @rans: the stream, which grows towards its start
 *
 * Return: the stream's length, or 0 if it does not fit.
 */
u32 zd_x4_end(struct zd_x4_encoder *rans);

/**
 * zd_x4_start() - start a decoder
 * @rans: gets set up
 * @in: the stream, padded like a block
 * @len: its length
 */
void zd_x4_start(struct zd_x4_decoder *rans, const u8 *in, u32 len);

/**
 * zd_x4_take_field() - decode what zd_x4_put_field() encoded
 * @rans: the position in the stream
 * @bits: the number's width
 *
 * Return: the number, or 0 after an overrun.
 */
u32 zd_x4_take_field(struct zd_x4_decoder *rans, u32 bits);

/**
 * zd_x4_raw_bits() - end the symbols, and join up the raw bits
 * @rans: the position in the stream
 * @in: its stream, which is overwritten
 * @raw: gets the start of the raw bits
 *
 * Return: their length in bytes, at least 8, or 0 if the stream is bad.
 */
u32 zd_x4_raw_bits(const struct zd_x4_decoder *rans, u8 *in,
		   struct zd_bit_reader *raw);

/* A sound stream has no raw bytes to spare but those that the states hold. */
static inline bool zd_x4_finished(const struct zd_bit_reader *raw, u32 raw_len)
{
	return max(zd_bytes_taken(raw), 2U * ZD_X4_STATES) == raw_len;
}

/* The same for a stream that was begun with no raw bits. */
static inline bool zd_x4_at_end(const struct zd_x4_decoder *rans)
{
	const struct zd_x4_states *s = &rans->states;

	return rans->next == rans->end && s->a == ZD_RANS_LOW &&
	       s->b == ZD_RANS_LOW && s->c == ZD_RANS_LOW &&
	       s->d == ZD_RANS_LOW;
}

#endif /* ZD_RANS_X4_H */
