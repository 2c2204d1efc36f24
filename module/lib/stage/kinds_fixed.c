// SPDX-License-Identifier: GPL-2.0-only
#include "avx2.h"
#include "kinds_fixed.h"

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

size_t zd_kinds_memory_size(u32 count)
{
	return sizeof(zd_kind_starts[0]) + sizeof(u32) * count;
}

static __always_inline u32 first_slot(const union odds *odds, u32 kind)
{
	return odds->start[kind] / ZD_KIND_SLOT;
}

static __always_inline u32 slot_count(const union odds *odds, u32 kind)
{
	return (first_slot(odds, (kind + 1) % ZD_WORD_KINDS) -
		first_slot(odds, kind)) %
	       ZD_RANS_TOTAL;
}

/* Return: the last kind whose entry in @by is at most @value. */
static __always_inline u32 find_kind(const union odds *by, u32 value)
{
	u64 later = 0;
	u32 i;

	_Pragma("GCC unroll 4") for (i = 0; i < QUADS; i++)
		later += (by->quads[i] + ZD_EACH_LANE(0x7fff - value)) >> 15 &
			 ZD_EACH_LANE(1);
	return ZD_WORD_KINDS - 1 - (later * ZD_EACH_LANE(1) >> 48);
}

/* Move @odds towards the kind that find_kind() gives for @by and @value. */
static __always_inline void learn(union odds *odds, const union odds *by,
				  u32 value)
{
	u32 i;

	_Pragma("GCC unroll 4") for (i = 0; i < QUADS; i++)
	{
		u64 later = (by->quads[i] + ZD_EACH_LANE(0x7fff - value)) >>
				    15 &
			    ZD_EACH_LANE(1);
		u64 way = lowest.quads[i] + ZD_EACH_LANE(0x8000) +
			  later * SHARED - odds->quads[i];

		odds->quads[i] += (way >> ZD_KIND_SHIFT &
				   ZD_EACH_LANE(U16_MAX >> ZD_KIND_SHIFT)) -
				  ZD_EACH_LANE(0x8000 >> ZD_KIND_SHIFT);
	}
}

#ifdef ZD_HAVE_AVX2
static inline __zd_avx2 u32 find_kind_avx2(const union odds *by, u32 value)
{
	u32 later = zd_byte_mask(*(const zd_s16x16 *)by > (s16)value);

	return zd_lowest_bit(later >> 2 | BIT(30)) / 2;
}

static inline __zd_avx2 void learn_avx2(union odds *odds, const union odds *by,
					u32 value)
{
	zd_s16x16 later = *(const zd_s16x16 *)by > (s16)value;
	zd_s16x16 starts = *(const zd_s16x16 *)odds;
	zd_s16x16 way = *(const zd_s16x16 *)&lowest - starts + (later & SHARED);

	*(zd_s16x16 *)odds = starts + (way >> ZD_KIND_SHIFT);
}
#endif

static __always_inline void list_spans_by(const struct zd_words *words,
					  union odds *by_context, u32 *spans,
					  bool vector)
{
	const u8 *kinds = words->kinds, *above = kinds - words->stride;
	size_t count = words->count, kind = 0, i;

	for (i = 0; i < count; i++) {
		union odds *odds = by_context + above[i] * ZD_WORD_KINDS + kind;

		kind = kinds[i];
		zd_observe_kind(words->width, odds - by_context, kind);
		spans[i] =
			ZD_SPAN(first_slot(odds, kind), slot_count(odds, kind));
		ZD_TWIN(vector, learn, odds, &lowest, lowest.start[kind]);
	}
}

static __always_inline void take_kinds_by(struct zd_wide_decoder *in,
					  const struct zd_words *words,
					  union odds *by_context, bool vector)
{
	u8 *kinds = words->kinds, *above = kinds - words->stride;
	size_t count = words->count, kind = 0, i;
	struct zd_wide_decoder rans = *in;

	for (i = 0; i < count && !zd_wide_overrun(&rans); i++) {
		u32 value = (zd_wide_slot(&rans) + 1) * ZD_KIND_SLOT - 1;
		union odds *odds = by_context + above[i] * ZD_WORD_KINDS;

		/* The last kind arrives late, so add it last. */
		OPTIMIZER_HIDE_VAR(odds);
		odds += kind;
		kind = ZD_TWIN(vector, find_kind, odds, value);
		kinds[i] = kind;
		zd_wide_take(&rans, first_slot(odds, kind),
			     slot_count(odds, kind));
		ZD_TWIN(vector, learn, odds, odds, value);
	}
	*in = rans;
}

static noinline void list_spans(const struct zd_words *words,
				union odds *by_context, u32 *spans)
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
						   u32 *spans)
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

void zd_put_kinds(struct zd_wide_encoder *out, const struct zd_words *words,
		  void *memory, bool vector)
{
	u32 *spans = memory + sizeof(zd_kind_starts[0]);
	struct zd_wide_encoder rans;
	size_t i = words->count;

	memcpy(memory, zd_kind_starts[words->width / 8],
	       sizeof(zd_kind_starts[0]));
	ZD_TWIN(vector, list_spans, words, memory, spans);

	rans = *out;
	while (i-- && zd_wide_fits(&rans))
		zd_wide_put(&rans, spans[i]);
	*out = rans;
}

bool zd_take_kinds(struct zd_wide_decoder *rans, const struct zd_words *words,
		   void *memory, bool vector)
{
	memcpy(memory, zd_kind_starts[words->width / 8],
	       sizeof(zd_kind_starts[0]));
	ZD_TWIN(vector, take_kinds, rans, words, memory);
	return !zd_wide_overrun(rans);
}
