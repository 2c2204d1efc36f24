/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Arrays of bytes, each coded by one of the built-in Huffman codes.
 *
 * A decoder cannot look up a symbol before it knows the length of the one
 * before. So the symbols of every array are dealt out in turn to ZD_STREAMS bit
 * streams, last symbol first, and their look-ups overlap. Each stream is
 * followed by its length, so that all are written in one pass. The decoder finds
 * them from the payload's end:
 *
 *	| raw bytes and bits | stream 0 | length | stream 1 | length | ...
 *
 * Numbers of up to 16 bits are a symbol for their top three bits, and the rest
 * raw: 0 to 7 stand for themselves, 8 for 8 and 9, 9 for 10 and 11, and so on.
 */
#ifndef ZD_HUFFMAN_H
#define ZD_HUFFMAN_H

#include "../../common/bit_stream.h"
#include "../../common/bits.h"
#include "../../common/training.h"

#define ZD_STREAMS 6

/* One load of a stream's bits serves a round of this many symbols. */
#define ZD_MAX_CODE_BITS 10
#define ZD_ROUND 5

static_assert(ZD_ROUND * ZD_MAX_CODE_BITS <= ZD_MAX_BIT_FIELD);

/* The decoder takes whole steps, and so may overwrite this much before an array. */
#define ZD_SYMBOL_HEADROOM 8

#define ZD_NUMBER_CLASSES 60

/* Each code: its name, the size of its alphabet, and its longest code word. */
/* clang-format off */
#define ZD_HUFFMAN_CODES(code)                  \
	code(CHANGES, 256, 9)                   \
	code(WORDS4, 128, 9)                    \
	code(WORDS8, 128, 10)                   \
	code(LOW_DIGITS, 256, 9)                \
	code(TOP_DIGITS, 256, 9)                \
	code(DISTANCES, ZD_NUMBER_CLASSES, 8)   \
	code(OFFSETS, ZD_NUMBER_CLASSES, 8)     \
	code(FAR, ZD_NUMBER_CLASSES, 8)         \
	code(LENGTHS, ZD_NUMBER_CLASSES, 8)     \
	code(SEQUENCES0, 128, 9)                \
	code(SEQUENCES1, 128, 9)                \
	code(LITERALS0, 256, 10)                \
	code(LITERALS1, 256, 10)                \
	code(LITERALS2, 256, 9)                 \
	code(LITERALS3, 256, 9)

#define ZD_CODE_NAME(name, symbols, bits) ZD_CODE_##name,
enum zd_code {
	ZD_HUFFMAN_CODES(ZD_CODE_NAME)
	ZD_CODES
};

/* clang-format on */

#define ZD_CODE_TABLES(name, symbols, bits) \
	u16 name##_lookup[1 << (bits)];     \
	u16 name##_words[symbols];

/*
 * The trained tables. For each code, a look-up has an entry for every value of
 * the stream's next bits: the code word's length, plus 256 times its symbol. A
 * symbol's entry is its code word's length, plus 64 times the code word, or 0 if
 * no encoder makes that symbol. No look-up gives such a symbol, or one beyond the
 * alphabet, and the decoders rely on that.
 */
struct zd_huffman_tables {
	ZD_HUFFMAN_CODES(ZD_CODE_TABLES)
};

#define ZD_CODE_WORD_SHIFT 6

extern ZD_TABLE struct zd_huffman_tables zd_huffman_tables;

/**
 * struct zd_code_layout - where a code is in the tables
 * @start: the index of its look-up, in entries; its symbols' entries follow
 * @bits: its longest code word, and so the bits that index the look-up
 */
struct zd_code_layout {
	u16 start;
	u16 bits;
};

extern const struct zd_code_layout zd_code_layouts[ZD_CODES];

static __always_inline const u16 *zd_code_lookup(enum zd_code code)
{
	return (const u16 *)&zd_huffman_tables + zd_code_layouts[code].start;
}

static __always_inline const u16 *zd_code_words(enum zd_code code)
{
	return zd_code_lookup(code) + BIT(zd_code_layouts[code].bits);
}

/**
 * struct zd_number_class - the numbers that share a symbol
 * @least: the least of them
 * @bits: the raw bits that tell them apart
 */
struct zd_number_class {
	u16 least;
	u16 bits;
};

/* Filled up to a power of two, so that a mask bounds the index. */
extern const struct zd_number_class zd_number_classes[64];

/**
 * zd_preload_codes() - bring look-ups into the cache
 * @codes: a bit for each code that is about to be decoded
 */
void zd_preload_codes(u32 codes);

/* Words have five arrays, and their text four. */
#define ZD_MAX_ARRAYS 9

/**
 * struct zd_huffman_writer - a payload that is being written
 * @raw: the raw bytes and bits, at its start
 * @limit: it must end before this, which is followed by a block's padding
 * @vector: vector code may be used
 * @count: entries in @arrays
 * @arrays: what is to go into the streams
 */
