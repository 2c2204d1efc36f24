// SPDX-License-Identifier: GPL-2.0-only
/* The trace hook, with every codec. */
#include "fixture.h"

/**
 * struct observer - what a trace has shown
 * @test: the running case
 * @stages: how many stages
 * @input_len: the sum of the blocks' lengths
 * @sum: of all their bytes, which makes the sanitizers check each array
 */
struct observer {
	struct kunit *test;
	size_t stages;
	size_t input_len;
	u8 sum;
};

static void observe(void *arg, const struct zdense_stage *stage)
{
	struct observer *observer = arg;
	const u8 *bytes = stage->values;
	size_t i;

	KUNIT_EXPECT_TRUE(observer->test,
			  stage->value_size <= 8 &&
				  hweight32(stage->value_size) == 1);
	for (i = 0; i < stage->count * stage->value_size; i++)
		observer->sum += bytes[i];
	if (!strcmp(stage->name, "input"))
		observer->input_len += stage->count;
	observer->stages++;
}

static void tracing_leaves_the_stream_alone(struct kunit *test)
{
	static const size_t lengths[] = { 1, 21, 4096, 5000 };
	struct zd_fixture *fixture = test->priv;
	enum zd_sample kind;
	size_t i;

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		for (i = 0; i < ARRAY_SIZE(lengths); i++) {
			struct observer observer = { .test = test };

			zd_sample_fill(fixture->plain, lengths[i], kind, i);
			zd_fixture_encode(fixture, lengths[i]);
			fixture->options.trace = observe;
			fixture->options.trace_arg = &observer;
			zd_fixture_expect_same_stream(fixture, lengths[i]);
			fixture->options.trace = NULL;
			KUNIT_EXPECT_EQ(test, observer.input_len, lengths[i]);
			KUNIT_EXPECT_GE(test, observer.stages, 3);
		}
	}
}

static struct kunit_case cases[] = {
	ZD_CODEC_CASE(tracing_leaves_the_stream_alone),
	{},
};

static struct kunit_suite trace_suite = {
	.name = "zdense-trace",
	.init = zd_fixture_init,
	.test_cases = cases,
};

kunit_test_suite(trace_suite);
