// SPDX-License-Identifier: GPL-2.0-only
/* The block framing, with the contracts by which WP proves it. */
#include "plain_wp.h"

#include "../../../module/lib/codec.h"

/* clang-format off */
#include "helpers.acsl"
#include "any_codec.acsl"
#include "invariants.acsl"

#include "../../../module/lib/stream.c"
#include "../../../module/lib/verify.c"

#include "contracts.acsl"
#include "entries.acsl"
/* clang-format on */
