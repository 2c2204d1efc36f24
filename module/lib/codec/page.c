// SPDX-License-Identifier: GPL-2.0-only
#include "../stage/matches_fixed.h"
#include "../stage/mixer.h"
#include "../stage/words_fixed.h"
#include "bwt_rans.h"
#include "csn2.h"
#include "page.h"

size_t zd_page_scratch_size(u32 block_size, bool adaptive)
{
	size_t size = zd_plan_scratch_size(block_size, true, adaptive);

	size = max(size, zd_plan_scratch_size(block_size, false, true));
	size = max(size, zd_bwt_rans_scratch_size(block_size));
	return max(size, zd_csn2_scratch_size(block_size));
}

size_t zd_page_table_size(bool adaptive)
{
	size_t size = sizeof(zd_byte_spans) + sizeof(zd_byte_lookup) +
		      sizeof(zd_kind_start) + sizeof(zd_word_table_of) +
		      sizeof(zd_word_hot_tables) + sizeof(zd_match_table_of) +
		      sizeof(zd_match_hot_tables);

	if (adaptive)
		size += sizeof(zd_mix_priors) + sizeof(zd_mix_weights) +
			zd_bwt_rans_table_size();
	return size;
}

int zd_page_decode(const struct zd_block *block, enum zd_method method)
{
	switch (method) {
	case ZD_METHOD_WORDS:
		return zd_plan_decode(block, true, false);
	case ZD_METHOD_MATCHES:
		return zd_plan_decode(block, false, false);
	case ZD_METHOD_WORDS_ADAPTIVE:
		return zd_plan_decode(block, true, true);
	case ZD_METHOD_MATCHES_ADAPTIVE:
		return zd_plan_decode(block, false, true);
	case ZD_METHOD_BWT_RANS:
		return zd_bwt_rans_decode(block, method);
	case ZD_METHOD_CSN2:
		return zd_csn2_decode(block, method);
	default:
		return -EINVAL;
	}
}
