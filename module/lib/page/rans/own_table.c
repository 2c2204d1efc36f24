// SPDX-License-Identifier: GPL-2.0-only
/* From an encoder's counts to roots, and from roots to slots and a look-up. */
#include "own_table.h"

#define GROUPS (ZD_RANS_TOTAL / ZD_SLOT_GROUP)

/* Counts are scaled to sum to no more than this, which bounds their roots. */
#define MAX_TOTAL 4096

/* A root's weight is about twice its count. Above the weights, symbols are counted. */
#define WEIGHT_BITS 22
#define WEIGHT(root) \
	((root) * (2 * (root) - 1) + ((u32)((root) != 0) << WEIGHT_BITS))

static const u32 weights[ZD_ROOT_SYMBOLS] = { ZD_64_FROM(WEIGHT, 0), WEIGHT(64),
					      WEIGHT(65) };

static_assert(256 * 2 * ZD_ROOT_SYMBOLS * ZD_ROOT_SYMBOLS < 1 << WEIGHT_BITS);

/* The nearest root is the highest with root * (root - 1) < count. */
#define SMALL_ROOT(n)                                                  \
	(((n) > 0) + ((n) > 2) + ((n) > 6) + ((n) > 12) + ((n) > 20) + \
	 ((n) > 30) + ((n) > 42) + ((n) > 56))

static u32 root_of(u32 count)
{
	static const u8 small_roots[64] = { ZD_64_FROM(SMALL_ROOT, 0) };
	u32 root = 0, bit;

	if (likely(count < ARRAY_SIZE(small_roots)))
		return small_roots[count];
#pragma GCC unroll 7
	for (bit = 64; bit; bit /= 2)
		root += zd_only_if((root + bit) * (root + bit - 1) < count,
				   bit);
	return root;
}

void zd_count_symbols(struct zd_own_table *own, const u8 *symbols, u32 count)
{
	size_t i;

	memset(own->counts, 0, sizeof(own->counts));
#pragma GCC unroll 4
	for (i = 0; i < count; i++)
		own->counts[symbols[i]]++;
}

void zd_own_table_fit(struct zd_own_table *own, u32 symbols, u32 total)
{
	u32 shift = fls((total - 1) / MAX_TOTAL), symbol;

	own->chain[0] = 0;
	for (symbol = 0; symbol < symbols; symbol++)
		zd_own_roots(own)[symbol] = root_of(
			(own->counts[symbol] + (1U << shift) - 1) >> shift);
	zd_own_table_build(own, symbols);
}

bool zd_own_table_build(struct zd_own_table *own, u32 symbols)
{
	const u8 *roots = zd_own_roots(own);
	u32 sum = 0, start = 0, scale;
	size_t symbol;

#pragma GCC unroll 4
	for (symbol = 0; symbol < symbols; symbol++)
		sum += weights[roots[symbol]];
	if (!sum)
		return false;

	/*
	 * Each symbol that occurs gets one group of slots, and a share of the
	 * rest by its weight. The total is below 2^22, so the last share ends
	 * exactly at the last slot.
	 */
	scale = (((GROUPS - (sum >> WEIGHT_BITS)) << WEIGHT_BITS) - 1) /
			(sum % (1U << WEIGHT_BITS)) +
		1;
	sum = 0;
	for (symbol = 0; symbol < symbols; symbol++) {
		u32 end;

		sum += weights[roots[symbol]];
		end = ZD_SLOT_GROUP *
		      ((sum >> WEIGHT_BITS) +
		       (sum % (1U << WEIGHT_BITS) * scale >> WEIGHT_BITS));
		own->table.slots[symbol] =
			(struct zd_slots){ start, end - start };
		start = end;
	}
	return true;
}

void zd_own_table_fill(struct zd_own_table *own, u32 symbols)
{
	u8 *lookup = (u8 *)own + offsetof(struct zd_own_table, table.lookup);
	size_t pos = 0, symbol;
	u64 bytes = 0;

	/* Each symbol writes past its end, and the next one overwrites that. */
	for (symbol = 0; symbol < symbols; symbol++, bytes += ZD_EACH_BYTE(1)) {
		const struct zd_slots *slots = &own->table.slots[symbol];
		size_t end = zd_lookup_index(slots->start + slots->count);

		do {
			put_unaligned_le64(bytes, lookup + pos);
			put_unaligned_le64(bytes, lookup + pos + 8);
			pos += 16;
		} while (unlikely(pos < end));
		pos = end;
	}
}

void zd_put_own_table(struct zd_x4_encoder *rans, struct zd_own_table *own,
		      u32 symbols)
{
	const struct zd_byte_map map = zd_pool_map(ZD_ROOT_MAP);

	zd_put_chain(rans, &map, zd_own_roots(own), symbols);
}

bool zd_take_own_table(struct zd_x4_decoder *rans, struct zd_own_table *own,
		       u32 symbols)
{
	const struct zd_byte_map map = zd_pool_map(ZD_ROOT_MAP);

	if (!zd_take_chain(rans, &map, zd_own_roots(own), symbols) ||
	    !zd_own_table_build(own, symbols))
		return false;
	zd_own_table_fill(own, symbols);
	return true;
}
