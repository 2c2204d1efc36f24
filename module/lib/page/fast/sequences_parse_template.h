/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A greedy match finder with one candidate for each hash. Its time goes into the
 * mispredicted branch that ends each search, so nothing else here branches on
 * the data, short of a very long run or match.
 */
#include "../../common/lz.h"
#include "sequences.h"

/* After this many misses in a row the search takes longer steps. */
#define PATIENCE 32

static __always_inline u16 *hash_entry(u16 *table, u32 four, u32 shift)
{
	return table + (four * 0x9e3779b1U >> shift);
}

static __always_inline void insert(u16 *table, const u8 *bytes, size_t pos,
				   u32 shift)
{
	*hash_entry(table, get_unaligned_le32(bytes + pos), shift) = pos;
}

/* How many bytes from @pos on equal those @offset before; may pass @end. */
static __always_inline size_t match_length(const u8 *bytes, size_t pos,
					   size_t offset, size_t end)
{
	size_t more = zd_equal_run(bytes + pos, offset), len = more;

	while (unlikely(more == ZD_WINDOW) && pos + len < end) {
		more = zd_equal_run(bytes + pos + len, offset);
		len += more;
	}
	return len;
}

/*
 * How many bytes before @p, and at most @most, equal those @offset before them.
 * Up to 8 bytes before the furthest of those are read.
 */
static __always_inline size_t equal_before(const u8 *p, size_t offset,
					   size_t most)
{
	size_t len = 0, more;

	do {
		more = __builtin_clzll(
			       (get_unaligned_le64(p - len - 8) ^
				get_unaligned_le64(p - len - 8 - offset)) |
			       1) /
		       8;
		len += more;
	} while (unlikely(more == 7) && len < most);
	return min(len, most);
}

/*
 * Return: the next position whose 4 bytes are also found at *@earlier, or one
 * from @limit on if there is none.
 */
static __always_inline size_t search(const u8 *bytes, size_t pos, size_t limit,
				     u16 *table, u32 shift, size_t *earlier)
{
	size_t step;

	for (step = 1; likely(pos < limit); step++) {
		size_t stop = min(pos + PATIENCE * step, limit);

		do {
			u32 four = get_unaligned_le32(bytes + pos);
			u16 *entry = hash_entry(table, four, shift);

			*earlier = *entry;
			*entry = pos;
			if (get_unaligned_le32(bytes + *earlier) == four)
				return pos;
			pos += step;
		} while (likely(pos < stop));
	}
	return pos;
}

/* Return: the field for @value. Its number is stored whether it is wanted or not. */
static __always_inline size_t put_length(size_t value, u16 *lengths,
					 size_t *count)
{
	lengths[*count] = value - ZD_LONG_FIELD;
	*count += value >= ZD_LONG_FIELD;
	return min_t(size_t, value, ZD_LONG_FIELD);
}

static __always_inline void parse_sequences_template(struct zd_sequences *s)
{
	const u32 shift = 32 - zd_sequence_hash_bits(s->len);
	const size_t end = s->len,
		     limit = end - min_t(size_t, end, ZD_MIN_SEQUENCE - 1);
	size_t pos = 1, anchor = 0, last_offset = ZD_FIRST_OFFSET,
	       length_count = 0, earlier = 0;
	u8 *token = s->tokens, *literals = s->literals;
	u16 *offsets = s->offsets, *table = s->memory;
	const u8 *bytes = s->bytes;

	memset(table, 0, sizeof(*table) << (32 - shift));
	while ((pos = search(bytes, pos, limit, table, shift, &earlier)) <
	       limit) {
		size_t offset, len, back, run, is_new, fields;

		/* The last offset is cheaper, so it wins if it matches too. */
		offset =
			zd_pick(get_unaligned_le32(bytes + pos - last_offset) ==
					get_unaligned_le32(bytes + pos),
				last_offset, pos - earlier);
		is_new = offset != last_offset;
		last_offset = offset;
		*offsets = offset - 1;
		offsets += is_new;

		len = min(match_length(bytes, pos, offset, end), end - pos);
		insert(table, bytes, pos + 1, shift);
		insert(table, bytes, pos + len - 2, shift);
		insert(table, bytes, pos + len - 1, shift);

		back = equal_before(bytes + pos, offset,
				    pos - max(anchor, offset));
		run = pos - back - anchor;
		zd_copy_literals(literals, bytes + anchor, run);
		literals += run;
		pos += len;
		anchor = pos;

		fields = put_length(run, s->lengths, &length_count);
		fields += put_length(len + back - ZD_MIN_SEQUENCE, s->lengths,
				     &length_count)
			  << ZD_LENGTH_SHIFT;
		*token++ = fields + (is_new << ZD_NEW_OFFSET_SHIFT);
	}
	memcpy(literals, bytes + anchor, end - anchor);
	s->count = token - s->tokens;
	s->literal_count = literals - s->literals + end - anchor;
	s->length_count = length_count;
	s->offset_count = offsets - s->offsets;
}
