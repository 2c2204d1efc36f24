// SPDX-License-Identifier: GPL-2.0-only
/* Enables and disables: surveys, chooses, plans, and runs the plan. */
#include <string.h>

#include "change.h"
#include "durable.h"
#include "machine.h"
#include "plan.h"

#define UNFINISHED \
	"the swap that is there goes on working; run this again to finish"
#define FILES_ONLY \
	"Only files were changed; they take effect when that system boots."

static const struct goal no_goal;

/* Under a root there is no running kernel to change, only one to plan for. */
static struct plan new_plan(struct machine *machine, const struct goal *goal,
			    const struct manner *manner)
{
	return (struct plan){ .machine = machine,
			      .goal = goal,
			      .dry_run = manner->dry_run,
			      .files_only = !manner->dry_run &&
					    !system_is_live() };
}

/* The journal has all that the steps will change before the first one runs. */
static enum outcome run_plan(const struct plan *plan,
			     const struct manner *manner, const char *state)
{
	enum outcome outcome = STEP_DONE;
	struct step *step = plan->steps;

	while (step && step->done)
		step = step->next;
	if (!step || plan->dry_run)
		return outcome;
	if (state)
		journal_set(&plan->machine->journal, ENTRY_STATE, state);
	save_journal(&plan->machine->journal);
	for (; step && outcome == STEP_DONE; step = step->next)
		if (!step->done)
			outcome = run_step(step, manner->verbose);
	return outcome;
}

/* Survey the machine again, and keep of the plan only the steps that are done. */
static void plan_anew(struct plan *plan, const struct manner *manner)
{
	struct step *steps = plan->steps, **link = &steps;

	while (*link) {
		if ((*link)->done)
			link = &(*link)->next;
		else
			*link = (*link)->next;
	}
	survey_machine(plan->machine);
	*plan = new_plan(plan->machine, plan->goal, manner);
	plan->steps = steps;
}

/* Leave the system as it was found, if loading modules is all that has happened. */
static int refuse(struct machine *machine, const struct manner *manner,
		  struct obstacle found, bool is_locked)
{
	struct plan plan = new_plan(machine, &no_goal, manner);

	if (is_locked && !*journal_value(&machine->journal, ENTRY_STATE)) {
		if (system_is_live())
			plan_unloading(&plan);
		run_plan(&plan, manner, NULL);
		remove_journal(&machine->journal);
	}
	plan.steps = NULL;
	print_failure(&plan, manner, found.cause);
	fail("Nothing was changed. Next: %s", found.next);
	return EXIT_FAILURE;
}

static struct obstacle choose(struct goal *goal, const struct machine *machine,
			      const struct wish *wish)
{
	struct obstacle found = choose_goal(goal, machine, wish);

	if (!found.cause && goal->route->driver &&
	    top_priority(machine, false) == MAX_PRIORITY)
		return obstacle(
			"Some swap has the highest priority that there is, so zdense cannot go ahead of it.",
			"give that swap a priority below 32767; swapon --show lists it");
	return found;
}

/* What a module offers, and whether the kernel takes it, shows once it is loaded. */
static struct obstacle load_modules(struct plan *plan, struct goal *goal,
				    const struct manner *manner)
{
	const struct kernel *kernel = &plan->machine->kernel;
	struct wish wish = goal->wish;
	struct obstacle found;

	plan_loading(plan);
	if (plan->dry_run)
		return (struct obstacle){};
	if (run_plan(plan, manner, NULL) != STEP_DONE)
		return obstacle(
			"The kernel did not load zdense's modules.",
			crypto_obstacle(kernel, goal->algorithm).next ?:
				"sudo dmesg | tail; after an upgrade of zdense, reboot");
	plan_anew(plan, manner);
	found = choose(goal, plan->machine, &wish);
	goal->may_overflow &= system_has("/sys/class/zramdense-control");
	return found;
}

static struct obstacle unwritable_file(struct plan plan)
{
	struct obstacle found = writing_obstacle(JOURNAL_PATH);
	struct machine machine;
	const struct step *step;

	survey_machine(&machine);
	plan.machine = &machine;
	if (!plan.goal->wish.at_boot)
		plan_lasting(&plan);
	for (step = plan.steps; step && !found.cause; step = step->next)
		if (changes_a_file(step))
			found = writing_obstacle(step->target);
	return found;
}

static void plan_enabling(struct plan *plan)
{
	const struct goal *goal = plan->goal;
	struct obstacle doubt =
		goal->route->obstacle(&plan->machine->kernel, goal->algorithm);

	if (plan->dry_run && doubt.uncertain)
		add_note(plan, "%s Next: %s", doubt.cause, doubt.next);
	if (goal->fell_back)
		add_note(plan, "This boot fell back. %s", goal->fell_back);
	if (!goal->wish.at_boot)
		plan_lasting(plan);
	if (plan->files_only)
		return;
	plan_verify(plan);
	plan_swap(plan);
	if (!goal->wish.at_boot)
		plan_timer(plan);
	if (goal->route->driver && !plan->front.name)
		add_note(
			plan,
			"No device of zdense's can safely go ahead of the swap that is there.");
}

static void record_route(struct journal *journal, const char *route,
			 const char *fell_back)
{
	journal_set(journal, ENTRY_TAKEN, route);
	journal_set(journal, ENTRY_FELL_BACK, fell_back ?: "");
	journal_set(journal, ENTRY_AREAS, list_fixed_areas(journal));
}

