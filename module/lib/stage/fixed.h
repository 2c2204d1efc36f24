/* SPDX-License-Identifier: GPL-2.0-only */
/* The headers that declare the tables of the quick codings. */
#ifndef ZD_FIXED_H
#define ZD_FIXED_H

#include "kinds_fixed.h"
#include "table_choice.h"

#endif /* ZD_FIXED_H */
