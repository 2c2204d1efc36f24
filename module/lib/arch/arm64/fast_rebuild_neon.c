// SPDX-License-Identifier: GPL-2.0-only
/* The passes of zdense-fast's word decoder, on 16 tokens at a time. */
#include "../../page/fast/fast_words.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
#include "bases.h"

static_assert(ZD_CHANGED_TOKEN == 0x80);

static __always_inline void spread_changes_neon(const struct zd_fast_words *w,
						u8 *spread, u16 *list)
{
	const u8 *changed = w->changed, *changes = w->changes;
	const u8 *end = spread + w->count;

	for (; spread < end; spread += 16, changes += 2) {
		uint8x16_t bits =
			(uint8x16_t)vdupq_n_u16(get_unaligned_le16(changes));
		uint8x16_t flags =
			vtstq_u8(vqtbl1q_u8(bits, ZD_LANES >> 3), ZD_LANE_BITS);
		uint8x16_t latest = zd_latest_entries(flags);

		vst1q_u8(spread, flags & vqtbl1q_u8(vld1q_u8(changed) |
							    ZD_CHANGED_TOKEN,
						    latest));
		changed += zd_entries_taken(latest);
	}
	vst1q_u8(spread, vdupq_n_u8(0));
}

static __always_inline void fill_columns_neon(u8 *tokens, const u8 *spread,
					      size_t first, size_t count,
					      size_t stride)
{
	uint8x16_t row = {};

	for (; first < count; first += stride) {
		uint8x16_t bytes = vld1q_u8(spread + first);

		/* The mask leaves out the top bit, which so stays clear. */
		row = vbslq_u8(vqsubq_u8(bytes & ZD_CHANGED_TOKEN,
					 vdupq_n_u8(1)),
			       bytes, row);
		vst1q_u8(tokens + first, row);
	}
}

static __always_inline u32 count_from(uint8x16_t low, uint8x16_t high, u8 least)
{
	return zd_flags_set(vcgeq_u8(low, vdupq_n_u8(least)),
			    vcgeq_u8(high, vdupq_n_u8(least)));
}

static __always_inline u32 count_equal(uint8x16_t low, uint8x16_t high,
				       u8 value)
{
	return zd_flags_set(vceqq_u8(low, vdupq_n_u8(value)),
			    vceqq_u8(high, vdupq_n_u8(value)));
}

static __always_inline u32 count_chunk_neon(struct zd_token_counts *counts,
					    const u8 *p)
{
	uint8x16_t low = vld1q_u8(p), high = vld1q_u8(p + 16);
	u32 text = count_equal(low, high, ZD_WORD_TEXT);

	counts->with_top += count_from(low, high, 4 * ZD_FIRST_WITH_TOP);
	counts->without_low += count_from(low, high, 4 * ZD_FIRST_WITHOUT_LOW);
	/* Of the tokens that are 3 modulo 4, 3 itself is text. */
	counts->references +=
		count_equal(low & 3, high & 3, ZD_BASE_NOVEL) - text;
	counts->text += text;
	return zd_kinds_from(p, 4 * ZD_FIRST_WITH_DIGITS);
}

static __always_inline void add_bases_neon(const struct zd_fast_words *w,
					   u8 *plain, u16 *sources, u32 width)
{
	struct zd_source_walk walk = zd_first_sources(w->stride, w->distances);
	long count = w->count, stride = w->stride, first, i;
	const u8 *tokens = w->tokens;

	for (first = 0; first < count; first += 16) {
		uint8x16_t token = vld1q_u8(tokens + first);

		zd_next_sources(&walk, sources + first, token & 3,
				vceqq_u8(token, vdupq_n_u8(ZD_WORD_LINEAR)));
	}
	/* Up to 7 words past the last get a base of zero, in the padding. */
	for (first = 0; first < count; first += 8) {
#pragma GCC unroll 8
		for (i = 0; i < 8; i++) {
			if (unlikely(!zd_add_base(plain, sources, first, i,
						  width)))
				zd_set_word(plain, first + i, width,
					    zd_linear_word(plain, first + i,
							   stride, width));
		}
	}
}

#define spread_changes spread_changes_neon
#define fill_columns fill_columns_neon
#define COLUMNS 16
#define count_chunk count_chunk_neon
#define add_bases add_bases_neon
#include "../../page/fast/fast_words_rebuild_template.h"

__zd_flatten struct zd_token_counts
zd_expand_tokens_neon(const struct zd_fast_words *words, u16 *list)
{
	return expand_tokens_template(words, list);
}

__zd_flatten void zd_rebuild_words_neon(const struct zd_fast_words *words,
					u8 *plain, const u8 *text, u16 *memory)
{
	rebuild_words_template(words, plain, text, memory);
}
#endif
