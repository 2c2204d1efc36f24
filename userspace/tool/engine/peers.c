// SPDX-License-Identifier: GPL-2.0-only
/* The list of peers. */
#include "../common/message.h"
#include "peer/peer.h"
#include "peers.h"

static const struct peer_kind {
	const char *name;
	struct peer *(*open)(int level, size_t max_len);
	int level;
	const char *package;
} kinds[] = {
	{ "lz4", lz4_open, 1, "liblz4-dev" },
	{ "lzo", lzo_open, 1, "liblzo2-dev" },
	{ "deflate", zlib_open, 6, "zlib1g-dev" },
	{ "zstd", zstd_open, 3, "libzstd-dev" },
	{ "zstd-19", zstd_open, 19, "libzstd-dev" },
	{ "bzip2", bzip2_open, 1, "libbz2-dev" },
};

static const struct peer_kind *find_kind(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(kinds); i++)
		if (!strcmp(name, kinds[i].name))
			return &kinds[i];
	return NULL;
}

/* Return: a peer's name, built in or not; NULL past the last one. */
const char *peer_name_at(size_t index)
{
	return index < ARRAY_SIZE(kinds) ? kinds[index].name : NULL;
}

/* Return: Debian's package that a peer is built with; NULL if it is no peer. */
const char *peer_package(const char *name)
{
	const struct peer_kind *kind = find_kind(name);

	return kind ? kind->package : NULL;
}

bool peer_is_built_in(const char *name)
{
	const struct peer_kind *kind = find_kind(name);

	return kind && kind->open;
}

/**
 * peer_coder_open() - open a peer
 * @name: its name; "zstd" is level 3
 * @max_len: the longest uncompressed buffer, at most %ZDENSE_MAX_BLOCK
 *
 * Give its compress() room for @max_len + @max_len / 8 + 1024 bytes.
 *
 * Return: the coder, or NULL, without a message, if it is not built in.
 */
struct coder *peer_coder_open(const char *name, size_t max_len)
{
	const struct peer_kind *kind = find_kind(name);
	struct peer *peer;

	if (!peer_is_built_in(name))
		return NULL;
	peer = kind->open(kind->level, max_len);
	peer->level = kind->level;
	return &peer->coder;
}

size_t peer_context_size(const struct coder *coder)
{
	return ((const struct peer *)coder)->context_size;
}

static void peer_close(struct coder *coder)
{
	free(coder);
}

struct peer *peer_alloc(size_t context_size, coder_fn compress,
			coder_fn decompress)
{
	struct peer *peer = xzalloc(sizeof(*peer) + context_size);

	peer->coder.engine = "peer";
	peer->coder.compress = compress;
	peer->coder.decompress = decompress;
	peer->coder.close = peer_close;
	peer->context_size = context_size;
	return peer;
}

/* Return: the next @size bytes of the context, or NULL if it is used up. */
void *peer_take(struct peer *peer, size_t size)
{
	size_t start = ALIGN(peer->used, PEER_ALIGN);

	if (start + size > peer->context_size)
		return NULL;
	peer->used = start + size;
	return peer->context + start;
}
