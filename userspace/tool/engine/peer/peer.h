/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What each peer provides. As in the kernel, a peer gets all its memory once,
 * sized for the block length, and writes no checksum that it can do without.
 */
#ifndef BENCH_PEER_H
#define BENCH_PEER_H

#include <zdense_shim.h>

#include "../engine.h"

#define PEER_ALIGN 16

/**
 * struct peer - an open peer, in one allocation
 * @coder: its interface
 * @level: its compression level
 * @context_size: the length of @context
 * @used: how much of @context peer_take() has handed out
 * @encoder: the library's state for compressing
 * @decoder: and for decompressing
 * @context: all its memory
 */
struct peer {
	struct coder coder;
	int level;
	size_t context_size;
	size_t used;
	void *encoder;
	void *decoder;
	u8 context[] __aligned(PEER_ALIGN);
};

static inline struct peer *to_peer(struct coder *coder)
{
	return (struct peer *)coder;
}

struct peer *peer_alloc(size_t context_size, coder_fn compress,
			coder_fn decompress);
void *peer_take(struct peer *peer, size_t size);

/* Each is weak: NULL where its library was not found. */
#define __optional __attribute__((weak))
__optional struct peer *lz4_open(int level, size_t max_len);
__optional struct peer *lzo_open(int level, size_t max_len);
__optional struct peer *zlib_open(int level, size_t max_len);
__optional struct peer *zstd_open(int level, size_t max_len);
__optional struct peer *bzip2_open(int level, size_t max_len);

#endif /* BENCH_PEER_H */
