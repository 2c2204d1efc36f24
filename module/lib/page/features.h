/* SPDX-License-Identifier: GPL-2.0-only */
/* A cheap look at a block, by which its method is chosen. */
#ifndef ZD_FEATURES_H
#define ZD_FEATURES_H

#include "model/words.h"

/* What a byte outside the text may be. */
enum zd_trait {
	ZD_TRAIT_ZERO,
	ZD_TRAIT_HIGH, /* 0x80 or more */
	ZD_TRAIT_AS_4_BEFORE, /* these two leave out zeros */
	ZD_TRAIT_AS_8_BEFORE,
	ZD_TRAITS
};

/*
 * A constant, the share of text, that of zero words and that of the rest, which
 * are binary. Then, for each trait of the binary words' bytes: how common it is,
 * how much the two halves of a word differ in it, how much the places within a
 * half do, and how common it is in the top byte and in the lowest.
 */
#define ZD_TRAIT_FEATURES 5
#define ZD_FEATURES (4 + ZD_TRAITS * ZD_TRAIT_FEATURES)
#define ZD_FEATURE_MAX 1024

/**
 * zd_survey() - describe a block in a few numbers
 * @features: gets %ZD_FEATURES of them, each at most %ZD_FEATURE_MAX
 * @plain: the block, padded
 * @len: its length
 * @vector: AVX2 may be used
 */
void zd_survey(u16 *features, const u8 *plain, u32 len, bool vector);

static inline size_t zd_text_marks_size(u32 len)
{
	return ALIGN(DIV_ROUND_UP(len, 64), 64);
}

/**
 * zd_mark_text() - find the groups of 8 bytes that look like text
 * @is_text: zd_text_marks_size() bytes; gets a bit for each group
 * @plain: the block, padded
 * @len: its length
 * @printable: how many of a group's bytes must be printable ASCII, at least 1
 * @vector: AVX2 may be used
 */
void zd_mark_text(u64 *is_text, const u8 *plain, u32 len, u32 printable,
		  bool vector);

/**
 * struct zd_strides - the likeliest record lengths, in words
 * @best: the likeliest
 * @second: the next
 */
struct zd_strides {
	u32 best;
	u32 second;
};

#define ZD_STRIDES_MEMORY 2048

/**
 * zd_find_strides() - find the distances at which words are most alike
 * @plain: the block, padded
 * @len: its length
 * @width: bytes in a word
 * @memory: %ZD_STRIDES_MEMORY bytes
 * @vector: AVX2 may be used
 *
 * Return: two different strides.
 */
struct zd_strides zd_find_strides(const u8 *plain, u32 len, u32 width,
				  void *memory, bool vector);

#endif /* ZD_FEATURES_H */
