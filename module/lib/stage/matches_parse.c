// SPDX-License-Identifier: GPL-2.0-only
/*
 * A lazy match finder that branches once a match, not once a byte. A first pass
 * links every place to the last one with the same four bytes. The second skips
 * to the next place where a match starts, and has a fixed set of offsets bid.
 */
#include "avx2.h"
#include "matches.h"

/* Bytes that are compared at once, and places among them that are searched. */
#define WINDOW 32
#define SEARCHED 24

#define QUICK_DEPTH 3
#define THOROUGH_DEPTH 12

/* Rough prices in bits. */
#define LITERAL_PRICE 6
#define NEW_OFFSET_PRICE 9
#define LAST_OFFSET_PRICE 4
#define BEFORE_LAST_PRICE 5
#define DELAY_PRICE 4

/**
 * struct links - where each place's four bytes were before
 * @back: for each place, how far back; 0 if nowhere
 * @linked: a bit for each place, set where @back is not 0
 */
struct links {
	u16 *back;
	u8 *linked;
};

static u32 hash_bits(u32 len)
{
	return min(fls(len) + 1, len <= 4096 ? 13 : 15);
}

static size_t links_size(u32 len)
{
	return ALIGN(sizeof(u16) * (len + WINDOW) + len / 8 + 16, 64);
}

size_t zd_matches_parse_size(u32 len)
{
	return links_size(len) + (sizeof(u16) << hash_bits(len));
}

static __always_inline u32 link_place(const u8 *bytes, u32 at, u16 *back,
				      u16 *latest, u32 shift)
{
	u32 four = get_unaligned_le32(bytes + at);
	u16 *entry = &latest[four * 0x9e3779b1U >> shift];
	u32 earlier = *entry;
	bool same = get_unaligned_le32(bytes + earlier) == four;

	*entry = at;
	back[at] = zd_only_if(same, at - earlier);
	return same;
}

static __always_inline struct links link_places(const u8 *bytes, u32 len,
						void *memory)
{
	struct links links = { memory, memory + sizeof(u16) * (len + WINDOW) };
	u16 *latest = memory + links_size(len);
	u32 shift = 32 - hash_bits(len), at;

	memset(latest, 0, sizeof(*latest) << hash_bits(len));
	for (at = 0; at < len; at += 8) {
		u32 linked = 0, i;

		_Pragma("GCC unroll 8") for (i = 0; i < 8; i++) linked |=
			link_place(bytes, at + i, links.back, latest, shift)
			<< i;
		links.linked[at / 8] = linked;
	}
	/* The first place found itself. */
	links.linked[0] &= ~1;
	put_unaligned_le64(0, links.linked + at / 8);
	put_unaligned_le64(0, links.back + at);
	return links;
}

/* A bit for each of the WINDOW bytes at @p that equals the one @offset before. */
static __always_inline u32 equal_bytes(const u8 *p, u32 offset)
{
	u32 different = 0, i;

	for (i = 0; i < WINDOW; i += 8)
		different |= zd_gather_flags(zd_flag_nonzero(
				     get_unaligned_le64(p + i) ^
				     get_unaligned_le64(p + i - offset)))
			     << i;
	return ~different;
}

/* How many of those are equal before the first that is not. */
static __always_inline u32 equal_run(const u8 *p, u32 offset)
{
	u32 i;

	for (i = 0; i < WINDOW; i += 8) {
		u64 different = get_unaligned_le64(p + i) ^
				get_unaligned_le64(p + i - offset);

		if (different)
			return i + __ffs64(different) / 8;
	}
	return WINDOW;
}

#ifdef ZD_HAVE_AVX2
static inline __zd_avx2 u32 equal_bytes_avx2(const u8 *p, u32 offset)
{
	return zd_byte_mask(*(const zd_u8x32 *)p ==
			    *(const zd_u8x32 *)(p - offset));
}

static inline __zd_avx2 u32 equal_run_avx2(const u8 *p, u32 offset)
{
	return __builtin_ctzll(~(u64)equal_bytes_avx2(p, offset));
}
#endif

static __always_inline u32 starts_of_three(u32 equal)
{
	return equal & equal >> 1 & equal >> 2;
}

/*
 * A bid packs the bits saved, the length, a delay of 0 to 3 places and the
 * offset, so that the highest wins. Any real match outbids 0.
 */
static __always_inline u32 bid(u32 len, u32 price, u32 delay, u32 offset)
{
	return (LITERAL_PRICE * len + 32 - price - DELAY_PRICE * delay) << 24 |
	       len << 18 | delay << 16 | offset;
}

