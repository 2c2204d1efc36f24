/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What each peer provides. As in the kernel, a peer gets all its memory once,
 * sized for the block length, and writes no checksum that it can do without.
 */
#ifndef TOOL_PEER_H
#define TOOL_PEER_H

#include <zdense_shim.h>

#include "../peers.h"

#define PEER_ALIGN 16

/**
 * struct peer - an open peer, in one allocation
 * @coder: its interface
 * @level: its compression level
 * @context_size: the length of @context
 * @used: how much of @context peer_take() has handed out
 * @encoder: the library's state for compressing
 * @decoder: and for decompressing
 * @encoder_dictionary: the dictionary as the library has prepared it, or NULL
 * @decoder_dictionary: the same for decompressing
 * @context: all its memory
 */
struct peer {
	struct coder coder;
	int level;
	size_t context_size;
	size_t used;
	void *encoder;
	void *decoder;
	const void *encoder_dictionary;
	const void *decoder_dictionary;
	u8 context[] __aligned(PEER_ALIGN);
};

/**
 * struct peer_setup - what a peer is opened for
 * @level: the compression level
 * @max_len: the longest uncompressed buffer
 * @dictionary: empty, unless the peer's kind needs one
 */
struct peer_setup {
	int level;
	size_t max_len;
	struct dictionary dictionary;
};

typedef struct peer *peer_open_fn(const struct peer_setup *setup);

/**
 * struct peer_kind - a peer that can be named
 * @name: that name
 * @open: makes one; NULL if it is not built in
 * @level: its compression level
 * @package: Debian's package that it is built from
 * @needs_dictionary: it cannot be opened without one
 */
struct peer_kind {
	const char *name;
	peer_open_fn *open;
	int level;
	const char *package;
	bool needs_dictionary;
};

/* A program links one such list, which ends with an empty entry. */
extern const struct peer_kind peer_kinds[];

static inline struct peer *to_peer(struct coder *coder)
{
	return (struct peer *)coder;
}

struct peer *peer_alloc(size_t context_size, coder_fn compress,
			coder_fn decompress);
void *peer_take(struct peer *peer, size_t size);

/* Each is weak: NULL where its library was not found. */
#define __optional __attribute__((weak))
__optional peer_open_fn lz4_open, lzo_open, zlib_open, zstd_open, bzip2_open;

#endif /* TOOL_PEER_H */
