/* SPDX-License-Identifier: GPL-2.0-only */
/* What a codec gets from the block framing, and what it owes in return. */
#ifndef ZD_CODEC_H
#define ZD_CODEC_H

#include <zdense.h>

#include "platform.h"

/* The numbers are part of the format. A number is never given a new meaning. */
enum zd_method {
	ZD_METHOD_STORED = 0,
	ZD_METHOD_BWT_RANS = 1,
	ZD_METHOD_CSN2 = 2,
	ZD_METHOD_WORDS = 3,
	ZD_METHOD_MATCHES = 4,
	ZD_METHOD_WORDS_MIXER = 5,
	ZD_METHOD_MATCHES_MIXER = 6,
	ZD_METHOD_FAST_WORDS = 7,
	ZD_METHOD_FAST_SEQUENCES = 8,
	ZD_METHOD_WORDS_OWN = 9,
	ZD_METHOD_MATCHES_OWN = 10,
	ZD_METHOD_COLUMNS = 11,
	ZD_METHOD_PACK = 12,
	ZD_METHOD_PACK_STEPS = 13,
	ZD_METHOD_BWT_RANS4 = 16,
	ZD_METHOD_LZMQ = 17,
	ZD_METHOD_DP_FLIP = 18,
	ZD_METHOD_BWT_RLE = 19,
};

/* zdense-fast makes no packs, so a build that has it alone can leave them out. */
#ifdef CONFIG_CRYPTO_ZDENSE_FAST_ONLY
#define ZD_HAS_PACKS false
#else
#define ZD_HAS_PACKS true
#endif

/* A pack is a block that is coded page by page. */
static inline bool zd_is_pack(enum zd_method method)
{
	return ZD_HAS_PACKS &&
	       (method == ZD_METHOD_PACK || method == ZD_METHOD_PACK_STEPS);
}

#define ZD_BLOCK_ALIGN 64
#define ZD_BLOCK_PAD 64

/**
 * struct zd_block - one block on its way through a codec
 * @plain: the uncompressed bytes; the encoder must leave them as they are, and
 *	the decoder has zd_block_room() bytes there
 * @len: their number, from 1 to %ZDENSE_MAX_BLOCK
 * @wanted: the decoder of a pack may stop after this many, which is at most @len
 * @coded: the compressed bytes, in a buffer of @len bytes
 * @coded_len: their number, from 1 to @len - 1; the encoder sets it
 * @scratch: as many bytes as the codec asked for, holding anything
 * @vector: vector code may be used
 * @vector_state: for claiming and releasing the vector unit
 * @options: the caller's settings, never NULL
 *
 * @plain and @coded are private copies in the workspace, so neither changes
 * while it is read, even if the caller's page is under direct I/O. All three
 * buffers are aligned to %ZD_BLOCK_ALIGN.
 *
 * Word-sized accesses may stray %ZD_BLOCK_PAD bytes before and after @plain
 * and @coded. The bytes before @plain, and those after whichever of the two is
 * the input, are zero. For a scalar decoder, the framing clears the rest of
 * @coded too, up to zd_block_room() and the padding: a bad payload may make it
 * read that far, and it is not to meet uninitialised memory.
 */
struct zd_block {
	u8 *plain;
	u32 len;
	u32 wanted;
	u8 *coded;
	u32 coded_len;
	void *scratch;
	bool vector;
	struct zd_vector_state *vector_state;
	const struct zdense_options *options;
};

/* A decoder's room in the plain bytes, without the padding. */
static inline u32 zd_block_room(const struct zd_block *block)
{
	return max_t(u32, block->len, ZDENSE_MIN_BLOCK);
}

extern bool zd_vector_allowed;

/*
 * The framing claims the vector unit for each block, which may turn preemption
 * off. So that no hold lasts over 200 us, a slow codec yields between its stages,
 * or releases the unit for a long scalar stage and claims it again.
 */
void zd_claim_vector(const struct zd_block *block);
void zd_release_vector(const struct zd_block *block);
void zd_yield(const struct zd_block *block);

/**
 * struct zdense_codec - one algorithm
 * @name: its name in the library and in the crypto API
 * @has_vector: it has vector code, so claiming the vector unit is worth the time
 * @params: the parameters of its encoder, if any
 * @param_count: their number
 * @table_size: bytes of built-in tables; NULL if it has none
 * @scratch_size: bytes of scratch that serve both directions for any block of
 *	up to @block_size bytes, a power of two; never falls as that grows
 * @pack_scratch_size: if @encode makes only packs of blocks over 4 KiB, the bytes
 *	that suffice to decode those; else NULL
 * @encode: compress the block and return the method used, or return
 *	%ZD_METHOD_STORED if it does not shrink; the result depends on the
 *	block's bytes and the options alone
 * @decode: fill the block's plain bytes and return 0, or return -EINVAL
 *	for a foreign method or bad bytes; whatever the bytes are, the result
 *	must not depend on what the buffers held before
 */
struct zdense_codec {
	const char *name;
	bool has_vector;
	const struct zdense_param *params;
	size_t param_count;
	size_t (*table_size)(void);
	size_t (*scratch_size)(u32 block_size);
	size_t (*pack_scratch_size)(u32 block_size);
	enum zd_method (*encode)(struct zd_block *block);
	int (*decode)(const struct zd_block *block, enum zd_method method);
};

#define ZD_CODEC(codec, name) extern const struct zdense_codec codec;
#define ZD_EXTRA_CODEC ZD_CODEC
#include "codec_list.h"

#endif /* ZD_CODEC_H */
