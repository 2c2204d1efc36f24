/* SPDX-License-Identifier: GPL-2.0-only */
/* Runs sampled pages through several algorithms, for their RAM and time. */
#ifndef TOOL_METER_H
#define TOOL_METER_H

#include <stdint.h>

#include "../engine/engine.h"

/**
 * struct cost - what an algorithm spends on some pages
 * @ram: bytes in zram's allocator
 * @compress_ns: processor time
 * @decompress_ns: likewise
 */
struct cost {
	double ram;
	double compress_ns;
	double decompress_ns;
};

/**
 * struct contender - an algorithm under measurement
 * @name: its name
 * @coder: its coder
 * @sample: the cost of the pages metered since meter_settle()
 * @total: the estimated cost of all pages
 */
struct contender {
	const char *name;
	struct coder *coder;
	struct cost sample;
	struct cost total;
};

struct meter;

struct meter *meter_new(struct contender *contenders, size_t count,
			size_t page_size);
int meter_page(const void *page, size_t size, void *meter);
int meter_settle(struct meter *meter, double weight);
void meter_free(struct meter *meter);

#endif /* TOOL_METER_H */
