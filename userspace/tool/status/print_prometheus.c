// SPDX-License-Identifier: GPL-2.0-only
/* Prints status's report as metrics; see Documentation/reference/status.rst. */
#include <stddef.h>

#include <zdense_shim.h>

#include "report.h"

#define MEMBER(name) offsetof(struct device_report, name)

static const struct metric {
	const char *name;
	const char *help;
	size_t offset;
	double unit;
	bool is_dense_only;
} metrics[] = {
	{ "size_bytes", "Size before compression.", MEMBER(zram.size), 1,
	  false },
	{ "stored_bytes", "Data held.", MEMBER(zram.stored), 1, false },
	{ "ram_bytes", "RAM taken.", MEMBER(zram.used), 1, false },
	{ "reads_total", "Pages read.", MEMBER(reads), 1, true },
	{ "pack_reads_total", "Reads that decoded a pack.", MEMBER(pack_reads),
	  1, true },
	{ "pack_read_seconds_total", "Time spent decoding packs for reads.",
	  MEMBER(pack_read_ns), 1e9, true },
	{ "failed_writes_total", "Writes refused.", MEMBER(failed_writes), 1,
	  true },
};

static void put_heading(const char *name, const char *help)
{
	printf("# HELP zdense_%s %s\n# TYPE zdense_%s %s\n", name, help, name,
	       strstr(name, "_total") ? "counter" : "gauge");
}

static void put_value(const char *name, const char *help, double value)
{
	put_heading(name, help);
	printf("zdense_%s %.16g\n", name, value);
}

/* A name that passes this test needs no escaping in a label. */
static bool is_shown(const struct device_report *device)
{
	return device->zram.size && is_in_ram(device->zram.name);
}

static void put_samples(const struct metric *metric,
			const struct device_report *list)
{
	const struct device_report *device;

	for_each_device(device, list)
		if (is_shown(device))
			printf("zdense_device_%s{device=\"%s\"} %.16g\n",
			       metric->name, device->zram.name,
			       *(const uint64_t *)((const char *)device +
						   metric->offset) /
				       metric->unit);
}

/**
 * print_report_prometheus() - print the report in Prometheus's text format
 * @report: the report
 */
void print_report_prometheus(const struct report *report)
{
	const struct device_report *device;
	size_t i;

	put_value("in_use", "1 if swapped pages reach zdense.",
		  report->zdense.in_use);
	put_value("as_enabled", "1 if swap is as zdense enable set it up.",
		  report->zdense.as_enabled);
	put_value("verify_failures_total",
		  "Pages that did not decode to themselves.",
		  report->zdense.verify_failures);
	put_value("room_bytes",
		  "About how much more zramdense's swap can hold.",
		  report->room);
	put_value("zswap_stored_bytes", "Data that zswap holds.",
		  report->zswap.stored);
	put_value("zswap_ram_bytes", "RAM that zswap takes.",
		  report->zswap.used);
	for (i = 0; i < ARRAY_SIZE(metrics); i++) {
		put_heading(system_string("device_%s", metrics[i].name),
			    metrics[i].help);
		put_samples(&metrics[i], report->dense);
		if (!metrics[i].is_dense_only)
			put_samples(&metrics[i], report->devices);
	}
	put_heading("device_pages", "Pages held in each form.");
	for_each_device(device, report->dense)
		for (i = 0; i < FORMS && is_shown(device); i++)
			printf("zdense_device_pages{device=\"%s\",form=\"%s\"} %.16g\n",
			       device->zram.name, form_names[i],
			       (double)device->pages[i]);
}
