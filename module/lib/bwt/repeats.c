// SPDX-License-Identifier: GPL-2.0-only
/* Finds long repeats greedily, through a hash of ZD_REPEAT_MIN bytes. */
#include "repeats.h"

/*
 * In a long text a string tends to recur many times, and then sorting codes it
 * for less than copies do.
 */
static u32 shortest_repeat(u32 len)
{
	return len > 16384 ? 3 * ZD_REPEAT_MIN : ZD_REPEAT_MIN;
}

static __always_inline u32 hash_window(const u8 *p)
{
	u64 sum = get_unaligned_le64(p) * 0x9e3779b97f4a7c15ULL +
		  get_unaligned_le64(p + 8) * 0xc2b2ae3d27d4eb4fULL;

	sum ^= get_unaligned_le64(p + 16) + 5 * get_unaligned_le64(p + 24);
	return sum * 0xd6e8feb86659fd93ULL >> 32;
}

static u32 common_prefix(const u8 *source, const u8 *copy, u32 limit)
{
	u32 len = 0;

	for (; len + 8 <= limit; len += 8) {
		u64 diff = get_unaligned_le64(source + len) ^
			   get_unaligned_le64(copy + len);

		if (diff)
			return len + __ffs64(diff) / 8;
	}
	while (len < limit && source[len] == copy[len])
		len++;
	return len;
}

/*
 * An entry of @table holds 16 bits of a window's hash above its position, so a
 * mere collision rarely costs a branch. A cleared entry points at position 0.
 */
static u32 find_repeats(const u8 *text, u32 len, struct zd_repeat *repeats,
			u32 *table)
{
	u32 bits = fls(len - 1), shortest = shortest_repeat(len);
	u32 count = 0, kept_from = 0, pos;

	memset(table, 0, sizeof(*table) << bits);
	for (pos = 0; pos + ZD_REPEAT_MIN <= len; pos++) {
		u32 hash = hash_window(text + pos);
		u32 *entry = &table[hash >> (32 - bits)];
		u32 source = *entry ^ hash << 16, match;

		*entry = hash << 16 | pos;
		if (likely(source >= pos))
			continue;
		match = common_prefix(text + source, text + pos, len - pos);
		if (match < shortest) {
			pos += match / 2;
			continue;
		}
		repeats[count++] = (struct zd_repeat){ pos - kept_from,
						       match - ZD_REPEAT_MIN,
						       pos - source - 1 };
		kept_from = pos + match;
		pos = kept_from - 1;
	}
	return count;
}

u32 zd_remove_repeats(u8 *text, u32 *len, struct zd_repeat *repeats,
		      void *scratch)
{
	u32 count = find_repeats(text, *len, repeats, scratch);
	u32 kept = 0, pos = 0, i;

	for (i = 0; i < count; i++) {
		memmove(text + kept, text + pos, repeats[i].gap);
		kept += repeats[i].gap;
		pos += repeats[i].gap + repeats[i].len + ZD_REPEAT_MIN;
	}
	memmove(text + kept, text + pos, *len - pos);
	*len = kept + *len - pos;
	return count;
}

/* Where the two overlap, each piece doubles what the next can take. */
static void copy_forward(u8 *out, const u8 *source, u32 len)
{
	while (len) {
		u32 piece = min_t(size_t, len, out - source);

		memcpy(out, source, piece);
		out += piece;
		len -= piece;
	}
}

u32 zd_restore_repeats(const u8 *kept, u32 kept_len,
		       const struct zd_repeat *repeats, u32 count, u8 *text,
		       u32 capacity)
{
	u32 pos = 0, i;

	for (i = 0; i < count; i++) {
		u32 gap = repeats[i].gap, len = repeats[i].len + ZD_REPEAT_MIN;

		if (gap > kept_len || gap + len > capacity - pos ||
		    repeats[i].distance >= pos + gap)
			return 0;
		memcpy(text + pos, kept, gap);
		kept += gap;
		kept_len -= gap;
		pos += gap;
		copy_forward(text + pos, text + pos - repeats[i].distance - 1,
			     len);
		pos += len;
	}
	if (kept_len > capacity - pos)
		return 0;
	memcpy(text + pos, kept, kept_len);
	return pos + kept_len;
}
