/* SPDX-License-Identifier: GPL-2.0-only */
/* Predicts the RAM that the zramdense device takes once it is idle. */
#ifndef TOOL_ESTIMATE_DEVICE_H
#define TOOL_ESTIMATE_DEVICE_H

#include <stdbool.h>
#include <stdint.h>

#include "../engine/engine.h"

/**
 * struct device_ram - the bytes that the device takes
 * @data: for the pages
 * @index: to find them
 * @fixed: even when it is empty
 */
struct device_ram {
	double data;
	double index;
	double fixed;
};

static inline double device_total(struct device_ram ram)
{
	return ram.data + ram.index + ram.fixed;
}

struct predictor;

struct predictor *predictor_new(struct coder *yardstick, size_t page_size);
int predictor_pack(const void *pages, size_t size, void *predictor);
void predictor_settle(struct predictor *predictor, double data_pages,
		      double slots, double yardstick_ram);
struct device_ram predictor_result(const struct predictor *predictor);
void predictor_free(struct predictor *predictor);

bool read_device(const char *path, size_t page_size, struct device_ram *ram,
		 uint64_t *data_pages);

#endif /* TOOL_ESTIMATE_DEVICE_H */
