// SPDX-License-Identifier: GPL-2.0-only
/*
 * The kernel's compressors as peers, called through zram's own backends.
 *
 * All that a backend allocates comes from its peer's context, so that the
 * benchmark can count it and take it out of the caches.
 */
#include "../../tool/common/message.h"
#include "../../tool/engine/peer/peer.h"
#include "backend.h"

#define AMPLE_CONTEXT (8 << 20)
#define CACHE_LINE 64

/* The peer whose backend is running, as zstd allocates while it compresses. */
static __thread struct peer *running;

/* Return: zeroed memory that starts a cache line, as the kernel's would. */
__called_by_kernel void *backend_alloc(size_t size)
{
	size_t start = running->used;
	u8 *memory = peer_take(running, size + CACHE_LINE);

	if (!memory)
		return NULL;
	memory = PTR_ALIGN(memory + sizeof(start), CACHE_LINE);
	memcpy(memory - sizeof(start), &start, sizeof(start));
	return memset(memory, 0, size);
}

/*
 * Frees all later allocations too. An open backend frees only its last one,
 * which is the workspace that zstd resizes when it has a dictionary.
 */
__called_by_kernel void backend_free(const void *memory)
{
	size_t *used = &running->used;

	if (memory)
		memcpy(used, memory - sizeof(*used), sizeof(*used));
}

static int compress(struct coder *coder, const void *src, size_t src_len,
		    void *dst, size_t *dst_len)
{
	running = to_peer(coder);
	return backend_compress(running->encoder, src, src_len, dst, dst_len);
}

static int decompress(struct coder *coder, const void *src, size_t src_len,
		      void *dst, size_t *dst_len)
{
	running = to_peer(coder);
	return backend_decompress(running->encoder, src, src_len, dst, dst_len);
}

/* Compresses a page too, after which the backend has all its memory. */
static struct peer *open_in(size_t context_size, const char *name,
			    const struct peer_setup *setup)
{
	struct peer *peer = peer_alloc(context_size, compress, decompress);
	size_t len = setup->dictionary.len, coded_len = 2 * setup->max_len;
	u8 *page = xzalloc(setup->max_len + coded_len), *dictionary = NULL;

	running = peer;
	if (len)
		dictionary =
			memcpy(backend_alloc(len), setup->dictionary.data, len);
	peer->encoder = backend_open(name, setup->level, setup->max_len,
				     dictionary, len);
	if (!peer->encoder && len)
		die("%s: %s refuses this dictionary", setup->dictionary.path,
		    name);
	if (!peer->encoder || compress(&peer->coder, page, setup->max_len,
				       page + setup->max_len, &coded_len))
		die("zram's backend for %s does not work", name);
	free(page);
	return peer;
}

/* A backend does not say how much memory it needs, so a trial finds out. */
static struct peer *open_backend(const char *name,
				 const struct peer_setup *setup)
{
	struct peer *trial = open_in(AMPLE_CONTEXT, name, setup);
	size_t needed = trial->used;

	trial->coder.close(&trial->coder);
	return open_in(needed, name, setup);
}

static struct peer *open_lz4(const struct peer_setup *setup)
{
	return open_backend("lz4", setup);
}

static struct peer *open_lzo_rle(const struct peer_setup *setup)
{
	return open_backend("lzo-rle", setup);
}

static struct peer *open_zstd(const struct peer_setup *setup)
{
	return open_backend("zstd", setup);
}

#define SOURCE "linux-source-6.12"

const struct peer_kind peer_kinds[] = {
	{ "lz4", open_lz4, 1, SOURCE, false },
	{ "lzo-rle", open_lzo_rle, 1, SOURCE, false },
	{ "zstd-1", open_zstd, 1, SOURCE, false },
	{ "zstd", open_zstd, 3, SOURCE, false },
	{ "zstd-dict", open_zstd, 3, SOURCE, true },
	{},
};
