/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The model of method 13: a page as a series of "steps", each of which makes one
 * word, a run of words or a piece of text. It is the word model (model/words.h),
 * but a word is whole before the next is read. So a step's contexts can include
 * how the word that it follows was made, and text is matched in place.
 *
 * Positions, strides and distances count bytes here, as widths differ from page
 * to page. With the stride s and the distance d, "above" is the word at pos - s
 * and "followed" the one at pos - d.
 */
#ifndef ZD_STEPS_H
#define ZD_STEPS_H

#include "blender.h"

enum zd_step_kind {
	ZD_STEP_ZERO,
	ZD_STEP_ABOVE,
	ZD_STEP_LINEAR, /* twice above, less the word above that */
	ZD_STEP_FOLLOW,
	ZD_STEP_SHIFTED, /* followed, plus the shift */
	ZD_STEP_MOVED, /* followed, plus the distance: it points into its object */
	ZD_STEP_RUN, /* many words of one of the first four kinds */
	ZD_STEP_TEXT,
	ZD_STEP_REPEAT, /* followed, after a reference that sets the distance */
	ZD_STEP_DIGITS, /* plus a zd_word_base; ZD_BASE_NOVEL has a reference */
	ZD_STEP_OLD_MASK =
		ZD_STEP_DIGITS + ZD_WORD_BASES, /* plus another base */
};

/* The kinds below this need nothing more. */
#define ZD_EXACT_STEPS ZD_STEP_RUN

static_assert(ZD_RUN_STEPS == ZD_STEP_SHIFTED);

#define ZD_MIN_RUN 6

/**
 * struct zd_step - one step, apart from any text
 * @kind: an enum zd_step_kind
 * @repeated: the kind of a run's words
 * @count: their number
 * @distance: the distance after the step
 * @digits: a word's difference from its base, as signed bytes
 * @mask: a bit for each of those that is coded
 */
struct zd_step {
	u32 kind;
	u32 repeated;
	u32 count;
	u32 distance;
	u64 digits;
	u32 mask;
};

/**
 * struct zd_mark - how a word was made
 * @kind: the kind of its step, or of its run's words
 * @mask: that of its digits; a word without any inherits it
 */
struct zd_mark {
	u8 kind;
	u8 mask;
};

/* Each 4 bytes have a mark, also as far as the longest stride before the block. */
#define ZD_MARKS_BEFORE (2 * ZD_MAX_STRIDE)

/**
 * struct zd_stepper - a position in a pack, and all that has led to it
 * @blender: the counts and the stream
 * @plain: the block
 * @marks: one for each 4 bytes; zeros where no word of a step has started
 * @ones: a word with all bits set
 * @shift: what the last word with digits differed by from the one it followed
 * @pos: the next word
 * @end: the page's end, rounded up to a multiple of 8
 * @width: bytes in a word
 * @stride: bytes in a record
 * @columns: the key of the first column; the others have the next rows
 * @column: the index of the next word's column
 * @column_end: the index after the last column's
 * @distance: a multiple of @width, and at most @pos + 8
 * @older: the distance before it, of which the same holds
 * @kind: that of the last step
 * @offsets: the last offsets of the text's matches
 */
struct zd_stepper {
	struct zd_blender blender;
	u8 *plain;
	struct zd_mark *marks;
	u64 ones;
	u64 shift;
	long pos;
	long end;
	long width;
	long stride;
	struct zd_blend_key columns;
	size_t column;
	size_t column_end;
	long distance;
	long older;
	size_t kind;
	struct zd_recent_offsets offsets;
};

static __always_inline void zd_find_column(struct zd_stepper *s)
{
	s->column = s->columns.index +
		    ((u32)s->pos % (u32)s->stride >> (2 + s->width / 8));
}

/* A decoder tests this before the input's padding is used up, and then stops. */
static __always_inline bool zd_steps_overrun(const struct zd_stepper *s,
					     bool decoding)
{
	return decoding && zd_rans_overrun(&s->blender.rans);
}

