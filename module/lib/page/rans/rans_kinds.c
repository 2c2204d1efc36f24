// SPDX-License-Identifier: GPL-2.0-only
/* The kinds' coder: its memory, and the scalar instances of its templates. */
#include "rans_kinds_template.h"

/* One more row starts with the 0 that ends the last. */
#define ODDS_SIZE (sizeof(zd_kind_starts[0]) + sizeof(union odds))

size_t zd_kinds_memory_size(u32 count)
{
	return ODDS_SIZE + sizeof(struct zd_slots) * count;
}

static noinline void list_spans(const struct zd_words *words,
				union odds *by_context, struct zd_slots *spans)
{
	list_spans_template(words, by_context, spans);
}

static noinline void take_kinds(struct zd_wide_decoder *rans,
				const struct zd_words *words,
				union odds *by_context)
{
	take_kinds_template(rans, words, by_context);
}

static void start_odds(union odds *by_context, u32 width)
{
	memcpy(by_context, zd_kind_starts[width / 8],
	       sizeof(zd_kind_starts[0]));
	by_context[ZD_KIND_CONTEXTS].start[0] = 0;
}

void zd_put_kinds(struct zd_wide_encoder *out, const struct zd_words *words,
		  void *memory, bool vector)
{
	struct zd_slots *spans = memory + ODDS_SIZE;
	struct zd_wide_encoder rans;
	size_t i = words->count;

	start_odds(memory, words->width);
	ZD_DISPATCH(vector, list_spans, words, memory, spans);

	rans = *out;
	for (; i % 4 && zd_wide_fits(&rans); i--)
		zd_wide_put(&rans, spans[i - 1].start, spans[i - 1].count);
	for (; i && zd_wide_fits(&rans); i -= 4) {
		zd_wide_put(&rans, spans[i - 1].start, spans[i - 1].count);
		zd_wide_put(&rans, spans[i - 2].start, spans[i - 2].count);
		zd_wide_put(&rans, spans[i - 3].start, spans[i - 3].count);
		zd_wide_put(&rans, spans[i - 4].start, spans[i - 4].count);
	}
	*out = rans;
}

bool zd_take_kinds(struct zd_wide_decoder *rans, const struct zd_words *words,
		   void *memory, bool vector)
{
	start_odds(memory, words->width);
	ZD_DISPATCH(vector, take_kinds, rans, words, memory);
	return !zd_wide_overrun(rans);
}
