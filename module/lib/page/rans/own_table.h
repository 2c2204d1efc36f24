/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A table that travels with its block, for symbols that no built-in table fits.
 * It is sent as each count's square root: a count is uncertain by about its own
 * root, so finer steps would carry noise.
 */
#ifndef ZD_OWN_TABLE_H
#define ZD_OWN_TABLE_H

#include "byte_table.h"

#define ZD_ROOT_SYMBOLS 66

/**
 * struct zd_own_table - a block's table
 * @counts: the encoder's counts of the symbols, until the table replaces them
 * @table: the table; only a decoder fills its look-up
 * @slack: for the stores that fill the look-up to run into
 * @chain: a zero, and the root of each symbol's count, below %ZD_ROOT_SYMBOLS
 */
struct zd_own_table {
	union {
		u32 counts[256];
		struct zd_byte_table table;
	};
	u8 slack[16];
	u8 chain[1 + 256];
};

/*
 * Methods 9 and 10 start with these flags. Whether the literals have a table of
 * their own is not among them, as methods 3 and 4 can say that too.
 */
#define ZD_OWN_REFERENCES BIT(0)
#define ZD_OWN_TOKENS BIT(1)
#define ZD_OWN_OFFSETS BIT(2)
#define ZD_RAW_LITERAL_BYTES BIT(3)
#define ZD_OWN_FLAG_BITS 4

/**
 * struct zd_own_choice - what an encoder decides as it goes
 * @flags: the arrays that it gave a table of their own
 * @literals: the literals' part of the choice of tables
 * @literal_bits: what the literals would take with their own table; 0 if few
 */
struct zd_own_choice {
	u32 flags;
	u32 literals;
	u32 literal_bits;
};

static inline u8 *zd_own_roots(struct zd_own_table *own)
{
	return own->chain + 1;
}

/* A map that gives every context this table. */
static inline struct zd_byte_map zd_own_map(const struct zd_own_table *own)
{
	return (struct zd_byte_map){ .tables = &own->table };
}

/**
 * zd_count_symbols() - fill in the counts of a table
 * @own: the table
 * @symbols: the bytes to code
 * @count: their number
 */
void zd_count_symbols(struct zd_own_table *own, const u8 *symbols, u32 count);

/**
 * zd_own_table_fit() - make an encoder's table
 * @own: has its counts; gets its roots and slots
 * @symbols: the size of the alphabet
 * @total: the sum of the counts, at least 1
 */
void zd_own_table_fit(struct zd_own_table *own, u32 symbols, u32 total);

/**
 * zd_own_table_build() - share out the slots
 * @own: has its roots; gets its slots
 * @symbols: the size of the alphabet
 *
 * Return: false if all roots are 0.
 */
bool zd_own_table_build(struct zd_own_table *own, u32 symbols);

/**
 * zd_own_table_fill() - make the look-up
 * @own: has its slots
 * @symbols: the size of the alphabet
 */
void zd_own_table_fill(struct zd_own_table *own, u32 symbols);

/**
 * zd_put_own_table() - encode a table, after the symbols that it has coded
 * @rans: the stream, which grows towards its start
 * @own: what zd_own_table_fit() made
 * @symbols: the size of the alphabet
 */
void zd_put_own_table(struct zd_x4_encoder *rans, struct zd_own_table *own,
		      u32 symbols);

/**
 * zd_take_own_table() - decode a table, and make it ready for use
 * @rans: the position in the stream
 * @own: gets the table
 * @symbols: the size of the alphabet
 *
 * Return: false for a bad stream.
 */
bool zd_take_own_table(struct zd_x4_decoder *rans, struct zd_own_table *own,
		       u32 symbols);

#endif /* ZD_OWN_TABLE_H */
