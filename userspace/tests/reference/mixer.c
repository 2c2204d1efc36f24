// SPDX-License-Identifier: GPL-2.0-only
/* The mixer of methods 5 and 6, from Documentation/format/zdense.rst. */
#include "mixer.h"
#include "tables.h"

static uint32_t direct_rows[288][16], hashed_rows[1 << 13][16];
static uint8_t tags[1 << 13];
static unsigned int hash_bits;
static struct rans *source;

void mixer_clear_direct(void)
{
	memset(direct_rows, 0, sizeof(direct_rows));
}

void mixer_start(struct rans *rans, size_t block_len)
{
	unsigned int width = bits(block_len - 1);

	source = rans;
	hash_bits = form("hash bits", width < 12 ? 10 :
				      width > 15 ? 13 :
						   width - 2);
	mixer_clear_direct();
	memset(hashed_rows, 0, sizeof(*hashed_rows) << hash_bits);
	memset(tags, 0, sizeof(*tags) << hash_bits);
}

unsigned int mixer_class(uint8_t byte)
{
	switch (byte) {
	case 0:
		return 0;
	case 'a' ... 'p':
		return 1 + byte - 'a';
	case 'q':
		return 10;
	case 'A' ... 'Z':
		return 17;
	case 'r' ... 'y':
		return 18 + byte - 'r';
	case 'z':
		return 24;
	case 0x80 ... 0xbf:
		return 26;
	case 1 ... 31:
		return 27;
	case ' ':
		return 28;
	case '0' ... '9':
		return 30;
	case 0xc0 ... 0xff:
		return 31;
	default:
		return 29;
	}
}

struct value mixer_value(unsigned int model, unsigned int prior,
			 unsigned int direct, uint32_t k1, uint32_t k2)
{
	return (struct value){
		.rates = 2 * model,
		.prior = prior,
		.direct = direct,
		.hashes[0] = (k1 + (2 * model + 1) * 0x632be5ab) * 0x9e3779b1,
		.hashes[1] = (k2 + (2 * model + 2) * 0x632be5ab) * 0x9e3779b1,
	};
}

static uint32_t sum(const uint16_t *prior, uint32_t *const *old, int e)
{
	return prior[e] + old[0][e] + old[1][e] + old[2][e];
}

unsigned int mixer_nibble(struct value value)
{
	const uint16_t *prior = zd_mix_priors[value.prior];
	uint32_t zeros[16] = { 0 }, next[3][16], *old[3], *new[3], total;
	uint16_t starts[17] = { 0 };
	int j, e, k;

	old[0] = direct_rows[value.direct];
	new[0] = old[0];
	for (j = 1; j <= 2; j++) {
		uint32_t index = value.hashes[j - 1] >> (32 - hash_bits);
		uint8_t tag = value.hashes[j - 1] >> 8;

		new[j] = hashed_rows[index];
		old[j] = tags[index] == tag ? new[j] : zeros;
		tags[index] = tag;
	}
	while ((total = sum(prior, old, 15)) > 32767) {
		form("halving", old[1] == old[2]);
		for (j = 0; j < 3; j++)
			for (e = 0; e < 16; e++)
				old[j][e] /= 2;
	}

	for (e = 0; e < 16; e++)
		starts[e + 1] = (4096 * sum(prior, old, e) + total - 1) / total;
	k = rans_symbol(source, starts);

	for (j = 0; j < 3; j++) {
		const uint16_t *rate =
			zd_mix_rates[value.rates]
				    [(starts[k + 1] - starts[k]) / 512][j];

		for (e = 0; e < 16; e++)
			next[j][e] = old[j][e] * rate[0] / 65536 +
				     rate[1] * (e >= k);
	}
	form("rows coincide",
	     (new[1] == new[2]) + (old[1] == old[2] && old[1] != zeros));
	for (j = 0; j < 3; j++)
		memcpy(new[j], next[j], sizeof(next[j]));
	return k;
}

/* The caller sets the prior and the direct row. */
unsigned int mixer_later_nibble(struct value *value, uint32_t path)
{
	value->rates |= 1;
	value->hashes[0] += path * 0x85ebca6b;
	value->hashes[1] += path * 0x85ebca6b;
	return mixer_nibble(*value);
}

unsigned int mixer_byte(struct value value, unsigned int low)
{
	unsigned int a = mixer_nibble(value);

	value.direct += 1 + a;
	value.prior = low + a;
	return 16 * a + mixer_later_nibble(&value, a + 1);
}

size_t mixer_number(struct value value)
{
	static const size_t least[] = { 12, 28, 284, 4380 };
	unsigned int path = mixer_nibble(value), m, n;

	if (path < 12)
		return path;
	m = form("more nibbles", path - 11);
	value.prior += m * (m - 1) / 2;
	value.direct += m * (m - 1) / 2;
	for (n = 0; n < m; n++) {
		value.prior++;
		value.direct++;
		path = 16 * path + mixer_later_nibble(&value, path);
	}
	return least[m - 1] + path % (1 << 4 * m);
}
