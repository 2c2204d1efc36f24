/* SPDX-License-Identifier: GPL-2.0-only */
/* The library's trained arrays, in the shapes that the format pages give. */
#ifndef REFERENCE_TABLES_H
#define REFERENCE_TABLES_H

#include <stdint.h>

extern const uint16_t zd_token_starts[4][21][64 + 1];
extern const uint16_t zd_literal_starts[8][256 + 1];
extern const uint16_t zd_number_starts[10][21 + 1];

struct byte_table {
	struct {
		uint16_t start, count;
	} slots[256];
	uint8_t lookup[1216];
};

extern const uint16_t zd_kind_starts[2][256][16];
extern const uint8_t zd_table_of[31][256];
extern const struct byte_table zd_byte_tables[];

extern const uint16_t zd_mix_priors[1808][16];
extern const uint16_t zd_mix_rates[22][8][3][2];

extern const uint16_t zd_step_priors[2430][16];
extern const uint16_t zd_step_rates[44][2][9][2];

extern const uint16_t zd_huffman_tables[];

#endif /* REFERENCE_TABLES_H */
