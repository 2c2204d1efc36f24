// SPDX-License-Identifier: GPL-2.0-only
/*
 * A token byte tells a run of literals and the match after it. Its top three
 * bits are the run. The rest are 8 lengths at each recent offset and 16 at a
 * new one. The highest value of either field says that a number adds to it.
 */
#include "matches_fixed.h"

#define RUN_SHIFT 5
#define LONG_RUN 7

/* The spans before the first token: the set, a flag and perhaps the roots. */
#define HEADER_SPANS (1 + 256)

/* How many events are priced, and how few literals never pay for a table. */
#define SAMPLES 96
#define FEW_LITERALS 256

static __always_inline u32 long_length(u32 offset_kind)
{
	return 7 + 8 * (offset_kind == ZD_OFFSET_NEW);
}

static __always_inline u32 offset_context(u32 at)
{
	return ZD_OFFSET_CONTEXTS + (at >= 512) + (at >= 2048) + (at >= 4096);
}

static u32 root_context(u32 root_before)
{
	return ZD_ROOT_CONTEXTS + min(root_before, 7U);
}

static __always_inline void put_literals(struct zd_span_list *list, const u8 *p,
					 u32 run, u32 last_offset)
{
	u32 context = ZD_FIRST_LITERAL_CONTEXTS + *(p - last_offset);

	for (; run; run--) {
		zd_put_event(list, context, *p);
		context = ZD_LITERAL_CONTEXTS + *p++;
	}
}

static __always_inline void put_token(struct zd_span_list *list, bool was_new,
				      u32 run, u32 match_field)
{
	zd_put_event(list, ZD_TOKEN_CONTEXTS + was_new,
		     min_t(u32, run, LONG_RUN) << RUN_SHIFT | match_field);
	if (run >= LONG_RUN)
		zd_put_number(list, ZD_RUN_CONTEXT, run - LONG_RUN);
}

/* Return: the number of literals. */
static u32 put_events(const struct zd_matches m, struct zd_span_list *out)
{
	struct zd_recent_offsets recent = ZD_FIRST_OFFSETS;
	struct zd_span_list list = *out;
	u32 at = 0, literals = m.len, i;
	bool is_new = false;

	for (i = 0; i < m.count; i++) {
		struct zd_match match = m.list[i];
		u32 kind = zd_offset_kind(&recent, match.offset);
		u32 extra = match.len - zd_min_match(kind);
		u32 longest = long_length(kind);

		put_token(&list, is_new, match.at - at,
			  8 * kind + min(extra, longest));
		put_literals(&list, m.bytes + at, match.at - at, recent.last);
		is_new = kind == ZD_OFFSET_NEW;
		if (is_new)
			zd_put_number(&list, offset_context(match.at),
				      match.offset - 1);
		if (extra >= longest)
			zd_put_number(&list, ZD_LENGTH_CONTEXTS + is_new,
				      extra - longest);
		zd_offset_used(&recent, match.offset);
		at = match.at + match.len;
		literals -= match.len;
	}
	if (at < m.len) {
		put_token(&list, is_new, m.len - at, 8 * ZD_OFFSET_NEW);
		put_literals(&list, m.bytes + at, m.len - at, recent.last);
	}
	*out = list;
	return literals;
}

static __always_inline u32 event_price(u32 set, u32 event)
{
	u32 table = zd_match_table_of[set][zd_event_context(event)];

	return zd_span_price(zd_byte_spans[table][(u8)event]);
}

static u32 sample_step(u32 count)
{
	return count / SAMPLES | 1;
}

static u32 cheapest_set(const u32 *events, u32 count)
{
	u32 price[ZD_MATCH_SETS] = {}, best = 0, set, i;

	for (i = 0; i < count; i += sample_step(count))
		if (events[i] & ZD_EVENT_FLAG)
			for (set = 0; set < ZD_MATCH_SETS; set++)
				price[set] += event_price(set, events[i]);
	for (set = 1; set < ZD_MATCH_SETS; set++)
		best = price[set] < price[best] ? set : best;
	return best;
}

static __always_inline bool is_literal(u32 event)
{
	return event >= ZD_EVENT_FLAG + (ZD_LITERAL_CONTEXTS << 8);
}

/*
 * Count the literals into @counts. Both tables price the same sample, so that
 * its luck cancels out.
 */
static bool own_table_pays(const u32 *events, u32 count, u32 literals, u32 set,
			   u32 *counts)
{
	u32 sampled = 0, i;
	s32 saving = 0;

	memset(counts, 0, 256 * sizeof(*counts));
	for (i = 0; i < count; i++)
		counts[(u8)events[i]] += is_literal(events[i]);

	for (i = 0; i < count; i += sample_step(count)) {
		if (!is_literal(events[i]))
			continue;
		saving += event_price(set, events[i]) +
			  zd_log2(counts[(u8)events[i]]) - zd_log2(literals);
		sampled++;
	}
	return saving > 0 && (u32)saving / sampled * literals >> 8 >
				     zd_own_table_price(counts);
}

