// SPDX-License-Identifier: GPL-2.0-only
/* bzip2. Level 1 holds 100 kB, so no other level gives a smaller block. */
#include <bzlib.h>

#include "peer.h"

static void *take(void *peer, int count, int size)
{
	return peer_take(peer, (size_t)count * size);
}

static void give_back(void *peer, void *memory)
{
}

/* The library cannot reset a stream, so each new one reuses the context. */
static bz_stream new_stream(struct peer *peer, const void *src, size_t src_len,
			    void *dst, size_t capacity)
{
	peer->used = 0;
	return (bz_stream){
		.next_in = (char *)src,
		.avail_in = src_len,
		.next_out = dst,
		.avail_out = capacity,
		.bzalloc = take,
		.bzfree = give_back,
		.opaque = peer,
	};
}

static int finish(const bz_stream *stream, int status, size_t *dst_len)
{
	if (status != BZ_STREAM_END)
		return stream->avail_out ? -EINVAL : -ENOSPC;
	*dst_len = stream->total_out_lo32;
	return 0;
}

static int bzip2_compress(struct coder *coder, const void *src, size_t src_len,
			  void *dst, size_t *dst_len)
{
	struct peer *peer = to_peer(coder);
	bz_stream stream = new_stream(peer, src, src_len, dst, *dst_len);

	if (BZ2_bzCompressInit(&stream, peer->level, 0, 0))
		return -ENOMEM;
	return finish(&stream, BZ2_bzCompress(&stream, BZ_FINISH), dst_len);
}

static int bzip2_decompress(struct coder *coder, const void *src,
			    size_t src_len, void *dst, size_t *dst_len)
{
	bz_stream stream =
		new_stream(to_peer(coder), src, src_len, dst, *dst_len);

	if (BZ2_bzDecompressInit(&stream, 0, 0))
		return -ENOMEM;
	return finish(&stream, BZ2_bzDecompress(&stream), dst_len);
}

struct peer *bzip2_open(const struct peer_setup *setup)
{
	/* The manual's figure for compressing, which needs the more. */
	return peer_alloc(400000 + 800000 * setup->level, bzip2_compress,
			  bzip2_decompress);
}
