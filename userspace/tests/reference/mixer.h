/* SPDX-License-Identifier: GPL-2.0-only */
/* The mixer of methods 5 and 6, from Documentation/format/zdense.rst. */
#ifndef REFERENCE_MIXER_H
#define REFERENCE_MIXER_H

#include "method.h"

/* How the next nibble of a value is read. */
struct value {
	unsigned int rates;
	unsigned int prior;
	unsigned int direct;
	uint32_t hashes[2];
};

void mixer_start(struct rans *rans, size_t block_len);
unsigned int mixer_class(uint8_t byte);
void mixer_clear_direct(void);
struct value mixer_value(unsigned int model, unsigned int prior,
			 unsigned int direct, uint32_t k1, uint32_t k2);
unsigned int mixer_nibble(struct value value);
unsigned int mixer_later_nibble(struct value *value, uint32_t path);
unsigned int mixer_byte(struct value value, unsigned int low);
size_t mixer_number(struct value value);

#endif /* REFERENCE_MIXER_H */
