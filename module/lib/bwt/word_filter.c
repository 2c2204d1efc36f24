// SPDX-License-Identifier: GPL-2.0-only
/*
 * The word filter. A slice becomes all of its tags, then all corrections, then
 * the bytes after the last whole word. A word is the prediction that its tag
 * names, plus its correction:
 *
 *	tag        prediction                  correction
 *	0 to 8     zero                        that many bytes, unsigned
 *	9          the column's linear trend   none
 *	10 to 16   the word above              0 to 6 bytes, signed
 *	17 to 22   the word above              1 to 6 bytes, times 8
 *	32 to 79   one of 16 regions           1 to 3 bytes, signed
 *	80 to 127  one of 16 regions           1 to 3 bytes, times 8
 *	128 and up one of 128 words seen       none
 *
 * So a pointer 0x40 past the one above it is tag 17 and the byte 08.
 *
 * A region is the last pointer with the same hash of its upper bits. Regions
 * and seen words are found by hash, not by age. So each keeps one tag all
 * through the slice, and block sorting can learn its use.
 */
#include "../common/bits.h"
#include "word_filter.h"

/* The history is an array of 256 words, in which a tag picks its prediction. */
enum {
	SLOT_REGION = 0,
	SLOT_ZERO = 16,
	SLOT_ABOVE,
	SLOT_TREND,
	SLOT_UNUSED,
	SLOT_SEEN = 128,
};

/* The first tag of each row of that table. */
enum {
	TAG_PLAIN = 0,
	TAG_TREND = 9,
	TAG_ABOVE = 10,
	TAG_ABOVE_ALIGNED = 16,
	TAG_REGION = 32,
	TAG_REGION_ALIGNED = 80,
	TAG_SEEN = 128,
};

#define REGIONS (1 << REGION_BITS)
#define ABOVE_MAX_SIZE 6
#define REGION_MAX_SIZE 3
#define ALIGN_BITS 3
#define REGION_BITS 4
#define SEEN_BITS 7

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

static __always_inline u64 word_at(const u8 *p, u32 width)
{
	return width == 8 ? get_unaligned_le64(p) : get_unaligned_le32(p);
}

/* The word @distance bytes before @pos; those before the slice are zero. */
static __always_inline u64 word_before(const u8 *plain, u32 pos, u32 distance,
				       u32 width)
{
	return likely(pos >= distance) ?
		       word_at(plain + pos - distance, width) :
		       0;
}

static __always_inline u32 seen_slot(u64 word)
{
	return SLOT_SEEN + zd_hash64(word, SEEN_BITS);
}

/* A region is 16 MiB of a 64-bit address space, or 64 KiB of a 32-bit one. */
static __always_inline u32 region_slot(u64 word, u32 width)
{
	return SLOT_REGION +
	       zd_hash64(word >> (width == 8 ? 24 : 16), REGION_BITS);
}

/* Small numbers are cheap as they are, and text must keep its bytes. */
static __always_inline bool may_be_pointer(u64 word)
{
	return word - BIT_ULL(16) < BIT_ULL(48) - BIT_ULL(16);
}

/* To avoid a branch, a word that is no pointer is stored in SLOT_UNUSED. */
static __always_inline void remember(u64 *history, u64 word, u32 width)
{
	u32 seen = seen_slot(word), region = region_slot(word, width);
	u32 keep = -(u32)may_be_pointer(word);

	history[SLOT_UNUSED ^ ((SLOT_UNUSED ^ seen) & keep)] = word;
	history[SLOT_UNUSED ^ ((SLOT_UNUSED ^ region) & keep)] = word;
}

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
			else if (word == (trend & size_masks[width]))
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

/* The estimated cost flatters 32-bit words by about this many bits. */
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
