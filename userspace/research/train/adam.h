/* SPDX-License-Identifier: GPL-2.0-only */
/* Gradient ascent by Adam, to which only a slope's sign and steadiness matter. */
#ifndef ADAM_H
#define ADAM_H

#include <math.h>

/* A value, the slope that has been summed since its last step, and its moments. */
struct parameter {
	double value, slope, mean, square;
};

static inline void climb(struct parameter *p, double rate, double low,
			 double high)
{
	p->mean += (p->slope - p->mean) / 4;
	p->square += (p->slope * p->slope - p->square) / 16;
	p->value += rate * p->mean / (sqrt(p->square) + 1e-9);
	p->value = fmax(low, fmin(p->value, high));
	p->slope = 0;
}

#endif /* ADAM_H */
