// SPDX-License-Identifier: GPL-2.0-only
/* LZ4's block format. */
#include <lz4.h>

#include "peer.h"

static int lz4_compress(struct coder *coder, const void *src, size_t src_len,
			void *dst, size_t *dst_len)
{
	struct peer *peer = to_peer(coder);
	int len = LZ4_compress_fast_extState(peer->context, src, dst, src_len,
					     *dst_len, peer->level);

	if (len <= 0)
		return -ENOSPC;
	*dst_len = len;
	return 0;
}

static int lz4_decompress(struct coder *coder, const void *src, size_t src_len,
			  void *dst, size_t *dst_len)
{
	int len = LZ4_decompress_safe(src, dst, src_len, *dst_len);

	if (len < 0)
		return -EINVAL;
	*dst_len = len;
	return 0;
}

struct peer *lz4_open(const struct peer_setup *setup)
{
	return peer_alloc(LZ4_sizeofState(), lz4_compress, lz4_decompress);
}
