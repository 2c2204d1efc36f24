/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How zdense starts on a block. Its classifier weighs size against the time to
 * decode, so it picks the words of zdense-fast where those are nearly as small.
 */
#ifndef ZD_CHOICE_H
#define ZD_CHOICE_H

#include "model/classifier.h"

/* The words by which the stride is judged: see zd_find_strides(). */
#define ZD_RANS_STRIDE_SAMPLE 256

/* The longest payload of fast words that is kept for a block of @len bytes. */
static inline u32 zd_fast_words_limit(u32 len)
{
	return len / 5;
}

/* Classes 0 to 2 are the widths 0, 4 and 8 by rANS; 3 and 4 are fast words of 4 and 8. */
extern ZD_TABLE struct zd_classifier zd_rans_classifier;

/*
 * The codes of fast words are made for numbers and pointers, which use their low
 * bytes more than their high ones. Whatever the classifier says of other data, it
 * has seen too little of that to be trusted.
 */
static inline bool zd_suits_fast_words(const u8 *features, u32 width)
{
	const u8 *set = features + ZD_FEATURE_NOT_ZERO;

	return 2 * (set[0] + set[1]) >
	       3 * (set[width - 2] + set[width - 1]) + 8;
}

#endif /* ZD_CHOICE_H */
