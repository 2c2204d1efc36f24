/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HUFFMAN_CODE_H
#define HUFFMAN_CODE_H

#include "train.h"

/* The best lengths of at most @max_bits. A symbol whose count is 0 gets 0. */
void limited_code_lengths(const double *counts, u32 symbols, u32 max_bits,
			  u8 *lengths);

/* The canonical code for those lengths, each word with its first bit lowest. */
void canonical_code_words(const u8 *lengths, u32 symbols, u32 max_bits,
			  u16 *words);

#endif /* HUFFMAN_CODE_H */
