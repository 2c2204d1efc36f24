/* SPDX-License-Identifier: GPL-2.0-only */
/* The payload of methods 7 and 8, from Documentation/format/zdense-fast.rst. */
#ifndef REFERENCE_HUFFMAN_H
#define REFERENCE_HUFFMAN_H

#include "method.h"

#define STREAMS 6
/* Where streams are numbered, this stands for the raw part. */
#define RAW_PART STREAMS

/* What a value is read as: a symbol of one of the codes, or a kind of field. */
enum role {
	CHANGES,
	WORDS4,
	WORDS8,
	LOW_DIGITS,
	TOP_DIGITS,
	DISTANCES,
	OFFSETS,
	FAR,
	LENGTHS,
	SEQUENCES0,
	SEQUENCES1,
	LITERALS0,
	LITERALS1,
	LITERALS2,
	LITERALS3,
	CODES,
	HEADER_FIELD = CODES,
	NUMBER_FIELD,
	BYTE_FIELD,
	PADDING_FIELD,
	ROLES
};

void payload_start(const struct block *block);
uint32_t payload_field(enum role role, unsigned int width);
void payload_skip_to_byte(void);
void payload_array(enum role code, uint8_t *symbols, size_t n);
void payload_numbers(enum role code, uint32_t *numbers, size_t n);
void payload_end(void);

#endif /* REFERENCE_HUFFMAN_H */
