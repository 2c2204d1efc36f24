// SPDX-License-Identifier: GPL-2.0-only
/* csn2 as one file, for whole pages and a workspace that holds anything. */
#include "plain_eva.h"

#include "../../../module/lib/csn2/csn.c"
#include "../../../module/lib/csn2/csn2.c"
#include "../../../module/lib/csn2/csn2_array.c"
#include "../../../module/lib/csn2/csn2_decimal.c"
#include "../../../module/lib/csn2/csn2_records.c"
#include "../../../module/lib/csn2/csn2_segment.c"
#include "../../../module/lib/csn2/decimal.c"
#include "../../../module/lib/csn2/fields_rebuild.c"
#include "../../../module/lib/csn2/trend.c"

#define CODEC zd_csn2_codec
#define SHORTEST ZDENSE_MIN_BLOCK
#define INITIALISED_WORKSPACE
#include "decoder.h"
