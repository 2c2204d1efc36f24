/* SPDX-License-Identifier: GPL-2.0-only */
/* Cuts a page out of a stream of bytes. */
#ifndef CORPUS_DATA_WRITER_H
#define CORPUS_DATA_WRITER_H

#include "../generator.h"

/**
 * struct writer - a stream, of which one page is kept
 * @page: that page
 * @position: of the next byte in it; negative until the page starts
 * @big_endian: the byte order of put_integer()
 */
struct writer {
	u8 *page;
	long position;
	bool big_endian;
};

static inline bool has_room(const struct writer *writer)
{
	return writer->position < PAGE;
}

static inline void put_byte(struct writer *writer, u8 byte)
{
	if (writer->position >= 0 && has_room(writer))
		writer->page[writer->position] = byte;
	writer->position++;
}

static inline void put_integer(struct writer *writer, u64 value, int width)
{
	for (int i = 0; i < width; i++)
		put_byte(writer,
			 value >> 8 * (writer->big_endian ? width - 1 - i : i));
}

static inline void put_string(struct writer *writer, const char *text)
{
	while (*text)
		put_byte(writer, *text++);
}

/* IEEE 754's single precision if @width is 4, and its double if 8. */
static inline void put_real(struct writer *writer, double value, int width)
{
	union {
		float single;
		u32 single_bits;
		double wide;
		u64 wide_bits;
	} real;

	if (width == sizeof(float)) {
		real.single = value;
		put_integer(writer, real.single_bits, width);
	} else {
		real.wide = value;
		put_integer(writer, real.wide_bits, width);
	}
}

#endif /* CORPUS_DATA_WRITER_H */
