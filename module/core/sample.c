// SPDX-License-Identifier: GPL-2.0-only
/* Seeded test data, made eight bytes at a time. */
#include "sample.h"

/**
 * struct source - a sample in the making
 * @random: the generator's state
 * @level: a value that moves slowly
 * @words: how many words came before
 */
struct source {
	u64 random;
	u64 level;
	u32 words;
};

/* A heap of objects: a type, a link, a count, flags and padding. */
static u64 next_field(struct source *source, u32 random)
{
	switch (source->words % 5) {
	case 0:
		return 0x55d0c0de1000ULL + random % 3 * 0x1a0;
	case 1:
		source->level += 40 + (random % 8 ? 0 : random >> 20 << 3);
		return 0x7f3a00000000ULL + source->level;
	case 2:
		return random % 300;
	case 3:
		return random % 4 ? 1 : U64_MAX;
	default:
		return 0;
	}
}

static u64 next_phrase(u32 random)
{
	static const char text[] =
		"A page that nobody has touched for a while is the first to be "
		"swapped out, and the smaller it gets, the more of them fit.\n";

	return get_unaligned_le64(text + random % (sizeof(text) - 8));
}

/* Two 32-bit readings, which may pass through zero. */
static u64 next_readings(struct source *source, u32 random)
{
	u32 first = source->level + (random & 15) - 8;

	source->level = first + (random >> 8 & 15) - 7;
	return source->level << 32 | first;
}

static u64 next_word(struct source *source, enum zd_sample kind)
{
	u64 noise = zd_random64(&source->random);
	u32 random = noise >> 32;

	switch (kind) {
	case ZD_SAMPLE_RECORDS:
		return next_field(source, random);
	case ZD_SAMPLE_TEXT:
		return next_phrase(random);
	case ZD_SAMPLE_READINGS:
		return next_readings(source, random);
	case ZD_SAMPLE_SMALL_BYTES:
		noise &= noise >> 4 & 0x0707070707070707ULL;
		return source->words & 16 ? ~noise : noise;
	default:
		return noise;
	}
}

/**
 * zd_sample_fill() - make test data
 * @out: where it goes
 * @len: its length
 * @kind: what it looks like
 * @seed: any number; the same one gives the same bytes
 */
void zd_sample_fill(u8 *out, size_t len, enum zd_sample kind, u64 seed)
{
	struct source source = { .random = seed };
	u8 word[8];
	size_t pos;

	for (pos = 0; pos < len; pos += sizeof(word), source.words++) {
		put_unaligned_le64(next_word(&source, kind), word);
		memcpy(out + pos, word, min_t(size_t, sizeof(word), len - pos));
	}
}
