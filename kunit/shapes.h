/* SPDX-License-Identifier: GPL-2.0-only */
/* Seeded inputs that lead the encoders into each of their methods and forms. */
#ifndef ZD_SHAPES_H
#define ZD_SHAPES_H

#include "../module/core/sample.h"

enum zd_shape {
	/* The kinds of enum zd_sample come first. */
	ZD_SHAPE_SERIES_8 = ZD_SAMPLE_KINDS,
	ZD_SHAPE_SERIES_16,
	ZD_SHAPE_SERIES_32,
	ZD_SHAPE_SERIES_64,
	ZD_SHAPE_DECIMAL,
	ZD_SHAPE_HEAP_32,
	ZD_SHAPE_HEAP_64,
	ZD_SHAPE_PROSE,
	ZD_SHAPE_RUNS,
	ZD_SHAPE_PATCHWORK,
	ZD_SHAPE_ROWS,
	ZD_SHAPES
};

void zd_shape_fill(u8 *out, size_t len, enum zd_shape shape, u64 seed);

#endif /* ZD_SHAPES_H */
