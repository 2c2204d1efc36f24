// SPDX-License-Identifier: GPL-2.0-only
/* Seeded inputs. The seed also picks a shape's strides, ranges and noise. */
#ifndef __KERNEL__
#include <stdio.h>
#endif

#include "shapes.h"

#define MAX_FIELDS 40

struct canvas {
	u8 *out;
	size_t len;
	size_t pos;
	u64 random;
};

static u32 below(struct canvas *canvas, u32 limit)
{
	return zd_random(&canvas->random) % limit;
}

static u64 random_bits(struct canvas *canvas, u32 bits)
{
	u64 high = zd_random(&canvas->random);

	return bits ? (high << 32 | zd_random(&canvas->random)) >> (64 - bits) :
		      0;
}

static bool has_room(const struct canvas *canvas)
{
	return canvas->pos < canvas->len;
}

static void put(struct canvas *canvas, u64 value, u32 size)
{
	for (; size && has_room(canvas); size--, value >>= 8)
		canvas->out[canvas->pos++] = value;
}

static void put_text(struct canvas *canvas, const char *text)
{
	while (*text)
		put(canvas, *text++, 1);
}

/* A level, a slope that wanders, noise, and now and then a jump. */
static void series(struct canvas *canvas, u32 size)
{
	u32 noise_bits = below(canvas, min(6 * size, 34U));
	u32 wander_bits = below(canvas, 2) ? below(canvas, noise_bits + 9) : 0;
	u32 shift = below(canvas, 4) ? 0 : below(canvas, size + 1);
	u64 level = random_bits(canvas, 64), fraction = 0;
	s64 slope = below(canvas, 3) ? random_bits(canvas, 8 + 2 * size) : 0;
	bool jumps = !below(canvas, 4);

	while (has_room(canvas)) {
		slope += random_bits(canvas, wander_bits);
		slope -= random_bits(canvas, wander_bits);
		fraction += slope;
		if (jumps && !below(canvas, 200))
			level = random_bits(canvas, 64);
		put(canvas,
		    (level + ((s64)fraction >> 8) +
		     random_bits(canvas, noise_bits))
			    << shift,
		    size);
	}
}

static void decimal(struct canvas *canvas)
{
	static const char *const separators[] = {
		" ", ",", "\r\n", ", ", ";+", ".", "\t-", " and then ",
	};
	u32 first = below(canvas, 3), kinds = 1 + below(canvas, 6);
	u32 width = below(canvas, 3) ? 0 : below(canvas, 24);
	u32 bits = 1 + below(canvas, below(canvas, 4) ? 16 : 64);
	u64 value = below(canvas, 2) ? 0 : -random_bits(canvas, bits);
	bool climbs = below(canvas, 2);
	char text[32];

	put_text(canvas, below(canvas, 2) ? "" : "values:");
	while (has_room(canvas)) {
		snprintf(text, sizeof(text), "%0*lld", width,
			 (s64)(value + random_bits(canvas, bits)));
		put_text(canvas, text);
		put_text(canvas, separators[first + below(canvas, kinds)]);
		value += climbs ? random_bits(canvas, bits) : 0;
	}
}

static u64 field_value(struct canvas *canvas, u32 kind, u64 *last,
		       const u64 *arenas)
{
	u64 arena = arenas[below(canvas, 4)];

	switch (kind) {
	case 0:
		return *last;
	case 1:
		return *last += 48;
	case 2:
		return *last += below(canvas, 64) * 8 - 200ULL;
	case 3:
		return arena + below(canvas, 5) * 0x1a0;
	case 4:
		return arena + 16 * random_bits(canvas, 12);
	case 5:
		return random_bits(canvas, 1 + below(canvas, 18));
	case 6:
		return 0x2061616161616161 +
		       (random_bits(canvas, 64) & 0x000f0f0f0f0f0f0f);
	case 7:
		/* A double, or a float in its low half. */
		return 0x400000003f000000 |
		       (random_bits(canvas, 54) & ~0xff000000ULL);
	case 8:
		return below(canvas, 4) ? U64_MAX : random_bits(canvas, 64);
	default:
		return 0;
	}
}

/* Records of words, whose layout sometimes changes. */
static void heap(struct canvas *canvas, u32 size)
{
	u32 fields = 1 + below(canvas, below(canvas, 4) ? 9 : MAX_FIELDS), i;
	u64 arenas[4], last[MAX_FIELDS];
	u8 kinds[MAX_FIELDS];

	for (i = 0; i < ARRAY_SIZE(arenas); i++)
		arenas[i] = random_bits(canvas, 35) << 12;
	for (i = 0; i < ARRAY_SIZE(kinds); i++) {
		kinds[i] = below(canvas, 13);
		last[i] = arenas[i % 4];
	}
	while (has_room(canvas)) {
		for (i = 0; i < fields; i++)
			put(canvas,
			    field_value(canvas, kinds[i], &last[i], arenas),
			    size);
		if (!below(canvas, 60))
			fields = 1 + below(canvas, 16);
	}
}

