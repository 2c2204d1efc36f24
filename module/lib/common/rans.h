/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Range ANS with two interleaved states, shared by every method that has an
 * entropy coder.
 *
 * A model hands the coder spans: a symbol's share of ZD_RANS_TOTAL slots.
 * Spans go to the two states in turn, whatever they mean, so that the work on
 * one symbol overlaps with that on the next. Between symbols each state lies in
 * [ZD_RANS_LOW, 2^32), and moves 16 bits at a time to stay there.
 */
#ifndef ZD_RANS_H
#define ZD_RANS_H

#include "../arch/arch.h"

#define ZD_RANS_BITS 12
#define ZD_RANS_TOTAL (1U << ZD_RANS_BITS)
#define ZD_RANS_LOW (1U << 16)
#define ZD_RANS_FLUSH_SIZE 8

/* Slots @start to @start + @count - 1, with 0 < @count <= ZD_RANS_TOTAL. */
#define ZD_SPAN(start, count) ((u32)(start) << 16 | (count))

static inline u32 zd_span_start(u32 span)
{
	return span >> 16;
}

static inline u32 zd_span_count(u32 span)
{
	return span & U16_MAX;
}

/* The span of a @value of @bits equally likely bits, from 0 to ZD_RANS_BITS. */
static inline u32 zd_span_of_bits(u32 value, u32 bits)
{
	return ZD_SPAN(value, 1) << (ZD_RANS_BITS - bits);
}

/* The ports' versions of zd_rans_shift_out() and _in() spell these out. */
static_assert(32 - ZD_RANS_BITS == 20 && ZD_RANS_LOW == 1 << 16);

#ifndef zd_rans_shift_out
/*
 * If a symbol of @count slots would overflow @state, drop the state's low 16 bits
 * and move *@next down by 2.
 */
static __always_inline u32 zd_rans_shift_out(u32 state, u32 count, u8 **next)
{
	u32 top = state >> (32 - ZD_RANS_BITS);

	*next -= 2 * (top >= count);
	return state >> 16 * (top >= count);
}
#endif

/*
 * Encode a symbol. Always stores two bytes below *@next, and keeps them only if
 * the state would overflow. Return: the new state.
 */
static __always_inline u32 zd_rans_push(u32 state, u32 start, u32 count,
					u8 **next)
{
	put_unaligned_le16(state, *next - 2);
	state = zd_rans_shift_out(state, count, next);
	return state + start + state / count * (ZD_RANS_TOTAL - count);
}

/**
 * zd_rans_encode_with_tail() - code a list of spans
 * @spans: the spans, in the order in which they will be decoded
 * @count: their number
 * @tail: 32 bits that the decoder learns last; the states start from them, so
 *	they cost under two bits
 * @out: where the stream goes
 * @capacity: the room at @out, all of which may be overwritten
 *
 * Return: the stream's length, or 0 if that would exceed @capacity.
 */
u32 zd_rans_encode_with_tail(const u32 *spans, u32 count, u32 tail, u8 *out,
			     u32 capacity);

static inline u32 zd_rans_encode(const u32 *spans, u32 count, u8 *out,
				 u32 capacity)
{
	return zd_rans_encode_with_tail(spans, count, 0, out, capacity);
}

/**
 * struct zd_rans_decoder - a position in a stream
 * @state: the state that holds the next symbol
 * @other: the state that holds the one after
 * @next: the next 16 bits of input
 * @end: the end of the input
 *
 * Taking a symbol reads two bytes at @next unchecked, and advances it by at
 * most two. So the input needs padding, and the caller has to test
 * zd_rans_overrun() before that is used up.
 */
struct zd_rans_decoder {
	u32 state;
	u32 other;
	const u8 *next;
	const u8 *end;
};

static __always_inline void zd_rans_start(struct zd_rans_decoder *rans,
					  const u8 *in, u32 len)
{
	rans->state = get_unaligned_le32(in);
	rans->other = get_unaligned_le32(in + 4);
	rans->next = in + ZD_RANS_FLUSH_SIZE;
	rans->end = in + len;
}

/* The slot that the next symbol's span holds. */
static __always_inline u32 zd_rans_slot(const struct zd_rans_decoder *rans)
{
	return rans->state & (ZD_RANS_TOTAL - 1);
}

#ifndef zd_rans_shift_in
/* If @state is below 2^16, shift the 16 bits at *@next into it and pass them. */
static __always_inline u32 zd_rans_shift_in(u32 state, const u8 **next)
{
	const u8 *advanced = *next + 2;
	u32 refilled = state << 16 | get_unaligned_le16(*next);

	/* Refills cannot be predicted: keep the compiler from branching. */
	OPTIMIZER_HIDE_VAR(refilled);
	OPTIMIZER_HIDE_VAR(advanced);
	*next = state < ZD_RANS_LOW ? advanced : *next;
	return state < ZD_RANS_LOW ? refilled : state;
}
#endif

/* Return: @state without the symbol that has these slots, refilled if need be. */
static __always_inline u32 zd_rans_pop(u32 state, u32 start, u32 count,
				       const u8 **next)
{
	state = count * (state >> ZD_RANS_BITS) +
		(state % ZD_RANS_TOTAL - start);
	return zd_rans_shift_in(state, next);
}

/* Take the next symbol, given its slots, among which is zd_rans_slot(). */
static __always_inline void zd_rans_take_slots(struct zd_rans_decoder *rans,
					       u32 start, u32 count)
{
	u32 state = zd_rans_pop(rans->state, start, count, &rans->next);

	rans->state = rans->other;
	rans->other = state;
}

/* Take the next symbol, given the @span that holds zd_rans_slot(). */
static __always_inline void zd_rans_take(struct zd_rans_decoder *rans, u32 span)
{
	zd_rans_take_slots(rans, zd_span_start(span), zd_span_count(span));
}

/* Take a value that was coded with zd_span_of_bits(). */
static __always_inline u32 zd_rans_take_bits(struct zd_rans_decoder *rans,
					     u32 bits)
{
	u32 value = zd_rans_slot(rans) >> (ZD_RANS_BITS - bits);

	zd_rans_take(rans, zd_span_of_bits(value, bits));
	return value;
}

static __always_inline bool zd_rans_overrun(const struct zd_rans_decoder *rans)
{
	return rans->next > rans->end;
}

/* A sound stream ends with its input used up and both states at the start. */
static __always_inline bool zd_rans_finished(const struct zd_rans_decoder *rans)
{
	return rans->next == rans->end && rans->state == ZD_RANS_LOW &&
	       rans->other == ZD_RANS_LOW;
}

/* The same test for a stream with a tail, which goes to *@tail. */
static __always_inline bool
zd_rans_finished_with_tail(const struct zd_rans_decoder *rans, u32 *tail)
{
	*tail = (rans->state & U16_MAX) | rans->other << 16;
	return rans->next == rans->end && rans->state / ZD_RANS_LOW == 1 &&
	       rans->other / ZD_RANS_LOW == 1;
}

#endif /* ZD_RANS_H */
