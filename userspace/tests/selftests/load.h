/* SPDX-License-Identifier: GPL-2.0-only */
/* The workers of the load tests, and the count of the pages that they swap. */
#ifndef SELFTEST_LOAD_H
#define SELFTEST_LOAD_H

#include "selftest.h"

#define MAX_CODECS 64
#define SHORT_TURN 100
#define NO_LIMIT (24 * 3600)

/* ZRAM_IN and ZRAM_OUT count the pages of any swap device. */
enum counter {
	ZRAM_IN,
	ZRAM_OUT,
	ZSWAP_IN,
	ZSWAP_OUT,
	COUNTERS
};

void fill_for_load(u8 *page, u64 seed);
void fill_with_noise_in(u8 *page, u64 seed, unsigned int eighths);
long long counter(enum counter which);
long long pages_through(void);
long long pages_wanted(void);

void prepare_load(void);
void start_workers(void);
bool stop_workers(void);
void let_pass(long long pages);
bool exhaust_ram(size_t bytes, unsigned int noise_eighths);
unsigned int find_turns(const char *names[MAX_CODECS]);
void unplug_and_unload(const char *driver);

#endif /* SELFTEST_LOAD_H */
