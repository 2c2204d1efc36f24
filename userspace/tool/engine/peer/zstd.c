// SPDX-License-Identifier: GPL-2.0-only
/* Zstandard, with the level's parameters for the block's length. */
#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>
#include <zstd_errors.h>

#include "../../common/message.h"
#include "peer.h"

static int finish(size_t result, size_t *dst_len)
{
	if (ZSTD_getErrorCode(result) == ZSTD_error_dstSize_tooSmall)
		return -ENOSPC;
	if (ZSTD_isError(result))
		return -EINVAL;
	*dst_len = result;
	return 0;
}

static int zstd_compress(struct coder *coder, const void *src, size_t src_len,
			 void *dst, size_t *dst_len)
{
	struct peer *peer = to_peer(coder);

	return finish(ZSTD_compressCCtx(peer->encoder, dst, *dst_len, src,
					src_len, peer->level),
		      dst_len);
}

static int zstd_decompress(struct coder *coder, const void *src, size_t src_len,
			   void *dst, size_t *dst_len)
{
	return finish(ZSTD_decompressDCtx(to_peer(coder)->decoder, dst,
					  *dst_len, src, src_len),
		      dst_len);
}

/* A shorter block may get parameters that need more memory. */
static size_t encoder_size_for(int level, size_t max_len)
{
	size_t size = 0, len;

	for (len = max_len; len; len /= 2)
		size = max(size, ZSTD_estimateCCtxSize_usingCParams(
					 ZSTD_getCParams(level, len, 0)));
	return ALIGN(size, PEER_ALIGN);
}

struct peer *zstd_open(int level, size_t max_len)
{
	size_t encoder_size = encoder_size_for(level, max_len);
	size_t decoder_size = ZSTD_estimateDCtxSize();
	struct peer *peer = peer_alloc(encoder_size + decoder_size,
				       zstd_compress, zstd_decompress);

	peer->encoder = ZSTD_initStaticCCtx(peer_take(peer, encoder_size),
					    encoder_size);
	peer->decoder = ZSTD_initStaticDCtx(peer_take(peer, decoder_size),
					    decoder_size);
	if (!peer->encoder || !peer->decoder)
		die("zstd: version %s refuses its context",
		    ZSTD_versionString());
	return peer;
}
