// SPDX-License-Identifier: GPL-2.0-only
/* The rANS coder, from Documentation/format/stream.rst. */
#include "method.h"

void rans_start(struct rans *rans, unsigned int state_count,
		const uint8_t *bytes, size_t len)
{
	unsigned int i;

	if (ref_observer.rans_start)
		ref_observer.rans_start(state_count, bytes, len);
	rans->in = (struct bit_reader){ bytes, len, 0 };
	rans->state_count = state_count;
	for (i = 0; i < state_count; i++)
		rans->states[i] = field(&rans->in, 32);
}

uint32_t rans_slot(const struct rans *rans)
{
	return ref_observer.slot ? ref_observer.slot() : rans->states[0] % 4096;
}

/* Finish reading the symbol whose span, given here, holds the slot. */
void rans_take(struct rans *rans, uint32_t start, uint32_t count)
{
	uint32_t x = count * (rans->states[0] >> 12) + rans_slot(rans) - start;
	unsigned int i;

	assert(rans_slot(rans) - start < count);
	if (ref_observer.span)
		ref_observer.span(start, count);
	if (x < 65536 && !ref_observer.slot)
		x = (x << 16) + field(&rans->in, 16);
	for (i = 0; i + 1 < rans->state_count; i++)
		rans->states[i] = rans->states[i + 1];
	rans->states[i] = x;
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

/*
 * End a stream that is followed by @rest bytes.
 * Return: the low 16 bits of each state, the first state's lowest.
 */
uint64_t rans_tail(const struct rans *rans, size_t rest)
{
	uint64_t tail = 0;
	unsigned int i;

	for (i = 0; i < rans->state_count; i++)
		tail |= (uint64_t)(rans->states[i] % 65536) << 16 * i;
	if (ref_observer.rans_end)
		ref_observer.rans_end(tail, rest);
	must(rans->in.bit / 8 + rest == rans->in.len);
	for (i = 0; i < rans->state_count; i++)
		must(rans->states[i] / 65536 == 1);
	return tail;
}
