// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a pack, with each CDF in one register. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
#include "mixer.h"
#include "lz.h"

#define __zd_port __zd_avx2 __zd_flatten
#include "../../page/pack/steps_port.h"
#endif
