/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The word model: a block as records of 32- or 64-bit little-endian words, each
 * given in terms of earlier ones. See Documentation/format/zdense.rst.
 *
 * Each word has a kind, which names a prediction. "Above" is the word one
 * record back. A word that no prediction equals is "novel". It either repeats
 * an earlier novel word, or is a base plus a difference, whose signed bytes are
 * its "digits". A mask tells which digits are not zero. With two words in a
 * record:
 *
 *	word            kind            also coded
 *	0x7f3a00001000  DIGITS, zero    mask 0x32, digits 10 3a 7f
 *	0               ZERO
 *	0x7f3a00001040  DIGITS, above   mask 0x01, digit 40
 *	0               ZERO
 *	0x7f3a00001080  LINEAR
 *
 * A "reference" names an earlier novel word by counting novel words back. Like
 * an LZ77 match, it sets a distance d, in words, which later words may use
 * again: w[i - d] is then the "followed" word of w[i]. With a stride of s words,
 * the kinds that are not novel stand for:
 *
 *	ZERO         0
 *	ABOVE        w[i - s]
 *	LINEAR       w[i - s] + (w[i - s] - w[i - 2s])
 *	TEXT         the next bytes of the text, which is coded apart
 *	FOLLOW       w[i - d]
 *	ABOVE_STEP   w[i - s] + (w[j] - w[j - s])
 *	FOLLOW_STEP  w[i - 1] + (w[i - d] - w[i - d - 1])
 *
 * Here j is the latest word whose kind is none of the first four. So ABOVE_STEP
 * suits a record in which several pointers have moved by the same amount, and
 * FOLLOW_STEP a copy of earlier words with a constant added to each. Words
 * before the block are 0.
 *
 * A pack has whole objects to follow, and the pointers in a copy of one often point
 * into that copy. So there FOLLOW_STEP stands for w[i - d] plus d words, in bytes.
 */
#ifndef ZD_WORDS_H
#define ZD_WORDS_H

#include "../../common/bits.h"

#define ZD_MAX_STRIDE 64

enum zd_word_kind {
	ZD_WORD_ZERO,
	ZD_WORD_ABOVE,
	ZD_WORD_LINEAR,
	ZD_WORD_TEXT,
	ZD_WORD_FOLLOW,
	ZD_WORD_ABOVE_STEP,
	ZD_WORD_FOLLOW_STEP,
	/* The rest are novel: later words can refer to them explicitly. */
	ZD_WORD_REPEAT, /* an earlier novel word */
	ZD_WORD_DIGITS, /* plus a zd_word_base, and perhaps ZD_WORD_OLD_MASK */
	ZD_WORD_KINDS = 16
};

/* What the digits are added to. */
enum zd_word_base {
	ZD_BASE_ZERO,
	ZD_BASE_ABOVE,
	ZD_BASE_FOLLOW,
	ZD_BASE_NOVEL,
	ZD_WORD_BASES
};

/* The digits are in the same places as the last ones in this column. */
#define ZD_WORD_OLD_MASK 4

/* A column's mask before its first digits. The parser makes no mask 0. */
#define ZD_FIRST_MASK 1

/**
 * struct zd_words - a block in the terms of the word model
 * @width: bytes in a word, 4 or 8
 * @stride: words in a record, from 1 to %ZD_MAX_STRIDE
 * @first: the first word to code, a multiple of 512; those before it are the
 *	earlier pages of a pack. Positions count from the block's start all the same.
 * @count: where they end, once padded with zeros to a multiple of 8 bytes
 * @earlier_novel: entries before @novel_pos, for the novel words of earlier pages
 * @novel_count: entries in @novel_pos
 * @reference_count: entries in @references
 * @text_len: bytes in @text
 * @distance: in a pack, that before the first word; becomes that after the last
 * @in_pack: the words are a page of a pack
 * @repetitive: from the parser: the words seem to hold copies that they cannot follow
 * @kinds: a kind for each word, after %ZD_MAX_STRIDE zeros, and with room for
 *	as many more
 * @novel_pos: the position of each novel word, after an entry of -1; with room
 *	for 16 more
 * @references: for each word with a reference, how many novel words lie between
 *	it and the one that it names; with room for 16 more
 * @sources: for the decoder, room for an entry for each word from @first on, and
 *	16 more; may be @novel_pos if no page follows
 * @referrers: for the decoder, the index in @novel_pos of each such word
 * @masks: for each word with a new mask, a bit for each digit that is coded
 * @digits: at the position of each word with digits, its difference from its
 *	base. The encoder has it as signed bytes. The decoder has it as a
 *	number, in the block itself, and zeros at all other positions.
 * @text: the text words, joined, with room to pad them like a block
 */
