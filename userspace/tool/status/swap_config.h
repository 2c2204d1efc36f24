/* SPDX-License-Identifier: GPL-2.0-only */
/* Which algorithm the administrator asked for, to set beside the one in use. */
#ifndef TOOL_SWAP_CONFIG_H
#define TOOL_SWAP_CONFIG_H

#include "request.h"

struct swap_config read_zram_config(void);
struct request zswap_request(void);

#endif /* TOOL_SWAP_CONFIG_H */
