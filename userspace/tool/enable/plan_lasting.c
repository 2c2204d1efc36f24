// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plans the files that make enable last, and takes away those no longer wanted. They
 * outlive the packages, so each must still give swap with nothing else of zdense.
 */
#include <ctype.h>
#include <string.h>

#include <zdense_shim.h>

#include "durable.h"
#include "plan.h"

#define BOOT_UNIT "zdense-swap.service"
#define UNITS "/etc/systemd/system/"
#define BOOT_LINK UNITS "multi-user.target.wants/" BOOT_UNIT
#define EARLYOOM_LINK UNITS "earlyoom.service.wants/" BOOT_UNIT
#define OOMD_LINK UNITS "systemd-oomd.service.wants/" BOOT_UNIT
#define OPENRC_LINK "/etc/local.d/zdense.start"
#define TIMER "zdense-recompress.timer"
#define TIMER_LINK UNITS "timers.target.wants/" TIMER

/* Release 2.0 changed these, which belong to programs that set up zram. */
#define GENERATOR_DROP_IN "/etc/systemd/zram-generator.conf.d/zz-zdense.conf"
#define DEVICE_DROP_INS UNITS "systemd-zram-setup@*.service.d/zz-zdense.conf"
#define ZRAM_TOOLS_FILE "/etc/default/zramswap"

#define USUAL_PATH \
	"/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"

/* Root will run it at each boot, so nobody else may be able to replace it. */
static bool is_safe_to_run(const char *program)
{
	char *path = system_string("%s", program), *end;
	struct stat status;

	for (end = path; *end; end++)
		if (!isalnum((unsigned char)*end) && !strchr("/._+-", *end))
			return false;
	for (; (end = strrchr(path, '/')); *end = '\0')
		if (!system_stat(path, &status) || status.st_uid ||
		    status.st_mode & (S_IWGRP | S_IWOTH))
			return false;
	return true;
}

/* Return: where a boot will find this tool: "" on the usual path, NULL nowhere. */
static const char *find_tool_directory(void)
{
	char *directories = system_string(USUAL_PATH), *directory;
	const char *self = system_follow("/proc/self/exe");

	while ((directory = strsep(&directories, ":")))
		if (system_has("%s/zdense", directory))
			return "";
	if (!system_is_live() || strcmp(basename(self), "zdense") ||
	    !is_safe_to_run(self))
		return NULL;
	return parent_of(self);
}

static const char *boot_script(const struct wish *wish)
{
	const char *directory = find_tool_directory() ?: "";

	return system_string(
		"#!/bin/sh\n" FILE_HEADING
		"# Run once at boot, after anything else that sets up swap.\n"
		"export PATH=" USUAL_PATH
		"%s%s\n\n" OPTIONS_HEADING BOOT_COMMAND "%s && exit\n\n"
		"# zdense has been removed, or has failed. See that there is some swap.\n"
		"grep -q ^/ /proc/swaps && exit\n"
		"modprobe zram\n"
		"size=$(sed -n 's/^MemTotal: *\\([0-9]*\\).*/\\1K/p' /proc/meminfo)\n"
		"device=zram$(cat /sys/class/zram-control/hot_add) &&\n"
		"\techo \"$size\" >\"/sys/block/$device/disksize\" &&\n"
		"\tmkswap \"/dev/$device\" || exit\n"
		"# BusyBox's swapon may take no priority.\n"
		"swapon -p 100 \"/dev/$device\" 2>/dev/null || swapon \"/dev/$device\"\n",
		*directory ? ":" : "", directory, format_wish(wish));
}

/*
 * Whatever sets up swap is done by multi-user.target, but for those named here,
 * which may start after it. With the default dependencies, that target would wait
 * for this unit. There is no condition on containers, since WSL2 counts as one.
 * The unit does not remain active, so a killer that is installed later runs it again.
 */
static const char boot_unit[] = FILE_HEADING
	"[Unit]\n"
	"Description=Compress swap with zdense\n"
	"Documentation=man:zdense(1)\n"
	"DefaultDependencies=no\n"
	"RequiresMountsFor=" JOURNAL_DIRECTORY "\n"
	"After=multi-user.target swap.target zdense-boot.service\n"
	"After=zram-config.service zram-swap.service zramd.service zramswap.service\n"
	"After=earlyoom.service systemd-oomd.service\n"
	"Before=shutdown.target\n"
	"Conflicts=shutdown.target\n\n"
	"[Service]\n"
	"Type=oneshot\n"
	"ExecStart=/bin/sh " BOOT_SCRIPT "\n\n"
	"[Install]\n"
	"WantedBy=multi-user.target earlyoom.service systemd-oomd.service\n";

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
		plan_file(plan, want(lasting, UNITS BOOT_UNIT), boot_unit);
		plan_link(plan, want(lasting, BOOT_LINK), UNITS BOOT_UNIT);
		plan_link(plan, want(lasting, EARLYOOM_LINK), UNITS BOOT_UNIT);
		plan_link(plan, want(lasting, OOMD_LINK), UNITS BOOT_UNIT);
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

static void remove_unwanted(struct lasting *lasting)
{
	struct plan *plan = lasting->plan;
	struct entry *entry;

	for_each_entry(entry, &plan->machine->journal, ENTRY_BLOCK)
		if (!entry->undone)
			plan_no_block(plan, entry->key);
	for_each_entry(entry, &plan->machine->journal, ENTRY_FILE) {
		if (entry->undone ||
		    journal_find(&lasting->wanted, ENTRY_FILE, entry->key))
			continue;
		if (!strcmp(entry->key, TIMER_LINK))
			add_unit_step(plan, "stop", TIMER);
		if (!strcmp(entry->key, UNITS BOOT_UNIT))
			add_unit_step(plan, "stop", BOOT_UNIT);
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
		{ EARLYOOM_LINK, UNITS BOOT_UNIT },
		{ OOMD_LINK, UNITS BOOT_UNIT },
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
		add_unit_step(plan, "start", TIMER);
}