/* Words of a made-up language, the short ones most often, in ASCII or UTF-16. */
static void prose(struct canvas *canvas)
{
	static const char letters[] = "eeettaaoinshrdlucmfwypvbgk";
	u32 size = below(canvas, 5) ? 1 : 2, language = below(canvas, 1000);

	while (has_room(canvas)) {
		u32 word = random_bits(canvas, 1 + below(canvas, 9));
		u64 spelling = word + language;
		u32 len = 1 + fls(word);

		while (len--)
			put(canvas, letters[zd_random(&spelling) % 26], size);
		put(canvas, below(canvas, 12) ? ' ' : '\n', size);
	}
}

/* Runs of a byte, and copies from any distance. */
static void runs(struct canvas *canvas)
{
	u32 most_bits = 2 + below(canvas, 15), byte_bits = 1 + below(canvas, 8);

	while (has_room(canvas)) {
		u32 run = random_bits(canvas, below(canvas, most_bits));
		size_t distance;

		put(canvas, random_bits(canvas, byte_bits), 1);
		distance = below(canvas, 2) ? 1 :
					      1 + below(canvas, canvas->pos);
		while (run-- && has_room(canvas))
			put(canvas, canvas->out[canvas->pos - distance], 1);
	}
}

/* Packed records, in either byte order: constants, counters, channels and noise. */
static noinline void rows(struct canvas *canvas)
{
	u32 fields = 1 + below(canvas, below(canvas, 4) ? 5 : MAX_FIELDS), i;
	u32 widest = 1 + below(canvas, 4), last[MAX_FIELDS];
	u8 kinds[MAX_FIELDS], sizes[MAX_FIELDS], bits[MAX_FIELDS];
	bool big_endian = below(canvas, 2);

	for (i = 0; i < fields; i++) {
		kinds[i] = below(canvas, 5);
		sizes[i] = 1 + below(canvas, widest);
		bits[i] = 1 + below(canvas, 8 * sizes[i]);
		last[i] = zd_random(&canvas->random);
	}
	while (has_room(canvas)) {
		u32 shared = below(canvas, 32);

		for (i = 0; i < fields; i++) {
			u32 noise = random_bits(canvas, bits[i]), byte;
			const u32 steps[] = { 0, 7 * bits[i], noise % 64,
					      shared + noise % 2 };

			last[i] = kinds[i] < ARRAY_SIZE(steps) ?
					  last[i] + steps[kinds[i]] :
					  noise;
			for (byte = 0; byte < sizes[i]; byte++)
				put(canvas,
				    last[i] >> 8 * (big_endian ? sizes[i] - 1 -
									 byte :
								 byte),
				    1);
		}
	}
}

static void patchwork(struct canvas *canvas)
{
	u32 unit = 1 << 3 * below(canvas, 4);

	while (has_room(canvas)) {
		size_t len = unit * (1 + below(canvas, 8 + 512 / unit));
		enum zd_shape shape = below(canvas, ZD_SHAPE_PATCHWORK);

		len = min(len, canvas->len - canvas->pos);
		zd_shape_fill(canvas->out + canvas->pos, len, shape,
			      random_bits(canvas, 64));
		canvas->pos += len;
	}
}

/**
 * zd_shape_fill() - make an input
 * @out: where it goes
 * @len: its length
 * @shape: what it looks like
 * @seed: any number
 */
void zd_shape_fill(u8 *out, size_t len, enum zd_shape shape, u64 seed)
{
	struct canvas canvas = { out, len, 0, seed * 0x9e3779b97f4a7c15 };

	switch (shape) {
	case ZD_SHAPE_SERIES_8 ... ZD_SHAPE_SERIES_64:
		series(&canvas, 1 << (shape - ZD_SHAPE_SERIES_8));
		break;
	case ZD_SHAPE_DECIMAL:
		decimal(&canvas);
		break;
	case ZD_SHAPE_HEAP_32:
	case ZD_SHAPE_HEAP_64:
		heap(&canvas, shape == ZD_SHAPE_HEAP_32 ? 4 : 8);
		break;
	case ZD_SHAPE_PROSE:
		prose(&canvas);
		break;
	case ZD_SHAPE_RUNS:
		runs(&canvas);
		break;
	case ZD_SHAPE_PATCHWORK:
		patchwork(&canvas);
		break;
	case ZD_SHAPE_ROWS:
		rows(&canvas);
		break;
	default:
		zd_sample_fill(out, len, (enum zd_sample)shape, seed);
	}
}
