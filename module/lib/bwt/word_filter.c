// SPDX-License-Identifier: GPL-2.0-only
/* Filters each slice at the width and stride that suit it, if any do. */
#include "word_tags.h"

/**
 * struct correction - one way to code a word
 * @value: the correction
 * @size: its bytes
 * @tag: names the prediction and the size
 */
struct correction {
	u64 value;
	u32 size;
	u32 tag;
};

/*
 * Put @word - @from in *@value, divided by 8 if *@aligned says that this is
 * exact. Return: the bytes that it takes with its sign.
 */
static __always_inline u32 difference(u64 word, u64 from, u32 width, u64 *value,
				      u32 *aligned)
{
	s64 diff = width == 8 ? (s64)(word - from) : (s32)(word - from);

	*aligned = !(diff & (BIT(ALIGN_BITS) - 1));
	diff >>= *aligned * ALIGN_BITS;
	*value = diff;
	return fls64((diff ^ diff >> 63) | 1) / 8 + 1;
}

/* Replace *@best, without a branch, if @size is less and at most @max_size. */
static __always_inline void keep_shorter(struct correction *best, u64 value,
					 u32 size, u32 max_size, u32 tag)
{
	u64 take = -(u64)(size < min(best->size, max_size + 1));

	best->value ^= (best->value ^ value) & take;
	best->size ^= (best->size ^ size) & take;
	best->tag ^= (best->tag ^ tag) & take;
}

/* The shortest way to code a @word that no prediction equals. */
static __always_inline struct correction correct(const u64 *history, u64 word,
						 u64 above, u32 width)
{
	u32 size = (fls64(word) + 7) / 8, region = region_slot(word, width);
	struct correction best = { word, size, TAG_PLAIN + size };
	u32 aligned;
	u64 value;

	size = difference(word, above, width, &value, &aligned);
	keep_shorter(&best, value, size, ABOVE_MAX_SIZE,
		     TAG_ABOVE + aligned * (TAG_ABOVE_ALIGNED - TAG_ABOVE) +
			     size);
	size = difference(word, history[region], width, &value, &aligned);
	keep_shorter(&best, value, size, REGION_MAX_SIZE,
		     TAG_REGION + aligned * (TAG_REGION_ALIGNED - TAG_REGION) +
			     (size - 1) * REGIONS + region);
	return best;
}

/* Return: the length of @text. */
static __always_inline u32 filter_slice(const u8 *plain, u32 len, u32 width,
					u32 stride, u64 *history, u8 *text)
{
	u32 record = stride * width, pos;
	u8 *out = text + len / width, *tag = text;

	memset(history, 0, ZD_FILTER_HISTORY);
	for (pos = 0; pos + width <= len; pos += width) {
		u64 word = word_at(plain + pos, width);
		u64 above = word_before(plain, pos, record, width);
		u64 trend =
			2 * above - word_before(plain, pos, 2 * record, width);
		struct correction best = { .tag = TAG_PLAIN };

		if (word) {
			if (word == above)
				best.tag = TAG_ABOVE;
			else if (history[seen_slot(word)] == word)
				best.tag = seen_slot(word);
			else if (word == (width == 8 ? trend : (u32)trend))
				best.tag = TAG_TREND;
			else
				best = correct(history, word, above, width);
			remember(history, word, width);
		}
		*tag++ = best.tag;
		put_unaligned_le64(best.value, out);
		out += best.size;
	}
	memcpy(out, plain + pos, len - pos);
	return out - text + len - pos;
}

/* Count the sampled bytes that equal the byte @distance before them. */
static u32 count_equal(const u8 *first, u32 gap, u32 distance)
{
	u64 sums = 0;
	u32 i, k;

	for (i = 0; i < ZD_FILTER_SAMPLES; i++, first += gap) {
		for (k = 0; k < ZD_FILTER_SAMPLE_SIZE; k += 8) {
			u64 diff = get_unaligned_le64(first + k) ^
				   get_unaligned_le64(first + k - distance);

			sums += ~zd_flag_nonzero(diff) >> 7 & ZD_EACH_BYTE(1);
		}
	}
	sums = (sums & ZD_EACH_LANE(U8_MAX)) +
	       (sums >> 8 & ZD_EACH_LANE(U8_MAX));
	return sums * ZD_EACH_LANE(1) >> 48;
}

