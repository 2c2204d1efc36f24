// SPDX-License-Identifier: GPL-2.0-only
#include "plan.h"

struct zd_plan zd_plan_guess(const struct zd_block *block,
			     struct zd_survey *survey)
{
	struct zd_plan_memory memory = zd_plan_memory(block);
	struct zd_plan plan = {};
	u32 binary;

	zd_mark_text(memory.is_text, block->plain, block->len,
		     ZD_TEXT_PRINTABLE, block->vector);
	zd_survey(survey, block->plain, block->len, memory.is_text,
		  memory.spare);
	binary = survey->groups - survey->zero - survey->text;
	if (binary < survey->groups / 8 && survey->text > binary)
		return plan;
	if (survey->new_top > binary / 3)
		return plan;
	plan.width = survey->new_high > binary / 3 ? 4 : 8;
	plan.stride = zd_find_strides(block->plain, block->len, plan.width,
				      memory.spare, block->vector)
			      .best;
	return plan;
}
