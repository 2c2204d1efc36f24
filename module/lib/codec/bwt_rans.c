// SPDX-License-Identifier: GPL-2.0-only
/* bwt-rans: Burrows-Wheeler transform, move-to-front and rANS. */
#include "../stage/bwt.h"
#include "../stage/rank_model.h"
#include "bwt_rans.h"

size_t zd_bwt_rans_table_size(void)
{
	return sizeof(zd_rank_spans);
}

size_t zd_bwt_rans_scratch_size(u32 block_size)
{
	return ZD_BWT_SCRATCH(block_size);
}

enum zd_method zd_bwt_rans_encode(struct zd_block *block)
{
	u32 len = block->len, header = 2 * zd_bwt_cursors(len), rank = 0, i;
	u32 *spans = block->scratch + ALIGN(len, 4);
	struct zd_bwt_index index;
	const u8 *column;
	u8 list[256];

	if (len <= header)
		return ZD_METHOD_STORED;
	column = zd_bwt(block->plain, len, &index, block->scratch);
	for (i = 0; i < header / 2; i++)
		put_unaligned_le16(index.rank[i], block->coded + 2 * i);
	for (i = 0; i < 256; i++)
		list[i] = i;
	for (i = 0; i < len; i++) {
		u32 context = fls(rank);

		rank = zd_move_to_front(list, column[i]);
		spans[i] = zd_rank_spans[context][rank];
	}
	len = zd_rans_encode(spans, len, block->coded + header,
			     len - 1 - header);
	block->coded_len = header + len;
	return len ? ZD_METHOD_BWT_RANS : ZD_METHOD_STORED;
}

int zd_bwt_rans_decode(const struct zd_block *block, enum zd_method method)
{
	u32 len = block->len, header = 2 * zd_bwt_cursors(len), rank = 0, i;
	u8 *column = block->scratch, *list = column + len;
	struct zd_rans_decoder rans;
	struct zd_bwt_index index;

	if (method != ZD_METHOD_BWT_RANS || block->coded_len < header)
		return -EINVAL;
	for (i = 0; i < header / 2; i++) {
		index.rank[i] = get_unaligned_le16(block->coded + 2 * i);
		if (index.rank[i] >= len)
			return -EINVAL;
	}
	for (i = 0; i < 256; i++)
		list[i] = i;
	zd_rans_start(&rans, block->coded + header, block->coded_len - header);
	for (i = 0; i < len && !zd_rans_overrun(&rans); i++) {
		const u32 *spans = zd_rank_spans[fls(rank)];

		for (rank = 0; rank < 255; rank++)
			if (zd_span_start(spans[rank + 1]) >
			    zd_rans_slot(&rans))
				break;
		zd_rans_take(&rans, spans[rank]);
		column[i] = list[rank];
		zd_move_to_front(list, column[i]);
	}
	if (!zd_rans_finished(&rans))
		return -EINVAL;
	zd_bwt_inverse(column, len, &index, block->plain,
		       column + ALIGN(len, 4));
	return 0;
}

const struct zdense_codec zd_bwt_rans_codec = {
	.name = "bwt-rans",
	.table_size = zd_bwt_rans_table_size,
	.scratch_size = zd_bwt_rans_scratch_size,
	.encode = zd_bwt_rans_encode,
	.decode = zd_bwt_rans_decode,
};
