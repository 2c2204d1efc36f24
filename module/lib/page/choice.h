/* SPDX-License-Identifier: GPL-2.0-only */
/* The plan that the rANS coder most likely does best with. */
#ifndef ZD_CHOICE_H
#define ZD_CHOICE_H

#include "model/classifier.h"

#define ZD_RANS_STRIDE_SAMPLE 256

extern ZD_TABLE struct zd_classifier zd_rans_classifier;

static inline struct zd_plan zd_usual_plan(const struct zd_block *block)
{
	return zd_plan_for_width(block,
				 zd_classify(&zd_rans_classifier, block->plain,
					     block->len),
				 ZD_RANS_STRIDE_SAMPLE);
}

#endif /* ZD_CHOICE_H */
