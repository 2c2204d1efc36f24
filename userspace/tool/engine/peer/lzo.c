// SPDX-License-Identifier: GPL-2.0-only
/* LZO1X-1, with the decoder that checks its bounds. */
#include <lzo/lzo1x.h>

#include "../../common/message.h"
#include "peer.h"

static int lzo_compress(struct coder *coder, const void *src, size_t src_len,
			void *dst, size_t *dst_len)
{
	lzo_uint len;

	/* The library takes no capacity; this is its documented worst case. */
	if (*dst_len < src_len + src_len / 16 + 64 + 3)
		return -ENOSPC;
	if (lzo1x_1_compress(src, src_len, dst, &len, to_peer(coder)->context))
		return -EINVAL;
	*dst_len = len;
	return 0;
}

static int lzo_decompress(struct coder *coder, const void *src, size_t src_len,
			  void *dst, size_t *dst_len)
{
	lzo_uint len = *dst_len;

	if (lzo1x_decompress_safe(src, src_len, dst, &len, NULL))
		return -EINVAL;
	*dst_len = len;
	return 0;
}

struct peer *lzo_open(const struct peer_setup *setup)
{
	if (lzo_init())
		die("lzo: the library does not match its header");
	return peer_alloc(LZO1X_1_MEM_COMPRESS, lzo_compress, lzo_decompress);
}
