// SPDX-License-Identifier: GPL-2.0-only
#include "rans_arrays.h"
#include "tables.h"

size_t rans_field(struct rans *rans, unsigned int b)
{
	size_t low = rans_raw_bits(rans, b < 8 ? b : 8);

	return low + 256 * rans_raw_bits(rans, b < 8 ? 0 : b - 8);
}

const uint16_t *(*rans_fitted)(unsigned int map, unsigned int context);

uint8_t rans_byte(struct rans *rans, unsigned int map, unsigned int context)
{
	const struct byte_table *table =
		&zd_byte_tables[zd_table_of[map][context]];
	const uint16_t *fitted = rans_fitted ? rans_fitted(map, context) : NULL;
	uint32_t slot = rans_slot(rans);
	unsigned int byte = 0;

	if (fitted)
		return rans_symbol(rans, fitted);
	while (slot - table->slots[byte].start >= table->slots[byte].count)
		byte++;
	rans_take(rans, table->slots[byte].start, table->slots[byte].count);
	return byte;
}

/* With @starts, that one table serves all contexts. */
void rans_chain(struct rans *rans, uint8_t *bytes, size_t n, unsigned int map,
		const uint16_t *starts)
{
	size_t q = n / 4, turn, at;

	for (turn = 0; turn < n; turn++) {
		at = turn < 4 * q ? turn % 4 * q + turn / 4 : turn;
		if (starts)
			bytes[at] = rans_symbol(rans, starts);
		else
			bytes[at] = rans_byte(
				rans, map,
				turn < (q ? 4 : 1) ? 0 : bytes[at - 1]);
	}
}

/* @starts gets E(0) to E(@alphabet). */
void rans_own_table(struct rans *rans, uint16_t *starts, unsigned int alphabet)
{
	uint64_t p[257] = { 0 }, c[257] = { 0 }, scale;
	uint8_t roots[256];
	unsigned int s;

	rans_chain(rans, roots, alphabet, 30, NULL);
	for (s = 0; s < alphabet; s++) {
		p[s + 1] = p[s] + (roots[s] != 0);
		c[s + 1] = c[s] + roots[s] * (2 * roots[s] - 1);
	}
	must(p[alphabet] > 0);
	scale = (((1024 - p[alphabet]) << 22) - 1) / c[alphabet] + 1;
	for (s = 0; s <= alphabet; s++)
		starts[s] = 4 * (p[s] + (c[s] * scale >> 22));
	assert(starts[alphabet] == 4096);
}

/* End the symbols. Return: the raw bytes, of which @count will be read. */
struct bit_reader rans_raw_bytes(const struct rans *rans, size_t count)
{
	static uint8_t bytes[8 + MAX_BLOCK];
	size_t rest = count > 8 ? count - 8 : 0;

	form("raw bytes in the payload", rest > 0);
	store_le(bytes, 8, rans_tail(rans, rest));
	memcpy(bytes + 8, rans->in.bytes + rans->in.len - rest, rest);
	return (struct bit_reader){ bytes, 8 + rest, 0 };
}
