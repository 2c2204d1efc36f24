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

	if (peer->encoder_dictionary)
		return finish(ZSTD_compress_usingCDict(
				      peer->encoder, dst, *dst_len, src,
				      src_len, peer->encoder_dictionary),
			      dst_len);
	return finish(ZSTD_compressCCtx(peer->encoder, dst, *dst_len, src,
					src_len, peer->level),
		      dst_len);
}

static int zstd_decompress(struct coder *coder, const void *src, size_t src_len,
			   void *dst, size_t *dst_len)
{
	struct peer *peer = to_peer(coder);

	return finish(ZSTD_decompress_usingDDict(peer->decoder, dst, *dst_len,
						 src, src_len,
						 peer->decoder_dictionary),
		      dst_len);
}

static ZSTD_compressionParameters parameters(const struct peer_setup *setup,
					     size_t len)
{
	return ZSTD_getCParams(setup->level, len, setup->dictionary.len);
}

/* A shorter block may get parameters that need more memory. */
static size_t encoder_size_for(const struct peer_setup *setup)
{
	size_t size = 0, len;

	for (len = setup->max_len; len; len /= 2)
		size = max(size, ZSTD_estimateCCtxSize_usingCParams(
					 parameters(setup, len)));
	return ALIGN(size, PEER_ALIGN);
}

/* The memory of a dictionary: a copy, and the tables for each direction. */
struct dictionary_sizes {
	size_t copy;
	size_t encoder;
	size_t decoder;
};

static struct dictionary_sizes
dictionary_sizes_for(const struct peer_setup *setup)
{
	size_t len = setup->dictionary.len;
	struct dictionary_sizes sizes = {};

	if (!len)
		return sizes;
	sizes.copy = ALIGN(len, PEER_ALIGN);
	sizes.encoder = ALIGN(ZSTD_estimateCDictSize_advanced(
				      len, parameters(setup, setup->max_len),
				      ZSTD_dlm_byRef),
			      PEER_ALIGN);
	sizes.decoder =
		ALIGN(ZSTD_estimateDDictSize(len, ZSTD_dlm_byRef), PEER_ALIGN);
	return sizes;
}

static void load_dictionary(struct peer *peer, const struct peer_setup *setup,
			    const struct dictionary_sizes *sizes)
{
	size_t len = setup->dictionary.len;
	void *copy = memcpy(peer_take(peer, len), setup->dictionary.data, len);

	peer->encoder_dictionary = ZSTD_initStaticCDict(
		peer_take(peer, sizes->encoder), sizes->encoder, copy, len,
		ZSTD_dlm_byRef, ZSTD_dct_auto,
		parameters(setup, setup->max_len));
	peer->decoder_dictionary = ZSTD_initStaticDDict(
		peer_take(peer, sizes->decoder), sizes->decoder, copy, len,
		ZSTD_dlm_byRef, ZSTD_dct_auto);
	if (!peer->encoder_dictionary || !peer->decoder_dictionary)
		die("%s: zstd refuses this dictionary", setup->dictionary.path);
}

struct peer *zstd_open(const struct peer_setup *setup)
{
	struct dictionary_sizes dictionary = dictionary_sizes_for(setup);
	size_t encoder_size = encoder_size_for(setup);
	size_t decoder_size = ZSTD_estimateDCtxSize();
	struct peer *peer = peer_alloc(dictionary.copy + dictionary.encoder +
					       dictionary.decoder +
					       encoder_size + decoder_size,
				       zstd_compress, zstd_decompress);

	if (setup->dictionary.len)
		load_dictionary(peer, setup, &dictionary);
	peer->encoder = ZSTD_initStaticCCtx(peer_take(peer, encoder_size),
					    encoder_size);
	peer->decoder = ZSTD_initStaticDCtx(peer_take(peer, decoder_size),
					    decoder_size);
	if (!peer->encoder || !peer->decoder)
		die("zstd: version %s refuses its context",
		    ZSTD_versionString());
	return peer;
}
