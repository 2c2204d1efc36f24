// SPDX-License-Identifier: GPL-2.0-only
/* Plans the files that make enable last, and takes away those no longer wanted. */
#include <zdense_shim.h>

#include "plan_files.h"
#include "texts.h"

#define UNITS "/etc/systemd/system/"
#define BOOT_LINK UNITS "multi-user.target.wants/" BOOT_UNIT
#define OPENRC_LINK "/etc/local.d/zdense.start"
#define TIMER "zdense-recompress.timer"
#define TIMER_LINK UNITS "timers.target.wants/" TIMER

/* Release 2.0 changed these, which belong to programs that set up zram. */
#define GENERATOR_DROP_IN "/etc/systemd/zram-generator.conf.d/zz-zdense.conf"
#define DEVICE_DROP_INS UNITS "systemd-zram-setup@*.service.d/zz-zdense.conf"
#define ZRAM_TOOLS_FILE "/etc/default/zramswap"

/**
 * struct lasting - the state of plan_lasting()
 * @plan: gets the steps
 * @wanted: an ENTRY_FILE for each path that the goal needs
 */
struct lasting {
	struct plan *plan;
	struct journal wanted;
};

static const char *want(struct lasting *lasting, const char *path)
{
	journal_add(&lasting->wanted, ENTRY_FILE, path, "");
	return path;
}

static void want_boot_script(struct lasting *lasting)
{
	struct plan *plan = lasting->plan;
	const struct machine *machine = plan->machine;

	plan_file(plan, want(lasting, BOOT_SCRIPT),
		  boot_script(&plan->goal->wish));
	/* In a chroot, as during an upgrade, systemd is not seen to run. */
	if (machine->has_systemd ||
	    journal_find(&machine->journal, ENTRY_FILE, UNITS BOOT_UNIT)) {
		plan_file(plan, want(lasting, UNITS BOOT_UNIT), boot_unit());
		plan_link(plan, want(lasting, BOOT_LINK), UNITS BOOT_UNIT);
	} else if (machine->has_openrc) {
		plan_link(plan, want(lasting, OPENRC_LINK), BOOT_SCRIPT);
	} else {
		add_note(
			plan,
			"This will not last past a reboot by itself, since neither systemd nor OpenRC runs this system. To make it last, run " BOOT_SCRIPT
			" from a boot script.");
	}
	if (system_is_live() && !find_tool_directory())
		add_note(
			plan,
			"This tool is not installed where a boot can safely run it, so zdense will not last past a reboot. 'sudo make install' mends that.");
}

/* Return: the timer's unit if the goal needs it and systemd has it, or NULL. */
static const char *find_timer(const struct plan *plan)
{
	static const char *const units[] = {
		"/usr/local/lib/systemd/system/" TIMER,
		"/usr/lib/systemd/system/" TIMER, "/lib/systemd/system/" TIMER,
		NULL
	};
	const char *const *unit = units;

	while (*unit && !system_has("%s", *unit))
		unit++;
	return plan->goal->recompresses && plan->machine->has_systemd ? *unit :
									NULL;
}

static void want_files(struct lasting *lasting)
{
	struct plan *plan = lasting->plan;
	const struct goal *goal = plan->goal;

	want_boot_script(lasting);
	/* The module may be loaded before the boot script runs. */
	if (goal->wish.verify)
		plan_file(plan, want(lasting, VERIFY_FILE),
			  FILE_HEADING "options zdense verify=1\n");
	if (find_timer(plan))
		plan_link(plan, want(lasting, TIMER_LINK), find_timer(plan));
	else if (goal->recompresses)
		add_note(
			plan,
			"Nothing here starts " TIMER
			", so idle pages are recompressed only when you run zdense's lib/zdense/recompress.");
}

static void stop_unit(struct plan *plan, const char *unit)
{
	if (plan->machine->has_systemd && !plan->files_only)
		add_step(plan, SYSTEMCTL, unit, "stop")->optional = true;
}

static bool is_unwanted(const struct lasting *lasting,
			const struct entry *entry)
{
	return !entry->undone &&
	       !journal_find(&lasting->wanted, ENTRY_FILE, entry->key);
}

static void remove_unwanted(struct lasting *lasting)
{
	struct plan *plan = lasting->plan;
	struct entry *entry;

	for_each_entry(entry, &plan->machine->journal, ENTRY_BLOCK)
		if (!entry->undone)
			plan_no_block(plan, entry->key);
	for_each_entry(entry, &plan->machine->journal, ENTRY_FILE) {
		if (!is_unwanted(lasting, entry))
			continue;
		if (!strcmp(entry->key, TIMER_LINK))
			stop_unit(plan, TIMER);
		if (!strcmp(entry->key, UNITS BOOT_UNIT))
			stop_unit(plan, BOOT_UNIT);
		plan_no_file(plan, entry->key);
	}
	for_each_entry(entry, &plan->machine->journal, ENTRY_MANAGED)
		entry->undone = true;
	journal_mark_undone(&plan->machine->journal, ENTRY_ROUTE, "");
}

static bool is_unfinished(const struct plan *plan)
{
	return strcmp(journal_value(&plan->machine->journal, ENTRY_STATE),
		      "enabled");
}

static bool changes_files(const struct plan *plan)
{
	const struct step *step = plan->steps;

	while (step && !changes_a_file(step))
		step = step->next;
	return step;
}

/**
 * reclaim_files() - find what enable has written, should the journal be lost
 * @journal: gets the entries that it lacks
 *
 * Return: whether it lacked any.
 */
bool reclaim_files(struct journal *journal)
{
	char **drop_in = system_glob(DEVICE_DROP_INS);
	const char *const files[][2] = {
		{ BOOT_SCRIPT },
		{ UNITS BOOT_UNIT },
		{ BOOT_LINK, UNITS BOOT_UNIT },
		{ OPENRC_LINK, BOOT_SCRIPT },
		{ VERIFY_FILE },
		{ GENERATOR_DROP_IN },
	};
	/* Its entry has the path that a link there led to at the time. */
	bool lacked = !next_entry(journal->entries, ENTRY_BLOCK) &&
		      reclaim_file(journal, ZRAM_TOOLS_FILE, NULL);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(files); i++)
		lacked |= reclaim_file(journal, files[i][0], files[i][1]);
	for (; *drop_in; drop_in++)
		lacked |= reclaim_file(journal, *drop_in, NULL);
	return lacked;
}

/**
 * plan_lasting() - bring the files to the goal
 * @plan: gets the steps
 */
void plan_lasting(struct plan *plan)
{
	struct lasting lasting = { .plan = plan };

	if (reclaim_files(&plan->machine->journal))
		add_note(
			plan,
			"The journal did not have all of enable's files. Swap that was set up before it was lost may stay as it is until the next boot.");
	if (plan->goal->route)
		want_files(&lasting);
	remove_unwanted(&lasting);
	if (!plan->goal->route)
		plan_no_directories(plan);
	if (plan->machine->has_systemd && !plan->files_only &&
	    (changes_files(plan) || is_unfinished(plan)))
		add_step(plan, SYSTEMCTL, "", "daemon-reload");
}

/**
 * plan_timer() - start the timer that recompresses idle pages
 * @plan: gets the step
 */
void plan_timer(struct plan *plan)
{
	if (find_timer(plan) && (plan->steps || is_unfinished(plan)))
		add_step(plan, SYSTEMCTL, TIMER, "start")->optional = true;
}
