// SPDX-License-Identifier: GPL-2.0-only
/*
 * A kind's context holds the kind before, so a decoder would wait for each in
 * turn. The block's two halves are therefore coded alternately, each as if it
 * began the block, but by the same odds.
 */
#include "../../arch/x86/avx2.h"
#include "rans_kinds.h"

#define LAST_KIND (ZD_WORD_KINDS - 1)
#define QUADS (ZD_WORD_KINDS / 4)

/* What is left to share once each kind has its one slot. */
#define SHARED ((ZD_RANS_TOTAL - ZD_WORD_KINDS) * ZD_KIND_SLOT)

/*
 * Where each kind's odds start. The first is 0, all are below 2^15, and each is
 * at least a slot above the last: that holds for every target, and moving the
 * same share of the way towards one keeps it so.
 */
union odds {
	u16 start[ZD_WORD_KINDS];
	u64 quads[QUADS];
};

/* The lowest that each start can be. */
static const union odds lowest __aligned(32) = {
	{ 0, 8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120 }
};

static_assert(ZD_KIND_SLOT == 8);

/* One more row starts with the 0 that ends the last. */
#define ODDS_SIZE (sizeof(zd_kind_starts[0]) + sizeof(union odds))

size_t zd_kinds_memory_size(u32 count)
{
	return ODDS_SIZE + sizeof(struct zd_slots) * count;
}

/* The slots of the kind that starts at @start. Any row's first start is 0. */
static __always_inline struct zd_slots slots_from(const u16 *start)
{
	u32 first = start[0] / ZD_KIND_SLOT;

	return (struct zd_slots){ first, (start[1] / ZD_KIND_SLOT - first) %
						 ZD_RANS_TOTAL };
}

/* 1 in each lane of @starts that is @bound or more. */
static __always_inline u64 lanes_from(u64 starts, u32 bound)
{
	return (starts + ZD_EACH_LANE(0x8000 - bound)) >> 15 & ZD_EACH_LANE(1);
}

/*
 * Return: the size in bytes of the starts that are @bound or more. That is the
 * form in which a vector unit gives it soonest.
 */
static __always_inline size_t later_bytes(const union odds *odds, u32 bound)
{
	u64 later = lanes_from(odds->quads[0], bound) +
		    lanes_from(odds->quads[1], bound) +
		    lanes_from(odds->quads[2], bound) +
		    lanes_from(odds->quads[3], bound);

	return later * ZD_EACH_LANE(sizeof(u16)) >> 48;
}

/* Move @odds towards the last kind whose entry in @by is below @bound. */
static __always_inline void learn(union odds *odds, const union odds *by,
				  u32 bound)
{
	u32 i;

#pragma GCC unroll 4
	for (i = 0; i < QUADS; i++) {
		u64 way = lowest.quads[i] + ZD_EACH_LANE(0x8000) +
			  lanes_from(by->quads[i], bound) * SHARED -
			  odds->quads[i];

		odds->quads[i] += (way >> ZD_KIND_SHIFT &
				   ZD_EACH_LANE(U16_MAX >> ZD_KIND_SHIFT)) -
				  ZD_EACH_LANE(0x8000 >> ZD_KIND_SHIFT);
	}
}

#ifdef ZD_HAVE_AVX2
static inline __zd_avx2 size_t later_bytes_avx2(const union odds *odds,
						u32 bound)
{
	return __builtin_popcount(
		zd_byte_mask(*(const zd_s16x16 *)odds > (s16)(bound - 1)));
}

static inline __zd_avx2 void learn_avx2(union odds *odds, const union odds *by,
					u32 bound)
{
	zd_s16x16 later = *(const zd_s16x16 *)by > (s16)(bound - 1);
	zd_s16x16 starts = *(const zd_s16x16 *)odds;
	zd_s16x16 aged = starts + ((*(const zd_s16x16 *)&lowest - starts) >>
				   ZD_KIND_SHIFT);

	/* Ageing need not wait for the comparison, as the shift leaves no remainder. */
	static_assert(SHARED % BIT(ZD_KIND_SHIFT) == 0);
	*(zd_s16x16 *)odds = aged + (later & (SHARED >> ZD_KIND_SHIFT));
}
#endif

static __always_inline struct zd_slots weigh_kind(u32 width,
						  union odds *by_context,
						  size_t above, size_t before,
						  size_t kind, bool vector)
{
	union odds *odds = by_context + above * ZD_WORD_KINDS + before;
	struct zd_slots slots = slots_from((const u16 *)odds + kind);

	zd_observe_kind(width, odds - by_context, kind);
	ZD_TWIN(vector, learn, odds, &lowest, kind * ZD_KIND_SLOT + 1);
	return slots;
}

static __always_inline void list_spans_by(const struct zd_words *words,
					  union odds *by_context,
					  struct zd_slots *spans, bool vector)
{
	long pairs = words->count / 2, stride = words->stride, i;
	const u8 *low = words->kinds, *high = low + words->count - pairs;
	u32 width = words->width, before = 0;

