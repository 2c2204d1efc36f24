/* SPDX-License-Identifier: GPL-2.0-only */
/* A store as the device would make it, for programs. */
#ifndef DEVICE_STORE_H
#define DEVICE_STORE_H

#include "../../module/store/store.h"

static inline void ignore_call(void *arg)
{
}

/* It has no thread, so it packs only when it is told to. Return: the store, or NULL. */
static inline struct zd_store *make_device_store(unsigned long slots,
						 unsigned int cpus,
						 unsigned long ram_pages)
{
	const struct zd_store_config config = {
		.name = "userspace",
		.slots = slots,
		.codecs = { zdense_find("zdense-fast"), zdense_find("zdense"),
			    zdense_find("zdense-max") },
		.cpus = cpus,
		.ram_pages = ram_pages,
		.wake = ignore_call,
		.hurry = ignore_call,
	};

	return zd_store_create(&config);
}

#endif /* DEVICE_STORE_H */
