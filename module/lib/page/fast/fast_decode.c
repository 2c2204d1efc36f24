// SPDX-License-Identifier: GPL-2.0-only
/*
 * The decoder of both methods. Each count is checked or bounded by the block's
 * length before its array is decoded. Whether the bits sufficed is checked last.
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

/* Return: false if a bit is set for a word past the last. */
static bool take_tokens(struct zd_huffman_reader *reader,
			struct zd_fast_words *w)
{
	u32 bytes = DIV_ROUND_UP(w->count, 8), i;

	zd_huffman_take(reader, ZD_CODE_CHANGES, w->changes, bytes);
	put_unaligned_le32(0, w->changes + bytes);
	if (w->changes[w->count / 8] >> w->count % 8)
		return false;
	w->change_count = 0;
	for (i = 0; i < bytes; i += 4)
		w->change_count +=
			zd_count_bits(get_unaligned_le32(w->changes + i));
	zd_huffman_take(reader, ZD_CODE_WORDS4 + w->width / 8, w->changed,
			w->change_count);
	pad_array(w->changed + w->change_count);
	return true;
}

static bool decode_words(struct zd_huffman_reader *reader,
			 const struct zd_block *block)
{
	struct zd_token_counts counts;
	struct zd_fast_memory m;
	struct zd_fast_words *w = &m.words;
	u32 layout = block->coded[0];
	const u8 *middles_end;

	if (layout >> ZD_LAYOUT_BITS)
		return false;
	zd_fast_memory_alloc(&m, block->scratch, block->len);
	w->width = layout % 2 ? 8 : 4;
	w->stride = layout / 2 + 1;
	w->count = zd_word_count(block->len, w->width);
	w->middles = block->coded + 1;
	zd_preload_codes(BIT(ZD_CODE_CHANGES) |
			 BIT(ZD_CODE_WORDS4 + w->width / 8) |
			 BIT(ZD_CODE_LOW_DIGITS) | BIT(ZD_CODE_TOP_DIGITS) |
			 BIT(zd_reach_code(ZD_CODE_DISTANCES, block->len)));
	zd_preload(zd_fast_masks, sizeof(zd_fast_masks));
	memset(block->plain, 0, w->count * w->width);
	if (!take_tokens(reader, w))
		return false;
	counts = ZD_DISPATCH(block->vector, expand_tokens, w, m.list);

	w->low_count = counts.with_digits - counts.without_low;
	zd_huffman_take(reader, ZD_CODE_LOW_DIGITS, w->lows, w->low_count);
	zd_huffman_take(reader, ZD_CODE_TOP_DIGITS, w->tops, counts.with_top);
	/* A word reads the next digit of both arrays, wanted or not. */
	w->lows[w->low_count] = 0;
	w->tops[counts.with_top] = 0;
	middles_end = ZD_DISPATCH(block->vector, place_digits, w, block->plain,
				  m.list, counts.with_digits);
	reader->raw = 8 * (middles_end - block->coded);

	/*
	 * The distances must outlast the text's arrays, so they go where the changed
	 * tokens and the low digits were. Before them is the first distance, 1.
	 */
	w->distances = (u16 *)w->changed + 1;
	w->distances[-1] = 0;
	zd_huffman_take_numbers(reader,
				zd_reach_code(ZD_CODE_DISTANCES, block->len),
				w->distances, counts.references, w->symbols);
	pad_array(w->distances + counts.references);

	m.text.len = counts.text * w->width;
	if (m.text.len > zd_max_fast_text(block->len) ||
	    (m.text.len && !zd_sequences_take(reader, &m.text)))
		return false;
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

	zd_sequences_alloc(&sequences, &arena, block->len);
	return zd_sequences_take(reader, &sequences);
}

int zd_fast_decode(const struct zd_block *block, enum zd_method method)
{
	struct zd_huffman_reader reader;
	bool sound;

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
