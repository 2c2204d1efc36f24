/* SPDX-License-Identifier: GPL-2.0-only */
/* Evaluates the arithmetic of zram-generator's sizes. */
#ifndef TOOL_EXPRESSION_H
#define TOOL_EXPRESSION_H

#include <stdbool.h>

bool evaluate_size(const char *text, double ram, const char *variables,
		   double *value);

#endif /* TOOL_EXPRESSION_H */
