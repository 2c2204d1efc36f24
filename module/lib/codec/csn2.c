// SPDX-License-Identifier: GPL-2.0-only
/* csn2: segments of integers, each as CSN-2 digits with its own M and T. */
#include "csn2.h"

#define SEGMENT_LEN 64

static u64 load(const u8 *in, u32 size)
{
	return get_unaligned_le64(in) & U64_MAX >> (64 - 8 * size);
}

/* Return: the segment's size. A T of 0 stands for plain elements. */
static u32 put_segment(const u8 *in, u32 count, u32 size, u8 *out)
{
	u64 sign = BIT_ULL(8 * size - 1), low = U64_MAX, high = 0, number = 0;
	u64 radix, room;
	u32 len = size + 4, i;

	for (i = 0; i < count; i++) {
		low = min(low, load(in + i * size, size) ^ sign);
		high = max(high, load(in + i * size, size) ^ sign);
	}
	radix = high - low < U32_MAX - 1 ? high - low + 2 : 0;
	put_unaligned_le64(low, out);
	put_unaligned_le32(radix, out + size);
	if (!radix) {
		memcpy(out + len, in, count * size);
		return len + count * size;
	}
	if (low == high)
		return len;

	room = div64_u64(U64_MAX, radix);
	for (i = 0; i < count; i++) {
		number = number * radix + (load(in + i * size, size) ^ sign) -
			 low + 1;
		if (number >= room || i == count - 1) {
			put_unaligned_le64(number, out + len);
			len += 8;
			number = 0;
		}
	}
	return len;
}

static u32 put_segments(const struct zd_block *block, u32 size, u8 *out)
{
	u32 count = DIV_ROUND_UP(block->len, size), len = 1, i;

	out[0] = size;
	for (i = 0; i < count && len < block->len; i += SEGMENT_LEN)
		len += put_segment(block->plain + i * size,
				   min_t(u32, count - i, SEGMENT_LEN), size,
				   out + len);
	return len;
}

size_t zd_csn2_scratch_size(u32 block_size)
{
	return block_size + 16 * SEGMENT_LEN;
}

enum zd_method zd_csn2_encode(struct zd_block *block)
{
	u32 size, len;

	block->coded_len = block->len;
	for (size = 1; size <= 8; size *= 2) {
		len = put_segments(block, size, block->scratch);
		if (len < block->coded_len) {
			memcpy(block->coded, block->scratch, len);
			block->coded_len = len;
		}
	}
	return block->coded_len < block->len ? ZD_METHOD_CSN2 :
					       ZD_METHOD_STORED;
}

/* Return: the end of the segment, or NULL if it is bad. */
static const u8 *take_segment(const u8 *in, const u8 *end, u32 count, u32 size,
			      u8 *out)
{
	u64 low = load(in, size) ^ BIT_ULL(8 * size - 1);
	u32 radix = get_unaligned_le32(in + size), digits[64], n;

	in += size + 4;
	if (in > end || radix == 1 || (!radix && count * size > end - in))
		return NULL;
	if (!radix) {
		memcpy(out, in, count * size);
		return in + count * size;
	}
	for (; count && radix == 2; count--, out += size)
		put_unaligned_le64(low, out);
	for (; count; in += 8) {
		u64 number = get_unaligned_le64(in);

		for (n = 0; number; number = div_u64(number, radix))
			digits[n++] = number - div_u64(number, radix) * radix;
		if (end - in < 8 || !n || n > count)
			return NULL;
		for (count -= n; n--; out += size)
			put_unaligned_le64(low + digits[n] - 1, out);
	}
	return in;
}

int zd_csn2_decode(const struct zd_block *block, enum zd_method method)
{
	const u8 *in = block->coded + 1, *end = block->coded + block->coded_len;
	u32 size = block->coded[0], count, i;

	if (method != ZD_METHOD_CSN2 || size > 8 || hweight32(size) != 1)
		return -EINVAL;
	count = DIV_ROUND_UP(block->len, size);
	for (i = 0; in && i < count; i += SEGMENT_LEN)
		in = take_segment(in, end, min_t(u32, count - i, SEGMENT_LEN),
				  size, block->plain + i * size);
	return in == end ? 0 : -EINVAL;
}

const struct zdense_codec zd_csn2 = {
	.name = "csn2",
	.scratch_size = zd_csn2_scratch_size,
	.encode = zd_csn2_encode,
	.decode = zd_csn2_decode,
};
