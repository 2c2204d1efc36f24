// SPDX-License-Identifier: GPL-2.0-only
/* zdense-fast as one file, so that each inline function has one name for Eva. */
#include "plain_eva.h"

#include "../../../module/lib/common/bit_list.c"
#include "../../../module/lib/page/fast/fast_decode.c"
#include "../../../module/lib/page/fast/fast_encode.c"
#include "../../../module/lib/page/fast/huffman.c"
#include "../../../module/lib/page/fast/huffman_tables.c"
#include "../../../module/lib/page/fast/sequences_decode.c"
#include "../../../module/lib/page/zdense_fast.c"

/* The table of masks needs the builtins as constant expressions, of bytes. */
#undef __builtin_clz
#undef __builtin_ctz
#undef __builtin_popcount
#define __builtin_clz(x) (32 - SUM8(REACHES_BIT, x, 0))
#define __builtin_ctz(x) (SUM8(CLEAR_BELOW_BIT, x, 0) - 1)
#define __builtin_popcount(x) SUM8(HAS_BIT, x, 0)
#include "../../../module/lib/page/fast/fast_masks.c"

#define CODEC zd_zdense_fast_codec
#define SHORTEST 2
#include "decoder.h"
