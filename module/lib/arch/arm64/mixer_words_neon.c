// SPDX-License-Identifier: GPL-2.0-only
/* The mixer's model of words, with each CDF in two registers. */
#include "neon.h"

#ifdef ZD_ARM64_NEON
#include "mixer.h"

#define __zd_port __zd_flatten
#include "../../page/mixer/mixer_words_port.h"
#endif
