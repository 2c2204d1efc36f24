// SPDX-License-Identifier: GPL-2.0-only
/* Prints an estimate, as tables or as JSON. */
#include <inttypes.h>
#include <math.h>

#include <zdense.h>

#include "../common/args.h"
#include "../common/json.h"
#include "estimate.h"

/**
 * struct result - an algorithm's row
 * @ram: bytes
 * @ratio: the data's size divided by @ram
 * @vs_zstd: @ram divided by zstd's, or NAN
 * @compress_us: the time for a page
 * @decompress_us: likewise
 */
struct result {
	uint64_t ram;
	double ratio;
	double vs_zstd;
	double compress_us;
	double decompress_us;
};

static struct result result_of(const struct estimate *estimate,
			       const struct contender *contender)
{
	const struct contender *reference = find_contender(estimate, REFERENCE);
	const struct cost *total = &contender->total;
	double pages = estimate->data_pages;

	return (struct result){
		.ram = total->ram + 0.5,
		.ratio = pages * estimate->page_size / total->ram,
		.vs_zstd = reference ? total->ram / reference->total.ram : NAN,
		.compress_us = total->compress_ns / pages / 1000,
		.decompress_us = total->decompress_ns / pages / 1000,
	};
}

static uint64_t data_bytes(const struct subject *subject)
{
	return (uint64_t)(subject->data_pages + 0.5) *
	       subject->source.page_size;
}

static uint64_t same_filled_bytes(const struct subject *subject)
{
	const struct page_source *source = &subject->source;

	return (source->pages + source->hole_pages) * source->page_size -
	       data_bytes(subject);
}

static uint64_t swapped_bytes(const struct subject *subject)
{
	return subject->source.swapped_pages * subject->source.page_size;
}

static size_t process_count(const struct subject *subject)
{
	if (is_group(subject))
		return subject->group.count + subject->group.skipped;
	return subject->kind == SUBJECT_PROCESS;
}

void print_subject_heading(void)
{
	printf("%10s %12s %8s  SOURCE\n", "DATA", "SAME-FILLED", "SAMPLED");
}

void print_subject(const struct subject *subject)
{
	size_t count = process_count(subject);

	printf("%10s %12s %8" PRIu64 "  ",
	       format_size(data_bytes(subject)).text,
	       format_size(same_filled_bytes(subject)).text,
	       subject->source.taken);
	print_visible(stdout, subject->source.name);
	if (is_group(subject))
		printf(" (%zu process%s)", count, count == 1 ? "" : "es");
	if (swapped_bytes(subject))
		printf(", and %s in swap, not read",
		       format_size(swapped_bytes(subject)).text);
	putchar('\n');
}

static void print_row(const struct estimate *estimate,
		      const struct contender *contender)
{
	struct result result = result_of(estimate, contender);

	printf("%-12s %10s %7.2f ", contender->name,
	       format_size(result.ram).text, result.ratio);
	if (isnan(result.vs_zstd))
		printf("%8s", "-");
	else
		printf("%7.0f%%", 100 * result.vs_zstd);
	if (contender->coder)
		printf(" %9.1f us %9.1f us\n", result.compress_us,
		       result.decompress_us);
	else
		printf(" %12s %12s\n", "-", "-");
}

static void print_algorithms(const struct estimate *estimate)
{
	const struct device_ram *ram = &estimate->device_ram;
	size_t i;

	printf("\n%-12s %10s %7s %8s %12s %12s\n", "ALGORITHM", "RAM", "RATIO",
	       "VS ZSTD", "COMPRESS", "DECOMPRESS");
	if (estimate->device.name)
		print_row(estimate, &estimate->device);
	for (i = 0; i < estimate->shown_count; i++)
		print_row(estimate, &estimate->contenders[i]);
	putchar('\n');
	if (estimate->device.name)
		printf("The first row is the device %s, with %s of index and %s of fixed RAM.\n",
		       estimate->is_predicted ? "once idle" : "as it is now",
		       format_size(ram->index + 0.5).text,
		       format_size(ram->fixed).text);
	printf("The algorithms are in zram, where same-filled pages take no RAM. Times are per %s.\n",
	       format_size(estimate->page_size).text);
}