static __always_inline u32 recent_bid(const u8 *bytes, u32 at, u32 delay,
				      u32 offset, u32 price, bool vector)
{
	u32 len = ZD_TWIN(vector, equal_run, bytes + at + delay, offset);

	return zd_only_if(len >= ZD_MIN_RECENT_MATCH,
			  bid(len, price, delay, offset));
}

static __always_inline u32 linked_bid(const u8 *bytes, const u16 *back, u32 at,
				      u32 delay, u32 depth, bool vector)
{
	u32 offset = 0, best = 0, i;

	at += delay;
	_Pragma("GCC unroll 4") for (i = 0; i < depth; i++)
	{
		u32 further = back[at - offset], len;

		/* At the chain's end a short search repeats its last bid. */
		if (depth > QUICK_DEPTH && !further)
			break;
		offset += further;
		len = ZD_TWIN(vector, equal_run, bytes + at, offset);
		best = max(best,
			   bid(len,
			       NEW_OFFSET_PRICE + zd_highest_bit(offset | 1),
			       delay, offset));
	}
	return zd_only_if(offset, best);
}

static __always_inline u32 best_bid(const u8 *bytes, const u16 *back, u32 at,
				    const struct zd_recent_offsets *recent,
				    bool thorough, bool vector)
{
	u32 depth = thorough ? THOROUGH_DEPTH : QUICK_DEPTH, best;

	best = linked_bid(bytes, back, at, 0, depth, vector);
	best = max(best, linked_bid(bytes, back, at, 1, thorough ? depth : 2,
				    vector));
	best = max(best, recent_bid(bytes, at, 0, recent->last,
				    LAST_OFFSET_PRICE, vector));
	best = max(best, recent_bid(bytes, at, 0, recent->before_last,
				    BEFORE_LAST_PRICE, vector));
	best = max(best, recent_bid(bytes, at, 1, recent->last,
				    LAST_OFFSET_PRICE, vector));
	if (thorough) {
		best = max(best, recent_bid(bytes, at, 1, recent->before_last,
					    BEFORE_LAST_PRICE, vector));
		best = max(best, linked_bid(bytes, back, at, 2, depth, vector));
	}
	return best;
}

static __always_inline void parse_by(struct zd_matches *matches, void *memory,
				     bool thorough, bool vector)
{
	struct zd_recent_offsets recent = ZD_FIRST_OFFSETS;
	struct zd_match *match = matches->list;
	const u8 *bytes = matches->bytes;
	u32 end = matches->len, at = 0;
	struct links links = link_places(bytes, end, memory);

	while (at < end) {
		u32 starts = get_unaligned_le32(links.linked + at / 8) >>
			     at % 8;
		u32 best, len, offset;

		starts |= starts_of_three(
			ZD_TWIN(vector, equal_bytes, bytes + at, recent.last));
		starts |= starts_of_three(ZD_TWIN(
			vector, equal_bytes, bytes + at, recent.before_last));
		if (!(starts & (BIT(SEARCHED) - 1))) {
			at += SEARCHED;
			continue;
		}
		at += zd_lowest_bit(starts);
		if (at >= end)
			break;

		best = best_bid(bytes, links.back, at, &recent, thorough,
				vector);
		offset = (u16)best;
		at += best >> 16 & 3;
		len = best >> 18 & 63;
		if (at + ZD_MIN_NEW_MATCH > end)
			break;
		if (len == WINDOW) {
			u32 more;

			do {
				more = ZD_TWIN(vector, equal_run,
					       bytes + at + len, offset);
				len += more;
			} while (more == WINDOW && at + len < end);
		}
		len = min(len, min_t(u32, end - at, U16_MAX));

		*match++ = (struct zd_match){ at, len, offset };
		zd_offset_used(&recent, offset);
		at += len;
	}
	matches->count = match - matches->list;
}

static noinline void parse(struct zd_matches *matches, bool thorough,
			   void *memory)
{
	if (thorough)
		parse_by(matches, memory, true, false);
	else
		parse_by(matches, memory, false, false);
}

#ifdef ZD_HAVE_AVX2
static __zd_avx2 __zd_flatten void parse_avx2(struct zd_matches *matches,
					      bool thorough, void *memory)
{
	if (thorough)
		parse_by(matches, memory, true, true);
	else
		parse_by(matches, memory, false, true);
}
#endif

void zd_matches_parse(struct zd_matches *matches, bool thorough, void *memory,
		      bool vector)
{
	ZD_TWIN(vector, parse, matches, thorough, memory);
}
