/* SPDX-License-Identifier: GPL-2.0-only */
/* The quick coding of the word model's kinds, by odds that follow the block. */
#ifndef ZD_RANS_KINDS_H
#define ZD_RANS_KINDS_H

#include "../../common/training.h"
#include "rans_x4.h"
#include "../model/words.h"

/* A kind's context is the kind above and the kind before. */
#define ZD_KIND_CONTEXTS (ZD_WORD_KINDS * ZD_WORD_KINDS)

/* Odds are kept in eighths of a slot, and move a 16th of the way each time. */
#define ZD_KIND_SLOT 8
#define ZD_KIND_SHIFT 4

/* By width / 8: where each kind's odds start, before the block has taught any. */
extern ZD_TABLE u16 zd_kind_starts[2][ZD_KIND_CONTEXTS][ZD_WORD_KINDS];

/* In the trainer. */
void zd_observe_kind(u32 width, u32 context, u32 kind);

/**
 * zd_kinds_memory_size() - size the memory that either direction works in
 * @count: the number of words
 *
 * Return: a number of bytes.
 */
size_t zd_kinds_memory_size(u32 count);

/**
 * zd_put_kinds() - encode the kinds
 * @rans: the encoder
 * @words: the parse
 * @memory: zd_kinds_memory_size() bytes, aligned
 * @vector: vector code may be used
 */
void zd_put_kinds(struct zd_x4_encoder *rans, const struct zd_words *words,
		  void *memory, bool vector);

/**
 * zd_take_kinds() - decode the kinds
 * @rans: the decoder
 * @words: has its width, stride, count and arrays; gets its kinds
 * @memory: zd_kinds_memory_size() bytes, aligned
 * @vector: vector code may be used
 *
 * Return: false after an overrun.
 */
bool zd_take_kinds(struct zd_x4_decoder *rans, const struct zd_words *words,
		   void *memory, bool vector);

#endif /* ZD_RANS_KINDS_H */
