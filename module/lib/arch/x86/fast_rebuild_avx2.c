// SPDX-License-Identifier: GPL-2.0-only
/* The passes of zdense-fast's word decoder, on 16 or 32 tokens at a time. */
#include "../../page/fast/fast_words.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
#include "bases.h"

static inline __zd_avx2 void spread_changes_avx2(const struct zd_fast_words *w,
						 u8 *spread, u16 *list)
{
	const u8 *changed = w->changed, *changes = w->changes;
	size_t count = w->count, i;

	for (i = 0; i < count; i += 32) {
		u32 bits = get_unaligned_le32(changes + i / 8);
		zd_s8x32 flags = (zd_s8x32)zd_spread_bits(bits);
		zd_u8x32 next = zd_load_halves(
			changed, changed + __builtin_popcount(bits & 0xffff));

		*(zd_u8x32 *)(spread + i) =
			(zd_shuffle(next,
				    zd_running_sums((zd_u8x32)flags & 1) - 1) |
			 ZD_CHANGED_TOKEN) &
			(zd_u8x32)flags;
		changed += __builtin_popcount(bits);
	}
	*(zd_u8x32 *)(spread + i) = (zd_u8x32){};
}

static inline __zd_avx2 void fill_columns_avx2(u8 *tokens, const u8 *spread,
					       size_t first, size_t count,
					       size_t stride)
{
	zd_u8x32 row = {};

	for (; first < count; first += stride) {
		zd_u8x32 bytes = *(const zd_u8x32 *)(spread + first);

		row = zd_blend(row, bytes & (ZD_CHANGED_TOKEN - 1), bytes);
		*(zd_u8x32 *)(tokens + first) = row;
	}
}

#define COUNT(flags) __builtin_popcount(zd_byte_mask(flags))

static inline __zd_avx2 u32 count_chunk_avx2(struct zd_token_counts *counts,
					     const u8 *p)
{
	zd_s8x32 tokens = *(const zd_s8x32 *)p, text = tokens == ZD_WORD_TEXT;

	counts->with_top += COUNT(tokens > 4 * ZD_FIRST_WITH_TOP - 1);
	counts->without_low += COUNT(tokens > 4 * ZD_FIRST_WITHOUT_LOW - 1);
	counts->references += COUNT(((tokens & 3) == ZD_BASE_NOVEL) ^ text);
	counts->text += COUNT(text);
	return zd_byte_mask(tokens > 4 * ZD_FIRST_WITH_DIGITS - 1);
}

/*
 * List the position of each word's base, plus 1. A 0 stands for the zero before
 * the block, and all ones for a linear word.
 */
static inline __zd_avx2 void list_sources(const struct zd_fast_words *w,
					  u16 *sources)
{
	zd_u16x16 positions = ZD_FIRST_POSITIONS;
	const zd_u16x16 above = (zd_u16x16){} + (u16)(w->stride - 1);
	const u16 *distances = w->distances - 1;
	const u8 *tokens = w->tokens;
	size_t count = w->count, i;

	for (i = 0; i < count; i += 16, positions += 16) {
		zd_s16x16 token = zd_widen_bytes(tokens + i);

		*(zd_u16x16 *)(sources + i) =
			zd_base_sources(token & 3, positions, above,
					&distances) |
			(zd_u16x16)(token == ZD_WORD_LINEAR);
	}
}

static inline __zd_avx2 void add_bases_avx2(const struct zd_fast_words *w,
					    u8 *plain, u16 *sources, u32 width)
{
	long count = w->count, stride = w->stride, first, i;
	const u8 *before = plain - width;

	list_sources(w, sources);
	/* Up to 3 words past the last get a base of zero, in the padding. */
	for (first = 0; first < count; first += 4) {
#pragma GCC unroll 4
		for (i = 0; i < 4; i++) {
			long source = (s16)sources[first + i];

			if (unlikely(source < 0))
				zd_set_word(plain, first + i, width,
					    zd_linear_word(plain, first + i,
							   stride, width));
			else
				zd_set_word(plain, first + i, width,
					    zd_word(plain, first + i, width) +
						    zd_word(before, source,
							    width));
		}
	}
}

#define spread_changes spread_changes_avx2
#define fill_columns fill_columns_avx2
#define COLUMNS 32
#define count_chunk count_chunk_avx2
#define add_bases add_bases_avx2
#include "../../page/fast/fast_words_rebuild_template.h"

__zd_avx2 __zd_flatten struct zd_token_counts
zd_expand_tokens_avx2(const struct zd_fast_words *words, u16 *list)
{
	return expand_tokens_template(words, list);
}

__zd_avx2 __zd_flatten void
zd_rebuild_words_avx2(const struct zd_fast_words *words, u8 *plain,
		      const u8 *text, u16 *memory)
{
	rebuild_words_template(words, plain, text, memory);
}
#endif
