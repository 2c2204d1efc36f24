/* SPDX-License-Identifier: GPL-2.0-only */
/* The classifier's input: a few statistics of a block, from one cheap pass. */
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

/* For the features, 8 bytes are text if this many are printable. */
#define ZD_FEATURE_PRINTABLE 6

/**
 * struct zd_byte_counts - the block as rows of 32 bytes: counts for each column
 * @traits: how often its byte had each trait, in a binary word
 * @text: how often it was in text
 * @binary: how often it was in a word that is neither text nor zero
 */
struct zd_byte_counts {
	u8 traits[ZD_TRAITS][32];
	u8 text[32];
	u8 binary[32];
};

/*
 * A constant, the share of text, that of zero words and that of the rest, which
 * are binary. Then, for each trait of the binary words' bytes: how common it is,
 * how much the two halves of a word differ in it, how much the bytes within a
 * half do, and how common it is in the top byte and in the lowest.
 */
#define ZD_TRAIT_FEATURES 5
#define ZD_FEATURES (4 + ZD_TRAITS * ZD_TRAIT_FEATURES)
#define ZD_FEATURE_MAX 1024

/**
 * zd_extract_features() - describe a block in a few numbers
 * @features: gets %ZD_FEATURES of them, each at most %ZD_FEATURE_MAX
 * @plain: the block, padded
 * @len: its length
 * @vector: vector code may be used
 */
void zd_extract_features(u16 *features, const u8 *plain, u32 len, bool vector);

#endif /* ZD_FEATURES_H */
