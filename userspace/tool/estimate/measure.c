// SPDX-License-Identifier: GPL-2.0-only
/* Samples each subject: single pages for the algorithms, and packs for the device. */
#include <time.h>

#include <zdense_shim.h>

#include "estimate.h"

#define DEFAULT_PAGES 4096

/* With pages of 4 KiB, the packs hold as many as are sampled singly. */
#define PAGES_PER_SAMPLED_PACK 16
#define LEAST_PACKS_PER_SOURCE 4

/*
 * A zramdense device unpacks a pack that is read twice. Pages that are this far apart
 * rarely share one.
 */
#define DEVICE_ONE_IN 64
#define LEAST_DEVICE_PAGES 512

/* What measures; there is no @predictor if the device cannot be predicted. */
struct instruments {
	struct meter *meter;
	struct predictor *predictor;
};

static int sample(struct subject *subject, struct page_source *source,
		  uint64_t wanted, page_visitor *visit, void *context)
{
	if (is_group(subject))
		return group_sample(&subject->group, source, wanted, visit,
				    context);
	return sample_pages(source, wanted, visit, context);
}

/* This sample has counts of its own, so it is taken from a copy of the source. */
static int sample_packs(struct subject *subject, struct predictor *predictor)
{
	struct page_source source = subject->source;
	uint64_t wanted = max_t(uint64_t, source.taken / PAGES_PER_SAMPLED_PACK,
				LEAST_PACKS_PER_SOURCE);

	source.neighbours = ZDENSE_MAX_BLOCK / source.page_size - 1;
	return sample(subject, &source, min(wanted, source.taken),
		      predictor_pack, predictor);
}

/* Space the sample of a zramdense device, which has @held pages of data. */
static void spare_device(const struct estimate *estimate,
			 struct page_source *source, uint64_t wanted,
			 uint64_t held)
{
	struct timespec now;

	if (!estimate->wanted)
		wanted = min(wanted, max_t(uint64_t, held / DEVICE_ONE_IN,
					   LEAST_DEVICE_PAGES));
	/* An odd stride does not fall in step with the data. */
	source->stride = held / wanted | 1;

	/* The next run is to meet other packs. */
	clock_gettime(CLOCK_MONOTONIC, &now);
	source->first = source->stride * (now.tv_nsec / 1e9);
}

static void add_ram(struct device_ram *sum, struct device_ram ram)
{
	sum->data += ram.data;
	sum->index += ram.index;
	sum->fixed += ram.fixed;
}

/* Each subject is weighted by its own size, whatever its share of the sample. */
static void measure_subject(struct estimate *estimate,
			    const struct instruments *with,
			    struct subject *subject, double share)
{
	const struct cost *yardstick =
		&find_contender(estimate, USUAL_ALGORITHM)->total;
	struct page_source *source = &subject->source;
	uint64_t by_share = (estimate->wanted ?: DEFAULT_PAGES) * share + 0.5;
	uint64_t wanted = max_t(uint64_t, by_share, LEAST_PAGES_PER_SOURCE);
	double weight = 0, before = yardstick->ram;
	struct device_ram ram;
	uint64_t held;
	bool is_ours =
		source->is_device &&
		read_device(source->path, source->page_size, &ram, &held);
	int err;

	if (is_ours) {
		spare_device(estimate, source, wanted, held);
		wanted = held;
	}
	err = sample(subject, source, wanted, meter_page, with->meter);
	if (!err && source->taken && with->predictor && !is_ours)
		err = sample_packs(subject, with->predictor);
	if (!err && source->taken)
		weight = is_ours ? (double)held / source->taken :
				   (double)source->pages / source->examined;
	if (meter_settle(with->meter, weight))
		exit(EXIT_FAILURE);
	subject->data_pages = weight * source->taken;
	subject->is_left_out = err;
	estimate->data_pages += subject->data_pages;
	estimate->failed |= !!err;
	estimate->is_predicted |= !err && !is_ours;

	if (is_ours && !err) {
		add_ram(&estimate->device_ram, ram);
	} else if (with->predictor) {
		/* Another device's same-filled pages are mostly its unused part. */
		double slots = err || source->is_device ? subject->data_pages :
							  source->pages;

		predictor_settle(with->predictor, subject->data_pages, slots,
				 yardstick->ram - before);
	}
	if (!err && !estimate->json)
		print_subject(subject);
}

static void finish_device(struct estimate *estimate,
			  const struct predictor *predictor)
{
	if (estimate->is_predicted) {
		struct device_ram ram = predictor_result(predictor);

		/* The pages would join a device that is there. */
		if (estimate->device_ram.fixed)
			ram.fixed = 0;
		add_ram(&estimate->device_ram, ram);
	}
	estimate->device.name = DEVICE;
	estimate->device.total.ram = device_total(estimate->device_ram);
}

void measure(struct estimate *estimate)
{
	const struct instruments with = {
		meter_new(estimate->contenders, estimate->contender_count,
			  estimate->page_size),
		predictor_new(find_contender(estimate, USUAL_ALGORITHM)->coder,
			      estimate->page_size),
	};
	double all_pages = 0;
	size_t i;

	if (!with.predictor)
		inform("%s is left out: it cannot be predicted for pages of %zu bytes",
		       DEVICE, estimate->page_size);
	for (i = 0; i < estimate->subject_count; i++)
		all_pages += estimate->subjects[i].source.pages;
	if (!estimate->json)
		print_subject_heading();
	for (i = 0; i < estimate->subject_count; i++) {
		struct subject *subject = &estimate->subjects[i];

		if (!subject->is_left_out)
			measure_subject(estimate, &with, subject,
					subject->source.pages /
						max(all_pages, 1.0));
	}
	if (with.predictor) {
		finish_device(estimate, with.predictor);
		predictor_free(with.predictor);
	}
	meter_free(with.meter);
}