/* The word that lies @back bytes before the next one. Those before the block are 0. */
static __always_inline u64 zd_word_back(const struct zd_stepper *s, long back)
{
	if (unlikely(back > s->pos))
		return 0;
	return get_unaligned_le64(s->plain + s->pos - back) & s->ones;
}

static __always_inline struct zd_mark *zd_mark_back(const struct zd_stepper *s,
						    long back)
{
	return (void *)s->marks + ((s->pos - back) >> 1);
}

static_assert(sizeof(struct zd_mark) == 2);

/* How far back the word is that a @kind below %ZD_EXACT_STEPS goes by. */
static __always_inline long zd_exact_source(const struct zd_stepper *s,
					    u32 kind)
{
	return zd_pick(kind >= ZD_STEP_FOLLOW, s->distance, s->stride);
}

/* What such a @kind makes of the next word. @back is its source. */
static __always_inline u64 zd_exact_word(const struct zd_stepper *s, u32 kind,
					 long back)
{
	const u32 copies = BIT(ZD_STEP_ZERO) | BIT(ZD_STEP_ABOVE) |
			   BIT(ZD_STEP_FOLLOW);
	u64 word = zd_word_back(s, back);

	/* The common kinds are hard to predict, so they take no branch. */
	if (likely(copies >> kind & 1))
		return zd_only_if(kind, word);
	word += zd_only_if(kind == ZD_STEP_LINEAR,
			   word - zd_word_back(s, 2 * back)) +
		zd_only_if(kind == ZD_STEP_SHIFTED, s->shift) +
		zd_only_if(kind == ZD_STEP_MOVED, back);
	return word & s->ones;
}

/* The base of a @kind from %ZD_STEP_DIGITS on. */
static __always_inline enum zd_word_base zd_step_base(u32 kind)
{
	return (kind - ZD_STEP_DIGITS) % ZD_WORD_BASES;
}

/* Whether a @kind from %ZD_STEP_REPEAT on starts with a reference. */
static __always_inline bool zd_step_refers(u32 kind)
{
	return zd_step_base(kind) == ZD_BASE_NOVEL;
}

/*
 * How far back a @base is, at this @distance. A word whose base is zero still takes its
 * old mask from there.
 */
static __always_inline long zd_base_source(const struct zd_stepper *s,
					   enum zd_word_base base,
					   long distance)
{
	return zd_pick(base >= ZD_BASE_FOLLOW, distance, s->stride);
}

/* Digits of a 4-byte word are cut to that length. */
static __always_inline u64 zd_step_digits(const struct zd_stepper *s,
					  u64 difference)
{
	return zd_digits_of(difference, 8) & s->ones;
}

static __always_inline u32 zd_digit_mask(u64 digits)
{
	return zd_gather_flags(zd_flag_nonzero(digits));
}

/* The likeliest mask for digits whose base is so far @back. */
static __always_inline u32 zd_old_mask(const struct zd_stepper *s, long back)
{
	return zd_mark_back(s, back)->mask & (BIT(s->width) - 1);
}

/* Whether @len bytes, at most a page, are about as evenly spread as random ones. */
bool zd_is_noise(const u8 *bytes, u32 len);

/**
 * zd_encode_step() - encode a step, and move past it
 * @stepper: the position
 * @step: the step; if it is text, zd_mix_text() must follow
 * @vector: vector code may be used
 */
void zd_encode_step(struct zd_stepper *stepper, struct zd_step *step,
		    bool vector);

/**
 * zd_decode_steps() - decode steps, up to the kind of a text at most
 * @stepper: the position
 * @stop: no step starts here or later; at most the page's end
 * @vector: vector code may be used
 *
 * Return: false for a bad stream.
 */
bool zd_decode_steps(struct zd_stepper *stepper, long stop, bool vector);

/**
 * zd_mix_text() - encode or decode a piece of text, and move past it
 * @stepper: the position
 * @text: the parse to encode, from that position on; NULL to decode. Zeros must
 *	fill the rest of its last word.
 * @vector: vector code may be used
 *
 * Return: false for a bad stream.
 */
bool zd_mix_text(struct zd_stepper *stepper, const struct zd_matches *text,
		 bool vector);

#endif /* ZD_STEPS_H */
