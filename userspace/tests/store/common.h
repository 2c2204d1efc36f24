/* SPDX-License-Identifier: GPL-2.0-only */
/* What the store's test programs share. */
#ifndef STORE_TESTS_COMMON_H
#define STORE_TESTS_COMMON_H

#include "../../../module/core/sample.h"
#include "../../../module/store/internal.h"
#include "toy.h"

/* After a wrong result the store cannot be trusted to go on, so the program ends. */
#define CHECK(condition) \
	((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))

__attribute__((noreturn)) void check_failed(const char *file, int line,
					    const char *what);

/* Says which run failed, such as its seed. */
extern char check_context[100];

/* All that a store does besides reads, writes and frees. */
enum chore {
	IDLE_STEP,
	IDLE_PERIODS,
	RECLAIM,
	RECLAIM_IN_SHORTAGE,
	RESCUE,
	PACK_ALL,
	SHRINK_CACHE,
	STATISTICS,
	CHORES
};

static inline u32 pick(u64 *random, u32 count)
{
	return zd_random(random) % count;
}

struct zd_store_config start_run(unsigned long slots, unsigned int readers);
u64 advance_clock(u64 ns);
long do_chore(struct zd_store *store, enum chore chore, u64 *random);
void overstate_gain(struct zd_store *store, long sign);
void end_run(struct zd_store *store);
bool took_every_path(void);

#endif /* STORE_TESTS_COMMON_H */
