// SPDX-License-Identifier: GPL-2.0-only
/* The blender of method 13, from Documentation/format/packs.rst. */
#include "blender.h"
#include "tables.h"

#define HASHED_ROWS 2112

static uint16_t direct_rows[2430][16], hashed_rows[HASHED_ROWS][16];
static uint8_t tags[HASHED_ROWS];
static struct rans *source;

void blender_start(struct rans *rans)
{
	source = rans;
	memcpy(direct_rows, zd_step_priors, sizeof(direct_rows));
	memset(tags, 0, sizeof(tags));
}

struct nibble unkeyed(unsigned int model, unsigned int direct)
{
	return (struct nibble){ .model = model, .direct = direct };
}

struct nibble keyed(unsigned int model, unsigned int direct, uint32_t key)
{
	uint32_t hash = (2 * key + (2 * model + 1) * 0x632be5ab) * 0x9e3779b1;

	return (struct nibble){ model, false, direct, hash >> 21, hash % 256 };
}

static unsigned int share(unsigned int a, unsigned int b)
{
	return (a * b + 16384) / 32768;
}

static void count(uint16_t *row, const uint16_t *rate, unsigned int k)
{
	unsigned int e;

	for (e = 0; e < 16; e++)
		row[e] = share(row[e], rate[0]) + rate[1] * (e >= k);
}

unsigned int blender_nibble(struct nibble how)
{
	const uint16_t(*rates)[2] = zd_step_rates[how.model][how.later];
	uint16_t *d = direct_rows[how.direct], *h = hashed_rows[how.index];
	uint16_t starts[17] = { [16] = 4096 };
	unsigned int e, k;

	if (how.tag && form("new key", tags[how.index] != how.tag)) {
		memset(h, 0, sizeof(*hashed_rows));
		tags[how.index] = how.tag;
	}
	for (e = 0; e < 15; e++) {
		unsigned int sum = how.tag ? h[e] + share(d[e], 32640 - h[15]) :
					     d[e];

		starts[e + 1] = sum / 8 + e + 1;
	}
	k = rans_symbol(source, starts);
	count(d, rates[0], k);
	if (how.tag)
		count(h, rates[1 + (starts[k + 1] - starts[k]) / 512], k);
	return k;
}

unsigned int blender_later_nibble(struct nibble first, unsigned int direct)
{
	struct nibble how = unkeyed(first.model, direct);

	how.later = true;
	return blender_nibble(how);
}

unsigned int blender_literal(struct nibble how, unsigned int low)
{
	unsigned int a = blender_nibble(how);

	how.later = true;
	how.direct = low + a;
	how.index += 1 + a;
	return 16 * a + blender_nibble(how);
}

size_t blender_number(struct nibble first)
{
	unsigned int a = blender_nibble(first), m, n;
	size_t least = 12, rest = 0;

	if (a < 12)
		return a;
	m = form("later nibbles", a - 11);
	for (n = 0; n < m; n++) {
		least += n ? 1 << 4 * n : 0;
		rest = 16 * rest +
		       blender_later_nibble(first, first.direct + 1 +
							   m * (m - 1) / 2 + n);
	}
	return least + rest;
}
