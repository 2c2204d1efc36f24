// SPDX-License-Identifier: GPL-2.0-only
/* Enables and disables: surveys, chooses, plans, and prints or runs the plan. */
#include <string.h>

#include "../status/notes.h"
#include "change.h"
#include "run.h"
#include "store.h"

/* Each round loads a module or learns that it is refused, and there are few. */
#define MAX_LOADING_ROUNDS 4

/* Under a root there is no running kernel to change, only one to plan for. */
static struct plan new_plan(struct machine *machine, const struct goal *goal,
			    bool dry_run)
{
	return (struct plan){ .machine = machine,
			      .goal = goal,
			      .files_only = !dry_run && !system_is_live() };
}

static void print_plan(const struct plan *plan, const char *about_journal)
{
	const struct step *step;

	puts(plan->steps ? "Would make these changes:" : "Nothing to change.");
	for (step = plan->steps; step; step = step->next)
		print_step(step);
	if (plan->steps)
		printf("    %s " JOURNAL_PATH "\n", about_journal);
	print_plan_notes(plan);
}

/* The journal has all that the steps will change before the first one runs. */
static enum outcome run_plan(const struct plan *plan, const char *state)
{
	enum outcome outcome = STEP_DONE;
	const struct step *step;

	if (!plan->steps)
		return outcome;
	if (state)
		journal_set(&plan->machine->journal, ENTRY_STATE, state);
	save_journal(&plan->machine->journal);
	puts("Changes:");
	for (step = plan->steps; step && outcome == STEP_DONE;
	     step = step->next)
		outcome = run_step(step);
	return outcome;
}

static int left_unfinished(void)
{
	fail("the swap that is there goes on working; run this again to finish");
	return EXIT_FAILURE;
}

/* Leave the system as it was found, if loading modules is all that has happened. */
static void refuse(struct machine *machine, struct obstacle found, bool dry_run)
{
	struct plan plan = { .machine = machine };
	const struct step *step;

	if (!dry_run && !*journal_value(&machine->journal, ENTRY_STATE)) {
		if (system_is_live())
			plan_unloading(&plan);
		for (step = plan.steps; step; step = step->next)
			run_step(step);
		remove_journal(&machine->journal);
	}
	fail("%s", found.cause);
	die("Nothing was changed. Next: %s", found.next);
}

static void choose(struct machine *machine, struct goal *goal,
		   const struct wish *wish, bool dry_run)
{
	struct obstacle found;

	survey_machine(machine);
	found = choose_goal(goal, machine, wish);
	if (found.cause)
		refuse(machine, found, dry_run);
}

/* Without lists of modules nothing can be foretold, but modprobe may yet work. */
static void try_modules(struct machine *machine)
{
	static const char *const modules[] = { "zdense", "zram", NULL };
	const char *const *module;

	survey_machine(machine);
	for (module = modules; *module; module++) {
		struct step step = { .action = LOAD_MODULE,
				     .target = *module,
				     .optional = true };

		if (machine->kernel.has_module_lists ||
		    system_has("/sys/module/%s", *module))
			continue;
		journal_remember(&machine->journal, ENTRY_MODULE, *module, "");
		save_journal(&machine->journal);
		run_step(&step);
	}
}

/*
 * What a module offers, and whether the kernel takes it, shows only once it is
 * loaded. So the modules go first, and the goal is chosen anew after them.
 */
static void load_modules(struct machine *machine, struct goal *goal,
			 struct wish *wish)
{
	const struct step *step;
	unsigned int round;

	try_modules(machine);
	for (round = 0;; round++) {
		struct plan plan = new_plan(machine, goal, false);

		choose(machine, goal, wish, false);
		plan_loading(&plan);
		if (!plan.steps || round == MAX_LOADING_ROUNDS ||
		    (round && plan.steps->optional))
			return;
		save_journal(&machine->journal);
		for (step = plan.steps; step; step = step->next) {
			bool is_zram = !strcmp(step->target, "zram");

			/* If the stock driver comes back, it is not tried again. */
			wish->zram_refused |= is_zram;
			if (run_step(step) == STEP_DONE)
				continue;
			wish->zdense_refused |= !is_zram;
			break;
		}
	}
}