	for (i = 0; i < pairs; i++) {
		*spans++ = weigh_kind(width, by_context, low[i - stride],
				      low[i - 1], low[i], vector);
		*spans++ = weigh_kind(width, by_context,
				      zd_pick(i < stride, 0, high[i - stride]),
				      before, high[i], vector);
		before = high[i];
	}
	if (words->count % 2)
		*spans = weigh_kind(width, by_context, low[i - stride],
				    low[i - 1], low[i], vector);
}

/* *@later is the later_bytes() that gave the kind before, and then this one. */
static __always_inline u32 take_kind(struct zd_wide_decoder *rans,
				     union odds *by_context, size_t above,
				     size_t *later, bool vector)
{
	u32 bound = (zd_wide_slot(rans) + 1) * ZD_KIND_SLOT;
	union odds *odds =
		(void *)(by_context + LAST_KIND) +
		((long)(above * sizeof(*odds)) - (long)*later) * ZD_WORD_KINDS;
	struct zd_slots slots;

	*later = ZD_TWIN(vector, later_bytes, odds, bound);
	slots = slots_from((const void *)&odds->start[LAST_KIND] - *later);
	ZD_TWIN(vector, learn, odds, odds, bound);
	zd_wide_take(rans, slots.start, slots.count);
	return LAST_KIND - *later / sizeof(u16);
}

static __always_inline void take_kinds_by(struct zd_wide_decoder *in,
					  const struct zd_words *words,
					  union odds *by_context, bool vector)
{
	long pairs = words->count / 2, half = words->count - pairs,
	     gap = half + ZD_MAX_STRIDE;
	size_t low = sizeof(u16) * LAST_KIND, high = low;
	u8 *kind = words->kinds, *end = kind + pairs;
	const u8 *above = kind - words->stride;
	struct zd_wide_decoder rans = *in;

	/* The high half is made further up, after zeros of its own. */
	memset(kind + half, 0, ZD_MAX_STRIDE);
	for (; kind < end && !zd_wide_overrun(&rans); kind++, above++) {
		kind[0] = take_kind(&rans, by_context, above[0], &low, vector);
		kind[gap] =
			take_kind(&rans, by_context, above[gap], &high, vector);
	}
	if (half > pairs)
		kind[0] = take_kind(&rans, by_context, above[0], &low, vector);
	memmove(words->kinds + half, words->kinds + gap, pairs);
	*in = rans;
}

static noinline void list_spans(const struct zd_words *words,
				union odds *by_context, struct zd_slots *spans)
{
	list_spans_by(words, by_context, spans, false);
}

static noinline void take_kinds(struct zd_wide_decoder *rans,
				const struct zd_words *words,
				union odds *by_context)
{
	take_kinds_by(rans, words, by_context, false);
}

#ifdef ZD_HAVE_AVX2
static __zd_avx2 __zd_flatten void list_spans_avx2(const struct zd_words *words,
						   union odds *by_context,
						   struct zd_slots *spans)
{
	list_spans_by(words, by_context, spans, true);
}

static __zd_avx2 __zd_flatten void take_kinds_avx2(struct zd_wide_decoder *rans,
						   const struct zd_words *words,
						   union odds *by_context)
{
	take_kinds_by(rans, words, by_context, true);
}
#endif

static void start_odds(union odds *by_context, u32 width)
{
	memcpy(by_context, zd_kind_starts[width / 8],
	       sizeof(zd_kind_starts[0]));
	by_context[ZD_KIND_CONTEXTS].start[0] = 0;
}

void zd_put_kinds(struct zd_wide_encoder *out, const struct zd_words *words,
		  void *memory, bool vector)
{
	struct zd_slots *spans = memory + ODDS_SIZE;
	struct zd_wide_encoder rans;
	size_t i = words->count;

	start_odds(memory, words->width);
	ZD_TWIN(vector, list_spans, words, memory, spans);

	rans = *out;
	for (; i % 4 && zd_wide_fits(&rans); i--)
		zd_wide_put(&rans, spans[i - 1].start, spans[i - 1].count);
	for (; i && zd_wide_fits(&rans); i -= 4) {
		zd_wide_put(&rans, spans[i - 1].start, spans[i - 1].count);
		zd_wide_put(&rans, spans[i - 2].start, spans[i - 2].count);
		zd_wide_put(&rans, spans[i - 3].start, spans[i - 3].count);
		zd_wide_put(&rans, spans[i - 4].start, spans[i - 4].count);
	}
	*out = rans;
}

bool zd_take_kinds(struct zd_wide_decoder *rans, const struct zd_words *words,
		   void *memory, bool vector)
{
	start_odds(memory, words->width);
	ZD_TWIN(vector, take_kinds, rans, words, memory);
	return !zd_wide_overrun(rans);
}
