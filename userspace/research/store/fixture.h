/* SPDX-License-Identifier: GPL-2.0-only */
/* What the benchmarks of the store share. Each call exits if it fails. */
#ifndef STORE_FIXTURE_H
#define STORE_FIXTURE_H

#include "../../../module/store/store.h"
#include "../../tool/common/message.h"

struct pages {
	const u8 (*at)[PAGE_SIZE];
	size_t count;
};

struct pages map_pages(const char *path);
struct zd_store *make_store(unsigned long slots, unsigned int cpus);
void write_slot(struct zd_store *store, unsigned long index, const void *page,
		struct zd_origin origin);
void check_slot(struct zd_store *store, unsigned long index, const void *page);

#endif /* STORE_FIXTURE_H */
