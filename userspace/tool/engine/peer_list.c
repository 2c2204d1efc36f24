// SPDX-License-Identifier: GPL-2.0-only
/* The peers that come from userspace libraries. */
#include "peer/peer.h"

const struct peer_kind peer_kinds[] = {
	{ "lz4", lz4_open, 1, "liblz4-dev", false },
	{ "lzo", lzo_open, 1, "liblzo2-dev", false },
	{ "deflate", zlib_open, 6, "zlib1g-dev", false },
	{ "zstd-1", zstd_open, 1, "libzstd-dev", false },
	{ "zstd", zstd_open, 3, "libzstd-dev", false },
	{ "zstd-dict", zstd_open, 3, "libzstd-dev", true },
	{ "zstd-19", zstd_open, 19, "libzstd-dev", false },
	{ "bzip2", bzip2_open, 1, "libbz2-dev", false },
	{},
};
