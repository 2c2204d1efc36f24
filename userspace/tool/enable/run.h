/* SPDX-License-Identifier: GPL-2.0-only */
/* Carries out one step of a plan. */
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

enum outcome run_step(struct step *step, bool verbose);

#endif /* TOOL_RUN_H */
