// SPDX-License-Identifier: GPL-2.0-only
/* Reports whether zdense is in use, and what "zdense enable" has done. */
#include <zdense.h>
#include <zdense_shim.h>

#include "../common/journal.h"
#include "../common/system.h"
#include "report.h"

#define ENABLE "sudo zdense enable"

static bool is_in_use(const struct report *report)
{
	const struct device_report *device;

	for (device = report->devices; device; device = device->next)
		if (device->zram.area && zdense_find(device->zram.algorithm))
			return true;
	return report->zswap.enabled && zdense_find(report->zswap.algorithm) &&
	       has_swap();
}

static bool could_be_enabled(const struct kernel *kernel)
{
	const char *name = usual_algorithm(kernel);

	return !zram_obstacle(kernel, name).cause ||
	       (!zswap_obstacle(kernel, name).cause &&
		(read_swap_areas() || !zram_driver_obstacle(kernel).cause));
}

static void warn(struct report *report, const char *text, const char *next)
{
	add_warning(&report->zdense.warnings, NULL, obstacle(text, next));
}

/* Point to what keeps the better route shut, or else to the way back to it. */
static void warn_of_route(struct report *report, const char *text)
{
	const struct kernel *kernel = &report->kernel;
	const char *name = usual_algorithm(kernel);
	struct obstacle cause = report->zdense.in_use ?
					zram_obstacle(kernel, name) :
					zswap_obstacle(kernel, name);

	add_warning(&report->zdense.warnings, text,
		    cause.cause ? cause : obstacle(NULL, ENABLE))
		->is_note = cause.cause;
}

static void check_route(struct report *report, const struct journal *journal)
{
	const char *wanted = journal_value(journal, ENTRY_ROUTE);
	const char *taken = journal_value(journal, ENTRY_TAKEN);
	bool by_boot = *journal_value(journal, ENTRY_BY_BOOT);
	struct zdense_report *zdense = &report->zdense;

	if (!strcmp(taken, "none")) {
		zdense->fell_back = true;
		warn_of_route(report,
			      "this boot fell back to swap without zdense.");
		return;
	}
	zdense->route = *taken ? taken : NULL;
	if (!*taken) {
		warn(report, "/etc/zdense/boot has not run in this boot.",
		     "sudo sh /etc/zdense/boot");
	} else if (!zdense->in_use) {
		warn(report,
		     "swap has been changed since, and does not use it.",
		     ENABLE);
	} else if (!strcmp(wanted, "zram") && strcmp(taken, wanted)) {
		zdense->fell_back = by_boot;
		if (by_boot)
			warn_of_route(
				report,
				"this boot fell back from zram to zswap.");
		else
			warn(report, "the zram route waits for the next boot.",
			     "sudo reboot, when it suits you");
	}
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
	else if (!report->zdense.in_use && could_be_enabled(&report->kernel))
		report->zdense.next = ENABLE;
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
