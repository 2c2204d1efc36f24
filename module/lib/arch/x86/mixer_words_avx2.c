// SPDX-License-Identifier: GPL-2.0-only
/* The mixer's model of words, with each CDF in one register. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
#include "mixer.h"

#define __zd_port __zd_avx2 __zd_flatten
#include "../../page/mixer/mixer_words_port.h"
#endif
