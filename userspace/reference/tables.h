/* SPDX-License-Identifier: GPL-2.0-only */
/* The arrays in module/lib/tables/, in the shapes that the format pages give. */
#ifndef REFERENCE_TABLES_H
#define REFERENCE_TABLES_H

#include <stdint.h>

extern const uint16_t zd_token_starts[4][21][64 + 1];
extern const uint16_t zd_literal_starts[8][256 + 1];
extern const uint16_t zd_number_starts[10][21 + 1];

#endif /* REFERENCE_TABLES_H */
