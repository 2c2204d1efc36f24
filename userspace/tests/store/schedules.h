/* SPDX-License-Identifier: GPL-2.0-only */
/* What the programs share that run one schedule after another. */
#ifndef SCHEDULES_H
#define SCHEDULES_H

#include "history.h"

u64 run_schedules(int argc, char **argv, void (*run_schedule)(u64 seed));
void quarantine(void *memory);

int record_write(struct history *history, struct zd_store *store,
		 unsigned long index, u64 *random);
void record_free(struct history *history, struct zd_store *store,
		 unsigned long index);
void record_read(struct history *history, struct zd_store *store,
		 unsigned long index);
void check_history(struct history *history);

#endif /* SCHEDULES_H */
