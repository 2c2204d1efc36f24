/* SPDX-License-Identifier: GPL-2.0-only */
/* Carries out steps, one run at a time, and each after the journal has it. */
#ifndef TOOL_RUN_H
#define TOOL_RUN_H

#include "plan.h"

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

void lock_journal(void);
void save_journal(struct journal *journal);
void remove_journal(const struct journal *journal);
enum outcome run_step(const struct step *step);

#endif /* TOOL_RUN_H */
