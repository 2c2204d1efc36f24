/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps of page/model/bases.h, and others that the decoders of words share. */
#ifndef ZD_ARM64_BASES_H
#define ZD_ARM64_BASES_H

#include "../../page/model/predict.h"
#include "neon.h"

static __always_inline u32 zd_kinds_from_neon(const u8 *kinds, u32 least)
{
	return zd_flag_bits(vcgeq_u8(vld1q_u8(kinds), vdupq_n_u8(least)),
			    vcgeq_u8(vld1q_u8(kinds + 16), vdupq_n_u8(least)));
}

static __always_inline u32 zd_text_kinds_neon(const u8 *kinds)
{
	const uint8x16_t text = vdupq_n_u8(ZD_WORD_TEXT);

	return zd_flag_bits(vceqq_u8(vld1q_u8(kinds), text),
			    vceqq_u8(vld1q_u8(kinds + 16), text));
}

#define zd_kinds_from zd_kinds_from_neon
#define zd_text_kinds zd_text_kinds_neon

/* Marks the source of a word that takes more than its base. */
#define ZD_IS_COMPUTED 0x8000

/**
 * struct zd_source_walk - finds the bases of 16 words at a time
 * @positions: those of the next 8 words
 * @above: the stride, less 1, in each lane
 * @distances: the next distances, less 1; the current one is just before them,
 *	and 16 are read
 */
struct zd_source_walk {
	uint16x8_t positions;
	uint8x16_t above;
	const u16 *distances;
};

static __always_inline struct zd_source_walk
zd_first_sources(u32 stride, const u16 *distances)
{
	return (struct zd_source_walk){ vmovl_u8(vget_low_u8(ZD_LANES)),
					vdupq_n_u8(stride - 1), distances };
}

static __always_inline void zd_put_sources(struct zd_source_walk *walk,
					   u16 *sources, uint8x16_t back,
					   uint8x16_t computed)
{
	vst1q_u16(sources,
		  vsliq_n_u16(vqsubq_u16(walk->positions, (uint16x8_t)back),
			      (uint16x8_t)computed, 15));
	walk->positions += 8;
}

/*
 * List the position of each of 16 words' bases, plus 1; 0 is the zero before the
 * block. @base has an enum zd_word_base for each, and the words that @computed
 * flags are marked. Low and high bytes are kept in separate vectors until the end.
 */
static __always_inline void zd_next_sources(struct zd_source_walk *walk,
					    u16 *sources, uint8x16_t base,
					    uint8x16_t computed)
{
	uint8x16_t latest =
		zd_latest_entries(vceqq_u8(base, vdupq_n_u8(ZD_BASE_NOVEL)));
	uint8x16_t follows = vcgtq_u8(base, vdupq_n_u8(ZD_BASE_ABOVE));
	uint8x16x2_t last = vld2q_dup_u8((const u8 *)(walk->distances - 1));
	uint8x16x2_t next = vld2q_u8((const u8 *)walk->distances);
	uint8x16_t low = vqtbx1q_u8(last.val[0], next.val[0], latest);
	uint8x16_t high = vqtbx1q_u8(last.val[1], next.val[1], latest);

	low = vbslq_u8(follows, low, walk->above);
	/* A base of zero is further back than any block is long. */
	high = (high & follows) | vceqzq_u8(base);
	walk->distances += zd_entries_taken(latest);
	zd_put_sources(walk, sources, vzip1q_u8(low, high),
		       vzip1q_u8(computed, computed));
	zd_put_sources(walk, sources + 8, vzip2q_u8(low, high),
		       vzip2q_u8(computed, computed));
}

/*
 * Add its base to word @first + @i, of which @i is a constant.
 *
 * Return: false, with nothing done, if the word is marked.
 */
static __always_inline bool zd_add_base(u8 *plain, const u16 *sources,
					long first, long i, u32 width)
{
	const u8 *before = plain - width;
	size_t source = sources[first + i];

	if (source & ZD_IS_COMPUTED)
		return false;
	plain += first * width;
	zd_set_word(plain, i, width,
		    zd_word(plain, i, width) + zd_word(before, source, width));
	return true;
}

#endif /* ZD_ARM64_BASES_H */
