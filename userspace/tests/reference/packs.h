/* SPDX-License-Identifier: GPL-2.0-only */
/* What methods 12 and 13 share, from Documentation/format/packs.rst. */
#ifndef REFERENCE_PACKS_H
#define REFERENCE_PACKS_H

#include "method.h"

#define BYTES_PLAN 128
#define LONE_PLAN 129

struct segment {
	struct bit_reader raw;
	struct rans rans;
	unsigned int plan;
};

/* Return: the next @count whole bytes of the raw bits. */
const uint8_t *segment_bytes(struct segment *segment, size_t count);

/* Return: the fitted table of the literals, or NULL. */
const uint16_t *segment_literal_table(void);

/* Each method makes the page from @start up to @end, or learns of a lone one. */
void rans_pages_start(void);
void rans_page(struct segment *segment, const struct block *block, size_t start,
	       size_t end);
void steps_start(struct segment *segment, const struct block *block);
void steps_page(unsigned int plan, size_t start, size_t end);

#endif /* REFERENCE_PACKS_H */
