// SPDX-License-Identifier: GPL-2.0-only
/* Trains the statistics of bwt-rans. */
#include "../../module/lib/stage/bwt.h"
#include "../../module/lib/stage/rank_model.h"
#include "train.h"

static u64 counts[ZD_RANK_CONTEXTS][256];

static void count_page(const u8 *page)
{
	static u32 scratch[ZD_BWT_SCRATCH(TRAIN_PAGE_SIZE) / 4];
	struct zd_bwt_index index;
	const u8 *column = zd_bwt(page, TRAIN_PAGE_SIZE, &index, scratch);
	u32 rank = 0, i;
	u8 list[256];

	for (i = 0; i < 256; i++)
		list[i] = i;
	for (i = 0; i < TRAIN_PAGE_SIZE; i++) {
		u32 context = fls(rank);

		rank = zd_move_to_front(list, column[i]);
		counts[context][rank]++;
	}
}

void train_bwt_rans(const struct corpus *corpus, FILE *out)
{
	static u32 spans[ZD_RANK_CONTEXTS][256];
	size_t i, page;

	for (i = 0; i < corpus->count; i++)
		for (page = 0; page < corpus->programs[i].pages; page++)
			count_page(staged_page(&corpus->programs[i], page));
	for (i = 0; i < ZD_RANK_CONTEXTS; i++)
		counts_to_spans(counts[i], 256, ZD_RANS_BITS, spans[i]);
	WRITE_ARRAY(out, "const u32 zd_rank_spans[ZD_RANK_CONTEXTS][256]",
		    spans, ZD_RANK_CONTEXTS, 256);
}
