// SPDX-License-Identifier: GPL-2.0-only
/* The two models of methods 3 to 6, 9 and 10, from Documentation/format/zdense.rst. */
#include "models.h"

struct matches matches_start(uint8_t *out, size_t len)
{
	return (struct matches){ out, len, .last = 8, .older = 1 };
}

uint8_t matches_back(const struct matches *matches, size_t distance)
{
	return distance > matches->made ?
		       0 :
		       matches->out[matches->made - distance];
}

void matches_literal(struct matches *matches, uint8_t byte)
{
	must(matches->made < matches->len);
	matches->out[matches->made++] = byte;
}

size_t matches_offset(const struct matches *matches, unsigned int kind,
		      size_t new_offset)
{
	size_t offset = kind == 0 ? matches->last :
			kind == 1 ? matches->older :
				    new_offset;

	form("offset kind", kind + 3 * (offset > matches->made));
	must(offset >= 1 && offset <= matches->made + 8);
	return offset;
}

/* Return: the match's length. */
size_t matches_copy(struct matches *matches, unsigned int kind, size_t offset,
		    size_t extra)
{
	size_t length = (kind == 2 ? 4 : 3) + extra, i;

	must(length <= matches->len - matches->made);
	for (i = 0; i < length; i++)
		matches_literal(matches, matches_back(matches, offset));
	if (offset != matches->last) {
		matches->older = matches->last;
		matches->last = offset;
	}
	return length;
}

struct words *words_start(unsigned int layout, size_t start, size_t end)
{
	static uint8_t text[MAX_BLOCK];
	static struct words words;
	long i;

	words.width = form("word width", layout % 2 ? 8 : 4);
	words.stride = layout / 2 + 1;
	words.first = start / words.width;
	words.count = (end + 7) / 8 * 8 / words.width;
	words.text = text;
	memset(words.at + words.first, 0,
	       (words.count - words.first) * sizeof(*words.at));
	if (!start)
		words_forget();
	for (i = 0; i < words.stride; i++)
		words.column_masks[i] = 1;
	return &words;
}

unsigned int words_kind(const struct words *words, long i)
{
	return i < words->first ? 0 : words->at[i].kind;
}

size_t words_text_len(const struct words *words)
{
	size_t len = 0;
	long i;

	for (i = words->first; i < words->count; i++)
		len += words->at[i].kind == 3 ? words->width : 0;
	return len;
}

/* The block so far, and for each width its novel words and its distance. */
static const uint8_t *made;
static long width, novel_words[2][MAX_BLOCK / 4];
static size_t novel_counts[2];
static long distances[2];
static bool in_pack;

void words_forget(void)
{
	memset(novel_counts, 0, sizeof(novel_counts));
	distances[0] = 1;
	distances[1] = 1;
}

static uint64_t w(long i)
{
	return i < 0 ? 0 : load_le(made + i * width, width);
}

static uint64_t base_of(unsigned int kind, long i, long s, long d, long j)
{
	switch (kind) {
	case 1:
	case 9:
	case 13:
		return w(i - s);
	case 2:
		return 2 * w(i - s) - w(i - 2 * s);
	case 5:
		return w(i - s) + w(j) - w(j - s);
	case 6:
		return w(i - d) +
		       (in_pack ? d * width : w(i - 1) - w(i - d - 1));
	case 4:
	case 7:
	case 10:
	case 11:
	case 14:
	case 15:
		return w(i - d);
	default:
		return 0;
	}
}

void words_make(const struct words *words, const struct block *block)
{
	long *novel = novel_words[words->width / 8];
	const uint8_t *text = words->text;
	size_t novel_count = novel_counts[words->width / 8];
	long d = distances[words->width / 8], j = -1, i;

	in_pack = block->method == 12;
	made = block->out;
	width = words->width;
	for (i = words->first; i < words->count; i++) {
		const struct word *word = &words->at[i];
		uint64_t value;

		form("word kind", 16 * words->width + word->kind);
		if (has_reference(word)) {
			must(word->reference < novel_count);
			d = i - novel[novel_count - 1 - word->reference];
		}
		value = base_of(word->kind, i, words->stride, d, j) +
			word->difference;
		if (word->kind == 3) {
			value = load_le(text, words->width);
			text += words->width;
		}
		store_le(block->out + i * words->width, words->width, value);
		if (word->kind >= 4)
			j = i;
		if (word->kind >= 7)
			novel[novel_count++] = i;
	}
	novel_counts[words->width / 8] = novel_count;
	distances[words->width / 8] = d;
}