static int carry_out(struct plan *plan, const struct manner *manner)
{
	const struct goal *goal = plan->goal;
	const char *state = goal->wish.at_boot ? NULL : "enabling";
	struct journal *journal = &plan->machine->journal;
	enum outcome outcome;

	plan_enabling(plan);
	outcome = run_plan(plan, manner, state);
	if (outcome == STEP_DECLINED) {
		plan_anew(plan, manner);
		plan->keeps_swap = true;
		plan_enabling(plan);
		outcome = run_plan(plan, manner, state);
	}
	if (outcome != STEP_DONE) {
		print_failure(plan, manner, UNFINISHED);
		return EXIT_FAILURE;
	}
	journal_drop_undone(journal);
	if (state)
		journal_set(journal, ENTRY_STATE, "enabled");
	if (!plan->files_only)
		record_route(journal, goal->route->name, goal->fell_back);
	if (!plan->dry_run)
		save_journal(journal);
	print_summary(
		plan, manner,
		plan->files_only ?
			FILES_ONLY :
			"zdense is enabled; 'zdense status' shows what it saves.");
	return EXIT_SUCCESS;
}

int enable(struct wish wish, const struct manner *manner)
{
	struct machine machine;
	struct goal goal = { .route = &device_route };
	struct plan plan = new_plan(&machine, &goal, manner);
	struct obstacle found;

	complete_wish(&wish);
	survey_machine(&machine);
	found = host_obstacle(&machine);
	/* After a failure, the boot script would add swap by itself. */
	if (found.cause)
		return refuse(&machine, manner, found, false) && !wish.at_boot;
	choose_goal(&goal, &machine, &wish);
	found = unwritable_file(plan);
	if (found.cause)
		return refuse(&machine, manner, found, false);
	if (!wish.at_boot && !manner->quiet && is_transient("/etc"))
		inform("/etc is transient, so this will not last past a reboot");
	if (!manner->dry_run)
		lock_journal();
	survey_machine(&machine);
	found = choose(&goal, &machine, &wish);
	if (!found.cause && !plan.files_only)
		found = load_modules(&plan, &goal, manner);
	if (!found.cause)
		return carry_out(&plan, manner);
	if (wish.at_boot && !manner->dry_run) {
		record_route(&machine.journal, "none", found.cause);
		save_journal(&machine.journal);
	}
	return refuse(&machine, manner, found, !manner->dry_run);
}

/*
 * If a device cannot be drained, the running kernel is left wholly as it is: a
 * weaker algorithm for the pages to come would only add to the pressure.
 */
static struct plan plan_disabling(struct machine *machine,
				  const struct manner *manner)
{
	struct plan plan = new_plan(machine, &no_goal, manner), files = plan;

	plan_lasting(&plan);
	if (plan.files_only)
		return plan;
	plan_swap(&plan);
	plan_verify(&plan);
	plan_unloading(&plan);
	if (!plan.is_stuck)
		return plan;
	survey_machine(machine);
	plan_lasting(&files);
	files.notes = plan.notes;
	files.is_stuck = true;
	return files;
}

int disable(const struct manner *manner)
{
	struct machine machine;
	struct plan plan = new_plan(&machine, &no_goal, manner);
	enum outcome outcome;

	if (!manner->dry_run)
		lock_journal();
	survey_machine(&machine);
	if (machine.journal.entries || reclaim_files(&(struct journal){}))
		plan = plan_disabling(&machine, manner);
	outcome = run_plan(&plan, manner, "disabling");
	if (!plan.dry_run && (outcome != STEP_DONE || plan.is_stuck)) {
		print_failure(
			&plan, manner,
			outcome == STEP_FAILED ?
				UNFINISHED :
				"swap that cannot be drained safely now is still in use, and goes at the next boot; free some memory or reboot, and run this again");
		return EXIT_FAILURE;
	}
	if (!plan.dry_run)
		remove_journal(&machine.journal);
	print_summary(&plan, manner,
		      "zdense is disabled, and what was there before is back.");
	return EXIT_SUCCESS;
}

static bool needs_migration(const struct journal *journal)
{
	return *journal_value(journal, ENTRY_ROUTE) &&
	       system_has(BOOT_SCRIPT) &&
	       strcmp(journal_value(journal, ENTRY_STATE), "disabling");
}

/* The running swap stays, and the journal keeps what disable needs to undo it. */
int migrate(const struct manner *manner)
{
	struct machine machine;
	struct plan plan = new_plan(&machine, &no_goal, manner);
	struct wish wish = {};
	struct goal goal;

	if (!manner->dry_run && system_has(JOURNAL_PATH))
		lock_journal();
	survey_machine(&machine);
	if (needs_migration(&machine.journal)) {
		complete_wish(&wish);
		choose_goal(&goal, &machine, &wish);
		plan.goal = &goal;
		plan.files_only = true;
		plan_lasting(&plan);
		plan.goal = &no_goal;
		if (run_plan(&plan, manner, NULL) != STEP_DONE) {
			print_failure(&plan, manner, UNFINISHED);
			return EXIT_FAILURE;
		}
		journal_drop_undone(&machine.journal);
		if (!plan.dry_run)
			save_journal(&machine.journal);
	}
	print_summary(
		&plan, manner,
		"The set-up is migrated, and takes effect at the next boot.");
	return EXIT_SUCCESS;
}
