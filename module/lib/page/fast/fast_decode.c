// SPDX-License-Identifier: GPL-2.0-only
/*
 * The decoder of both methods. Each count is checked or bounded by the block's
 * length before its array is decoded. Whether the bits sufficed is checked last.
 *
 * Clearing: copies read ahead of what has been decoded, and a bad payload makes
 * a pass read on past an array's last entry. No such byte decides the result,
 * but scalar code clears its arrays first, so that it provably never reads what
 * the workspace held before. For the proof too, the arrays of a short block lie
 * where those of 4 KiB do. See Documentation/internals/proof.rst.
 */
#include "fast_coder.h"
#include "fast_words_rebuild_template.h"

static noinline struct zd_token_counts
expand_tokens(const struct zd_fast_words *words, u16 *list)
{
	return expand_tokens_template(words, list);
}

static noinline const u8 *place_digits(const struct zd_fast_words *words,
				       u8 *plain, const u16 *list, u32 count)
{
	return place_differences_template(words, plain, list, count);
}

static noinline void rebuild_words(const struct zd_fast_words *words, u8 *plain,
				   const u8 *text, u16 *memory)
{
	rebuild_words_template(words, plain, text, memory);
}

/* A port may load 16 bytes from anywhere in an array, or from its end. */
static __always_inline void pad_array(void *end)
{
	put_unaligned_le64(0, end);
	put_unaligned_le64(0, end + 8);
}

/* No count of tokens exceeds that of the words. This makes that plain to see. */
static __always_inline u32 bounded(const struct zd_fast_words *w, u32 count)
{
	return min(count, w->count);
}

/* Return: false if a bit is set for a word past the last. */
static bool take_tokens(struct zd_huffman_reader *reader,
			struct zd_fast_words *w)
{
	u32 bytes = DIV_ROUND_UP(w->count, 8), changes = 0, i;

	zd_huffman_take(reader, ZD_CODE_CHANGES, w->changes, bytes);
	put_unaligned_le32(0, w->changes + bytes);
	if (w->changes[w->count / 8] >> w->count % 8)
		return false;
	for (i = 0; i < bytes; i += 4)
		changes += zd_count_bits(get_unaligned_le32(w->changes + i));
	w->change_count = bounded(w, changes);
	zd_huffman_take(reader, ZD_CODE_WORDS4 + w->width / 8, w->changed,
			w->change_count);
	pad_array(w->changed + w->change_count);
	return true;
}

static void clear_arrays_of_words(const struct zd_fast_memory *m, u32 entries)
{
	const struct zd_fast_words *w = &m->words;

	memset(w->tokens, 0, w->symbols + entries - w->tokens);
	memset(m->list, 0, sizeof(u16) * entries);
}

static bool take_text(struct zd_huffman_reader *reader,
		      struct zd_sequences *text)
{
	if (!reader->vector)
		memset(text->bytes - ZD_BLOCK_PAD, 0,
		       text->room + 2 * ZD_BLOCK_PAD);
	return zd_sequences_take(reader, text);
}

static bool decode_words(struct zd_huffman_reader *reader,
			 const struct zd_block *block)
{
	struct zd_token_counts counts;
	struct zd_fast_memory m;
	struct zd_fast_words *w = &m.words;
	u32 layout = block->coded[0], room = zd_block_room(block);
	const u8 *middles_end;

	if (layout >> ZD_LAYOUT_BITS)
		return false;
	zd_fast_memory_alloc(&m, block->scratch, room);
	if (!block->vector)
		clear_arrays_of_words(&m, zd_fast_word_room(room));
	w->width = layout % 2 ? 8 : 4;
	/*@ split w->width; */
	w->stride = layout / 2 + 1;
	w->count = zd_word_count(block->len, w->width);
	w->middles = block->coded + 1;
	zd_preload_codes(BIT(ZD_CODE_CHANGES) |
			 BIT(ZD_CODE_WORDS4 + w->width / 8) |
			 BIT(ZD_CODE_LOW_DIGITS) | BIT(ZD_CODE_TOP_DIGITS) |
			 BIT(zd_reach_code(ZD_CODE_DISTANCES, block->len)));
	zd_preload(zd_fast_masks, sizeof(zd_fast_masks));
	if (!take_tokens(reader, w))
		return false;
	counts = ZD_DISPATCH(block->vector, expand_tokens, w, m.list);

	w->low_count = bounded(w, counts.with_digits - counts.without_low);
	w->top_count = bounded(w, counts.with_top);
	w->distance_count = bounded(w, counts.references);
	zd_huffman_take(reader, ZD_CODE_LOW_DIGITS, w->lows, w->low_count);
	zd_huffman_take(reader, ZD_CODE_TOP_DIGITS, w->tops, w->top_count);
	/* A word reads the next digit of both arrays, wanted or not. */
	w->lows[w->low_count] = 0;
	w->tops[w->top_count] = 0;
	middles_end = place_digits(w, block->plain, m.list, counts.with_digits);
	reader->raw = 8 * (middles_end - block->coded);

	/*
	 * The distances must outlast the text's arrays, so they go where the changed
	 * tokens and the low digits were. Before them is the first distance, 1.
	 */
	w->distances = (u16 *)w->changed + 1;
	w->distances[-1] = 0;
	zd_huffman_take_numbers(reader,
				zd_reach_code(ZD_CODE_DISTANCES, block->len),
				w->distances, w->distance_count, w->symbols);
	pad_array(w->distances + w->distance_count);

	m.text.len = counts.text * w->width;
	if (m.text.len > zd_max_fast_text(block->len) ||
	    (m.text.len && !take_text(reader, &m.text)))
		return false;
	w->text_len = m.text.len;
	ZD_DISPATCH(block->vector, rebuild_words, w, block->plain,
		    m.text.len ? m.text.bytes : NULL, m.list);
	return true;
}

static bool decode_sequences(struct zd_huffman_reader *reader,
			     const struct zd_block *block)
{
	struct zd_sequences sequences = { .bytes = block->plain,
					  .len = block->len };
	struct zd_arena arena = { .base = block->scratch };

	zd_sequences_alloc(&sequences, &arena, zd_block_room(block));
	return zd_sequences_take(reader, &sequences);
}

int zd_fast_decode(const struct zd_block *block, enum zd_method method)
{
	struct zd_huffman_reader reader;
	bool sound;

	/* Words start from zeros in any case. */
	if (method == ZD_METHOD_FAST_WORDS || !block->vector)
		memset(block->plain, 0, zd_block_room(block) + ZD_BLOCK_PAD);
	if (!zd_huffman_start(&reader, block->coded, block->coded_len,
			      block->vector))
		return -EINVAL;
	if (method == ZD_METHOD_FAST_WORDS)
		sound = decode_words(&reader, block);
	else
		sound = method == ZD_METHOD_FAST_SEQUENCES &&
			decode_sequences(&reader, block);
	return sound && zd_huffman_finished(&reader) ? 0 : -EINVAL;
}
