/* SPDX-License-Identifier: GPL-2.0-only */
/* The quick codings of the word model and of matches. */
#ifndef ZD_FIXED_H
#define ZD_FIXED_H

#include "matches_fixed.h"
#include "words_fixed.h"

#endif /* ZD_FIXED_H */
