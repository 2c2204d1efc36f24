// SPDX-License-Identifier: GPL-2.0-only
/* Reports each device in RAM, and zswap. */
#include <inttypes.h>

#include <zdense.h>
#include <zdense_shim.h>

#include "report.h"

const char *const form_names[FORMS] = { "single", "warm", "cold", "same",
					"raw" };

static uint64_t counter(const char *statistics, const char *name,
			const char *unit)
{
	return figure_in(statistics, system_string("%s_%s ", name, unit));
}

static void read_packs(struct device_report *device)
{
	const char *text =
		system_read("/sys/block/%s/pack_stat", device->zram.name);
	size_t i;

	for (i = 0; i < FORMS; i++)
		device->pages[i] = counter(text, form_names[i], "pages");
	device->zram.used += counter(text, "metadata", "bytes") +
			     counter(text, "cache", "bytes") +
			     counter(text, "fixed", "bytes");
	device->pack_reads =
		counter(text, "warm", "reads") + counter(text, "cold", "reads");
	device->reads = device->pack_reads + counter(text, "uncoded", "reads") +
			counter(text, "single", "reads") +
			counter(text, "cached", "reads");
	device->pack_read_ns = counter(text, "pack_read", "ns");
	if (sscanf(system_read("/sys/block/%s/io_stat", device->zram.name),
		   "%*u %" SCNu64, &device->failed_writes) != 1)
		device->failed_writes = 0;
}

static void add_to(struct device_report *total,
		   const struct device_report *device)
{
	size_t i;

	total->zram.name = total->zram.name ?: device->zram.name;
	total->zram.size += device->zram.size;
	total->zram.stored += device->zram.stored;
	total->zram.used += device->zram.used;
	total->zram.limit += device->zram.limit;
	for (i = 0; i < FORMS; i++)
		total->pages[i] += device->pages[i];
	total->reads += device->reads;
	total->pack_reads += device->pack_reads;
	total->pack_read_ns += device->pack_read_ns;
}

static struct device_report *read_devices(const char *pattern)
{
	struct device_report *list = NULL, **end = &list;
	char **path = system_glob(pattern);

	for (; *path; path++, end = &(*end)->next) {
		*end = system_alloc(sizeof(**end));
		(*end)->zram = read_zram(basename(*path));
	}
	return list;
}

/**
 * report_devices() - report the devices of zram and zramdense
 * @report: gets them, and the total
 */
void report_devices(struct report *report)
{
	struct device_report *device;
	unsigned int count = 0;

	report->devices = read_devices(ZRAM_DEVICES);
	report->dense = read_devices(ZRAMDENSE_DEVICES);
	for_each_device(device, report->dense) {
		read_packs(device);
		if (!device->zram.area)
			continue;
		add_to(&report->total, device);
		count++;
	}
	if (count > 1)
		report->total.zram.name = system_string(
			"%s and %u more", report->total.zram.name, count - 1);
}

/* Does zswap keep pages from a better algorithm, or compress them in vain? */
static bool shadows_a_device(const struct report *report)
{
	const struct swap_area *area, *top = read_swap_areas();

	for (area = top; area; area = area->next)
		if (area->priority > top->priority)
			top = area;
	return top && top->zram &&
	       (zdense_find(read_zram(top->zram).algorithm) ||
		!zdense_find(report->zswap.algorithm));
}

static void check_zswap_use(struct report *report)
{
	const char *pool = system_read(ZSWAP_PARAMETERS "/zpool");
	struct warning **warnings = &report->zswap.warnings;

	if (has_word("zbud z3fold", pool))
		add_warning(
			warnings,
			system_string(
				"zswap's pool is %s, which caps the ratio at %d whatever the algorithm.",
				pool, strcmp(pool, "zbud") ? 3 : 2),
			NULL,
			"echo zsmalloc | sudo tee " ZSWAP_PARAMETERS "/zpool");
	if (!read_swap_areas() && !report->in_container)
		add_warning(warnings,
			    "there is no swap device, so zswap does nothing.",
			    NULL, NULL);
	if (shadows_a_device(report))
		add_warning(
			warnings,
			"zswap takes pages before they reach the swap in RAM; use one of the two.",
			NULL, "echo N | sudo tee " ZSWAP_PARAMETERS "/enabled");
}

/**
 * report_zswap() - report zswap
 * @report: gets it
 */
void report_zswap(struct report *report)
{
	const char *meminfo = system_read("/proc/meminfo");
	struct zswap_report *zswap = &report->zswap;

	zswap->present = system_has(ZSWAP_PARAMETERS);
	zswap->enabled = zswap_is_on();
	zswap->algorithm = system_read(ZSWAP_PARAMETERS "/compressor");
	zswap->stored = memory_figure("Zswapped");
	zswap->used = memory_figure("Zswap");
	zswap->has_statistics = line_after(meminfo, "Zswapped:") &&
				line_after(meminfo, "Zswap:") &&
				(zswap->enabled || zswap->stored);
	if (zswap->enabled)
		check_zswap_use(report);
}
