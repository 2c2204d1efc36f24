// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each sort of symbol has an array of its own, whose contexts come from the
 * arrays before it. So no loop branches on what it has just decoded.
 */
#include "kinds_fixed.h"
#include "words_fixed.h"

/* A digit's context: its place, two flags, and its word's kind modulo 8. */
#define PLACE 7
#define FIRST 8
#define LAST 16
#define KIND_SHIFT 5

void zd_word_arrays_carve(struct zd_word_arrays *arrays, struct zd_arena *arena,
			  u32 len)
{
	u32 most = zd_word_count(len, 4);
	size_t used;

	arrays->back_symbols = zd_carve(arena, most);
	arrays->back_contexts = zd_carve(arena, most + 1);
	arrays->mask_contexts = zd_carve(arena, most + 1);

	used = arena->used;
	arrays->kinds_memory = zd_borrow(arena, zd_kinds_memory_size(most));
	arrays->digits = zd_carve(arena, 4 * most);
	arrays->digit_contexts = zd_carve(arena, 4 * most + 8);
	arrays->digit_words = zd_carve(arena, sizeof(u16) * (most + 1));
	arena->used = used;
}

/* Return: the number of references. */
static u32 list_heads(const struct zd_words w, struct zd_word_arrays *arrays)
{
	u8 *back_contexts = arrays->back_contexts;
	u8 *mask_contexts = arrays->mask_contexts;
	size_t backs = 0, masks = 0, i;

	for (i = 0; i < w.novel_count; i++) {
		const u8 *kind = w.kinds + w.at[i];
		u32 own = kind[0], context = kind[-1] * ZD_WORD_KINDS + own;

		w.referrers[backs] = i;
		back_contexts[backs] = context;
		backs += zd_word_has_reference(own);
		mask_contexts[masks] = context;
		masks += zd_word_has_new_mask(own);
	}
	arrays->mask_count = masks;
	return backs;
}

/* For half a mask: the places of its bits in four bytes, and their number. */
static const u32 places_in[16] = {
	0, 0,	  1,	 0x100,	  2,	 0x200,	  0x201,   0x20100,
	3, 0x300, 0x301, 0x30100, 0x302, 0x30200, 0x30201, 0x3020100,
};

static const u8 bits_in[16] = { 0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4 };

static void list_digits(const struct zd_words w, struct zd_word_arrays *arrays)
{
	const u32 reciprocal = zd_stride_reciprocal(w.stride);
	u8 *contexts = arrays->digit_contexts;
	u8 column_mask[ZD_MAX_STRIDE] = {};
	u16 *places = arrays->digit_words;
	const u8 *masks = w.masks;
	size_t i;

	for (i = 0; i < w.novel_count; i++) {
		u32 at = w.at[i], kind = w.kinds[at], mask, low, count;
		u8 *old =
			column_mask + zd_word_column(at, w.stride, reciprocal);
		bool is_new = zd_word_has_new_mask(kind);
		const u8 *from = is_new ? masks : old;

		OPTIMIZER_HIDE_VAR(from);
		*old = *from;
		mask = zd_only_if(kind != ZD_WORD_REPEAT, *old);
		masks += is_new;

		low = bits_in[mask % 16];
		count = low + bits_in[mask / 16];
		put_unaligned_le64(
			places_in[mask % 16] +
				((places_in[mask / 16] + ZD_EACH_BYTE(4))
				 << 8 * low) +
				ZD_EACH_BYTE(kind % 8 << KIND_SHIFT) + FIRST +
				((u64)LAST << 8 * ((count - 1) % 8)),
			contexts);
		contexts += count;
		*places = at;
		places += mask != 0;
	}
	arrays->digit_count = contexts - arrays->digit_contexts;
}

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

void zd_words_put(struct zd_wide_encoder *rans, const struct zd_words *words,
		  struct zd_word_arrays *arrays, bool vector)
{
	u32 wide = words->width / 8;

	list_heads(*words, arrays);
	list_digits(*words, arrays);
	gather_digits(*words, *arrays);
	zd_put_bytes(rans, ZD_DIGIT_MAPS + wide, arrays->digit_contexts,
		     arrays->digits, arrays->digit_count);
	zd_put_bytes(rans, ZD_MASK_MAPS + wide, arrays->mask_contexts,
		     words->masks, arrays->mask_count);
	zd_put_bytes(rans, ZD_BACK_MAPS + wide, arrays->back_contexts,
		     arrays->back_symbols, words->back_count);
	zd_put_kinds(rans, words, arrays->kinds_memory, vector);
}

static bool masks_fit(const u8 *masks, u32 count, u32 width)
{
	u32 all = 0, i;

	for (i = 0; width < 8 && i < count; i++)
		all |= masks[i];
	return !(all >> width);
}

bool zd_words_take(struct zd_wide_decoder *rans, struct zd_words *words,
		   struct zd_word_arrays *arrays, bool vector)
{
	u32 wide = words->width / 8;

	if (!zd_take_kinds(rans, words, arrays->kinds_memory, vector))
		return false;
	zd_words_list(words);
	words->back_count = list_heads(*words, arrays);
	if (!zd_take_bytes(rans, ZD_BACK_MAPS + wide, arrays->back_contexts,
			   arrays->back_symbols, words->back_count) ||
	    !zd_take_bytes(rans, ZD_MASK_MAPS + wide, arrays->mask_contexts,
			   words->masks, arrays->mask_count) ||
	    !masks_fit(words->masks, arrays->mask_count, words->width))
		return false;

	list_digits(*words, arrays);
	if (!zd_take_bytes(rans, ZD_DIGIT_MAPS + wide, arrays->digit_contexts,
			   arrays->digits, arrays->digit_count))
		return false;
	if (wide)
		scatter_digits(words->digits, *arrays, 8);
	else
		scatter_digits(words->digits, *arrays, 4);
	return true;
}
