// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each type of symbol has an array of its own, whose contexts come from the
 * arrays before it. So no loop branches on what it has just decoded.
 */
#include "numbers.h"
#include "rans_kinds.h"
#include "rans_words.h"
#include "table_choice.h"

void zd_word_arrays_alloc(struct zd_word_arrays *arrays, struct zd_arena *arena,
			  u32 len)
{
	u32 most = zd_word_count(len, 4);
	size_t used;

	arrays->reference_symbols =
		zd_arena_alloc(arena, most + ZD_NUMBER_SLACK);
	arrays->reference_contexts = zd_arena_alloc(arena, most + 1);
	arrays->mask_contexts = zd_arena_alloc(arena, most + 1);

	used = arena->used;
	arrays->kinds_memory = zd_arena_temp(
		arena, ZD_KIND_CDFS_SIZE + zd_kinds_memory_size(most));
	arrays->digits = zd_arena_alloc(arena, 4 * most + 8);
	arrays->own = zd_arena_alloc(arena, sizeof(*arrays->own));
	arrays->word_masks = zd_arena_alloc(arena, most);
	arrays->digit_contexts = zd_arena_alloc(arena, 4 * most + 8);
	arrays->digit_words = zd_arena_alloc(arena, sizeof(u16) * (most + 1));
	arena->used = used;
}

/*
 * From the kinds, list the contexts of the references and of the new masks, and
 * the words that have digits. Return: the number of references.
 */
static u32 list_contexts(const struct zd_words *w,
			 struct zd_word_arrays *arrays)
{
#define TAKES(kind)                                                            \
	{ (kind) == ZD_WORD_REPEAT || (kind) % ZD_WORD_BASES == ZD_BASE_NOVEL, \
	  (kind) / 4 == ZD_WORD_DIGITS / 4,                                    \
	  sizeof(u16) * ((kind) / ZD_WORD_DIGITS) }
	static const struct {
		size_t references, masks, digit_word_bytes;
	} __aligned(4 * sizeof(size_t)) takes[ZD_WORD_KINDS] = { ZD_16_FROM(
		TAKES, 0) };
	u8 *reference_contexts = arrays->reference_contexts;
	u8 *mask_contexts = arrays->mask_contexts;
	u16 *digit_words = arrays->digit_words, *referrers = w->referrers;
	size_t references = 0, count = w->novel_count, i;
	const u16 *novel_pos = (const u16 *)w->novel_pos;
	const u8 *kinds = w->kinds;

	for (i = 0; i < count; i++) {
		size_t pos = novel_pos[i], kind = kinds[pos];
		u32 context = kinds[pos - 1] * ZD_WORD_KINDS + kind;

		referrers[references] = i;
		reference_contexts[references] = context;
		references += takes[kind].references;
		*mask_contexts = context;
		mask_contexts += takes[kind].masks;
		*digit_words = pos;
		digit_words =
			(void *)digit_words + takes[kind].digit_word_bytes;
	}
	arrays->mask_count = mask_contexts - arrays->mask_contexts;
	arrays->digit_word_count = digit_words - arrays->digit_words;
	return references;
}

/*
 * contexts_of[] has the contexts of all the digits of a mask, without the kind,
 * from its lowest byte up. For the mask 0x05 they are ZD_FIRST_DIGIT + 0 and
 * ZD_LAST_DIGIT + 2.
 */
#define CONTEXT(mask, place)                                               \
	((mask) >> (place) & 1 ?                                           \
		 (u64)((place) + ZD_FIRST_DIGIT * !((mask) % BIT(place)) + \
		       ZD_LAST_DIGIT * ((mask) >> (place) == 1))           \
			 << 8 * __builtin_popcount((mask) % BIT(place)) :  \
		 0)
