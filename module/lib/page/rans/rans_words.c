// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each type of symbol has an array of its own, whose contexts come from the
 * arrays before it. So no loop branches on what it has just decoded.
 */
#include "rans_kinds.h"
#include "rans_words.h"

/*
 * A digit's context is a byte:
 *
 *	bits 7-5: its word's kind - ZD_WORD_DIGITS
 *	bit 4:    it is the word's last digit
 *	bit 3:    it is the word's first
 *	bits 2-0: its place, which is the byte of the word that it belongs to
 */
#define PLACE 7
#define FIRST 8
#define LAST 16
#define KIND_SHIFT 5

void zd_word_arrays_alloc(struct zd_word_arrays *arrays, struct zd_arena *arena,
			  u32 len)
{
	u32 most = zd_word_count(len, 4);
	size_t used;

	arrays->reference_symbols = zd_arena_alloc(arena, most);
	arrays->reference_contexts = zd_arena_alloc(arena, most + 1);
	arrays->mask_contexts = zd_arena_alloc(arena, most + 1);

	used = arena->used;
	arrays->kinds_memory = zd_arena_temp(arena, zd_kinds_memory_size(most));
	arrays->digits = zd_arena_alloc(arena, 4 * most);
	arrays->digit_contexts = zd_arena_alloc(arena, 4 * most + 8);
	arrays->digit_words = zd_arena_alloc(arena, sizeof(u16) * (most + 1));
	arena->used = used;
}

/*
 * From the kinds, list the contexts of the references and of the new masks, and
 * the words that have digits. Return: the number of references.
 */
static u32 list_contexts(const struct zd_words w, struct zd_word_arrays *arrays)
{
	u8 *reference_contexts = arrays->reference_contexts;
	u8 *mask_contexts = arrays->mask_contexts;
	u16 *digit_words = arrays->digit_words;
	size_t references = 0, i;

	for (i = 0; i < w.novel_count; i++) {
		long pos = w.novel_pos[i];
		u32 kind = w.kinds[pos];
		u32 context = w.kinds[pos - 1] * ZD_WORD_KINDS + kind;

		w.referrers[references] = i;
		reference_contexts[references] = context;
		references += zd_word_has_reference(kind);
		*mask_contexts = context;
		mask_contexts += zd_word_has_new_mask(kind);
		*digit_words = pos;
		digit_words += kind / ZD_WORD_DIGITS;
	}
	arrays->mask_count = mask_contexts - arrays->mask_contexts;
	arrays->digit_word_count = digit_words - arrays->digit_words;
	return references;
}

/*
 * contexts_of[] has the contexts of all the digits of a mask, without the kind,
 * from its lowest byte up. For the mask 0x05 they are FIRST + 0 and LAST + 2.
 */
#define CONTEXT(mask, place)                                              \
	((mask) >> (place) & 1 ?                                          \
		 (u64)((place) + FIRST * !((mask) % BIT(place)) +         \
		       LAST * ((mask) >> (place) == 1))                   \
			 << 8 * __builtin_popcount((mask) % BIT(place)) : \
		 0)
#define CONTEXTS(m)                                                      \
	(CONTEXT(m, 0) + CONTEXT(m, 1) + CONTEXT(m, 2) + CONTEXT(m, 3) + \
	 CONTEXT(m, 4) + CONTEXT(m, 5) + CONTEXT(m, 6) + CONTEXT(m, 7))

static const u64 contexts_of[256] = { ZD_EVERY_BYTE(CONTEXTS) };
static const u8 digits_in[256] = { ZD_EVERY_BYTE(__builtin_popcount) };

