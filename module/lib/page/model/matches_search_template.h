/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The optimal parse of zdense-max: the shortest path through the bytes, where
 * literals and matches are edges with rough prices. Each position keeps only
 * its cheapest arrival, with the recent offsets of that path.
 */
#ifndef ZD_MATCHES_SEARCH_TEMPLATE_H
#define ZD_MATCHES_SEARCH_TEMPLATE_H

#include "match_finder.h"

/* Links that are followed at each position. */
#define DEPTH 32

/* Prices in 16ths of a bit, fitted to what the mixer spends on the training set. */
#define LAST_OFFSET_PRICE 92
#define OLDER_OFFSET_PRICE 140
#define NEW_OFFSET_PRICE 214
#define OFFSET_BIT_PRICE 10
#define LENGTH_BIT_PRICE 12
#define RUN_START_PRICE 16

/* A position is not searched if the next is already cheaper by this much. */
#define SKIP_MARGIN 24

/* A port has this yield its vector unit, after each span of so many positions. */
#define YIELD_SPAN 512
#ifndef zd_search_yield
#define zd_search_yield() ((void)0)
#endif

/**
 * struct arrival - the cheapest way to a position so far
 * @price: of all bytes before the position
 * @len: of the match that ends here, or 0 for a literal
 * @offset: the last offset
 * @older: the one before; set once the position is reached
 */
struct arrival {
	u32 price;
	u16 len;
	u16 offset;
	u16 older;
};

static inline size_t arrivals_size(u32 len)
{
	return sizeof(struct arrival) * (len + ZD_WINDOW + 1);
}

/* Relax the edges from @from for one offset, at each of a range of lengths. */
static __always_inline void relax(struct arrival *from, u32 price, u32 offset,
				  u32 shortest, u32 longest)
{
	u32 len;

	for (len = shortest; len <= longest; len++) {
		struct arrival *to = from + len;
		u32 total = from->price + price +
			    LENGTH_BIT_PRICE * zd_highest_bit(len - 2);
		bool cheaper = total < to->price;

		to->len = zd_pick(cheaper, len, to->len);
		to->offset = zd_pick(cheaper, offset, to->offset);
		to->price = min(total, to->price);
	}
}

/*
 * Relax the edges for the recent offsets and then for the chain, each only at
 * lengths that no cheaper offset reaches.
 *
 * Return: the offset of a match that fills the window, or 0 if there is none.
 */
static __always_inline u32 relax_matches(struct arrival *here, const u8 *p,
					 const u16 *offsets)
{
	u32 longest, offset = 0, len, i;

	longest = zd_equal_run(p, here->offset);
	if (longest == ZD_WINDOW)
		return here->offset;
	relax(here, LAST_OFFSET_PRICE, here->offset, ZD_MIN_RECENT_MATCH,
	      longest);
	longest = max_t(u32, longest, ZD_MIN_RECENT_MATCH - 1);

	len = zd_equal_run(p, here->older);
	if (len == ZD_WINDOW)
		return here->older;
	relax(here, OLDER_OFFSET_PRICE, here->older, longest + 1, len);
	longest = max_t(u32, max(longest, len), ZD_MIN_NEW_MATCH - 1);

	for (i = 0; i < DEPTH && *(offsets - offset); i++) {
		offset += *(offsets - offset);
		len = zd_equal_run(p, offset);
		if (len <= longest)
			continue;
		if (len == ZD_WINDOW)
			return offset;
		relax(here,
		      NEW_OFFSET_PRICE +
			      OFFSET_BIT_PRICE * zd_highest_bit(offset),
		      offset, longest + 1, len);
		longest = len;
	}
	return 0;
}

/* No cheaper way to @here can turn up now: work out its older offset. */
static __always_inline void reach(struct arrival *here)
{
	const struct arrival *from = here - max_t(u32, here->len, 1);

	here->older = zd_pick(here->offset != from->offset, from->offset,
			      from->older);
}

/* List the matches on the way to the end, which gives them last first. */
static void trace_back(struct zd_matches *matches,
		       const struct arrival *arrivals)
{
	struct zd_match *list = matches->list;
	u32 pos = matches->len - matches->start, count = 0, i;

	while (pos) {
		const struct arrival *here = &arrivals[pos];

		pos -= max_t(u32, here->len, 1);
		list[count] = (struct zd_match){ matches->start + pos,
						 here->len, here->offset };
		count += here->len != 0;
	}
	for (i = 0; i < count / 2; i++)
		swap(list[i], list[count - 1 - i]);
	matches->count = count;
}

/*
 * Return: the first position beyond the span that the search has reached.
 * Positions count from the start.
 */
static __always_inline u32 search_span(const struct zd_matches *matches,
				       const struct zd_search *search, u32 pos)
{
	u32 end = matches->len - matches->start,
	    stop = min(pos + YIELD_SPAN, end);
	const u16 *offsets = search->offsets + matches->start;
	const u8 *bytes = matches->bytes + matches->start;
	struct arrival *arrivals = search->arrivals;
	const u32 *literal_price = search->prices;

	while (pos < stop) {
		struct arrival *here = &arrivals[pos], *next = here + 1;
		u32 price = here->price + literal_price[bytes[pos]] +
			    RUN_START_PRICE * (here->len != 0);
		u32 offset = 0, len;

		if (next->price == U32_MAX ||
		    next->price + SKIP_MARGIN > here->price)
			offset =
				relax_matches(here, bytes + pos, offsets + pos);

		/* A long match is taken whole, which bounds the time. */
		if (offset && pos + ZD_WINDOW <= end) {
			len = min(zd_long_match(bytes, pos, offset, end),
				  min_t(u32, end - pos, U16_MAX));
			here[len] =
				(struct arrival){ here->price, len, offset, 0 };
			pos += len;
		} else {
			if (offset)
				relax(here, NEW_OFFSET_PRICE, offset,
				      ZD_MIN_NEW_MATCH, end - pos);
			if (price < next->price)
				*next = (struct arrival){ price, 0,
							  here->offset, 0 };
			pos++;
		}
		reach(&arrivals[pos]);
	}
	return pos;
}

static __always_inline void
search_matches_template(struct zd_matches *matches,
			const struct zd_search *search)
{
	u32 len = matches->len - matches->start, pos = 0;
	struct arrival *arrivals = search->arrivals;

	memset(arrivals, 0xff, arrivals_size(len));
	arrivals[0] = (struct arrival){ 0, 0, search->recent.last,
					search->recent.older };
	for (;;) {
		pos = search_span(matches, search, pos);
		if (pos >= len)
			break;
		zd_search_yield();
	}
	trace_back(matches, arrivals);
}

#endif /* ZD_MATCHES_SEARCH_TEMPLATE_H */
