// SPDX-License-Identifier: GPL-2.0-only
/* Sizes the scratch for all methods, and hands a block to its method's decoder. */
#include "../bwt/bwt_rans.h"
#include "../csn2/csn2.h"
#include "attempts.h"
#include "columns/columns.h"
#include "decode.h"
#include "fast/fast_coder.h"
#include "mixer/mixer_coder.h"
#include "pack/pack_coder.h"
#include "pack/pack_steps.h"
#include "rans/rans_coder.h"

size_t zd_any_pack_scratch_size(u32 block_size)
{
	return max(zd_pack_coder_decode_scratch_size(block_size),
		   zd_pack_steps_scratch_size(block_size, false));
}

/* Only a page is encoded by the methods for whole blocks, but any block is decoded. */
static size_t largest_scratch(u32 block_size)
{
	bool is_page = block_size == ZDENSE_MIN_BLOCK;
	size_t size = zd_mixer_coder_scratch_size(block_size, false);
	size_t attempt = zd_rans_coder_scratch_size(block_size, is_page);

	size = max(size, is_page ? zd_bwt_rans_scratch_size(block_size) :
				   zd_bwt_rans_decode_scratch_size(block_size));
	attempt = max(attempt, zd_fast_scratch_size(block_size));
	attempt = max(attempt, zd_csn2_scratch_size(block_size));
	attempt = max(attempt, zd_columns_scratch_size(block_size));
	if (is_page)
		return max(size, zd_attempts_size(block_size) + attempt);
	size = max(size, zd_any_pack_scratch_size(block_size));
	size = max(size, zd_pack_coder_encode_scratch_size(block_size));
	return max(size, attempt);
}

/*
 * The framing asks on every call, and sizing lays out each method's scratch, so
 * the answers are kept. Callers that race store the same value.
 */
size_t zd_page_scratch_size(u32 block_size)
{
	static atomic_long_t sizes[BITS_PER_TYPE(block_size)];
	atomic_long_t *kept = &sizes[__ffs(block_size)];
	size_t size = atomic_long_read(kept);

	if (unlikely(!size)) {
		size = largest_scratch(block_size);
		atomic_long_set(kept, size);
	}
	return size;
}

int zd_page_decode(const struct zd_block *block, enum zd_method method)
{
	switch (method) {
	case ZD_METHOD_WORDS:
	case ZD_METHOD_MATCHES:
	case ZD_METHOD_WORDS_OWN:
	case ZD_METHOD_MATCHES_OWN:
		return zd_rans_coder_decode(block, method);
	case ZD_METHOD_WORDS_MIXER:
	case ZD_METHOD_MATCHES_MIXER:
		return zd_mixer_coder_decode(block,
					     method == ZD_METHOD_WORDS_MIXER);
	case ZD_METHOD_FAST_WORDS:
	case ZD_METHOD_FAST_SEQUENCES:
		return zd_fast_decode(block, method);
	case ZD_METHOD_COLUMNS:
		return zd_columns_decode(block);
	case ZD_METHOD_BWT_RANS:
		return zd_bwt_rans_decode(block, method);
	case ZD_METHOD_CSN2:
		return zd_csn2_decode(block, method);
	case ZD_METHOD_PACK:
	case ZD_METHOD_PACK_STEPS:
		if (block->len <= ZDENSE_MIN_BLOCK)
			return -EINVAL;
		return method == ZD_METHOD_PACK ? zd_pack_coder_decode(block) :
						  zd_pack_steps_decode(block);
	default:
		return -EINVAL;
	}
}