/* Put the roots at @spans, and give the literals their spans. */
static void use_own_table(struct zd_own_table *own, u32 literals, u32 *spans,
			  u32 *events, u32 count)
{
	struct zd_span_list roots = zd_span_list(spans, 256 + 1);
	u32 root = 0, i;

	zd_own_table_fit(own, literals);
	zd_own_table_build(own);
	for (i = 0; i < 256; i++) {
		zd_put_event(&roots, root_context(root), own->roots[i]);
		root = own->roots[i];
	}
	for (i = 0; i < count; i++)
		events[i] ^= zd_only_if(is_literal(events[i]),
					events[i] ^ own->spans[(u8)events[i]]);
}

void zd_matches_fixed_encode(const struct zd_matches *matches,
			     struct zd_own_table *own,
			     struct zd_span_list *list)
{
	u32 *header = list->next, *events, literals, count, set;
	bool has_own;

	list->next += min_t(size_t, HEADER_SPANS, list->last - list->next);
	events = list->next;
	literals = put_events(*matches, list);
	if (list->next == list->last)
		return;

	count = list->next - events;
	set = cheapest_set(events, count);
	has_own = literals > FEW_LITERALS &&
		  own_table_pays(events, count, literals, set, own->spans);
	*header++ = zd_span_of_bits(2 * set + has_own, ZD_MATCH_SET_BITS + 1);
	if (has_own) {
		use_own_table(own, literals, header, events, count);
		events = header;
		count += 256;
	}
	zd_resolve_events(header, events, count, zd_match_table_of[set]);
	list->next = header + count;
}

static bool take_own_table(struct zd_own_table *own, const u8 *table_of,
			   struct zd_rans_decoder *in)
{
	struct zd_rans_decoder rans = *in;
	u32 root = 0, i;

	for (i = 0; i < 256; i++) {
		root = zd_take_byte(&rans, ZD_POOL,
				    table_of[root_context(root)]);
		own->roots[i] = root;
		if (zd_rans_overrun(&rans))
			return false;
	}
	*in = rans;
	if (!zd_own_table_build(own))
		return false;
	zd_fill_lookup(own->lookup, own->spans);
	return true;
}

static __always_inline int take_matches(u8 *bytes, u32 len, const u8 *table_of,
					const struct zd_own_table *own,
					bool has_own,
					struct zd_rans_decoder *in)
{
	struct zd_recent_offsets recent = ZD_FIRST_OFFSETS;
	struct zd_byte_tables literal_tables = ZD_POOL;
	struct zd_rans_decoder rans = *in;
	u8 *p = bytes, *end = bytes + len;
	bool is_new = false;

	if (has_own)
		literal_tables =
			(struct zd_byte_tables){ &own->spans, &own->lookup };

	while (p < end) {
		u32 token = zd_take_byte(&rans, ZD_POOL,
					 table_of[ZD_TOKEN_CONTEXTS + is_new]);
		u32 run = token >> RUN_SHIFT, context, offset, longest, extra;

		if (run == LONG_RUN)
			run += zd_take_number(&rans, table_of[ZD_RUN_CONTEXT]);
		if (run > end - p || zd_rans_overrun(&rans))
			return -EINVAL;

		context = ZD_FIRST_LITERAL_CONTEXTS + *(p - recent.last);
		for (; run; run--) {
			u32 literal =
				zd_take_byte(&rans, literal_tables,
					     has_own ? 0 : table_of[context]);

			*p++ = literal;
			context = ZD_LITERAL_CONTEXTS + literal;
			if (zd_rans_overrun(&rans))
				return -EINVAL;
		}
		if (p == end)
			break;

		is_new = token & 8 * ZD_OFFSET_NEW;
		offset = token & 8 * ZD_OFFSET_BEFORE_LAST ?
				 recent.before_last :
				 recent.last;
		if (is_new) {
			offset = zd_take_number(
					 &rans,
					 table_of[offset_context(p - bytes)]) +
				 1;
			if (offset > p - bytes + ZD_MATCH_REACH_BEFORE)
				return -EINVAL;
		}
		longest = long_length(is_new * ZD_OFFSET_NEW);
		extra = token & longest;
		if (extra == longest)
			extra += zd_take_number(
				&rans, table_of[ZD_LENGTH_CONTEXTS + is_new]);
		extra += zd_min_match(is_new * ZD_OFFSET_NEW);
		if (extra > end - p)
			return -EINVAL;

		zd_copy_match(p, offset, extra);
		zd_offset_used(&recent, offset);
		p += extra;
	}
	*in = rans;
	return 0;
}

int zd_matches_fixed_decode(u8 *bytes, u32 len, struct zd_own_table *own,
			    struct zd_rans_decoder *rans)
{
	u32 header = zd_rans_take_bits(rans, ZD_MATCH_SET_BITS + 1);
	const u8 *table_of = zd_match_table_of[header / 2];

	if (header % 2) {
		if (!take_own_table(own, table_of, rans))
			return -EINVAL;
		return take_matches(bytes, len, table_of, own, true, rans);
	}
	if (len > FEW_LITERALS)
		zd_prefetch_tables(
			get_unaligned_le64(zd_match_hot_tables[header / 2]));
	return take_matches(bytes, len, table_of, own, false, rans);
}
