/* SPDX-License-Identifier: GPL-2.0-only */
/* zram's backends for the zdense algorithms, one for each. */
#ifndef BACKEND_ZDENSE_H
#define BACKEND_ZDENSE_H

#include "zcomp.h"

#define ZD_CODEC(codec, name) extern const struct zcomp_ops backend_##codec;
#define ZD_EXTRA_CODEC ZD_CODEC
#include <lib/codec_list.h>

#endif /* BACKEND_ZDENSE_H */