struct zd_words {
	u32 width;
	u32 stride;
	u32 first;
	u32 count;
	u32 earlier_novel;
	u32 novel_count;
	u32 reference_count;
	u32 text_len;
	u32 distance;
	bool in_pack;
	bool repetitive;
	u8 *kinds;
	s16 *novel_pos;
	u16 *references;
	u16 *sources;
	u16 *referrers;
	u8 *masks;
	u8 *digits;
	u8 *text;
};

static inline u32 zd_word_count(u32 len, u32 width)
{
	return ALIGN(len, 8) / width;
}

static __always_inline bool zd_word_has_reference(u32 kind)
{
	return (BIT(ZD_WORD_REPEAT) | BIT(ZD_WORD_DIGITS + ZD_BASE_NOVEL) |
		BIT(ZD_WORD_DIGITS + ZD_BASE_NOVEL + ZD_WORD_OLD_MASK)) >>
		       kind &
	       1;
}

static __always_inline bool zd_word_has_new_mask(u32 kind)
{
	return kind - ZD_WORD_DIGITS < ZD_WORD_OLD_MASK;
}

/* The word at @i, which may be -1 or -2: those lie in the block's padding. */
static __always_inline u64 zd_word(const u8 *plain, long i, u32 width)
{
	return width == 8 ? get_unaligned_le64(plain + 8 * i) :
			    get_unaligned_le32(plain + 4 * i);
}

/* The word at any @i. A negative one becomes -1, which reads the padding. */
static __always_inline u64 zd_word_or_zero(const u8 *plain, long i, u32 width)
{
	/*@ split i < 0; */
	return zd_word(plain, i | i >> (8 * sizeof(i) - 1), width);
}

static __always_inline void zd_set_word(u8 *plain, long i, u32 width, u64 word)
{
	if (width == 8)
		put_unaligned_le64(word, plain + 8 * i);
	else
		put_unaligned_le32(word, plain + 4 * i);
}

static __always_inline u64 zd_word_wrap(u64 value, u32 width)
{
	return width == 8 ? value : value & U32_MAX;
}

/*
 * Digits run from -128 to 127, which keeps a small negative difference as short
 * as a positive one: -2 is the one digit fe, and 0x1f0 is 2 * 256 - 16, or 02
 * f0.
 */
static __always_inline u64 zd_digits_of(u64 difference, u32 width)
{
	return zd_word_wrap(
		(difference + ZD_EACH_BYTE(0x80)) ^ ZD_EACH_BYTE(0x80), width);
}

static __always_inline u64 zd_difference_of(u64 digits)
{
	return (digits ^ ZD_EACH_BYTE(0x80)) - ZD_EACH_BYTE(0x80);
}

/* zd_word_column() divides by multiplying; exact for positions below 2^14. */
static inline u32 zd_stride_reciprocal(u32 stride)
{
	return DIV_ROUND_UP(1U << 20, stride);
}

static __always_inline size_t zd_word_column(size_t pos, size_t stride,
					     u64 reciprocal)
{
	return pos - stride * (size_t)(pos * reciprocal >> 20);
}

/**
 * struct zd_word_index - the parser's hash tables of novel words
 * @entries: zd_word_index_size() bytes, all zero at the start of a block
 * @bits: the size of a hash: for a page or for a pack, as below
 */
struct zd_word_index {
	u16 *entries;
	u32 bits;
};

#define ZD_PAGE_INDEX_BITS 10
#define ZD_PACK_INDEX_BITS 12

/* Each hash has an entry in this many tables. */
#define ZD_WORD_INDEXES 4

static inline size_t zd_word_index_size(u32 bits)
{
	return sizeof(u16) * ZD_WORD_INDEXES << bits;
}

/**
 * zd_words_parse() - describe words by the word model
 * @words: has its layout, range and arrays; gets the rest
 * @plain: the block, padded
 * @printable: 8 bytes go into the text if this many of them are printable
 * @index: knows the earlier novel words, and learns of these
 * @missed: room for an entry for each word, and 4 more
 * @vector: vector code may be used
 */
void zd_words_parse(struct zd_words *words, const u8 *plain, u32 printable,
		    const struct zd_word_index *index, u16 *missed,
		    bool vector);

/**
 * zd_words_forget() - take the novel words of a parse out of the index again
 * @words: the last parse
 * @plain: the block
 * @index: its index
 */
void zd_words_forget(const struct zd_words *words, const u8 *plain,
		     const struct zd_word_index *index);

/**
 * zd_words_list() - find the novel words and the text's length from the kinds
 * @words: has its kinds; gets @words->novel_pos, novel_count and text_len
 * @vector: vector code may be used
 */
void zd_words_list(struct zd_words *words, bool vector);

/**
 * zd_words_rebuild() - turn the digits into the block, in place
 * @words: the description, whose digits lie in the padded block; its
 *	kinds, sources and references are overwritten
 * @vector: vector code may be used
 *
 * Return: false if a reference reaches before the first novel word.
 */
bool zd_words_rebuild(struct zd_words *words, bool vector);

#endif /* ZD_WORDS_H */
