// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instance of the template, and the choice of instance. */
#include "predict_template.h"

noinline struct zd_chunk_bits
zd_predict_last_chunk(const struct zd_prediction *prediction, const u8 *plain,
		      long first)
{
	return predict_some(prediction, plain, first,
			    prediction->width == 8 ? 8 : 4);
}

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