#define CONTEXTS(m)                                                      \
	(CONTEXT(m, 0) + CONTEXT(m, 1) + CONTEXT(m, 2) + CONTEXT(m, 3) + \
	 CONTEXT(m, 4) + CONTEXT(m, 5) + CONTEXT(m, 6) + CONTEXT(m, 7))

static const u64 contexts_of[256] = { ZD_EVERY_BYTE(CONTEXTS) };
static const u8 digits_in[256] = { ZD_EVERY_BYTE(__builtin_popcount) };

static void list_digits(const struct zd_words *w, struct zd_word_arrays *arrays)
{
	const size_t stride = w->stride, count = arrays->digit_word_count;
	const u64 reciprocal = zd_stride_reciprocal(stride);
	u8 *contexts = arrays->digit_contexts, *word_masks = arrays->word_masks;
	const u8 *masks = w->masks, *kinds = w->kinds;
	const u16 *positions = arrays->digit_words;
	u8 column_mask[ZD_MAX_STRIDE];
	size_t i;

	memset(column_mask, ZD_FIRST_MASK, sizeof(column_mask));
	for (i = 0; i < count; i++) {
		size_t pos = positions[i],
		       kind = kinds[pos] - (size_t)ZD_WORD_DIGITS;
		u8 *old = column_mask + zd_word_column(pos, stride, reciprocal);
		size_t mask = zd_pick(kind < ZD_WORD_OLD_MASK, *masks, *old);

		masks += kind < ZD_WORD_OLD_MASK;
		*old = mask;
		word_masks[i] = mask;
		put_unaligned_le64(
			contexts_of[mask] +
				kind * ZD_EACH_BYTE(1 << ZD_DIGIT_KIND_SHIFT),
			contexts);
		contexts += digits_in[mask];
	}
	arrays->digit_count = contexts - arrays->digit_contexts;
}

/* Where the next digit is among the words. A first digit moves on to the next. */
static __always_inline size_t digit_position(const u16 *positions,
					     size_t *firsts, size_t context,
					     size_t width)
{
	*firsts += context & ZD_FIRST_DIGIT;
	return positions[*firsts / ZD_FIRST_DIGIT - 1] * width +
	       (context & ZD_DIGIT_PLACE);
}

static noinline void
gather_digits(const u8 *words, const struct zd_word_arrays *arrays, u32 width)
{
	const struct zd_word_arrays a = *arrays;
	size_t firsts = 0, i;

	for (i = 0; i < a.digit_count; i++)
		a.digits[i] = words[digit_position(a.digit_words, &firsts,
						   a.digit_contexts[i], width)];
}

static __always_inline void
scatter_width(u8 *plain, const struct zd_word_arrays a, u32 width)
{
	size_t firsts = 0, i;

	for (i = 0; i < a.digit_count; i++)
		plain[digit_position(a.digit_words, &firsts,
				     a.digit_contexts[i], width)] = a.digits[i];
	for (i = 0; i < a.digit_word_count; i++)
		zd_set_word(plain, a.digit_words[i], width,
			    zd_difference_of(
				    zd_word(plain, a.digit_words[i], width)));
}

/* Put each word's difference in its place. */
static noinline void
scatter_digits(u8 *plain, const struct zd_word_arrays *arrays, u32 width)
{
	if (width == 8)
		scatter_width(plain, *arrays, 8);
	else
		scatter_width(plain, *arrays, 4);
}

void zd_words_split(const struct zd_words *words, struct zd_word_arrays *arrays,
		    bool vector)
{
	list_contexts(words, arrays);
	list_digits(words, arrays);
	ZD_DISPATCH(vector, gather_digits, words->digits, arrays, words->width);
}

