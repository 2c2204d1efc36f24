// SPDX-License-Identifier: GPL-2.0-only
/* Prints status's report for people. */
#include <inttypes.h>
#include <string.h>

#include "../common/args.h"
#include "../common/system.h"
#include "report.h"

/* A device that holds no more than this has only its swap header. */
#define IDLE_BYTES (64 << 10)

#define LINE_WIDTH 79

/* The obstacles met so far, each once; the table refers to them by number. */
struct notes {
	struct obstacle *list;
	size_t count;
};

static size_t note_number(struct notes *notes, struct obstacle obstacle)
{
	size_t i;

	for (i = 0; i < notes->count; i++)
		if (!strcmp(notes->list[i].cause, obstacle.cause))
			return i + 1;
	notes->list = xreallocarray(notes->list, i + 1, sizeof(obstacle));
	notes->list[i] = obstacle;
	return ++notes->count;
}

void print_line(const char *text)
{
	print_visible(stdout, text);
	putchar('\n');
}

/* Print @lead, a blank and @text; further lines are indented by four. */
void print_wrapped(const char *lead, const char *text)
{
	char *words = system_string("%s", text), *word;
	size_t column = printf("%s", lead);

	while ((word = strsep(&words, " "))) {
		if (column + 1 + strlen(word) > LINE_WIDTH)
			column = printf("\n   ") - 1;
		putchar(' ');
		print_visible(stdout, word);
		column += 1 + strlen(word);
	}
	putchar('\n');
}

/* The cause is wrapped, but a command stays on one line, to be copied. */
static void print_obstacle(const char *lead, struct obstacle obstacle)
{
	if (obstacle.cause)
		print_wrapped(lead, obstacle.cause);
	if (obstacle.next)
		print_line(system_string("    Next: %s", obstacle.next));
}

static void print_warnings(const struct warning *warning)
{
	for (; warning; warning = warning->next) {
		print_wrapped("WARNING:", warning->text);
		print_obstacle("   ", warning->way_out);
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

static void print_forms(const struct device_report *total)
{
	const char *lead = "    forms:";
	double pages = 0;
	size_t i;

	for (i = 0; i < FORMS; i++)
		pages += total->pages[i];
	if (!pages)
		return;
	for (i = 0; i < FORMS; i++, lead = ",")
		printf("%s %.0f%% %s", lead, 100 * (total->pages[i] / pages),
		       form_names[i]);
	putchar('\n');
}

static void print_dense(const struct report *report)
{
	const struct device_report *total = &report->total;

	print_line(system_string("%s: %s, swap%s", total->zram.name,
				 format_size(total->zram.size).text,
				 report->zdense.grows ? " that grows" : ""));
	print_saving(total->zram.stored, total->zram.used);
	printf("    room for about %s more%s\n", format_size(report->room).text,
	       total->zram.stored > total->zram.used ?
		       " at that ratio" :
		       ", even if nothing compresses");
	print_forms(total);
	printf("    reads: %" PRIu64, total->reads);
	if (total->pack_reads)
		printf(", of which %.1f%% decoded a pack, in %.0f us each",
		       100.0 * total->pack_reads / total->reads,
		       total->pack_read_ns / 1e3 / total->pack_reads);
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

static void print_zdense(const struct zdense_report *zdense, bool verbose)
{
	print_line(system_string(
		"zdense: %s%s%s%s", zdense->enabled ? "enabled, " : "",
		zdense->in_use ? "in use" : "not in use",
		zdense->route ? ", route " : "", zdense->route ?: ""));
	if (zdense->verify || zdense->verify_failures ||
	    (verbose && zdense->has_verify))
		printf("    verify: %s, %" PRIu64 " failure%s\n",
		       zdense->verify ? "on" : "off", zdense->verify_failures,
		       zdense->verify_failures == 1 ? "" : "s");
}

/* This is for those who set up zram themselves. */
static void print_zram_verdict(const struct kernel *kernel)
{
	const char *name = usual_algorithm(kernel);
	struct obstacle found = zram_obstacle(kernel, name);

	printf("zram %s take %s.\n",
	       !found.cause    ? "would" :
	       found.uncertain ? "may" :
				 "would not",
	       name);
	print_obstacle("   ", found);
}

static const char *verdict(struct notes *notes, struct obstacle obstacle)
{
	if (!obstacle.cause)
		return "yes";
	return system_string("%s [%zu]", obstacle.uncertain ? "maybe" : "no",
			     note_number(notes, obstacle));
}

static void print_algorithms(const struct kernel *kernel)
{
	struct notes notes = {};
	const char *name;
	size_t i;

	putchar('\n');
	print_line(system_string("Kernel %s", kernel->release));
	printf("%-12s %-10s %s\n", "ALGORITHM", "ZRAM", "ZSWAP");
	for (i = 0; (name = algorithm_at(i)); i++) {
		printf("%-12s %-10s ", name,
		       verdict(&notes, zram_obstacle(kernel, name)));
		puts(verdict(&notes, zswap_obstacle(kernel, name)));
	}
	for (i = 0; i < notes.count; i++) {
		putchar('\n');
		print_obstacle(system_string("[%zu]", i + 1), notes.list[i]);
	}
	free(notes.list);
}

/**
 * print_report() - print the report for people
 * @report: the report
 * @verbose: with what is idle, and the table of algorithms
 */
void print_report(const struct report *report, bool verbose)
{
	const struct kernel *kernel = &report->kernel;
	const struct zdense_report *zdense = &report->zdense;
	const struct device_report *device;
	bool has_zram = false;

	print_zdense(zdense, verbose);
	if (zdense->next)
		print_obstacle("   ",
			       obstacle(device_obstacle(kernel,
							usual_algorithm(kernel))
						.cause,
					zdense->next));
	if (report->total.zram.name)
		print_dense(report);
	for_each_device(device, report->dense)
		if (device->zram.size && !device->zram.area)
			print_zram(&device->zram);
	for_each_device(device, report->devices) {
		has_zram |= device->zram.size;
		if (verbose || device->zram.stored > IDLE_BYTES ||
		    (device->zram.size && !report->total.zram.name))
			print_zram(&device->zram);
	}
	if (has_zram && !zdense->in_use && !verbose)
		print_zram_verdict(kernel);
	if (verbose || report->zswap.enabled || report->zswap.stored)
		print_zswap(&report->zswap);
	print_warnings(zdense->warnings);
	print_warnings(report->zswap.warnings);
	print_warnings(report->warnings);
	if (verbose)
		print_algorithms(kernel);
}
