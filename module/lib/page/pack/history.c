// SPDX-License-Identifier: GPL-2.0-only
/* Lays out the state of method 12, and points the word model at one page of it. */
#include "../rans/rans_kinds.h"
#include "history.h"

#define PAGE_WORDS (ZD_PACK_PAGE / 4)

static void alloc_page(struct zd_history *history, struct zd_arena *arena)
{
	struct zd_words *words = &history->words;

	history->kinds = zd_arena_alloc_headroom(arena, ZD_MAX_STRIDE,
						 PAGE_WORDS + ZD_MAX_STRIDE);
	words->in_pack = true;
	words->sources = zd_arena_alloc(arena, sizeof(u16) * (PAGE_WORDS + 16));
	words->references = zd_arena_alloc_headroom(
		arena, sizeof(u16), sizeof(u16) * (PAGE_WORDS + 16));
	words->referrers =
		zd_arena_alloc(arena, sizeof(u16) * (PAGE_WORDS + 1));
	words->masks = zd_arena_alloc(arena, PAGE_WORDS + 1);
	zd_tokens_alloc(&history->tokens, arena, ZD_PACK_PAGE);
	zd_word_arrays_alloc(&history->arrays, arena, ZD_PACK_PAGE);
}

void zd_history_alloc(struct zd_history *history, struct zd_arena *arena,
		      u32 len)
{
	u32 i;

	*history = (struct zd_history){};
	for (i = 0; i < ARRAY_SIZE(history->widths); i++) {
		struct zd_width_history *width = &history->widths[i];

		width->novel_pos = zd_arena_alloc_headroom(
			arena, sizeof(s16),
			sizeof(s16) * (zd_word_count(len, 4 << i) + 16));
		width->cdfs = zd_arena_alloc(arena, ZD_KIND_CDFS_SIZE);
	}
	history->fitted = zd_arena_alloc(arena, sizeof(*history->fitted));
	history->text.bytes = zd_arena_alloc_headroom(
		arena, ZD_BLOCK_PAD, ALIGN(len, 8) + ZD_BLOCK_PAD);
	alloc_page(history, arena);
	if (arena->base) {
		memset(history->text.bytes - ZD_BLOCK_PAD, 0, ZD_BLOCK_PAD);
		memset(history->kinds - ZD_MAX_STRIDE, 0, ZD_MAX_STRIDE);
	}
}

struct zd_width_history *zd_history_start_words(struct zd_history *history,
						const struct zd_block *block,
						u32 pos, u32 layout)
{
	struct zd_width_history *width = &history->widths[layout % 2];
	struct zd_words *words = &history->words;

	words->width = zd_layout_width(layout);
	words->stride = zd_layout_stride(layout);
	words->first = pos / words->width;
	words->count = zd_word_count(zd_page_end(block, pos), words->width);
	words->kinds = history->kinds - words->first;
	words->text = history->text.bytes + history->text.len;
	words->earlier_novel = width->novel_count;
	words->novel_pos = width->novel_pos + width->novel_count;
	if (!width->started) {
		width->novel_pos[-1] = -1;
		zd_start_kinds(width->cdfs, words->width);
		width->distance = 1;
		width->started = true;
	}
	words->distance = width->distance;
	return width;
}
