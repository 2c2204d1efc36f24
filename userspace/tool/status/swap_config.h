/* SPDX-License-Identifier: GPL-2.0-only */
/* Gathers what the managers of zram, and zswap, are told to do. */
#ifndef TOOL_SWAP_CONFIG_H
#define TOOL_SWAP_CONFIG_H

#include "request.h"

struct swap_config read_zram_config(void);
struct request zswap_request(void);

#endif /* TOOL_SWAP_CONFIG_H */
