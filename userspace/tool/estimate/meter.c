// SPDX-License-Identifier: GPL-2.0-only
/* Runs sampled pages through several algorithms, for their RAM and time. */
#include <time.h>

#include <zdense_shim.h>

#include "../common/message.h"
#include "meter.h"
#include "zsmalloc.h"

/*
 * Pages are timed in batches on the thread's own clock, which other work on a
 * busy machine does not advance, but which is too slow to read for each page.
 */
#define BATCH 64

struct meter {
	struct contender *contenders;
	size_t contender_count;
	size_t page_size;
	struct zsmalloc zsmalloc;
	size_t waiting;
	u8 *plain;
	u8 *coded;
	u8 *decoded;
	size_t coded_len[BATCH];
};

/**
 * meter_new() - make a meter
 * @contenders: the algorithms, which get the results
 * @count: their number
 * @page_size: the size of every page
 *
 * Return: the meter.
 */
struct meter *meter_new(struct contender *contenders, size_t count,
			size_t page_size)
{
	struct meter *meter = xzalloc(sizeof(*meter));

	meter->contenders = contenders;
	meter->contender_count = count;
	meter->page_size = page_size;
	meter->zsmalloc = running_zsmalloc();
	meter->plain = xreallocarray(NULL, 4 * BATCH, page_size);
	meter->decoded = meter->plain + BATCH * page_size;
	meter->coded = meter->decoded + BATCH * page_size;
	/* Take the page faults now, or the first algorithm would pay for them. */
	memset(meter->plain, 0xff, 4 * BATCH * page_size);
	return meter;
}

void meter_free(struct meter *meter)
{
	free(meter->plain);
	free(meter);
}

static double thread_time_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec * 1e9 + now.tv_nsec;
}

static int run_batch(struct meter *meter, struct contender *contender)
{
	struct coder *coder = contender->coder;
	size_t size = meter->page_size, i;
	double start = thread_time_ns(), middle;
	int err = 0;

	for (i = 0; !err && i < meter->waiting; i++) {
		meter->coded_len[i] = 2 * size;
		err = coder->compress(coder, meter->plain + i * size, size,
				      meter->coded + 2 * i * size,
				      &meter->coded_len[i]);
	}
	middle = thread_time_ns();
	for (i = 0; !err && i < meter->waiting; i++) {
		size_t len = size;

		err = coder->decompress(coder, meter->coded + 2 * i * size,
					meter->coded_len[i],
					meter->decoded + i * size, &len);
	}
	contender->sample.decompress_ns += thread_time_ns() - middle;
	contender->sample.compress_ns += middle - start;
	if (err)
		return fail("%s: %s", contender->name, strerror(-err));
	for (i = 0; i < meter->waiting; i++)
		contender->sample.ram += zsmalloc_ram(
			meter->zsmalloc, meter->coded_len[i], size);
	if (memcmp(meter->plain, meter->decoded, meter->waiting * size))
		return fail("%s: a page came back changed", contender->name);
	return 0;
}

static int run_waiting(struct meter *meter)
{
	size_t i;
	int err = 0;

	for (i = 0; !err && meter->waiting && i < meter->contender_count; i++)
		err = run_batch(meter, &meter->contenders[i]);
	meter->waiting = 0;
	return err;
}

/**
 * meter_page() - measure a page; this is a page_visitor
 * @page: the page
 * @size: its size
 * @context: the meter
 *
 * Return: 0, or -1 after a message.
 */
int meter_page(const void *page, size_t size, void *context)
{
	struct meter *meter = context;

	memcpy(meter->plain + meter->waiting++ * size, page, size);
	return meter->waiting == BATCH ? run_waiting(meter) : 0;
}

/**
 * meter_settle() - add the pages since the last call to the totals
 * @meter: the meter
 * @weight: how many pages each of them stands for
 *
 * Return: 0, or -1 after a message.
 */
int meter_settle(struct meter *meter, double weight)
{
	size_t i;

	if (run_waiting(meter))
		return -1;
	for (i = 0; i < meter->contender_count; i++) {
		struct cost *sample = &meter->contenders[i].sample;
		struct cost *total = &meter->contenders[i].total;

		total->ram += weight * sample->ram;
		total->compress_ns += weight * sample->compress_ns;
		total->decompress_ns += weight * sample->decompress_ns;
		*sample = (struct cost){};
	}
	return 0;
}
