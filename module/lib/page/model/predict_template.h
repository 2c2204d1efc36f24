/* SPDX-License-Identifier: GPL-2.0-only */
/* The first pass of the word parsers. A port may replace predict_chunk(). */
#include "../../common/bit_list.h"
#include "predict.h"
#include "text.h"

static_assert(ZD_WORD_ABOVE == 1 && ZD_WORD_LINEAR == 2 && ZD_WORD_TEXT == 3);

/*
 * Write the kinds of the chunk at @first, as if it had no text. A port's
 * predict_chunk() does the same, and gets only whole chunks.
 */
static __always_inline struct zd_chunk_bits
predict_some(const struct zd_prediction *p, const u8 *plain, long first,
	     u32 width)
{
	long i = min_t(long, p->count, first + ZD_CHUNK), stride = p->stride;
	struct zd_chunk_bits bits = {};
	u32 printable = p->printable;
	u8 *kinds = p->kinds;

	while (i > first) {
		u32 half;

		bits.text <<= 8 / width;
		bits.text |= (BIT(8 / width) - 1) *
			     zd_is_text_word(
				     get_unaligned_le64(plain + i * width - 8),
				     printable);
#pragma GCC unroll 2
		for (half = 0; half < 8 / width; half++) {
			u64 word = zd_word(plain, --i, width);
			u64 above = zd_word_or_zero(plain, i - stride, width);
			u64 linear =
				2 * above -
				zd_word_or_zero(plain, i - 2 * stride, width);
			u32 not_above = (word != 0) & (word != above);

			kinds[i] = (word != 0) + not_above;
			bits.missed = 2 * bits.missed +
				      (not_above &
				       (word != zd_word_wrap(linear, width)));
		}
	}
	return bits;
}

#ifndef predict_chunk
#define predict_chunk predict_some
#endif

static __always_inline void predict_width(struct zd_prediction *out,
					  const u8 *plain, u32 width)
{
	const struct zd_prediction p = *out;
	u8 *text = p.text, *text_end = text + p.text_room;
	u16 *missed = p.missed;
	u32 first;

	for (first = p.first; first < p.count; first += ZD_CHUNK) {
		struct zd_chunk_bits bits =
			likely(first + ZD_CHUNK <= p.count) ?
				predict_chunk(&p, plain, first, width) :
				zd_predict_last_chunk(out, plain, first);

		if (text_end - text < zd_count_bits(bits.text) * width)
			bits.text = 0;
		missed = zd_list_bits(missed, bits.missed & ~bits.text, first);
		/* Text comes in groups of 8 bytes. */
		bits.text &= width == 8 ? U32_MAX : 0x55555555;
		for (; bits.text; bits.text &= bits.text - 1) {
			size_t i = first + zd_lowest_bit(bits.text);

			p.kinds[i] = ZD_WORD_TEXT;
			p.kinds[i + 8 / width - 1] = ZD_WORD_TEXT;
			put_unaligned_le64(
				get_unaligned_le64(plain + i * width), text);
			text += 8;
		}
	}
	out->text_len = text - p.text;
	out->missed_count = missed - p.missed;
}

static __always_inline void predict_template(struct zd_prediction *prediction,
					     const u8 *plain)
{
	if (prediction->width == 8)
		predict_width(prediction, plain, 8);
	else
		predict_width(prediction, plain, 4);
}
