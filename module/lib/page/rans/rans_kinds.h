/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Codes the word model's kinds, by probabilities that start from a trained
 * table and adapt to the block.
 */
#ifndef ZD_RANS_KINDS_H
#define ZD_RANS_KINDS_H

#include "../../common/training.h"
#include "../model/words.h"
#include "rans_x4.h"

/* A kind's context is the kind above and the kind before. */
#define ZD_KIND_CONTEXTS (ZD_WORD_KINDS * ZD_WORD_KINDS)

/*
 * A CDF is kept in eighths of a slot, so that small updates are not lost. Each
 * update moves it 1/16 of the way towards certainty of the kind just coded.
 */
#define ZD_KIND_SLOT 8
#define ZD_KIND_SHIFT 4

/* Each context's CDF at the start of a block, for 4-byte and 8-byte words. */
extern ZD_TABLE u16 zd_kind_starts[2][ZD_KIND_CONTEXTS][ZD_WORD_KINDS];

/* In the trainer. */
void zd_observe_kind(u32 width, u32 context, u32 kind);

/* After the last CDF comes a spare one, whose first start the coder reads. */
#define ZD_KIND_CDFS_SIZE (sizeof(u16) * ZD_WORD_KINDS * (ZD_KIND_CONTEXTS + 1))

/**
 * zd_start_kinds() - set the CDFs to the trained ones
 * @cdfs: %ZD_KIND_CDFS_SIZE bytes, aligned
 * @width: bytes in a word
 */
void zd_start_kinds(void *cdfs, u32 width);

/**
 * zd_kinds_memory_size() - size the memory for the spans, or for a decoder to work in
 * @count: the number of words
 *
 * Return: a number of bytes.
 */
size_t zd_kinds_memory_size(u32 count);

/**
 * zd_list_kinds() - list the spans of the kinds, in the decoder's order
 * @words: what zd_words_parse() made
 * @cdfs: they adapt
 * @spans: gets one for each word
 * @vector: vector code may be used
 */
void zd_list_kinds(const struct zd_words *words, void *cdfs,
		   struct zd_slots *spans, bool vector);

/**
 * zd_put_kinds() - encode the kinds
 * @rans: the stream, which grows towards its start
 * @spans: from zd_list_kinds()
 * @count: their number
 */
void zd_put_kinds(struct zd_x4_encoder *rans, const struct zd_slots *spans,
		  u32 count);

/**
 * zd_take_kinds() - decode the kinds
 * @rans: the position in the stream
 * @words: has its layout, range and arrays; gets its kinds
 * @cdfs: they adapt
 * @memory: zd_kinds_memory_size() bytes, aligned
 * @vector: vector code may be used
 *
 * Return: false after an overrun.
 */
bool zd_take_kinds(struct zd_x4_decoder *rans, const struct zd_words *words,
		   void *cdfs, void *memory, bool vector);

#endif /* ZD_RANS_KINDS_H */
