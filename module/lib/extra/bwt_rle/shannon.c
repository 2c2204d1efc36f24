// SPDX-License-Identifier: GPL-2.0-only
/*
 * The table is a map of the groups of 16 values that occur, a map of the values
 * in each such group, and then a length for each value, unless there is only one.
 */
#include "shannon.h"

#define GROUP_SIZE 16
#define GROUPS (256 / GROUP_SIZE)
#define LENGTH_BITS 4

/* Return: false if the lengths leave no room for a prefix code. */
static bool order_by_length(struct zd_shannon *code)
{
	u32 placed = 0, room = 1, length, value;

	for (length = 1; length <= ZD_SHANNON_MAX_LEN; length++) {
		u32 first = placed;

		for (value = 0; value < 256; value++)
			if (code->lengths[value] == length)
				code->values[placed++] = value;
		code->per_length[length] = placed - first;
		if (code->per_length[length] > 2 * room)
			return false;
		room = 2 * room - code->per_length[length];
	}
	return true;
}

static void assign_words(struct zd_shannon *code)
{
	u32 next = 0, i, bit;

	/* @next is the next word, with its first bit at bit 15. */
	for (i = 0; i < code->value_count; i++) {
		u32 value = code->values[i], word = 0;

		for (bit = 0; bit < code->lengths[value]; bit++)
			word |= (next >> (ZD_SHANNON_MAX_LEN - 1 - bit) & 1)
				<< bit;
		code->words[value] = word;
		next += BIT(ZD_SHANNON_MAX_LEN - code->lengths[value]);
	}
}

static u32 group_map(const struct zd_shannon *code, u32 group)
{
	u32 map = 0, i;

	for (i = 0; i < GROUP_SIZE; i++)
		map |= !!code->counts[group * GROUP_SIZE + i] << i;
	return map;
}

void zd_shannon_fit(struct zd_shannon *code, const u8 *bytes, u32 count)
{
	u32 i;

	memset(code, 0, sizeof(*code));
	for (i = 0; i < count; i++)
		code->counts[bytes[i]]++;
	for (i = 0; i < 256; i++) {
		if (!code->counts[i])
			continue;
		code->lengths[i] = fls((count - 1) / code->counts[i]);
		code->word_bits += code->counts[i] * code->lengths[i];
		code->value_count++;
	}

	code->table_bits = GROUPS;
	for (i = 0; i < GROUPS; i++)
		code->table_bits += group_map(code, i) ? GROUP_SIZE : 0;
	if (code->value_count > 1) {
		code->table_bits += code->value_count * LENGTH_BITS;
		order_by_length(code);
		assign_words(code);
	}
}

void zd_shannon_put(struct zd_bit_writer *writer, const struct zd_shannon *code,
		    const u8 *bytes, u32 count)
{
	u32 i;

	for (i = 0; i < GROUPS; i++)
		zd_put_bits(writer, !!group_map(code, i), 1);
	for (i = 0; i < GROUPS; i++)
		if (group_map(code, i))
			zd_put_bits(writer, group_map(code, i), GROUP_SIZE);
	for (i = 0; i < 256; i++)
		if (code->lengths[i])
			zd_put_bits(writer, code->lengths[i] - 1, LENGTH_BITS);
	for (i = 0; i < count; i++)
		zd_put_bits(writer, code->words[bytes[i]],
			    code->lengths[bytes[i]]);
}

static bool take_table(struct zd_bit_reader *reader, u32 end,
		       struct zd_shannon *code)
{
	u32 groups = zd_take_bits(reader, GROUPS), i;

	code->value_count = 0;
	for (i = 0; i < 256; i++)
		if (groups >> i / GROUP_SIZE & 1 && zd_take_bits(reader, 1))
			code->values[code->value_count++] = i;
	if (code->value_count <= 1)
		return code->value_count && reader->position <= end;
	if (reader->position + code->value_count * LENGTH_BITS > end)
		return false;

	memset(code->lengths, 0, sizeof(code->lengths));
	for (i = 0; i < code->value_count; i++)
		code->lengths[code->values[i]] =
			zd_take_bits(reader, LENGTH_BITS) + 1;
	return order_by_length(code);
}

/* Shannon's code leaves words unused. Return: false on one of those. */
static bool take_word(struct zd_bit_reader *reader,
		      const struct zd_shannon *code, u8 *byte)
{
	u32 bits = zd_peek_bits(reader), shorter = 0, offset = 0, length;

	for (length = 1; length <= ZD_SHANNON_MAX_LEN; length++, bits >>= 1) {
		offset = 2 * offset + (bits & 1);
		if (offset < code->per_length[length]) {
			*byte = code->values[shorter + offset];
			reader->position += length;
			return true;
		}
		offset -= code->per_length[length];
		shorter += code->per_length[length];
	}
	return false;
}

bool zd_shannon_take(struct zd_bit_reader *reader, u32 end,
		     struct zd_shannon *code, u8 *bytes, u32 count)
{
	u32 i;

	if (reader->position > end || !take_table(reader, end, code))
		return false;
	if (code->value_count == 1) {
		memset(bytes, code->values[0], count);
		return true;
	}
	for (i = 0; i < count; i++)
		if (!take_word(reader, code, bytes + i) ||
		    reader->position > end)
			return false;
	return true;
}
