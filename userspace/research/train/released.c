// SPDX-License-Identifier: GPL-2.0-only
/*
 * The encoder of packs chooses its plans by the tables of single pages. Those are
 * compiled here under other names, and copied into the trainer's arrays.
 */
#include "../../../module/lib/page/choice.h"
#include "../../../module/lib/page/rans/rans_tables.h"
#include "train.h"

#define zd_byte_tables released_byte_tables
#define zd_table_of released_table_of
#define zd_kind_starts released_kind_starts
#define zd_set_prices released_set_prices
#define zd_hot_tables released_hot_tables
#define zd_rans_classifier released_rans_classifier
#include "../../../module/lib/page/classifier_tables.c"
#include "../../../module/lib/page/rans/rans_tables.c"
#undef zd_byte_tables
#undef zd_table_of
#undef zd_kind_starts
#undef zd_set_prices
#undef zd_rans_classifier

#define LOAD(table) memcpy(&zd_##table, &released_##table, sizeof(zd_##table))

void load_released_tables(void)
{
	LOAD(byte_tables);
	LOAD(table_of);
	LOAD(kind_starts);
	LOAD(set_prices);
	LOAD(rans_classifier);
}
