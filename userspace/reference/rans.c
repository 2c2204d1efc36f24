// SPDX-License-Identifier: GPL-2.0-only
/* The rANS coder, from Documentation/format.rst. */
#include "method.h"

void rans_start(struct rans *rans, const uint8_t *bytes, size_t len)
{
	if (ref_observer.rans_start)
		ref_observer.rans_start(bytes, len);
	rans->in = (struct bit_reader){ bytes, len, 0 };
	rans->x = field(&rans->in, 32);
	rans->y = field(&rans->in, 32);
}

uint32_t rans_slot(const struct rans *rans)
{
	return ref_observer.slot ? ref_observer.slot() : rans->x % 4096;
}

/* Finish reading the symbol whose span, given here, holds the slot. */
void rans_take(struct rans *rans, uint32_t start, uint32_t count)
{
	uint32_t x = count * (rans->x >> 12) + rans_slot(rans) - start;

	assert(rans_slot(rans) - start < count && count < 4096);
	if (ref_observer.span)
		ref_observer.span(start, count);
	if (x < 65536 && !ref_observer.slot)
		x = (x << 16) + field(&rans->in, 16);
	rans->x = rans->y;
	rans->y = x;
}

/* Symbol v has the slots from @starts[v] up to @starts[v + 1]. */
unsigned int rans_symbol(struct rans *rans, const uint16_t *starts)
{
	unsigned int v = 0;

	while (starts[v + 1] <= rans_slot(rans))
		v++;
	rans_take(rans, starts[v], starts[v + 1] - starts[v]);
	return v;
}

uint32_t rans_raw_bits(struct rans *rans, unsigned int b)
{
	uint32_t count = 1 << (12 - b), value = rans_slot(rans) / count;

	rans_take(rans, value * count, count);
	return value;
}

uint32_t rans_tail(const struct rans *rans)
{
	uint32_t tail = (rans->x - 65536) + 65536 * (rans->y - 65536);

	if (ref_observer.rans_end)
		ref_observer.rans_end(tail);
	must(rans->in.bit == 8 * rans->in.len);
	must(rans->x / 65536 == 1 && rans->y / 65536 == 1);
	return tail;
}