struct zd_huffman_writer {
	struct zd_bit_writer raw;
	u8 *limit;
	bool vector;
	u32 count;
	struct zd_huffman_array {
		const u8 *symbols;
		u32 count;
		enum zd_code code;
	} arrays[ZD_MAX_ARRAYS];
};

/* In the trainer. */
void zd_observe_array(enum zd_code code, const u8 *symbols, u32 count);

/* Add an array, which must stay as it is until zd_huffman_end(). */
static inline void zd_huffman_put(struct zd_huffman_writer *writer,
				  enum zd_code code, const u8 *symbols,
				  u32 count)
{
	ZD_OBSERVE(zd_observe_array(code, symbols, count));
	writer->arrays[writer->count] =
		(struct zd_huffman_array){ symbols, count, code };
	writer->count += count != 0;
}

/**
 * zd_huffman_put_numbers() - add an array of numbers, and write their raw bits
 * @writer: the payload
 * @code: the code for their symbols
 * @numbers: the numbers, with room for 4 more
 * @count: how many
 * @symbols: as much room for their symbols, which are in use until zd_huffman_end()
 */
void zd_huffman_put_numbers(struct zd_huffman_writer *writer, enum zd_code code,
			    u16 *numbers, u32 count, u8 *symbols);

/**
 * zd_huffman_end() - write the streams
 * @writer: the payload
 *
 * Return: the payload's end, or NULL if it does not fit.
 */
u8 *zd_huffman_end(const struct zd_huffman_writer *writer);

/**
 * zd_huffman_cheapest() - pick a code for an array, from a sample
 * @first: the first code to choose from
 * @codes: their number
 * @symbols: the array
 * @count: its length
 * @bits: gets the bits that 16 symbols take with the best code
 *
 * Return: the best code's number, counting from @first.
 */
u32 zd_huffman_cheapest(enum zd_code first, u32 codes, const u8 *symbols,
			u32 count, u32 *bits);

/**
 * struct zd_huffman_reader - a payload that is being read
 * @payload: the payload, padded like a block
 * @len: its length
 * @raw: the position of the next raw bit
 * @raw_len: the bytes before the streams
 * @vector: vector code may be used
 * @positions: the position of each stream's next bit
 * @ends: the byte after each stream
 *
 * A position may run past its end, which zd_huffman_finished() finds. Reads are
 * clamped to @len, so nothing else has to check.
 */
struct zd_huffman_reader {
	const u8 *payload;
	u32 len;
	u32 raw;
	u32 raw_len;
	bool vector;
	u32 positions[ZD_STREAMS];
	u32 ends[ZD_STREAMS];
};

#ifndef zd_low_bits
/* The lowest @bits bits of @value, fewer than 64. A port may have its own. */
static __always_inline u64 zd_low_bits(u64 value, u64 bits)
{
	return value & (BIT_ULL(bits) - 1);
}
#endif

/* Return: the next @bits raw bits, fewer than 32. */
static inline u32 zd_huffman_take_field(struct zd_huffman_reader *reader,
					u32 bits)
{
	u64 next = zd_clamped_bits(reader->payload, reader->len, reader->raw);

	reader->raw += bits;
	return next & (BIT(bits) - 1);
}

/**
 * zd_huffman_start() - find the streams of a payload
 * @reader: gets them
 * @payload: the payload, padded like a block
 * @len: its length
 * @vector: vector code may be used
 *
 * Return: false if they do not lie within it.
 */
bool zd_huffman_start(struct zd_huffman_reader *reader, const u8 *payload,
		      u32 len, bool vector);

/**
 * zd_huffman_take() - decode an array
 * @reader: the payload
 * @code: the array's code
 * @symbols: gets the symbols; ZD_SYMBOL_HEADROOM bytes before them are overwritten
 * @count: their number
 */
void zd_huffman_take(struct zd_huffman_reader *reader, enum zd_code code,
		     u8 *symbols, u32 count);

/**
 * zd_huffman_take_numbers() - decode an array of numbers
 * @reader: the payload
 * @code: the code for their symbols
 * @numbers: gets the numbers and a 0; has room for 4 more than @count
 * @count: how many
 * @symbols: as much room for their symbols, and the headroom of an array
 */
void zd_huffman_take_numbers(struct zd_huffman_reader *reader,
			     enum zd_code code, u16 *numbers, u32 count,
			     u8 *symbols);

/**
 * zd_huffman_finished() - check that a payload has been read exactly
 * @reader: the payload
 *
 * Return: true if the raw bits and each stream end in their last byte.
 */
bool zd_huffman_finished(const struct zd_huffman_reader *reader);

#endif /* ZD_HUFFMAN_H */
