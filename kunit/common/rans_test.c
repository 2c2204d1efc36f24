// SPDX-License-Identifier: GPL-2.0-only
/* The rANS coder that several methods share. */
#include "../../module/lib/common/span_list.h"
#include "../fixture.h"

#define MAX_SPANS 400
#define ROOM (ZD_RANS_FLUSH_SIZE + 2 * MAX_SPANS)

/**
 * struct coder - a list of spans and its stream
 * @spans: the list
 * @stream: its bytes, with room for the decoder to read ahead
 */
struct coder {
	u32 spans[MAX_SPANS];
	u8 stream[ROOM + 4];
};

static int init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct coder), GFP_KERNEL);
	return test->priv ? 0 : -ENOMEM;
}

/* Spans of every size, of which the two extremes come most often. */
static void fill_spans(u32 *spans, u32 count, u64 *seed)
{
	while (count--) {
		u32 slots = 1 + zd_random(seed) % BIT(zd_random(seed) % 12);

		if (zd_random(seed) % 2)
			slots = ZD_RANS_TOTAL - slots;
		*spans++ = ZD_SPAN(
			zd_random(seed) % (ZD_RANS_TOTAL - slots + 1), slots);
	}
}

/* Return: the stream holds exactly those spans, and then a tail. */
static bool decodes(const struct coder *coder, u32 count, u32 len, u32 *tail)
{
	struct zd_rans_decoder rans;
	u32 i;

	zd_rans_start(&rans, coder->stream, len);
	for (i = 0; i < count; i++) {
		u32 span = coder->spans[i];

		if (zd_rans_overrun(&rans) ||
		    zd_rans_slot(&rans) - zd_span_start(span) >=
			    zd_span_count(span))
			return false;
		zd_rans_take(&rans, span);
	}
	return zd_rans_finished_with_tail(&rans, tail) &&
	       zd_rans_finished(&rans) == !*tail;
}

/* From 65536, a span of one slot makes a state of 2^28 plus the slot's number. */
static void a_stream_worked_by_hand(struct kunit *test)
{
	static const u8 stream[] = { 0x23, 0x01, 0x00, 0x01, 0x56,
				     0x04, 0x00, 0x10, 0x89, 0x07 };
	static const u32 spans[] = { ZD_SPAN(0x123, 1), ZD_SPAN(0x456, 1),
				     ZD_SPAN(0x789, 1) };
	struct coder *coder = test->priv;

	KUNIT_ASSERT_EQ(test, zd_rans_encode(spans, 3, coder->stream, ROOM),
			sizeof(stream));
	KUNIT_EXPECT_MEMEQ(test, coder->stream, stream, sizeof(stream));
}

static void any_spans_and_tail_come_back(struct kunit *test)
{
	struct coder *coder = test->priv;
	u64 seed = 1;
	u32 count;

	for (count = 0; count <= MAX_SPANS; count++) {
		u32 tail = count % 3 == 2 ? zd_random(&seed) : -(count % 3);
		u32 len, got = 0;

		fill_spans(coder->spans, count, &seed);
		len = zd_rans_encode_with_tail(coder->spans, count, tail,
					       coder->stream, ROOM);
		KUNIT_ASSERT_TRUE(test, decodes(coder, count, len, &got));
		KUNIT_ASSERT_EQ(test, got, tail);
		KUNIT_ASSERT_FALSE(test, decodes(coder, count, len - 1, &got));
		KUNIT_ASSERT_FALSE(test, decodes(coder, count, len + 1, &got));
	}
}

static void raw_bits_cost_their_number(struct kunit *test)
{
	struct coder *coder = test->priv;
	struct zd_rans_decoder rans;
	u32 bits, len, i;

	for (bits = 1; bits <= ZD_RANS_BITS; bits++) {
		for (i = 0; i < 320; i++)
			coder->spans[i] =
				zd_span_of_bits(i * 13 % BIT(bits), bits);
		len = zd_rans_encode(coder->spans, 320, coder->stream, ROOM);
		KUNIT_ASSERT_EQ(test, len, ZD_RANS_FLUSH_SIZE + 40 * bits);

		zd_rans_start(&rans, coder->stream, len);
		for (i = 0; i < 320; i++)
			KUNIT_ASSERT_EQ(test, zd_rans_take_bits(&rans, bits),
					i * 13 % BIT(bits));
		KUNIT_ASSERT_TRUE(test, zd_rans_finished(&rans));
	}
}

/* Each buffer has an allocation of its own, whose ends the sanitizers guard. */
static void exact_room_is_enough_and_less_is_not(struct kunit *test)
{
	struct coder *coder = test->priv;
	u32 count, len, room;
	u64 seed = 2;

	for (count = 0; count < 40; count++) {
		fill_spans(coder->spans, count, &seed);
		len = zd_rans_encode(coder->spans, count, coder->stream, ROOM);
		for (room = 1; room <= len; room++) {
			u8 *out = zd_fixture_alloc(test, room);
			u32 got =
				zd_rans_encode(coder->spans, count, out, room);

			KUNIT_ASSERT_EQ(test, got, room == len ? len : 0);
			KUNIT_ASSERT_MEMEQ(test, out, coder->stream, got);
			kunit_kfree(test, out);
		}
	}
}

static void a_full_list_of_spans_is_not_coded(struct kunit *test)
{
	const u32 capacity = 5;
	u32 *array = zd_fixture_alloc(test, capacity * sizeof(*array)), count;
	struct zd_span_list list = zd_span_list(array, capacity);
	struct coder *coder = test->priv;

	for (count = 1; count < 2 * capacity; count++) {
		zd_put_span(&list, zd_span_of_bits(count, 4));
		KUNIT_EXPECT_EQ(test,
				zd_span_list_encode(&list, coder->stream,
						    ROOM) > 0,
				count < capacity - 1);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_stream_worked_by_hand),
	KUNIT_CASE(any_spans_and_tail_come_back),
	KUNIT_CASE(raw_bits_cost_their_number),
	KUNIT_CASE(exact_room_is_enough_and_less_is_not),
	KUNIT_CASE(a_full_list_of_spans_is_not_coded),
	{}
};

static struct kunit_suite rans_suite = {
	.name = "zdense-rans",
	.init = init,
	.test_cases = cases,
};

kunit_test_suite(rans_suite);