static void list_digits(const struct zd_words w, struct zd_word_arrays *arrays)
{
	const u32 reciprocal = zd_stride_reciprocal(w.stride);
	const u16 *pos = arrays->digit_words,
		  *end = pos + arrays->digit_word_count;
	u8 *contexts = arrays->digit_contexts, column_mask[ZD_MAX_STRIDE];
	const u8 *masks = w.masks;

	memset(column_mask, ZD_FIRST_MASK, sizeof(column_mask));
	for (; pos < end; pos++) {
		u8 *old = column_mask +
			  zd_word_column(*pos, w.stride, reciprocal);
		u32 kind = w.kinds[*pos] - ZD_WORD_DIGITS, mask;
		const u8 *from = kind < ZD_WORD_OLD_MASK ? masks : old;

		OPTIMIZER_HIDE_VAR(from);
		mask = *from;
		*old = mask;
		masks += kind < ZD_WORD_OLD_MASK;
		put_unaligned_le64(contexts_of[mask] +
					   kind * ZD_EACH_BYTE(1 << KIND_SHIFT),
				   contexts);
		contexts += digits_in[mask];
	}
	arrays->digit_count = contexts - arrays->digit_contexts;
}

/* Each context that has FIRST set moves on to the next word. */
static void gather_digits(const struct zd_words w,
			  const struct zd_word_arrays a)
{
	size_t firsts = 0, i;

	for (i = 0; i < a.digit_count; i++) {
		u32 context = a.digit_contexts[i];

		firsts += context / FIRST & 1;
		a.digits[i] = w.digits[a.digit_words[firsts - 1] * w.width +
				       (context & PLACE)];
	}
}

static __always_inline void
scatter_digits(u8 *plain, const struct zd_word_arrays a, u32 width)
{
	size_t firsts = 0, i;
	u64 sum = 0;

	for (i = 0; i < a.digit_count; i++) {
		u32 context = a.digit_contexts[i];
		u64 first = context / FIRST & 1;

		firsts += first;
		sum = (sum & (first - 1)) +
		      ((u64)(s8)a.digits[i] << 8 * (context & PLACE));
		zd_set_word(plain, a.digit_words[firsts - 1], width, sum);
	}
}

void zd_words_put(struct zd_x4_encoder *rans, const struct zd_words *words,
		  struct zd_word_arrays *arrays, bool vector)
{
	u32 is_64 = words->width / 8;

	list_contexts(*words, arrays);
	list_digits(*words, arrays);
	gather_digits(*words, *arrays);
	zd_put_bytes(rans, ZD_DIGIT_MAPS + is_64, arrays->digit_contexts,
		     arrays->digits, arrays->digit_count);
	zd_put_bytes(rans, ZD_MASK_MAPS + is_64, arrays->mask_contexts,
		     words->masks, arrays->mask_count);
	zd_put_bytes(rans, ZD_REFERENCE_MAPS + is_64,
		     arrays->reference_contexts, arrays->reference_symbols,
		     words->reference_count);
	zd_put_kinds(rans, words, arrays->kinds_memory, vector);
}

/* A mask must not be 0, nor have a bit beyond the word's bytes. */
static bool masks_fit(const u8 *masks, u32 count, u32 width)
{
	u32 highest = 0, i;

	for (i = 0; i < count; i++)
		highest = max(highest, masks[i] - 1U);
	return highest < BIT(width) - 1;
}

bool zd_words_take(struct zd_x4_decoder *rans, struct zd_words *words,
		   struct zd_word_arrays *arrays, bool vector)
{
	u32 is_64 = words->width / 8;

	if (!zd_take_kinds(rans, words, arrays->kinds_memory, vector))
		return false;
	zd_words_list(words);
	words->reference_count = list_contexts(*words, arrays);
	if (!zd_take_bytes(rans, ZD_REFERENCE_MAPS + is_64,
			   arrays->reference_contexts,
			   arrays->reference_symbols, words->reference_count) ||
	    !zd_take_bytes(rans, ZD_MASK_MAPS + is_64, arrays->mask_contexts,
			   words->masks, arrays->mask_count) ||
	    !masks_fit(words->masks, arrays->mask_count, words->width))
		return false;

	list_digits(*words, arrays);
	if (!zd_take_bytes(rans, ZD_DIGIT_MAPS + is_64, arrays->digit_contexts,
			   arrays->digits, arrays->digit_count))
		return false;
	if (is_64)
		scatter_digits(words->digits, *arrays, 8);
	else
		scatter_digits(words->digits, *arrays, 4);
	return true;
}
