// SPDX-License-Identifier: GPL-2.0-only
/* The encoder of both methods: words if the plan has any, sequences if in doubt. */
#include "../../options.h"
#include "../model/probes.h"
#include "fast_coder.h"
#include "fast_words_parse_template.h"

static noinline void parse_fast_words(struct zd_fast_words *words,
				      const u8 *plain, u16 *missed, u32 count,
				      struct zd_word_tables *tables)
{
	parse_fast_words_template(words, plain, missed, count, tables);
}

static noinline void list_changes(struct zd_fast_words *words, u16 *list)
{
	list_changes_template(words, list);
}

static long find_word(const void *memory, u64 word)
{
	const struct zd_fast_memory *m = memory;

	return *zd_same_word_entry(m->tables, word) - 1L;
}

/*
 * Whether the block repeats at a distance that is no whole number of words, or so
 * exactly that most of its cost is in the tokens.
 */
static bool looks_repetitive(const struct zd_fast_memory *m, const u8 *plain,
			     u32 missed)
{
	const struct zd_fast_words *w = &m->words;

	return 2 * (w->low_count + w->top_count + w->distance_count) <=
		       missed ||
	       zd_repeats_unaligned(plain, m->list, missed, w->width, find_word,
				    m);
}

static void parse_sequences(struct zd_sequences *s,
			    const struct zd_block *block)
{
	zd_sequences_parse(s, block->vector);
	zd_trace(block, "sequence tokens", s->tokens, s->count);
	zd_trace(block, "lengths", s->lengths, s->length_count);
	zd_trace(block, "offsets", s->offsets, s->offset_count);
	zd_trace_text(block, "literals", s->literals, s->literal_count);
}

static void start_payload(struct zd_huffman_writer *writer,
			  const struct zd_block *block, u8 *raw)
{
	writer->raw = (struct zd_bit_writer){ .next = raw };
	writer->limit = block->coded + block->len;
	writer->vector = block->vector;
	writer->count = 0;
}

static u32 end_payload(const struct zd_huffman_writer *writer,
		       const struct zd_block *block)
{
	u8 *end = zd_huffman_end(writer);

	return end ? end - block->coded : 0;
}

/*
 * Find the tokens, digits and text of @m's words. This is a function of its own to
 * keep the caller's frame small.
 *
 * Return: the number of words that the first pass missed.
 */
static noinline u32 parse_words(struct zd_fast_memory *m,
				const struct zd_block *block, u32 printable)
{
	struct zd_fast_words *w = &m->words;
	struct zd_prediction prediction = {
		.width = w->width,
		.stride = w->stride,
		.count = w->count,
		.printable = printable,
		.text_room = zd_max_fast_text(block->len),
		.kinds = w->tokens,
		.missed = m->list,
		.text = m->text.bytes,
	};

	zd_predict_words(&prediction, block->plain, block->vector);
	m->text.len = prediction.text_len;
	ZD_DISPATCH(block->vector, parse_fast_words, w, block->plain, m->list,
		    prediction.missed_count, m->tables);

	zd_trace_number(block, "bytes in a word", w->width);
	zd_trace_number(block, "stride", w->stride);
	zd_trace(block, "tokens", w->tokens, w->count);
	zd_trace(block, "distances", w->distances, w->distance_count);
	zd_trace_text(block, "text", m->text.bytes, m->text.len);
	return prediction.missed_count;
}

/*
 * *@doubtful is set if sequences might do much better.
 *
 * Return: the payload's length, or 0 if it would be no shorter than the block.
 */
static noinline u32 encode_words(const struct zd_block *block,
				 const struct zd_plan *plan, bool *doubtful)
{
	struct zd_huffman_writer writer;
	struct zd_fast_memory m;
	struct zd_fast_words *w = &m.words;
	u32 missed, len;

	zd_fast_memory_alloc(&m, block->scratch, block->len);
	w->width = plan->width;
	w->stride = plan->stride;
	w->count = zd_word_count(block->len, w->width);
	w->middles = block->coded + 1;
	missed = parse_words(&m, block, plan->printable);
	*doubtful = looks_repetitive(&m, block->plain, missed);
	ZD_DISPATCH(block->vector, list_changes, w, m.list);

	block->coded[0] = zd_plan_layout(plan);
	start_payload(&writer, block, w->middles);
	zd_huffman_put(&writer, ZD_CODE_CHANGES, w->changes,
		       DIV_ROUND_UP(w->count, 8));
	zd_huffman_put(&writer, ZD_CODE_WORDS4 + w->width / 8, w->changed,
		       w->change_count);
	zd_huffman_put(&writer, ZD_CODE_LOW_DIGITS, w->lows, w->low_count);
	zd_huffman_put(&writer, ZD_CODE_TOP_DIGITS, w->tops, w->top_count);
	zd_huffman_put_numbers(&writer,
			       zd_reach_code(ZD_CODE_DISTANCES, block->len),
			       w->distances, w->distance_count, w->symbols);
	if (m.text.len) {
		memset(m.text.bytes - 8, 0, 8);
		memset(m.text.bytes + m.text.len, 0, ZD_BLOCK_PAD);
		parse_sequences(&m.text, block);
		zd_sequences_put(&writer, &m.text);
	}
	len = end_payload(&writer, block);

	/* In doubt too if nothing was gained on the words that were not predicted. */
	*doubtful |= !len ||
		     len >= missed * w->width +
				     (m.text.len ? m.text.literal_count +
							   4 * m.text.count :
						   0);

	/* Or if much is left of long words: decimal fractions repeat only in their middle. */
	*doubtful |= w->width == 8 && len > block->len / 2;
	return len;
}

/*
 * Code the block anew, unless the payload that it has looks shorter, going by a
 * byte for each symbol.
 *
 * Return: whether it was coded anew.
 */
static noinline bool encode_sequences(struct zd_block *block)
{
	struct zd_sequences s = { .bytes = block->plain, .len = block->len };
	struct zd_arena arena = { .base = block->scratch };
	struct zd_huffman_writer writer;

	zd_sequences_alloc(&s, &arena, block->len);
	parse_sequences(&s, block);
	if (block->coded_len &&
	    block->coded_len <= s.literal_count + s.count + s.length_count +
					s.offset_count + 2 * ZD_STREAMS)
		return false;
	start_payload(&writer, block, block->coded);
	zd_sequences_put(&writer, &s);
	block->coded_len = end_payload(&writer, block);
	return true;
}

enum zd_method zd_fast_encode(struct zd_block *block,
			      const struct zd_plan *plan)
{
	bool doubtful = true;

	block->coded_len = plan->width ? encode_words(block, plan, &doubtful) :
					 0;
	if (doubtful && encode_sequences(block))
		return block->coded_len ? ZD_METHOD_FAST_SEQUENCES :
					  ZD_METHOD_STORED;
	return ZD_METHOD_FAST_WORDS;
}

size_t zd_fast_scratch_size(u32 block_size)
{
	struct zd_sequences sequences;
	struct zd_arena arena = {};
	struct zd_fast_memory memory;

	zd_sequences_alloc(&sequences, &arena, block_size);
	return max(arena.peak, zd_fast_memory_alloc(&memory, NULL, block_size));
}

size_t zd_fast_table_size(void)
{
	return sizeof(zd_huffman_tables) + sizeof(zd_code_layouts) +
	       sizeof(zd_fast_masks) + sizeof(zd_covering_mask) +
	       sizeof(zd_nibble_lists) + sizeof(zd_number_classes);
}
