/* SPDX-License-Identifier: GPL-2.0-only */
/* What the second decoder's methods share. */
#ifndef REFERENCE_METHOD_H
#define REFERENCE_METHOD_H

#include <assert.h>
#include <string.h>

#include "reference.h"

#define MAX_BLOCK 65536

/* A method makes the @len bytes at @out from all of the payload. It may fill up a word. */
struct block {
	unsigned int method;
	const uint8_t *payload;
	size_t payload_len;
	uint8_t *out;
	size_t len;
};

/* End the call of ref_decode(). */
_Noreturn void ref_stop(enum ref_verdict verdict, const char *rule);

/* The linker gathers the rules, so that a test can see that it broke each. */
#define must(rule)                                                           \
	do {                                                                 \
		static const char *text                                      \
			__attribute__((used, section("ref_rules"))) = #rule; \
		if (!(rule))                                                 \
			ref_stop(REF_INVALID, text);                         \
	} while (0)

/* Return: @value, which picks among the format's forms. */
static inline unsigned int form(const char *name, unsigned int value)
{
	if (ref_observer.form)
		ref_observer.form(name, value);
	return value;
}

static inline uint64_t load_le(const uint8_t *bytes, size_t size)
{
	uint64_t value = 0;

	while (size--)
		value = value << 8 | bytes[size];
	return value;
}

static inline void store_le(uint8_t *bytes, size_t size, uint64_t value)
{
	for (; size--; value >>= 8)
		*bytes++ = value;
}

/* The number of bits in @n. */
static inline unsigned int bits(uint64_t n)
{
	unsigned int count = 0;

	for (; n; n >>= 1)
		count++;
	return count;
}

/* 0, 1, 2, 3 and so on stand for 0, -1, 1, -2. */
static inline uint64_t unzigzag(uint64_t z)
{
	return (z >> 1) ^ -(z & 1);
}

/* Fields packed from each byte's least significant bit upwards. */
struct bit_reader {
	const uint8_t *bytes;
	size_t len;
	size_t bit;
};

static inline uint64_t field(struct bit_reader *in, unsigned int width)
{
	uint64_t value = 0;
	unsigned int i;

	must(in->bit + width <= 8 * in->len);
	for (i = 0; i < width; i++, in->bit++)
		value |= (uint64_t)(in->bytes[in->bit / 8] >> in->bit % 8 & 1)
			 << i;
	return value;
}

struct rans {
	struct bit_reader in;
	unsigned int state_count;
	uint32_t states[4];
};

void rans_start(struct rans *rans, unsigned int state_count,
		const uint8_t *bytes, size_t len);
uint32_t rans_slot(const struct rans *rans);
void rans_take(struct rans *rans, uint32_t start, uint32_t count);
unsigned int rans_symbol(struct rans *rans, const uint16_t *starts);
uint32_t rans_raw_bits(struct rans *rans, unsigned int b);
uint64_t rans_tail(const struct rans *rans, size_t rest);

void ref_bwt_rans(const struct block *block);
void ref_csn2(const struct block *block);
void ref_rans_words(const struct block *block);
void ref_rans_matches(const struct block *block);
void ref_mixer_words(const struct block *block);
void ref_mixer_matches(const struct block *block);
void ref_pack(const struct block *block);
void ref_columns(const struct block *block);
void ref_fast_words(const struct block *block);
void ref_fast_sequences(const struct block *block);

#endif /* REFERENCE_METHOD_H */
