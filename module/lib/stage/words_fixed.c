// SPDX-License-Identifier: GPL-2.0-only
/*
 * All kinds come first, and then what the novel words need. The decoder's
 * branches then depend on kinds that it has long known, and resolve while it is
 * still waiting for the rANS state.
 */
#include "words_fixed.h"

#define KIND_SHIFT 4
#define KIND_GAIN (ZD_KIND_TOTAL >> KIND_SHIFT)
#define KIND_SCALE zd_cumulative_scale(ZD_KIND_TOTAL)

static __always_inline void put_kinds_by(const struct zd_words *words,
					 struct zd_kind_counts *counts,
					 struct zd_span_list *out, bool vector)
{
	const u8 *kinds = words->kinds, *above = kinds - words->stride;
	struct zd_span_list list = *out;
	u32 count = words->count, kind = 0, i;

	for (i = 0; i < count; i++) {
		struct zd_cumulative *seen =
			&counts->by_context[above[i] * ZD_WORD_KINDS + kind];

		kind = kinds[i];
		zd_observe_kind(words->width, seen - counts->by_context, kind);
		zd_put_span(&list, zd_cumulative_span(seen, KIND_SCALE, kind));
		ZD_TWIN(vector, zd_cumulative_learn, seen, seen, kind,
			KIND_GAIN, KIND_SHIFT);
	}
	*out = list;
}

static __always_inline void take_kinds_by(const struct zd_words *words,
					  struct zd_kind_counts *counts,
					  struct zd_rans_decoder *in,
					  bool vector)
{
	u8 *kinds = words->kinds, *above = kinds - words->stride;
	struct zd_rans_decoder rans = *in;
	u32 count = words->count, kind = 0, i;

	for (i = 0; i < count && !zd_rans_overrun(&rans); i++) {
		struct zd_cumulative *seen =
			counts->by_context + above[i] * ZD_WORD_KINDS + kind;

		kind = ZD_TWIN(vector, zd_cumulative_take, seen, KIND_SCALE,
			       &rans);
		kinds[i] = kind;
		ZD_TWIN(vector, zd_cumulative_learn, seen, seen, kind,
			KIND_GAIN, KIND_SHIFT);
	}
	*in = rans;
}

static noinline void put_kinds(const struct zd_words *words,
			       struct zd_kind_counts *counts,
			       struct zd_span_list *list)
{
	put_kinds_by(words, counts, list, false);
}

static noinline void take_kinds(const struct zd_words *words,
				struct zd_kind_counts *counts,
				struct zd_rans_decoder *rans)
{
	take_kinds_by(words, counts, rans, false);
}

#ifdef ZD_HAVE_AVX2
static __zd_avx2 __zd_flatten void put_kinds_avx2(const struct zd_words *words,
						  struct zd_kind_counts *counts,
						  struct zd_span_list *list)
{
	put_kinds_by(words, counts, list, true);
}

static __zd_avx2 __zd_flatten void
take_kinds_avx2(const struct zd_words *words, struct zd_kind_counts *counts,
		struct zd_rans_decoder *rans)
{
	take_kinds_by(words, counts, rans, true);
}
#endif

/* The context of the lowest digit in @left, which is what is left of @mask. */
static __always_inline u32 digit_context(u32 base, u32 mask, u32 left)
{
	return ZD_DIGIT_CONTEXTS + (base * 8 + zd_lowest_bit(left)) * 4 +
	       2 * (left == mask) + !(left & (left - 1));
}

static void put_novel_words(const struct zd_words w, struct zd_span_list *out)
{
	struct zd_span_list list = *out;
	u32 i;

	for (i = 0; i < w.novel_count; i++) {
		u32 kind = w.kinds[w.at[i]], base = kind % ZD_WORD_BASES;
		const u8 *digits = w.digits + w.at[i] * w.width;
		u32 mask, left;

		if (base == ZD_BASE_NOVEL) {
			zd_put_number(&list,
				      ZD_BACK_CONTEXTS +
					      (kind != ZD_WORD_REPEAT),
				      w.back[i]);
			if (kind == ZD_WORD_REPEAT)
				continue;
		}
		mask = w.mask[i];
		if (!(kind & ZD_WORD_OLD_MASK))
			zd_put_event(&list, ZD_MASK_CONTEXTS + base, mask);
		for (left = mask; left; left &= left - 1)
			zd_put_event(&list, digit_context(base, mask, left),
				     digits[zd_lowest_bit(left)]);
	}
	*out = list;
}

void zd_words_fixed_encode(const struct zd_words *words,
			   struct zd_kind_counts *counts,
			   struct zd_span_list *list, bool vector)
{
	u32 *events;

	memcpy(counts, zd_kind_start[words->width / 8], sizeof(*counts));
	ZD_TWIN(vector, put_kinds, words, counts, list);

	events = list->next;
	put_novel_words(*words, list);
	zd_resolve_events(events, events, list->next - events,
			  zd_word_table_of[words->width / 8]);
}

static int take_novel_words(const struct zd_words w, struct zd_rans_decoder *in)
{
	const u32 reciprocal = zd_stride_reciprocal(w.stride);
	const u8 *table_of = zd_word_table_of[w.width / 8];
	u8 column_mask[ZD_MAX_STRIDE] = {};
	struct zd_rans_decoder rans = *in;
	u32 i;

	/* A word takes at most 11 spans, which the padding covers. */
	for (i = 0; i < w.novel_count && !zd_rans_overrun(&rans); i++) {
		u32 at = w.at[i], kind = w.kinds[at],
		    base = kind % ZD_WORD_BASES;
		u8 *old_mask =
			column_mask + zd_word_column(at, w.stride, reciprocal);
		u8 *digits = w.digits + at * w.width;
		u32 mask, left;

		if (base == ZD_BASE_NOVEL) {
			u32 back = zd_take_number(
				&rans, table_of[ZD_BACK_CONTEXTS +
						(kind != ZD_WORD_REPEAT)]);

			if (back >= i)
				return -EINVAL;
			w.back[i] = back;
			if (kind == ZD_WORD_REPEAT)
				continue;
		}
		if (!(kind & ZD_WORD_OLD_MASK))
			*old_mask =
				zd_take_byte(&rans, ZD_POOL,
					     table_of[ZD_MASK_CONTEXTS + base]);
		mask = *old_mask;
		if (mask >> w.width)
			return -EINVAL;

		/* With narrow words this also clears the next, which is unread. */
		put_unaligned_le64(0, digits);
		for (left = mask; left; left &= left - 1)
			digits[zd_lowest_bit(left)] = zd_take_byte(
				&rans, ZD_POOL,
				table_of[digit_context(base, mask, left)]);
	}
	*in = rans;
	return zd_rans_overrun(&rans) ? -EINVAL : 0;
}

int zd_words_fixed_decode(struct zd_words *words, struct zd_kind_counts *counts,
			  struct zd_rans_decoder *rans, bool vector)
{
	memcpy(counts, zd_kind_start[words->width / 8], sizeof(*counts));
	zd_prefetch_tables(
		get_unaligned_le64(zd_word_hot_tables[words->width / 8]));
	ZD_TWIN(vector, take_kinds, words, counts, rans);
	if (zd_rans_overrun(rans))
		return -EINVAL;
	zd_words_list(words);
	return take_novel_words(*words, rans);
}
