/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Fields of bits, packed from each byte's least significant bit upwards.
 *
 * Both directions touch the eight bytes from the current one, unchecked. So the
 * buffer needs padding, and the caller has to test the position before that is
 * used up, or read by the functions that clamp it.
 */
#ifndef ZD_BIT_STREAM_H
#define ZD_BIT_STREAM_H

#include "../platform.h"

/* Eight bytes hold this much after up to seven bits of the field before. */
#define ZD_MAX_BIT_FIELD 56

/**
 * struct zd_bit_writer - the end of a stream that is being written
 * @next: the first byte that is not yet full
 * @pending: the bits of that byte, and zeros above them
 * @count: their number, below 8
 */
struct zd_bit_writer {
	u8 *next;
	u64 pending;
	u32 count;
};

/* Append @value, which must be below 2^@bits. */
static __always_inline void zd_put_bits(struct zd_bit_writer *writer, u64 value,
					u32 bits)
{
	writer->pending |= value << writer->count;
	writer->count += bits;
	put_unaligned_le64(writer->pending, writer->next);
	writer->next += writer->count / 8;
	writer->pending >>= writer->count & ~7U;
	writer->count %= 8;
}

/* Return: the end of the stream, whose last byte is filled up with zeros. */
static inline u8 *zd_bits_end(const struct zd_bit_writer *writer)
{
	return writer->next + !!writer->count;
}

/**
 * struct zd_bit_reader - a position in a stream
 * @start: the stream
 * @position: the number of bits taken
 */
struct zd_bit_reader {
	const u8 *start;
	u32 position;
};

/* Return: at least the next ZD_MAX_BIT_FIELD bits, the first one lowest. */
static __always_inline u64 zd_peek_bits(const struct zd_bit_reader *reader)
{
	return get_unaligned_le64(reader->start + reader->position / 8) >>
	       reader->position % 8;
}

static __always_inline u64 zd_take_bits(struct zd_bit_reader *reader, u32 bits)
{
	u64 value = zd_peek_bits(reader) & (BIT_ULL(bits) - 1);

	reader->position += bits;
	return value;
}

/*
 * At least the ZD_MAX_BIT_FIELD bits at @position, the first one lowest. Past the
 * @len bytes, it stays at the start of their padding, so needs no test.
 */
static __always_inline u64 zd_clamped_bits(const u8 *payload, u32 len,
					   u32 position)
{
	return get_unaligned_le64(payload + min(position / 8, len)) >>
	       position % 8;
}

static __always_inline u64 zd_take_clamped_bits(struct zd_bit_reader *reader,
						u32 len, u32 bits)
{
	u64 next = zd_clamped_bits(reader->start, len, reader->position);

	reader->position += bits;
	return next & (BIT_ULL(bits) - 1);
}

/* Take the field that ends at the position, which must be at least @bits. */
static __always_inline u64 zd_take_bits_backwards(struct zd_bit_reader *reader,
						  u32 bits)
{
	reader->position -= bits;
	return zd_peek_bits(reader) & (BIT_ULL(bits) - 1);
}

/* Return: the number of bytes from which bits have been taken. */
static __always_inline u32 zd_bytes_taken(const struct zd_bit_reader *reader)
{
	return DIV_ROUND_UP(reader->position, 8);
}

#endif /* ZD_BIT_STREAM_H */