static void plan_enabling(struct plan *plan)
{
	bool at_boot = plan->goal->wish.at_boot;

	if (!plan->files_only)
		plan_verify(plan);
	if (!at_boot)
		plan_lasting(plan);
	if (!plan->files_only)
		plan_swap(plan);
	if (!plan->files_only && !at_boot)
		plan_timer(plan);
}

static void finish_enabling(const struct plan *plan)
{
	struct journal *journal = &plan->machine->journal;
	const struct goal *goal = plan->goal;

	journal_drop_undone(journal);
	if (!goal->wish.at_boot) {
		journal_set(journal, ENTRY_STATE, "enabled");
		journal_set(journal, ENTRY_ROUTE,
			    route_names[lasting_route(goal)]);
	}
	if (!plan->files_only) {
		journal_set(journal, ENTRY_TAKEN, route_names[goal->route]);
		journal_set(journal, ENTRY_BY_BOOT,
			    goal->wish.at_boot ? "yes" : "");
	}
	save_journal(journal);
	if (!plan->steps)
		puts("Nothing to change.");
	print_plan_notes(plan);
	if (plan->files_only)
		puts("Only files were changed; they take effect when that system boots.");
	else if (goal->route)
		puts("zdense is in use; 'zdense status' shows what it saves.");
}

int enable(struct wish wish, bool dry_run)
{
	const char *state = wish.at_boot ? NULL : "enabling";
	struct machine machine;
	enum outcome outcome;
	struct goal goal = {};
	struct plan plan = new_plan(&machine, &goal, dry_run);

	if (!dry_run)
		lock_journal();
	if (dry_run || plan.files_only)
		choose(&machine, &goal, &wish, dry_run);
	else
		load_modules(&machine, &goal, &wish);
	explain_goal(&goal, &machine);
	if (dry_run)
		plan_loading(&plan);
	plan_enabling(&plan);
	if (dry_run) {
		print_plan(&plan, "note what was there in");
		return EXIT_SUCCESS;
	}
	outcome = run_plan(&plan, state);
	if (outcome == STEP_DECLINED) {
		survey_machine(&machine);
		plan = new_plan(&machine, &goal, dry_run);
		plan.keeps_swap = true;
		plan_enabling(&plan);
		outcome = run_plan(&plan, state);
	}
	if (outcome != STEP_DONE)
		return left_unfinished();
	finish_enabling(&plan);
	return EXIT_SUCCESS;
}

/*
 * If a device cannot be drained, the running kernel is left wholly as it is: a
 * weaker algorithm for the pages to come would only add to the pressure.
 */
static struct plan plan_disabling(struct machine *machine, bool dry_run)
{
	static const struct goal none;
	struct plan plan = new_plan(machine, &none, dry_run), files;

	plan_lasting(&plan);
	if (plan.files_only)
		return plan;
	plan_swap(&plan);
	plan_verify(&plan);
	plan_unloading(&plan);
	if (!plan.is_stuck)
		return plan;
	survey_machine(machine);
	files = new_plan(machine, &none, dry_run);
	plan_lasting(&files);
	files.notes = plan.notes;
	files.is_stuck = true;
	return files;
}

int disable(bool dry_run)
{
	struct machine machine;
	enum outcome outcome;
	struct plan plan;

	if (!dry_run)
		lock_journal();
	survey_machine(&machine);
	if (!machine.journal.entries && !reclaim_files(&(struct journal){})) {
		puts("Nothing to put back: 'zdense enable' has changed nothing here.");
		return EXIT_SUCCESS;
	}
	plan = plan_disabling(&machine, dry_run);
	if (dry_run) {
		print_plan(&plan, plan.is_stuck ? "note that in" : "remove");
		return EXIT_SUCCESS;
	}
	outcome = run_plan(&plan, "disabling");
	if (outcome == STEP_FAILED)
		return left_unfinished();
	print_plan_notes(&plan);
	if (outcome == STEP_DECLINED || plan.is_stuck) {
		fail("swap that cannot be drained safely now is still in use, and goes at the next boot; free some memory or reboot, and run this again");
		return EXIT_FAILURE;
	}
	remove_journal(&machine.journal);
	puts("zdense is disabled, and what was there before is back.");
	return EXIT_SUCCESS;
}
