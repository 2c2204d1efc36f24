// SPDX-License-Identifier: GPL-2.0-only
/* Parses bytes into sequences, and picks the codes for their arrays. */
#include "sequences_parse_template.h"

/* Literals stay raw, which is quicker, if 16 of them would take this many bits. */
#define RAW_FROM_BITS 126

static noinline void parse_sequences(struct zd_sequences *sequences)
{
	parse_sequences_template(sequences);
}

void zd_sequences_parse(struct zd_sequences *sequences, bool vector)
{
	ZD_DISPATCH(vector, parse_sequences, sequences);
}

static void put_raw_literals(struct zd_huffman_writer *writer,
			     const u8 *literals, u32 count)
{
	u8 *start = zd_bits_end(&writer->raw);

	writer->raw = (struct zd_bit_writer){ .next = writer->limit };
	if (writer->limit - start > (long)count) {
		memcpy(start, literals, count);
		writer->raw.next = start + count;
	}
}

void zd_sequences_put(struct zd_huffman_writer *writer,
		      const struct zd_sequences *s)
{
	u32 token_code, literal_code, bits;
	u8 *symbols = s->memory;

	if (writer->raw.next >= writer->limit)
		return;
	token_code = zd_huffman_cheapest(ZD_CODE_SEQUENCES0, ZD_SEQUENCE_CODES,
					 s->tokens, s->count, &bits);
	literal_code = zd_huffman_cheapest(ZD_CODE_LITERALS0, ZD_LITERAL_CODES,
					   s->literals, s->literal_count,
					   &bits);
	if (bits >= RAW_FROM_BITS)
		literal_code = ZD_RAW_LITERALS;

	zd_put_bits(&writer->raw, ZD_SEQUENCE_CODES * literal_code + token_code,
		    ZD_CHOICE_BITS);
	zd_put_bits(&writer->raw, s->count, fls(s->len / ZD_MIN_SEQUENCE));
	zd_put_bits(&writer->raw, s->literal_count, fls(s->len));
	zd_huffman_put(writer, ZD_CODE_SEQUENCES0 + token_code, s->tokens,
		       s->count);
	zd_huffman_put_numbers(writer, ZD_CODE_LENGTHS, s->lengths,
			       s->length_count, symbols);
	zd_huffman_put_numbers(writer, zd_reach_code(ZD_CODE_OFFSETS, s->len),
			       s->offsets, s->offset_count,
			       symbols + s->length_count);
	if (literal_code == ZD_RAW_LITERALS)
		put_raw_literals(writer, s->literals, s->literal_count);
	else
		zd_huffman_put(writer, ZD_CODE_LITERALS0 + literal_code,
			       s->literals, s->literal_count);
}
