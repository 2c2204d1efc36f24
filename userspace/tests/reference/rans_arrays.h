/* SPDX-License-Identifier: GPL-2.0-only */
/* What the methods with four rANS states share, from Documentation/format/zdense.rst. */
#ifndef REFERENCE_RANS_ARRAYS_H
#define REFERENCE_RANS_ARRAYS_H

#include "method.h"

/* If set, this gives the table that takes the place of a trained one, or NULL. */
extern const uint16_t *(*rans_fitted)(unsigned int map, unsigned int context);

size_t rans_field(struct rans *rans, unsigned int b);
uint8_t rans_byte(struct rans *rans, unsigned int map, unsigned int context);
void rans_chain(struct rans *rans, uint8_t *bytes, size_t n, unsigned int map,
		const uint16_t *starts);
void rans_own_table(struct rans *rans, uint16_t *starts, unsigned int alphabet);
struct bit_reader rans_raw_bytes(const struct rans *rans, size_t count);

#endif /* REFERENCE_RANS_ARRAYS_H */
