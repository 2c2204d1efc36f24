/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The text that the word filter makes, and its inverse reads. A slice becomes all
 * of its tags, then all corrections, then the bytes after the last whole word. A
 * word is the prediction that its tag names, plus its correction:
 *
 *	tag        prediction                  correction
 *	0 to 8     zero                        that many bytes, unsigned
 *	9          the column's linear trend   none
 *	10 to 16   the word above              0 to 6 bytes, signed
 *	17 to 22   the word above              1 to 6 bytes, times 8
 *	32 to 79   one of 16 regions           1 to 3 bytes, signed
 *	80 to 127  one of 16 regions           1 to 3 bytes, times 8
 *	128 and up one of 128 words seen       none
 *
 * So a pointer 0x40 past the one above it is tag 17 and the byte 08.
 *
 * A region is the last pointer with the same hash of its upper bits. Regions
 * and seen words are found by hash, not by age. So each keeps one tag all
 * through the slice, and block sorting can learn its use.
 */
#ifndef ZD_WORD_TAGS_H
#define ZD_WORD_TAGS_H

#include "../common/bits.h"
#include "word_filter.h"

/* The history is an array of 256 words, in which a tag picks its prediction. */
enum {
	SLOT_REGION = 0,
	SLOT_ZERO = 16,
	SLOT_ABOVE,
	SLOT_TREND,
	SLOT_UNUSED,
	SLOT_SEEN = 128,
};

/* Each row of the table starts here, or for tags 17 to 22 one further on. */
enum {
	TAG_PLAIN = 0,
	TAG_TREND = 9,
	TAG_ABOVE = 10,
	TAG_ABOVE_ALIGNED = 16,
	TAG_REGION = 32,
	TAG_REGION_ALIGNED = 80,
	TAG_SEEN = 128,
};

#define ABOVE_MAX_SIZE 6
#define REGION_MAX_SIZE 3
#define ALIGN_BITS 3
#define REGION_BITS 4
#define REGIONS (1 << REGION_BITS)
#define SEEN_BITS 7

static __always_inline u64 word_at(const u8 *p, u32 width)
{
	return width == 8 ? get_unaligned_le64(p) : get_unaligned_le32(p);
}

/* The word @distance bytes before @pos; those before the slice are zero. */
static __always_inline u64 word_before(const u8 *plain, u32 pos, u32 distance,
				       u32 width)
{
	return likely(pos >= distance) ?
		       word_at(plain + pos - distance, width) :
		       0;
}

static __always_inline u32 seen_slot(u64 word)
{
	return SLOT_SEEN + zd_hash64(word, SEEN_BITS);
}

/* A region is 16 MiB of a 64-bit address space, or 64 KiB of a 32-bit one. */
static __always_inline u32 region_slot(u64 word, u32 width)
{
	return SLOT_REGION +
	       zd_hash64(word >> (width == 8 ? 24 : 16), REGION_BITS);
}

/* Small numbers are cheap as they are, and text must keep its bytes. */
static __always_inline bool may_be_pointer(u64 word)
{
	return word - BIT_ULL(16) < BIT_ULL(48) - BIT_ULL(16);
}

/* To avoid a branch, a word that is no pointer is stored in SLOT_UNUSED. */
static __always_inline void remember(u64 *history, u64 word, u32 width)
{
	u32 seen = seen_slot(word), region = region_slot(word, width);
	u32 keep = -(u32)may_be_pointer(word);

	history[SLOT_UNUSED ^ ((SLOT_UNUSED ^ seen) & keep)] = word;
	history[SLOT_UNUSED ^ ((SLOT_UNUSED ^ region) & keep)] = word;
}

#endif /* ZD_WORD_TAGS_H */
