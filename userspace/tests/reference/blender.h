/* SPDX-License-Identifier: GPL-2.0-only */
/* The blender of method 13, from Documentation/format/packs.rst. */
#ifndef REFERENCE_BLENDER_H
#define REFERENCE_BLENDER_H

#include "method.h"

/* How a nibble is read. A tag of 0 means that it has no key. */
struct nibble {
	unsigned int model;
	bool later;
	unsigned int direct;
	unsigned int index;
	uint8_t tag;
};

void blender_start(struct rans *rans);
struct nibble unkeyed(unsigned int model, unsigned int direct);
struct nibble keyed(unsigned int model, unsigned int direct, uint32_t key);
unsigned int blender_nibble(struct nibble how);
unsigned int blender_later_nibble(struct nibble first, unsigned int direct);
unsigned int blender_literal(struct nibble first, unsigned int low);
size_t blender_number(struct nibble first);

#endif /* REFERENCE_BLENDER_H */