void zd_words_put(struct zd_x4_encoder *rans, const struct zd_words *words,
		  struct zd_word_arrays *arrays, struct zd_own_choice *own,
		  bool vector)
{
	struct zd_slots *spans = arrays->kinds_memory + ZD_KIND_CDFS_SIZE;
	u32 is_64 = words->width / 8;
	struct zd_byte_map map;

	zd_words_split(words, arrays, vector);
	map = zd_pool_map(ZD_DIGIT_MAPS + is_64);
	zd_put_bytes(rans, &map, arrays->digit_contexts, arrays->digits,
		     arrays->digit_count);
	map = zd_pool_map(ZD_MASK_MAPS + is_64);
	zd_put_bytes(rans, &map, arrays->mask_contexts, words->masks,
		     arrays->mask_count);

	if (zd_own_table_pays(
		    arrays->own, ZD_NUMBER_SYMBOLS, ZD_REFERENCE_MAPS + is_64,
		    arrays->reference_contexts, arrays->reference_symbols,
		    words->reference_count))
		own->flags |= ZD_OWN_REFERENCES;
	map = own->flags & ZD_OWN_REFERENCES ?
		      zd_own_map(arrays->own) :
		      zd_pool_map(ZD_REFERENCE_MAPS + is_64);
	zd_put_bytes(rans, &map, arrays->reference_contexts,
		     arrays->reference_symbols, words->reference_count);
	if (own->flags & ZD_OWN_REFERENCES)
		zd_put_own_table(rans, arrays->own, ZD_NUMBER_SYMBOLS);

	zd_start_kinds(arrays->kinds_memory, words->width);
	zd_list_kinds(words, arrays->kinds_memory, spans, vector);
	zd_put_kinds(rans, spans, words->count);
}

/* A mask must not be 0, nor have a bit beyond the word's bytes. */
static bool masks_fit(const u8 *masks, u32 count, u32 width)
{
	u32 highest = 0, i;

	for (i = 0; i < count; i++)
		highest = max(highest, masks[i] - 1U);
	return highest < BIT(width) - 1;
}

bool zd_novel_words_take(struct zd_x4_decoder *rans, struct zd_words *words,
			 struct zd_word_arrays *arrays,
			 const struct zd_word_maps *maps, bool vector)
{
	zd_words_list(words, vector);
	words->reference_count = list_contexts(words, arrays);
	if (!zd_take_bytes(rans, &maps->references, arrays->reference_contexts,
			   arrays->reference_symbols, words->reference_count) ||
	    !zd_take_bytes(rans, &maps->masks, arrays->mask_contexts,
			   words->masks, arrays->mask_count) ||
	    !masks_fit(words->masks, arrays->mask_count, words->width))
		return false;

	/* A word with an old mask loads the next new one too. */
	words->masks[arrays->mask_count] = 0;
	list_digits(words, arrays);
	if (!zd_take_bytes(rans, &maps->digits, arrays->digit_contexts,
			   arrays->digits, arrays->digit_count))
		return false;

	/* Vector code loads 8 digits for each word. */
	put_unaligned_le64(0, arrays->digits + arrays->digit_count);
	ZD_DISPATCH(vector, scatter_digits, words->digits, arrays,
		    words->width);
	return true;
}

bool zd_words_take(struct zd_x4_decoder *rans, struct zd_words *words,
		   struct zd_word_arrays *arrays, u32 own_flags, bool vector)
{
	u32 is_64 = words->width / 8;
	struct zd_word_maps maps = { zd_pool_map(ZD_REFERENCE_MAPS + is_64),
				     zd_pool_map(ZD_MASK_MAPS + is_64),
				     zd_pool_map(ZD_DIGIT_MAPS + is_64) };

	zd_start_kinds(arrays->kinds_memory, words->width);
	if (!zd_take_kinds(rans, words, arrays->kinds_memory,
			   arrays->kinds_memory + ZD_KIND_CDFS_SIZE, vector))
		return false;
	if (own_flags & ZD_OWN_REFERENCES) {
		if (!zd_take_own_table(rans, arrays->own, ZD_NUMBER_SYMBOLS))
			return false;
		maps.references = zd_own_map(arrays->own);
	}
	return zd_novel_words_take(rans, words, arrays, &maps, vector);
}
