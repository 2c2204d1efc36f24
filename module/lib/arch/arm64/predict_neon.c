// SPDX-License-Identifier: GPL-2.0-only
/* The first pass of the word parsers, 16 words at a time. */
#include "../../codec.h"
#include "../../page/model/predict.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
/**
 * struct tests - what is known of 16 pieces of the block, a byte for each
 * @zero: flags a piece of a word that is zero
 * @same: of one that equals the word above
 * @linear: of one that continues the two above
 * @printable: minus the number of its printable bytes
 */
struct tests {
	uint8x16_t zero;
	uint8x16_t same;
	uint8x16_t linear;
	uint8x16_t printable;
};

static __always_inline uint8x16_t equal(uint8x16_t a, uint8x16_t b, u32 width)
{
	return width == 8 ?
		       (uint8x16_t)vceqq_u64((uint64x2_t)a, (uint64x2_t)b) :
		       (uint8x16_t)vceqq_u32((uint32x4_t)a, (uint32x4_t)b);
}

static __always_inline uint8x16_t minus(uint8x16_t a, uint8x16_t b, u32 width)
{
	return width == 8 ? (uint8x16_t)((uint64x2_t)a - (uint64x2_t)b) :
			    (uint8x16_t)((uint32x4_t)a - (uint32x4_t)b);
}

/* The 16 bytes at @i from each of the three rows, as pieces of one byte. */
static __always_inline struct tests test_16(const u8 *const *rows, long i,
					    u32 width)
{
	uint8x16_t word = vld1q_u8(rows[0] + i), above = vld1q_u8(rows[1] + i);

	return (struct tests){
		equal(word, vdupq_n_u8(0), width),
		equal(word, above, width),
		equal(minus(word, above, width),
		      minus(above, vld1q_u8(rows[2] + i), width), width),
		zd_printable(word),
	};
}

/* Make the pieces twice as long. They must not become longer than a word. */
static __always_inline struct tests join(struct tests a, struct tests b)
{
	return (struct tests){
		vuzp1q_u8(a.zero, b.zero),
		vuzp1q_u8(a.same, b.same),
		vuzp1q_u8(a.linear, b.linear),
		vpaddq_u8(a.printable, b.printable),
	};
}

static __always_inline struct tests test_64(const u8 *plain, long pos,
					    long record, u32 width)
{
	/* Rows from further before the block are all zeros too. */
	const u8 *rows[] = { plain + pos, plain + max(pos - record, -64L),
			     plain + max(pos - 2 * record, -64L) };
	struct tests low =
		join(test_16(rows, 0, width), test_16(rows, 16, width));

	return join(low,
		    join(test_16(rows, 32, width), test_16(rows, 48, width)));
}

static_assert(ZD_BLOCK_PAD >= 64);

/* Write the kinds of 16 words. Return: flags for those predicted, and for text. */
static __always_inline uint8x16x2_t predict_16(const struct zd_prediction *p,
					       const u8 *plain, long first,
					       u32 width)
{
	long record = p->stride * width, pos = first * width;
	struct tests t = test_64(plain, pos, record, width);

	/* Text is judged by groups of 8 bytes, whatever the width. */
	if (width == 8)
		t = join(t, test_64(plain, pos + 64, record, width));
	else
		t.printable += vrev16q_u8(t.printable);
	t.same |= t.zero;
	vst1q_u8(p->kinds + first, t.zero + t.same + (u8)ZD_WORD_LINEAR);
	return (uint8x16x2_t){ {
		t.same | t.linear,
		vcleq_s8((int8x16_t)t.printable, vdupq_n_s8(-p->printable)),
	} };
}

static __always_inline struct zd_chunk_bits
predict_chunk_neon(const struct zd_prediction *p, const u8 *plain, long first,
		   u32 width)
{
	uint8x16x2_t low = predict_16(p, plain, first, width);
	uint8x16x2_t high = predict_16(p, plain, first + 16, width);

	return (struct zd_chunk_bits){
		.missed = ~zd_flag_bits(low.val[0], high.val[0]),
		.text = zd_flag_bits(low.val[1], high.val[1]),
	};
}

#define predict_chunk predict_chunk_neon
#include "../../page/model/predict_template.h"

__zd_flatten void zd_predict_words_neon(struct zd_prediction *prediction,
					const u8 *plain)
{
	predict_template(prediction, plain);
}
#endif
