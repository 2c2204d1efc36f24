// SPDX-License-Identifier: GPL-2.0-only
/* The table behind zd_list_bits(). */
#include "bit_list.h"

/* clang-format off */
const struct zd_nibble_lists zd_nibble_lists = {
	.positions = {
		{ { 0 } },    { { 0 } },       { { 1 } },       { { 0, 1 } },
		{ { 2 } },    { { 0, 2 } },    { { 1, 2 } },    { { 0, 1, 2 } },
		{ { 3 } },    { { 0, 3 } },    { { 1, 3 } },    { { 0, 1, 3 } },
		{ { 2, 3 } }, { { 0, 2, 3 } }, { { 1, 2, 3 } }, { { 0, 1, 2, 3 } },
	},
	.sizes = { 0, 2, 2, 4, 2, 4, 4, 6, 2, 4, 4, 6, 4, 6, 6, 8 },
};

/* clang-format on */
