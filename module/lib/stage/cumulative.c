// SPDX-License-Identifier: GPL-2.0-only
#include "cumulative.h"

const u16 zd_symbol_ramp[2 * ZD_NIBBLES] __aligned(64) = {
	[ZD_NIBBLES - 1 ... 2 * ZD_NIBBLES - 1] = U16_MAX,
};
