/* SPDX-License-Identifier: GPL-2.0-only */
/* The mixer's models of words and of matches, each for both directions. */
#ifndef ZD_MIXER_MODELS_H
#define ZD_MIXER_MODELS_H

#include "../model/matches.h"
#include "../model/words.h"
#include "mixer.h"

/**
 * zd_words_mix() - encode or decode the kinds and the novel words
 * @words: the parse; a decoder gives its width, stride, count and arrays
 * @mixer: the counts so far, and the stream
 * @decoding: decode, rather than encode
 * @vector: vector code may be used
 */
void zd_words_mix(struct zd_words *words, struct zd_mixer *mixer, bool decoding,
		  bool vector);

/**
 * zd_matches_mix() - encode or decode literals and matches
 * @matches: the parse; a decoder gives only room for the bytes, and their number
 * @mixer: the counts so far, and the stream
 * @decoding: decode, rather than encode
 * @vector: vector code may be used
 *
 * Return: 0, or -EINVAL for a bad stream. The caller checks for an overrun.
 */
int zd_matches_mix(const struct zd_matches *matches, struct zd_mixer *mixer,
		   bool decoding, bool vector);

#endif /* ZD_MIXER_MODELS_H */
