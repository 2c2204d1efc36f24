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

#define GENERATOR_DROP_IN "/etc/systemd/zram-generator.conf.d/" DROP_IN_NAME
#define DEVICE_DROP_IN UNITS "systemd-zram-setup@%s.service.d/" DROP_IN_NAME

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

static void want_settings(struct lasting *lasting, const char *path,
			  const char *text)
{
	plan_file(lasting->plan, want(lasting, path), text, text);
}

static void want_boot_script(struct lasting *lasting)
{
	struct plan *plan = lasting->plan;
	const struct machine *machine = plan->machine;

	plan_file(plan, want(lasting, BOOT_SCRIPT), boot_script(plan->goal),
		  "it takes the best route at each boot");
	if (machine->has_systemd) {
		plan_file(plan, want(lasting, UNITS BOOT_UNIT),
			  boot_unit(machine), NULL);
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

/* disable goes back to the set-up from before the manager's files first changed. */
static void mark_managed(struct plan *plan, const char *device)
{
	struct journal *journal = &plan->machine->journal;

	if (!plan->files_only && !journal_find(journal, ENTRY_MANAGED, device))
		remember_device(plan, device);
	journal_add(journal, ENTRY_MANAGED, device, "");
	if (plan->goal->asked_size)
		journal_add(journal, ENTRY_MANAGED, device, "size");
}

static void want_managers(struct lasting *lasting)
{
	struct plan *plan = lasting->plan;
	const struct request *request = first_managed(plan->machine);
	const struct goal *goal = plan->goal;
	const char *sections = "";

	for (; request; request = request->next) {
		if (!can_work_through(request))
			continue;
		mark_managed(plan, request->device);
		if (!is_generator(request)) {
			plan_block(plan,
				   want(lasting,
					find_text_file(ZRAM_TOOLS_FILE)),
				   zram_tools_lines(goal));
			continue;
		}
		sections = system_string("%s%s", sections,
					 generator_section(goal, request));
		if (generator_unit(goal, request))
			want_settings(lasting,
				      system_string(DEVICE_DROP_IN,
						    request->device),
				      generator_unit(goal, request));
	}
	if (*sections)
		want_settings(lasting, GENERATOR_DROP_IN,
			      system_string(FILE_HEADING "%s", sections));
}

/* Return: the timer's unit if the goal needs it and systemd has it, or NULL. */
static const char *find_timer(const struct plan *plan)
{
	static const char *const directories[] = { "/etc", "/usr/local/lib",
						   "/usr/lib", "/lib", NULL };
	const char *unit =
		*system_drop_ins(directories, "systemd/system/" TIMER);

	if (!plan->goal->second || !plan->machine->has_systemd ||
	    plan->machine->foreign || find_unit_mask(TIMER))
		return NULL;
	return unit;
}

static void want_files(struct lasting *lasting)
{
	struct plan *plan = lasting->plan;
	const struct goal *goal = plan->goal;

	want_boot_script(lasting);
	/* A manager may load the module before the boot script runs. */
	if (goal->wish.verify)
		want_settings(lasting, VERIFY_FILE,
			      FILE_HEADING "options zdense verify=1\n");
	if (goal->replaces || goal->zram_waits)
		want_managers(lasting);
	if (find_timer(plan))
		plan_link(plan, want(lasting, TIMER_LINK), find_timer(plan));
	else if (goal->second && !plan->machine->foreign)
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
	const struct entry *entry;

	for_each_entry(entry, &plan->machine->journal, ENTRY_BLOCK)
		if (is_unwanted(lasting, entry))
			plan_block(plan, entry->key, NULL);
	for_each_entry(entry, &plan->machine->journal, ENTRY_FILE) {
		if (!is_unwanted(lasting, entry))
			continue;
		if (!strcmp(entry->key, TIMER_LINK))
			stop_unit(plan, TIMER);
		if (!strcmp(entry->key, UNITS BOOT_UNIT))
			stop_unit(plan, BOOT_UNIT);
		plan_no_file(plan, entry->key);
	}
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
	char **drop_in = system_glob(system_string(DEVICE_DROP_IN, "*"));
	const char *const files[][2] = {
		{ BOOT_SCRIPT },
		{ UNITS BOOT_UNIT },
		{ BOOT_LINK, UNITS BOOT_UNIT },
		{ OPENRC_LINK, BOOT_SCRIPT },
		{ VERIFY_FILE },
		{ GENERATOR_DROP_IN },
		{ system_follow(ZRAM_TOOLS_FILE) },
	};
	bool lacked = false;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(files); i++)
		lacked |= reclaim_file(journal, files[i][0], files[i][1]);
	for (; *drop_in; drop_in++)
		lacked |= reclaim_file(journal, *drop_in, NULL);
	return lacked;
}

/* A file that has enable's lines may since have been moved, and left a link. */
static void follow_moved_files(struct journal *journal)
{
	struct entry *entry;

	for_each_entry(entry, journal, ENTRY_BLOCK)
		entry->key = find_text_file(entry->key);
}

/**
 * plan_lasting() - bring the files to the goal
 * @plan: gets the steps
 */
void plan_lasting(struct plan *plan)
{
	struct lasting lasting = { .plan = plan };

	follow_moved_files(&plan->machine->journal);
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
		add_step(plan, SYSTEMCTL, TIMER, "start");
}
