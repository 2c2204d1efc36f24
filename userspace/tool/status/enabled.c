// SPDX-License-Identifier: GPL-2.0-only
/* Reports whether zdense is in use, and what "zdense enable" has done. */
#include <zdense.h>
#include <zdense_shim.h>

#include "../common/journal.h"
#include "report.h"

#define ENABLE "sudo zdense enable"

static bool is_in_use(const struct report *report)
{
	const struct device_report *device;

	for_each_device(device, report->devices)
		if (device->zram.area && zdense_find(device->zram.algorithm))
			return true;
	return report->total.zram.name ||
	       (report->zswap.enabled && zdense_find(report->zswap.algorithm) &&
		(read_swap_areas() || report->in_container));
}

static void warn(struct report *report, const char *text, const char *next)
{
	add_warning(&report->zdense.warnings, text, NULL, next);
}

static struct obstacle usual_obstacle(const struct report *report)
{
	return device_obstacle(&report->kernel,
			       usual_algorithm(&report->kernel));
}

/* Swap that is added later may stand ahead of zdense's, or never be reached. */
static bool has_changed(const struct report *report,
			const struct journal *journal)
{
	const char *areas = journal_value(journal, ENTRY_AREAS);
	const char *route = report->zdense.route;

	if (!strcmp(route, "zswap") &&
	    (!report->zswap.enabled || !zdense_find(report->zswap.algorithm)))
		return true;
	return !report->zdense.in_use ||
	       (*areas && (strcmp(areas, list_fixed_areas(journal)) ||
			   (strcmp(route, "zswap") && report->zswap.enabled)));
}

/* /proc may hide other users' processes. */
static bool has_lost_grower(const struct journal *journal)
{
	return next_entry(journal->entries, ENTRY_SPARE) &&
	       system_has("/proc/1") && !find_grower();
}

static void check_route(struct report *report, const struct journal *journal)
{
	const char *taken = journal_value(journal, ENTRY_TAKEN);
	const char *cause = journal_value(journal, ENTRY_FELL_BACK);
	struct zdense_report *zdense = &report->zdense;

	zdense->route = *taken && strcmp(taken, "none") ? taken : NULL;
	zdense->fell_back = *cause || (*taken && !zdense->route);
	if (zdense->fell_back)
		add_warning(&zdense->warnings,
			    system_string("this boot fell back to %s.",
					  zdense->route ?:
							  "swap without zdense"),
			    *cause ? cause : NULL,
			    usual_obstacle(report).next ?: ENABLE);
	else if (!*taken)
		warn(report,
		     "/etc/zdense/boot has not set up swap in this boot.",
		     ENABLE);
	else if (has_changed(report, journal))
		warn(report, "swap has been changed since it was enabled.",
		     ENABLE);
	else if (has_lost_grower(journal))
		warn(report, GROWER " has stopped, so swap no longer grows.",
		     ENABLE);
	else
		zdense->as_enabled = true;
	zdense->grows = zdense->as_enabled &&
			next_entry(journal->entries, ENTRY_SPARE);
}

static void check_journal(struct report *report)
{
	struct journal journal = journal_read();
	const char *state = journal_value(&journal, ENTRY_STATE);

	report->zdense.enabled = !strcmp(state, "enabled");
	if (journal.damaged_line)
		warn(report,
		     system_string(JOURNAL_PATH " is damaged at line %u.",
				   journal.damaged_line),
		     "mend that line, or remove the file");
	else if (!strcmp(state, "enabling"))
		warn(report, "'zdense enable' did not finish.", ENABLE);
	else if (!strcmp(state, "disabling"))
		warn(report, "'zdense disable' did not finish.",
		     "sudo zdense disable");
	else if (report->zdense.enabled)
		check_route(report, &journal);
	else if (!report->zdense.in_use && !report->in_container)
		report->zdense.next = usual_obstacle(report).next ?: ENABLE;
}

/**
 * report_zdense() - report zdense's part in swapping
 * @report: has the devices and zswap, and gets the rest
 */
void report_zdense(struct report *report)
{
	const char *verify = system_read(ZDENSE_PARAMETERS "/verify");
	struct zdense_report *zdense = &report->zdense;

	zdense->in_use = is_in_use(report);
	zdense->has_verify = *verify;
	zdense->verify = *verify == 'Y';
	zdense->verify_failures = strtoull(
		system_read(ZDENSE_PARAMETERS "/verify_failures"), NULL, 10);
	check_journal(report);
	if (zdense->verify_failures)
		warn(report,
		     "pages that did not decode to themselves were stored raw, so nothing was lost. The cause is a bug in zdense, or faulty hardware.",
		     "report it, with the output of: sudo dmesg | grep zdense");
}
