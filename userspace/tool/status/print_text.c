// SPDX-License-Identifier: GPL-2.0-only
/* Prints status's report for people. */
#include <inttypes.h>
#include <string.h>

#include "../common/args.h"
#include "../common/system.h"
#include "notes.h"
#include "report.h"

#define WARNING "    WARNING:"

static void print_warnings(struct notes *notes, const struct warning *warning)
{
	for (; warning; warning = warning->next) {
		if (warning->text)
			print_line(system_string(WARNING " %s", warning->text));
		if (warning->is_note)
			printf("    See [%zu].\n",
			       note_number(notes, warning->way_out));
		else
			print_obstacle(warning->text ? "   " : WARNING,
				       warning->way_out);
	}
}

static void print_saving(uint64_t stored, uint64_t used)
{
	printf("    holds %s in %s of RAM", format_size(stored).text,
	       format_size(used).text);
	if (used && stored > used)
		printf(": saves %s (ratio %.2f)",
		       format_size(stored - used).text, (double)stored / used);
	putchar('\n');
}

static void print_zram(const struct zram *zram)
{
	char *later = system_string("%s", zram->later);
	const char *names = zram->algorithm, *name, *lead = ", then ";

	if (!zram->size) {
		print_line(system_string("%s: not set up", zram->name));
		return;
	}
	for (; (name = strsep(&later, " ")) && *name; lead = ", ")
		names = system_string("%s%s%s", names, lead, name);
	print_line(system_string("%s: %s, %s, %s", zram->name, names,
				 format_size(zram->size).text,
				 zram->area ? "swap" : "not swap"));
	if (!zram->has_statistics)
		return;
	print_saving(zram->stored, zram->used);
	if (zram->on_disk)
		print_line(system_string("    and has written back %s to %s",
					 format_size(zram->on_disk).text,
					 zram->backing ?: "none"));
}

static void print_zswap(const struct zswap_report *zswap)
{
	if (zswap->present)
		print_line(system_string("zswap: %s, %s", zswap->algorithm,
					 zswap->enabled ? "on" : "off"));
	else
		puts("zswap: not in this kernel");
	if (zswap->has_statistics)
		print_saving(zswap->stored, zswap->used);
}

static void print_zdense(const struct zdense_report *zdense)
{
	print_line(system_string(
		"zdense: %s%s%s%s", zdense->enabled ? "enabled, " : "",
		zdense->in_use ? "in use" : "not in use",
		zdense->route ? ", route " : "", zdense->route ?: ""));
	if (zdense->has_verify)
		printf("    verify: %s, %" PRIu64 " failure%s\n",
		       zdense->verify ? "on" : "off", zdense->verify_failures,
		       zdense->verify_failures == 1 ? "" : "s");
	print_obstacle("", obstacle(NULL, zdense->next));
}

static const char *verdict(struct notes *notes, struct obstacle obstacle)
{
	if (!obstacle.cause)
		return "yes";
	return system_string("%s [%zu]", obstacle.uncertain ? "maybe" : "no",
			     note_number(notes, obstacle));
}

/**
 * print_report() - print the report for people
 * @report: the report
 */
void print_report(const struct report *report)
{
	const struct kernel *kernel = &report->kernel;
	const struct device_report *device;
	struct notes notes = {};
	const char *name;
	size_t i;

	print_line(system_string("Kernel %s", kernel->release));
	putchar('\n');
	for (device = report->devices; device; device = device->next) {
		print_zram(&device->zram);
		print_warnings(&notes, device->warnings);
	}
	print_warnings(&notes, report->remarks);
	print_zswap(&report->zswap);
	print_warnings(&notes, report->zswap.warnings);
	print_zdense(&report->zdense);
	print_warnings(&notes, report->zdense.warnings);

	printf("\n%-12s %-10s %s\n", "ALGORITHM", "ZRAM", "ZSWAP");
	for (i = 0; (name = algorithm_at(i)); i++) {
		printf("%-12s %-10s ", name,
		       verdict(&notes, zram_obstacle(kernel, name)));
		puts(verdict(&notes, zswap_obstacle(kernel, name)));
	}
	print_notes(&notes);
	free(notes.list);
}
