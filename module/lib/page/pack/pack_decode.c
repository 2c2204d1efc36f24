// SPDX-License-Identifier: GPL-2.0-only
/* The decoder of method 12: see Documentation/format/packs.rst. */
#include "../rans/numbers.h"
#include "../rans/rans_kinds.h"
#include "history.h"
#include "pack_coder.h"

/**
 * struct decoder - lies at the start of the scratch, to keep it off the stack
 * @history: the earlier pages, and the arrays of this one
 * @pack: the position in the payload
 * @rans: that in the segment's symbols
 * @lone: for decoding a lone page; shared with the arrays for digits
 */
struct decoder {
	struct zd_history history;
	struct zd_pack_reader pack;
	struct zd_x4_decoder rans;
	void *lone;
};

/* Return: the memory for a lone page. */
static void *alloc_decoder(struct zd_history *history, struct zd_arena *arena,
			   u32 len)
{
	zd_arena_alloc(arena, sizeof(struct decoder));
	zd_history_alloc(history, arena, len);
	return zd_arena_temp(arena, zd_lone_page_size(zd_lone_scratch_size()));
}

size_t zd_pack_coder_decode_scratch_size(u32 block_size)
{
	struct zd_history history;
	struct zd_arena arena = {};

	alloc_decoder(&history, &arena, block_size);
	return arena.peak;
}

static bool take_literals(struct decoder *decoder, u32 coding)
{
	struct zd_fitted *fitted = decoder->history.fitted;
	struct zd_tokens *t = &decoder->history.tokens;
	struct zd_byte_map map =
		zd_cached_pool_map(ZD_LITERAL_MAPS + coding % ZD_SETS);
	const u8 *raw;

	if (coding == ZD_LITERALS_RAW) {
		raw = zd_pack_take_bytes(&decoder->pack, t->literal_count);
		if (raw)
			memcpy(t->literals, raw, t->literal_count);
		return raw;
	}
	if (coding == ZD_LITERALS_FITTED) {
		if (!(fitted->classes & BIT(ZD_LITERAL_CLASS)))
			return false;
		map = zd_own_map(&fitted->tables[ZD_LITERAL_CLASS]);
	}
	return zd_take_chain(&decoder->rans, &map, t->literals,
			     t->literal_count);
}

/* Add @len bytes to the text. */
static noinline bool take_text(struct decoder *decoder, u32 len, bool vector)
{
	struct zd_history *history = &decoder->history;
	struct zd_x4_decoder *rans = &decoder->rans;
	u32 choice = zd_x4_take_field(rans, ZD_TEXT_CHOICE_BITS);
	u32 set = choice % ZD_SETS, most;
	struct zd_tokens *t = &history->tokens;
	struct zd_byte_map map;

	zd_history_add_text(history, len);
	t->literal_count = zd_x4_take_field(rans, fls(len));
	if (choice / ZD_SETS >= ZD_LITERAL_CODINGS || t->literal_count > len)
		return false;
	most = zd_most_tokens(len, t->literal_count);
	t->token_count = zd_x4_take_field(rans, fls(most));
	map = zd_fitted_map(history->fitted, ZD_TOKEN_CLASS,
			    ZD_TOKEN_MAPS + set);
	if (t->token_count > most ||
	    !zd_take_chain(rans, &map, t->tokens, t->token_count) ||
	    !zd_tokens_list_numbers(t, history->text.start, len))
		return false;
	map = zd_fitted_map(history->fitted, ZD_NUMBER_CLASSES,
			    ZD_NUMBER_MAPS + set);
	return zd_take_bytes(rans, &map, t->number_contexts, t->number_symbols,
			     t->number_count) &&
	       zd_join_numbers(t->numbers, t->number_count, t->number_symbols,
			       &decoder->pack.raw, decoder->pack.raw_len) &&
	       take_literals(decoder, choice / ZD_SETS) &&
	       zd_tokens_join(t, &history->text, vector);
}

static noinline bool take_novel_words(struct decoder *decoder, bool vector)
{
	struct zd_history *history = &decoder->history;
	struct zd_words *words = &history->words;
	u32 is_64 = words->width / 8;
	struct zd_word_maps maps = {
		zd_fitted_map(history->fitted, ZD_REFERENCE_CLASSES + is_64,
			      ZD_REFERENCE_MAPS + is_64),
		zd_fitted_map(history->fitted, ZD_MASK_CLASSES + is_64,
			      ZD_MASK_MAPS + is_64),
		zd_fitted_map(history->fitted, ZD_DIGIT_CLASSES,
			      ZD_DIGIT_MAPS + is_64),
	};

	return zd_novel_words_take(&decoder->rans, words, &history->arrays,
				   &maps, vector) &&
	       zd_join_numbers(words->references, words->reference_count,
			       history->arrays.reference_symbols,
			       &decoder->pack.raw, decoder->pack.raw_len);
}

static bool take_words(struct decoder *decoder, const struct zd_block *block,
		       u32 pos)
{
	struct zd_history *history = &decoder->history;
	struct zd_width_history *width =
		zd_history_start_words(history, block, pos, decoder->pack.plan);
	struct zd_words *words = &history->words;

	words->digits = block->plain;
	memset(block->plain + pos, 0, words->count * words->width - pos);
	if (!zd_take_kinds(&decoder->rans, words, width->cdfs,
			   history->arrays.kinds_memory, block->vector) ||
	    !take_novel_words(decoder, block->vector) ||
	    (words->text_len &&
	     !take_text(decoder, words->text_len, block->vector)))
		return false;
	if (!zd_words_rebuild(words, block->vector))
		return false;
	zd_history_add_words(history);
	return true;
}

static bool take_page(struct decoder *decoder, const struct zd_block *block,
		      u32 pos)
{
	struct zd_history *history = &decoder->history;
	u32 len = zd_page_end(block, pos) - pos;

	if (!zd_pack_take_plan(&decoder->pack))
		return false;
	if (decoder->pack.plan < ZD_PLAN_BYTES)
		return take_words(decoder, block, pos);
	if (decoder->pack.plan == ZD_PLAN_BYTES) {
		if (!take_text(decoder, len, block->vector))
			return false;
		memcpy(block->plain + pos,
		       history->text.bytes + history->text.start, len);
		return true;
	}
	if (!zd_pack_take_lone(&decoder->pack, block, pos, decoder->lone))
		return false;
	memcpy(zd_history_add_text(history, len), block->plain + pos, len);
	return true;
}

int zd_pack_coder_decode(const struct zd_block *block)
{
	struct zd_arena arena = { .base = block->scratch };
	struct decoder *decoder = block->scratch;
	struct zd_pack_reader *pack = &decoder->pack;
	u32 pos;

	decoder->lone = alloc_decoder(&decoder->history, &arena, block->len);
	zd_pack_open(pack, block);
	for (pos = 0; pos < block->wanted; pos += ZD_PACK_PAGE) {
		if (!pack->pages) {
			if (!zd_pack_next_segment(pack))
				return -EINVAL;
			zd_x4_start(&decoder->rans, pack->stream,
				    pack->stream_len);
			if (!zd_fitted_take(&decoder->rans,
					    decoder->history.fitted))
				return -EINVAL;
		}
		if (!take_page(decoder, block, pos) ||
		    !zd_pack_page_done(pack, block, pos) ||
		    (!pack->pages && !zd_x4_at_end(&decoder->rans)))
			return -EINVAL;
		zd_yield(block);
	}
	return 0;
}
