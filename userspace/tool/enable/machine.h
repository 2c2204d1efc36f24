/* SPDX-License-Identifier: GPL-2.0-only */
/* The survey of a machine, from which enable and disable plan. */
#ifndef TOOL_MACHINE_H
#define TOOL_MACHINE_H

#include "../common/journal.h"
#include "../common/swap.h"
#include "../status/request.h"

#define MIB (UINT64_C(1) << 20)
#define GIB (UINT64_C(1) << 30)

/* Drop-ins are read in the order of their names, and the last word holds. */
#define DROP_IN_NAME "zz-zdense.conf"

/**
 * struct machine - the survey
 * @kernel: the running kernel
 * @journal: what earlier runs have done; planning adds to it
 * @requests: what the managers of zram are told to do
 * @areas: the swap that is in use
 * @ram: in bytes, or 0 if that is not known
 * @has_systemd: systemd runs it
 * @has_openrc: OpenRC runs /etc/local.d at boot
 * @foreign: what manages its zram swap in a way that zdense cannot work through,
 *	or NULL; all zram devices but zdense's own are then left alone
 */
struct machine {
	struct kernel kernel;
	struct journal journal;
	const struct request *requests;
	const struct swap_area *areas;
	uint64_t ram;
	bool has_systemd;
	bool has_openrc;
	const char *foreign;
};

void survey_machine(struct machine *machine);
bool is_generator(const struct request *request);
bool can_work_through(const struct request *request);
bool outranks_drop_in(const struct request *request, const char *path);
const struct request *find_claim(const struct machine *machine,
				 const char *device);
const struct request *first_managed(const struct machine *machine);
const struct swap_area *first_disk(const struct machine *machine);
bool outranks_disks(const struct machine *machine, int priority);
bool is_own(const struct machine *machine, const char *device);
bool uses_zdense(const struct zram *zram);

#endif /* TOOL_MACHINE_H */
