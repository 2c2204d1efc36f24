/* SPDX-License-Identifier: GPL-2.0-only */
/* The survey of a machine, from which enable and disable plan. */
#ifndef TOOL_MACHINE_H
#define TOOL_MACHINE_H

#include "../common/journal.h"
#include "../common/swap.h"
#include "../common/system.h"
#include "../status/availability.h"

#define MIB (UINT64_C(1) << 20)
#define GIB (UINT64_C(1) << 30)

/**
 * struct machine - the survey
 * @kernel: the running kernel
 * @journal: what earlier runs have done; planning adds to it
 * @areas: the swap that is in use
 * @ram: in bytes
 * @killer: a running program that kills when swap is nearly full, or NULL
 * @has_systemd: systemd runs it
 * @has_openrc: OpenRC runs /etc/local.d at boot
 */
struct machine {
	struct kernel kernel;
	struct journal journal;
	const struct swap_area *areas;
	uint64_t ram;
	const char *killer;
	bool has_systemd;
	bool has_openrc;
};

#define for_each_area(area, machine) \
	for ((area) = (machine)->areas; (area); (area) = (area)->next)

void survey_machine(struct machine *machine);
bool leads_to_disk(const struct swap_area *area);
const struct swap_area *first_disk(const struct machine *machine);
bool slots_must_run_out(const struct machine *machine);
bool outranks_disks(const struct machine *machine, int priority);
bool is_own(const struct machine *machine, const struct swap_area *area);
struct obstacle host_obstacle(const struct machine *machine);
struct obstacle writing_obstacle(const char *path);
bool is_transient(const char *path);

#endif /* TOOL_MACHINE_H */
