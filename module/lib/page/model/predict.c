// SPDX-License-Identifier: GPL-2.0-only
#include "predict_template.h"

static noinline void predict_words(struct zd_prediction *prediction,
				   const u8 *plain)
{
	predict_template(prediction, plain);
}

void zd_predict_words(struct zd_prediction *prediction, const u8 *plain,
		      bool vector)
{
	ZD_DISPATCH(vector, predict_words, prediction, plain);
}