/* Return: the stride, or 0 if the slice is no more regular than prose is. */
static u32 find_stride(const u8 *plain, u32 len, u32 width, bool vector)
{
	u32 start = min(len / 2, width << ZD_FILTER_STRIDE_BITS);
	u32 gap =
		(len - start - ZD_FILTER_SAMPLE_SIZE) / (ZD_FILTER_SAMPLES - 1);
	u32 best = 1, best_count = 0, stride;

	if (len < 2 * ZD_FILTER_SAMPLE_SIZE)
		return 0;
	for (stride = 1; stride * width <= start; stride++) {
		u32 count = ZD_DISPATCH(vector, count_equal, plain + start, gap,
					stride * width);

		/* A multiple of the true stride has to be clearly better. */
		if (count > best_count + best_count / 64) {
			best_count = count;
			best = stride;
		}
	}
	return best_count > ZD_FILTER_SAMPLES * ZD_FILTER_SAMPLE_SIZE / 7 ?
		       best :
		       0;
}

/* The cost of 32-bit words is underestimated by about this many bits. */
#define NARROW_MARGIN 100

/* Return: the text's length, or 0 if the filter cannot help at this width. */
static u32 try_width(const u8 *plain, u32 len, struct zd_slice_layout *layout,
		     u8 *text, u64 *history, bool vector)
{
	u32 text_len;

	layout->stride = find_stride(plain, len, layout->width, vector);
	if (!layout->stride)
		return 0;
	if (layout->width == 8)
		text_len = filter_slice(plain, len, 8, layout->stride, history,
					text);
	else
		text_len = filter_slice(plain, len, 4, layout->stride, history,
					text);
	return text_len <= len ? text_len : 0;
}

/*
 * Filter a slice at the width that makes it cheapest to sort, or copy it. In
 * memory pages, 64-bit words that shrink to 3/8 nearly always win, so
 * @trust_length takes them unpriced. Longer blocks have the time to make sure.
 */
static u32 filter_if_useful(const u8 *plain, u32 len,
			    struct zd_slice_layout *layout, u8 *text,
			    void *scratch, bool trust_length, bool vector)
{
	void *room = scratch + ZD_FILTER_TRIAL;
	int best_cost = 0, cost = -1;
	u32 best_len = len, width;

	static_assert(ZD_FILTER_HISTORY <= ZD_SORT_COST_SCRATCH);
	*layout = (struct zd_slice_layout){};
	for (width = 8; width >= 4; width /= 2) {
		struct zd_slice_layout trial = { .width = width };
		u32 trial_len =
			try_width(plain, len, &trial, scratch, room, vector);
		bool certain = trust_length && width == 8 &&
			       trial_len < len / 8 * 3;

		if (!trial_len)
			continue;
		if (!certain) {
			if (!best_cost)
				best_cost = zd_sort_cost(plain, len, room);
			cost = zd_sort_cost(scratch, trial_len, room) +
			       (width == 4 ? NARROW_MARGIN : 0);
		}
		if (cost < best_cost) {
			*layout = trial;
			best_cost = cost;
			best_len = trial_len;
			memcpy(text, scratch, trial_len);
		}
		if (certain)
			break;
	}
	if (!layout->width)
		memcpy(text, plain, len);
	return best_len;
}

u32 zd_filter_words(const u8 *plain, u32 len, struct zd_slice_layout *layouts,
		    u8 *text, void *scratch, bool vector)
{
	u32 text_len = 0, pos;

	for (pos = 0; pos < len; pos += ZD_FILTER_SLICE)
		text_len += filter_if_useful(
			plain + pos, min_t(u32, len - pos, ZD_FILTER_SLICE),
			layouts++, text + text_len, scratch,
			len <= ZD_FILTER_SLICE, vector);
	return text_len;
}
