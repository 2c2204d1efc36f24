/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A plan is the steps from the machine as it is to a goal. It is made afresh in
 * each run, from the survey and the journal, so a run that was cut short needs no
 * other repair than the next run.
 */
#ifndef TOOL_PLAN_H
#define TOOL_PLAN_H

#include "device.h"
#include "goal.h"

/* Has each boot load the module with verify=1. */
#define VERIFY_FILE "/etc/modprobe.d/zdense-verify.conf"

#define MAX_PRIORITY 32767

/* A smaller share of the RAM is not worth a device's fixed cost. */
#define LEAST_SHARE 16

/* Swap of this many times the RAM is ample: more would hardly be reached. */
#define AMPLE_TIMES_RAM 3

/* Every file that enable writes says so, and reclaim_file() knows it by that. */
#define FILE_HEADING \
	"# Written by \"zdense enable\"; \"zdense disable\" removes it.\n"

/**
 * enum action - what a step does to its target; those on files come first
 * @MAKE_DIRECTORY: make it
 * @REMOVE_DIRECTORY: remove it if it is empty
 * @WRITE_FILE: put the value in its place at one stroke
 * @MAKE_LINK: the same with a link to the value
 * @MOVE_FILE: rename it to the value
 * @REMOVE_FILE: remove it
 * @LOAD_MODULE: run modprobe
 * @UNLOAD_MODULE: unload it, unless that would destroy a device in use
 * @SET_PARAMETER: write the value to it
 * @ADD_DEVICE: have its driver add it
 * @REMOVE_DEVICE: have its driver remove it, if it is idle
 * @START_SWAP: set it up, and swap to it
 * @RESTART_SWAP: make it swap again, as it was before it was drained
 * @STOP_SWAP: drain it, if its contents still fit
 * @RESET_DEVICE: empty it, and select the value as its algorithm
 * @START_GROWER: start it, as a unit if the value is "systemd"
 * @STOP_GROWER: end it
 * @SYSTEMCTL: run systemctl with the value, a verb and at most one option, and the
 *	target if any
 */
enum action {
	MAKE_DIRECTORY,
	REMOVE_DIRECTORY,
	WRITE_FILE,
	MAKE_LINK,
	MOVE_FILE,
	REMOVE_FILE,
	LOAD_MODULE,
	UNLOAD_MODULE,
	SET_PARAMETER,
	ADD_DEVICE,
	REMOVE_DEVICE,
	START_SWAP,
	RESTART_SWAP,
	STOP_SWAP,
	RESET_DEVICE,
	START_GROWER,
	STOP_GROWER,
	SYSTEMCTL,
};

/**
 * struct step - one change
 * @next: the next step
 * @action: what is done
 * @target: to what: a path, a module, a device or a unit
 * @value: with what, or ""
 * @setup: for START_SWAP and RESTART_SWAP
 * @may_spill: for STOP_SWAP, as for take_room()
 * @optional: the run goes on if it fails
 * @done: it has been carried out
 */
struct step {
	struct step *next;
	enum action action;
	const char *target;
	const char *value;
	struct setup setup;
	bool may_spill;
	bool optional;
	bool done;
};

/* A sentence for the user, to follow the steps. */
struct plan_note {
	struct plan_note *next;
	const char *text;
};

/* A device that is swap once the plan has run. */
struct layer {
	const char *name;
	struct setup setup;
};

/**
 * struct plan - a plan; the caller sets the first five members
 * @machine: the survey, whose journal gets what the steps will change
 * @goal: the goal
 * @files_only: the running kernel is left alone
 * @dry_run: no step will be carried out
 * @keeps_swap: no swap is to be drained
 * @steps: the steps
 * @notes: the notes
 * @front: the device that is to fill first, if it has a size
 * @back: the one that is to fill last, if it has a size
 * @grows: spare devices take the place of @back, with its algorithm
 * @is_stuck: a device that should go must stay, since it cannot be drained
 */
struct plan {
	struct machine *machine;
	const struct goal *goal;
	bool files_only;
	bool dry_run;
	bool keeps_swap;
	struct step *steps;
	struct plan_note *notes;
	struct layer front;
	struct layer back;
	bool grows;
	bool is_stuck;
};

/**
 * struct others - the swap in RAM that fills before the disks, and is not zdense's
 * @staying: the size of that which stays
 * @replaced: the size of that which is drained, or has been
 * @limit: the RAM that all of it may take, or 0 if none of it has a limit
 */
struct others {
	uint64_t staying;
	uint64_t replaced;
	uint64_t limit;
};

/**
 * enum outcome - how a step has ended
 * @STEP_DONE: it is done, or was optional
 * @STEP_FAILED: it has failed, and that has been reported
 * @STEP_DECLINED: a device was not drained, as its contents no longer fit
 */
enum outcome {
	STEP_DONE,
	STEP_FAILED,
	STEP_DECLINED
};

static inline bool changes_a_file(const struct step *step)
{
	return step->action < LOAD_MODULE;
}

struct step *add_step(struct plan *plan, enum action action, const char *target,
		      const char *value);
bool has_step(const struct plan *plan, enum action action, const char *target);
__printf(2, 3) void add_note(struct plan *plan, const char *format, ...);
void add_unit_step(struct plan *plan, const char *verb, const char *unit);
const char *describe_limit(const struct setup *setup);
const char *describe_step(const struct step *step);
void print_step(const struct step *step);
enum outcome run_step(struct step *step, bool verbose);

/* The parts of a plan, in the order in which they run. */
void plan_loading(struct plan *plan);
void plan_verify(struct plan *plan);
void plan_lasting(struct plan *plan);
void plan_swap(struct plan *plan);
void plan_timer(struct plan *plan);
void plan_unloading(struct plan *plan);

/* What plan_swap() adds beside the devices. */
void plan_vm(struct plan *plan);
void plan_zswap_off(struct plan *plan);
void plan_zswap_on(struct plan *plan);
void plan_zswap_back(struct plan *plan);

int top_priority(const struct machine *machine, bool with_own);
void choose_layout(struct plan *plan, const struct others *others);

void plan_file(struct plan *plan, const char *path, const char *text);
void plan_link(struct plan *plan, const char *path, const char *target);
void plan_no_file(struct plan *plan, const char *path);
void plan_no_block(struct plan *plan, const char *path);
bool reclaim_file(struct journal *journal, const char *path,
		  const char *target);
bool reclaim_files(struct journal *journal);
void plan_no_directories(struct plan *plan);

#endif /* TOOL_PLAN_H */
