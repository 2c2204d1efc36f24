/* SPDX-License-Identifier: GPL-2.0-only */
/* The headers that declare the arrays of rans_tables.c. */
#ifndef ZD_RANS_TABLES_H
#define ZD_RANS_TABLES_H

#include "rans_kinds.h"
#include "table_choice.h"

#endif /* ZD_RANS_TABLES_H */
