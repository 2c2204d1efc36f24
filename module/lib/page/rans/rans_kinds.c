// SPDX-License-Identifier: GPL-2.0-only
/* The kinds' coder: its memory, and the scalar instances of its templates. */
#include "rans_kinds_template.h"

size_t zd_kinds_memory_size(u32 count)
{
	return 2 * ZD_MAX_STRIDE + sizeof(struct zd_slots) * (count + 16);
}

static noinline void list_spans(const struct zd_words *words,
				union zd_kind_cdf *cdfs, struct zd_slots *spans)
{
	list_spans_template(words, cdfs, spans);
}

static noinline void take_kinds(struct zd_x4_decoder *rans,
				const struct zd_words *words,
				union zd_kind_cdf *cdfs, u8 *pairs)
{
	take_kinds_template(rans, words, cdfs, pairs);
}

void zd_start_kinds(void *memory, u32 width)
{
	union zd_kind_cdf *cdfs = memory;

	memcpy(cdfs, zd_kind_starts[width / 8], sizeof(zd_kind_starts[0]));
	cdfs[ZD_KIND_CONTEXTS].start[0] = 0;
}

void zd_list_kinds(const struct zd_words *words, void *cdfs,
		   struct zd_slots *spans, bool vector)
{
	ZD_DISPATCH(vector, list_spans, words, cdfs, spans);
}

void zd_put_kinds(struct zd_x4_encoder *out, const struct zd_slots *spans,
		  u32 count)
{
	struct zd_x4_encoder rans = *out;
	size_t i = count;

	for (; i % 4 && zd_x4_fits(&rans); i--)
		zd_x4_put(&rans, spans[i - 1].start, spans[i - 1].count);
	for (; i && zd_x4_fits(&rans); i -= 4) {
		zd_x4_put(&rans, spans[i - 1].start, spans[i - 1].count);
		zd_x4_put(&rans, spans[i - 2].start, spans[i - 2].count);
		zd_x4_put(&rans, spans[i - 3].start, spans[i - 3].count);
		zd_x4_put(&rans, spans[i - 4].start, spans[i - 4].count);
	}
	*out = rans;
}

bool zd_take_kinds(struct zd_x4_decoder *rans, const struct zd_words *words,
		   void *cdfs, void *memory, bool vector)
{
	ZD_DISPATCH(vector, take_kinds, rans, words, cdfs,
		    memory + 2 * ZD_MAX_STRIDE);
	return !zd_x4_overrun(rans);
}
