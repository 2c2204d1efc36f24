/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Sorts the fields of records into lists that each have a narrow range, as
 * CSN-2 spends the same bits on every value of a list.
 *
 * Memory is read as fields of 32 bits. Each is compared with the one "above"
 * it, a stride back, and is often equal to that. The others are exceptions:
 * each has a kind, may set a new stride, and may add a value to one of the
 * lists. At the first stride of 2:
 *
 *	field       above       kind    list entry
 *	0x80001000  0           WHOLE   0x80001000
 *	7           0           NEAR    7
 *	0x80001400  0x80001000  FAR     0x400
 *	7           7           (no exception)
 */
#ifndef ZD_FIELDS_H
#define ZD_FIELDS_H

#include "csn.h"

#define ZD_FIELD_INDEX_BITS 10
#define ZD_MAX_FIELDS (1U << ZD_FIELD_INDEX_BITS)

/* The first stride, and so the number of fields before the first that are read. */
#define ZD_FIRST_STRIDE 2

/* Set in a field unless it is four 7-bit characters. */
#define ZD_FIELD_NOT_TEXT 0x80808080

/* From 28 bits to four characters, in a field or in a vector of them. */
#define ZD_SPREAD_TEXT(bits)                           \
	(((bits) & 0x7f) | ((bits) << 1 & 0x7f << 8) | \
	 ((bits) << 2 & 0x7f << 16) | ((bits) << 3 & 0x7f << 24))

/*
 * A near difference is from -128 to 127, and a far one from -2^14 to 2^14 - 1.
 */
#define ZD_NEAR_REACH 128
#define ZD_FAR_BITS 14
#define ZD_FAR_REACH (1U << ZD_FAR_BITS)

enum zd_field_kind {
	ZD_FIELD_ZERO,
	ZD_FIELD_WHOLE, /* all 32 bits are listed */
	ZD_FIELD_TEXT, /* four 7-bit characters are listed */
	ZD_FIELD_NEAR, /* above, plus a near difference */
	ZD_FIELD_FAR, /* above, plus a far difference */
	/* These take a new stride first. */
	ZD_FIELD_STRIDE_NEAR,
	ZD_FIELD_STRIDE_FAR,
	ZD_FIELD_STRIDE_EQUAL,
	ZD_FIELD_KINDS,
};

enum zd_field_list {
	ZD_LIST_WHOLE,
	ZD_LIST_TEXT,
	ZD_LIST_NEAR,
	ZD_LIST_FAR,
	ZD_LIST_STRIDES,
	ZD_FIELD_LISTS,
};

/**
 * struct zd_fields - a piece of records, sorted into lists
 * @exceptions: a bit for each field, set for an exception
 * @exception_count: how many are set
 * @counts: the length of each list
 * @kinds: the kind of each exception
 * @lists: whole fields; text fields, in 28 bits; small and larger differences
 *	from the field a stride back; and new strides
 * @strides: working space: the first stride, then that of each field
 * @differences: working space: each field less the one a stride back
 */
struct zd_fields {
	u32 exceptions[ZD_MAX_FIELDS / 32];
	u32 exception_count;
	u32 counts[ZD_FIELD_LISTS];
	u32 kinds[ZD_MAX_FIELDS + ZD_CSN_SLACK] __aligned(32);
	u32 lists[ZD_FIELD_LISTS][ZD_MAX_FIELDS + ZD_CSN_SLACK];
	u32 differences[ZD_MAX_FIELDS];
	u32 strides[1 + ZD_MAX_FIELDS];
};

/* Sort the @count fields at @in. Up to seven more are read. */
void zd_fields_sort(struct zd_fields *fields, const u8 *in, u32 count,
		    bool vector);

/* Set the lists' lengths from the kinds, of which the low three bits count. */
void zd_fields_count(struct zd_fields *fields);

/**
 * zd_fields_rebuild() - undo zd_fields_sort()
 * @fields: any exceptions below @count, with as many kinds and list entries
 * @out: where the fields go; up to seven more are overwritten
 * @count: their number
 * @vector: vector code may be used
 *
 * Return: false for a stride that is 0 or reaches too far back.
 */
bool zd_fields_rebuild(struct zd_fields *fields, u8 *out, u32 count,
		       bool vector);

#endif /* ZD_FIELDS_H */
