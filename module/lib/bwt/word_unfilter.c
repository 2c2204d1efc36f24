// SPDX-License-Identifier: GPL-2.0-only
/* The inverse of the word filter. */
#include "word_tags.h"

/**
 * struct tag - the meaning of a tag
 * @slot: the prediction is in this slot, plus the tag's bits under @slot_mask
 * @slot_mask: the bits of the tag that pick a region or a seen word
 * @size: the bytes of the correction
 * @shift: it is shifted left by this much
 * @is_signed: it is in two's complement
 * @valid: the tag is in use
 */
struct tag {
	u8 slot;
	u8 slot_mask;
	u8 size;
	u8 shift;
	bool is_signed;
	bool valid;
} __aligned(8);

/* clang-format off */
#define PLAIN(size) \
	[TAG_PLAIN + (size)] = { SLOT_ZERO, 0, size, 0, false, true }
#define ABOVE(first, shift, size) \
	[(first) + (size)] = { SLOT_ABOVE, 0, size, shift, true, true }
#define ABOVE_SIZES(first, shift) \
	ABOVE(first, shift, 1), ABOVE(first, shift, 2), ABOVE(first, shift, 3), \
	ABOVE(first, shift, 4), ABOVE(first, shift, 5), ABOVE(first, shift, 6)
#define REGION(first, shift, size) \
	[(first) + ((size) - 1) * REGIONS ... (first) + (size) * REGIONS - 1] = \
		{ SLOT_REGION, REGIONS - 1, size, shift, true, true }
#define REGION_SIZES(first, shift) \
	REGION(first, shift, 1), REGION(first, shift, 2), REGION(first, shift, 3)

static const struct tag tags[256] = {
	PLAIN(0), PLAIN(1), PLAIN(2), PLAIN(3), PLAIN(4),
	PLAIN(5), PLAIN(6), PLAIN(7), PLAIN(8),
	[TAG_TREND] = { .slot = SLOT_TREND, .valid = true },
	ABOVE(TAG_ABOVE, 0, 0),
	ABOVE_SIZES(TAG_ABOVE, 0),
	ABOVE_SIZES(TAG_ABOVE_ALIGNED, ALIGN_BITS),
	REGION_SIZES(TAG_REGION, 0),
	REGION_SIZES(TAG_REGION_ALIGNED, ALIGN_BITS),
	[TAG_SEEN ... 255] = { .slot_mask = 255, .valid = true },
};

static const u64 size_masks[9] = {
	0, 0xff, 0xffff, 0xffffff, 0xffffffff, 0xffffffffffULL,
	0xffffffffffffULL, 0xffffffffffffffULL, U64_MAX,
};

/* clang-format on */

/* Restore @count words. Return: where their text ends, or NULL if it is bad. */
static __always_inline const u8 *unfilter_slice(const u8 *text, const u8 *end,
						u32 width, u32 stride,
						u64 *history, u8 *plain,
						u32 count)
{
	u32 record = stride * width, pos;
	const u8 *in;

	if (count > end - text)
		return NULL;
	in = text + count;
	memset(history, 0, ZD_FILTER_HISTORY);
	for (pos = 0; pos < count * width; pos += width, text++) {
		const struct tag *tag = &tags[*text];
		u64 mask = size_masks[tag->size];
		u64 sign = ((mask >> 1) + 1) & -(u64)tag->is_signed;
		u64 word = ((get_unaligned_le64(in) & mask) ^ sign) - sign;
		u64 above = word_before(plain, pos, record, width);

		in += tag->size;
		if (unlikely(in > end || !tag->valid))
			return NULL;
		history[SLOT_ABOVE] = above;
		history[SLOT_TREND] =
			2 * above - word_before(plain, pos, 2 * record, width);
		word = (word << tag->shift) +
		       history[tag->slot + (*text & tag->slot_mask)];
		word &= size_masks[width];
		if (width == 8)
			put_unaligned_le64(word, plain + pos);
		else
			put_unaligned_le32(word, plain + pos);
		remember(history, word, width);
	}
	return in;
}

int zd_unfilter_words(const u8 *text, u32 text_len,
		      const struct zd_slice_layout *layouts, u8 *plain, u32 len,
		      void *scratch)
{
	const u8 *end = text + text_len;
	u32 pos;

	for (pos = 0; pos < len; pos += ZD_FILTER_SLICE, layouts++) {
		u32 size = min_t(u32, len - pos, ZD_FILTER_SLICE);
		u32 tail = layouts->width ? size & (layouts->width - 1) : size;

		if (layouts->width == 8)
			text = unfilter_slice(text, end, 8, layouts->stride,
					      scratch, plain + pos, size / 8);
		else if (layouts->width)
			text = unfilter_slice(text, end, 4, layouts->stride,
					      scratch, plain + pos, size / 4);
		if (!text || tail > end - text)
			return -EINVAL;
		memcpy(plain + pos + size - tail, text, tail);
		text += tail;
	}
	return text == end ? 0 : -EINVAL;
}