/* What follows the subjects' lines. */
void print_estimate(const struct estimate *estimate,
		    const struct advice *advice)
{
	if (estimate->data_pages)
		print_algorithms(estimate);
	printf("\n%s\n", advice->sentence);
}

static void put_subject(struct json *json, const struct subject *subject)
{
	static const char *const kinds[] = {
		[SUBJECT_FILE] = "file", [SUBJECT_PROCESS] = "process",
		[SUBJECT_NAME] = "name", [SUBJECT_CGROUP] = "cgroup",
		[SUBJECT_UNIT] = "unit", [SUBJECT_USER_UNIT] = "user-unit",
		[SUBJECT_ALL] = "all",
	};

	json_begin_object(json, NULL);
	json_string(json, "kind", kinds[subject->kind]);
	json_string(json, "name", subject->source.name);
	if (subject->source.pid)
		json_integer(json, "pid", subject->source.pid);
	else
		json_null(json, "pid");
	json_integer(json, "processes", process_count(subject));
	json_integer(json, "unreadable_processes", subject->group.denied);
	json_integer(json, "data_bytes", data_bytes(subject));
	json_integer(json, "same_filled_bytes", same_filled_bytes(subject));
	json_integer(json, "swapped_bytes", swapped_bytes(subject));
	json_integer(json, "sampled_pages", subject->source.taken);
	json_end_object(json);
}

static void put_algorithm(struct json *json, const struct estimate *estimate,
			  const struct contender *contender)
{
	struct result result = result_of(estimate, contender);

	json_begin_object(json, NULL);
	json_string(json, "name", contender->name);
	json_integer(json, "ram_bytes", result.ram);
	json_number(json, "ratio", 4, result.ratio);
	json_number(json, "vs_zstd", 4, result.vs_zstd);
	json_number(json, "compress_us", 1, result.compress_us);
	json_number(json, "decompress_us", 1, result.decompress_us);
	json_end_object(json);
}

static void put_device(struct json *json, const struct estimate *estimate)
{
	struct result result = result_of(estimate, &estimate->device);

	json_begin_object(json, "device");
	json_integer(json, "ram_bytes", result.ram);
	json_integer(json, "index_bytes", estimate->device_ram.index + 0.5);
	json_integer(json, "fixed_bytes", estimate->device_ram.fixed);
	json_number(json, "ratio", 4, result.ratio);
	json_number(json, "vs_zstd", 4, result.vs_zstd);
	json_bool(json, "predicted", estimate->is_predicted);
	json_end_object(json);
}

static void put_choice(struct json *json, const char *name_key,
		       const char *ram_key, const struct contender *contender)
{
	json_string(json, name_key, contender ? contender->name : NULL);
	json_number(json, ram_key, 0,
		    contender ? floor(contender->total.ram + 0.5) : NAN);
}

void print_estimate_json(const struct estimate *estimate,
			 const struct advice *advice)
{
	struct json json = { .stream = stdout };
	size_t i;

	json_begin_object(&json, NULL);
	json_string(&json, "version", ZDENSE_VERSION);
	json_integer(&json, "page_size", estimate->page_size);
	json_begin_array(&json, "sources");
	for (i = 0; i < estimate->subject_count; i++)
		if (!estimate->subjects[i].is_left_out)
			put_subject(&json, &estimate->subjects[i]);
	json_end_array(&json);
	json_number(&json, "data_bytes", 0,
		    estimate->data_pages * estimate->page_size);
	if (estimate->data_pages && estimate->device.name)
		put_device(&json, estimate);
	else
		json_null(&json, "device");
	json_begin_array(&json, "algorithms");
	for (i = 0; estimate->data_pages && i < estimate->shown_count; i++)
		put_algorithm(&json, estimate, &estimate->contenders[i]);
	json_end_array(&json);
	json_begin_object(&json, "advice");
	json_string(&json, "in_use", estimate->in_use);
	put_choice(&json, "algorithm", "ram_bytes", advice->choice);
	put_choice(&json, "baseline", "baseline_ram_bytes", advice->baseline);
	json_string(&json, "command", advice->command);
	json_string(&json, "sentence", advice->sentence);
	json_end_object(&json);
	json_end_object(&json);
}
