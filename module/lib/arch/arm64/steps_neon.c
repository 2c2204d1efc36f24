// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a pack, with each CDF in two registers. */
#include "neon.h"

#ifdef ZD_ARM64_NEON
#include "mixer.h"
#include "lz.h"

#define __zd_port __zd_flatten
#include "../../page/pack/steps_port.h"
#endif
