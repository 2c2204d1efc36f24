/* SPDX-License-Identifier: GPL-2.0-only */
/* The two models of methods 3 to 6, 9 and 10, from Documentation/format/zdense.rst. */
#ifndef REFERENCE_MODELS_H
#define REFERENCE_MODELS_H

#include "method.h"

struct matches {
	uint8_t *out;
	size_t len;
	size_t made;
	size_t last;
	size_t older;
};

struct matches matches_start(uint8_t *out, size_t len);
uint8_t matches_back(const struct matches *matches, size_t distance);
void matches_literal(struct matches *matches, uint8_t byte);
size_t matches_offset(const struct matches *matches, unsigned int kind,
		      size_t new_offset);
size_t matches_copy(struct matches *matches, unsigned int kind, size_t offset,
		    size_t extra);

struct word {
	unsigned int kind;
	unsigned int mask;
	size_t reference;
	uint64_t difference;
};

/* A coding fills in the words from @first up to @count, and words_make() makes them. */
struct words {
	long width;
	long stride;
	long first;
	long count;
	struct word at[MAX_BLOCK / 4];
	unsigned int column_masks[64];
	uint8_t *text;
};

struct words *words_start(unsigned int layout, size_t start, size_t end);
unsigned int words_kind(const struct words *words, long i);
void words_forget(void);
size_t words_text_len(const struct words *words);
void words_make(const struct words *words, const struct block *block);

static inline bool has_reference(const struct word *word)
{
	return word->kind == 7 || word->kind == 11 || word->kind == 15;
}

static inline bool has_new_mask(const struct word *word)
{
	return word->kind >= 8 && word->kind <= 11;
}

static inline void add_digit(struct word *word, unsigned int p, uint8_t digit)
{
	word->difference += (uint64_t)(int8_t)digit << 8 * p;
}

#endif /* REFERENCE_MODELS_H */
