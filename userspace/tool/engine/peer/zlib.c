// SPDX-License-Identifier: GPL-2.0-only
/* Raw deflate, with a window that just covers the block. */
#define ZLIB_CONST
#include <zlib.h>

#include "../../common/message.h"
#include "peer.h"

#define MEMORY_LEVEL 8
/* Beside the windows and hash table that zconf.h gives formulas for. */
#define SMALL_STATE 16384

static int run_stream(z_stream *stream, int (*step)(z_stream *, int),
		      const void *src, size_t src_len, void *dst,
		      size_t *dst_len)
{
	int status;

	stream->next_in = src;
	stream->avail_in = src_len;
	stream->next_out = dst;
	stream->avail_out = *dst_len;
	status = step(stream, Z_FINISH);
	if (status != Z_STREAM_END)
		return stream->avail_out ? -EINVAL : -ENOSPC;
	*dst_len = stream->total_out;
	return 0;
}

static int zlib_compress(struct coder *coder, const void *src, size_t src_len,
			 void *dst, size_t *dst_len)
{
	z_stream *stream = to_peer(coder)->encoder;

	deflateReset(stream);
	return run_stream(stream, deflate, src, src_len, dst, dst_len);
}

static int zlib_decompress(struct coder *coder, const void *src, size_t src_len,
			   void *dst, size_t *dst_len)
{
	z_stream *stream = to_peer(coder)->decoder;

	inflateReset(stream);
	return run_stream(stream, inflate, src, src_len, dst, dst_len);
}

static void *take(void *peer, unsigned int count, unsigned int size)
{
	return peer_take(peer, (size_t)count * size);
}

static void give_back(void *peer, void *memory)
{
}

static z_stream *new_stream(struct peer *peer)
{
	z_stream *stream = peer_take(peer, sizeof(*stream));

	stream->zalloc = take;
	stream->zfree = give_back;
	stream->opaque = peer;
	return stream;
}

struct peer *zlib_open(const struct peer_setup *setup)
{
	/* Matches reach a little less far back than the window is long. */
	int bits = clamp(fls(setup->max_len), 9, MAX_WBITS);
	size_t size = (5 << bits) + (512 << MEMORY_LEVEL) + SMALL_STATE;
	struct peer *peer = peer_alloc(size, zlib_compress, zlib_decompress);

	peer->encoder = new_stream(peer);
	peer->decoder = new_stream(peer);
	if (deflateInit2(peer->encoder, setup->level, Z_DEFLATED, -bits,
			 MEMORY_LEVEL, Z_DEFAULT_STRATEGY) ||
	    inflateInit2(peer->decoder, -bits))
		die("deflate: zlib %s needs more memory than it documents",
		    zlibVersion());
	return peer;
}
