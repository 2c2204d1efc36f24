/* SPDX-License-Identifier: GPL-2.0-only */
/* What else may happen to a machine that swaps to zramdense0. These need load.config. */
#ifndef SELFTEST_DISTURB_H
#define SELFTEST_DISTURB_H

#include <stdbool.h>

void reserve_huge_pages(void);
void swap_large_folios_across_fork(void);
void suspend_while_packing(void);
void start_failing_allocations(void);
void stop_failing_allocations(void);
bool every_disturbance_happened(void);

#endif /* SELFTEST_DISTURB_H */
