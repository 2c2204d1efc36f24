// SPDX-License-Identifier: GPL-2.0-only
/* What status has found, before it is printed in one of its forms. */
#include <zdense.h>
#include <zdense_shim.h>

#include "../common/args.h"
#include "report.h"

#define NEARLY_FULL 0.9
#define THRASHING_PERCENT 10

void add_warning(struct warning **list, const char *text, const char *cause,
		 const char *next)
{
	while (*list)
		list = &(*list)->next;
	*list = system_alloc(sizeof(**list));
	(*list)->text = text;
	(*list)->way_out = obstacle(cause, next);
}

/* Return: one of the algorithms to report on, ours first, or NULL after the last. */
const char *algorithm_at(size_t index)
{
	static const char *const stock[] = {
		"zstd", "lz4", "lz4hc", "lzo", "lzo-rle", "deflate", "842",
	};
	size_t ours = 0;

	while (zdense_codec_at(ours))
		ours++;
	if (index < ours)
		return zdense_name(zdense_codec_at(index));
	return index - ours < ARRAY_SIZE(stock) ? stock[index - ours] : NULL;
}

/* Pages to come are taken to compress as those that are there. */
static void report_room(struct report *report)
{
	const struct zram *total = &report->total.zram;
	double ram = memory_figure("MemAvailable") + memory_figure("AnonPages");
	double ratio = total->stored > total->used && total->used ?
			       (double)total->stored / total->used :
			       1;
	uint64_t size = total->size;

	if (total->limit)
		ram = min(ram, (double)(total->limit -
					min(total->limit, total->used)));
	if (report->zdense.grows)
		size = max(size, MOST_TIMES_RAM * memory_figure("MemTotal"));
	report->room =
		min(ram * ratio, (double)(size - min(size, total->stored)));
}

/* As after a killer was started later, with no systemd to tell zdense. */
static void report_killer(struct report *report)
{
	const struct device_report *device;

	for_each_device(device, report->dense)
		if (report->zdense.enabled && device->zram.area &&
		    device->zram.size >=
			    MOST_TIMES_RAM * memory_figure("MemTotal"))
			break;
	if (device && find_killer())
		add_warning(
			&report->warnings,
			system_string(
				"%s waits for swap to fill, but RAM would run out first.",
				find_killer()),
			NULL, "sudo zdense enable --size auto");
}

/* Return: the RAM that holds compressed swap. */
static uint64_t pool_size(const struct report *report)
{
	uint64_t used = report->total.zram.used + report->zswap.used;
	const struct device_report *device;

	for_each_device(device, report->devices)
		used += device->zram.area ? device->zram.used : 0;
	return used;
}

static void report_pressure(struct report *report)
{
	const char *stall =
		line_after(system_read("/proc/pressure/memory"), "full avg10=");
	const struct zram *total = &report->total.zram;
	uint64_t pool = pool_size(report);
	uint64_t rest = memory_figure("MemAvailable") +
			memory_figure("AnonPages") + memory_figure("Shmem");
	const char *next = "end some programs, or add RAM or swap on a disk";
	const char *full = NULL;
	const struct swap_area *area;

	for (area = read_swap_areas(); area; area = area->next) {
		report->swap_size += area->size;
		report->swap_free += area->size - area->used;
	}
	if (report->swap_free < (1 - NEARLY_FULL) * report->swap_size)
		full = system_string("Only %s of it is free.",
				     format_size(report->swap_free).text);
	else if (total->limit && total->used > NEARLY_FULL * total->limit)
		full = system_string("It is limited to %s of RAM.",
				     format_size(total->limit).text);
	else if (rest && pool > NEARLY_FULL * (pool + rest))
		full = "It takes nearly all the RAM that programs could have.";
	if (full)
		add_warning(&report->warnings, "swap is nearly full.", full,
			    next);
	report->stall = strtod(stall ?: "", NULL);
	if (report->stall >= THRASHING_PERCENT)
		add_warning(
			&report->warnings, "the machine is thrashing.",
			system_string(
				"All work has waited for memory for %.0f%% of the last ten seconds.",
				report->stall),
			"end some programs, or add RAM");
}

/**
 * make_report() - report on the system that system_open() has chosen, or exit
 * @report: filled in
 */
void make_report(struct report *report)
{
	*report = (struct report){ .in_container = in_container() };
	survey_kernel(&report->kernel);
	if (report->in_container)
		add_warning(
			&report->warnings,
			"this is a container, which does not see all of its host's swap.",
			NULL, "run this on the host");
	report_devices(report);
	report_zswap(report);
	report_zdense(report);
	report_room(report);
	report_pressure(report);
	report_killer(report);
}
