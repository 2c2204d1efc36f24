/* SPDX-License-Identifier: GPL-2.0-only */
/* A machine of the corpus, as anonymous memory. Each call exits if it fails. */
#ifndef DEVICE_MACHINE_H
#define DEVICE_MACHINE_H

#include "../figures/paging.h"

/**
 * struct run - neighbouring pages of one owner
 * @owner: the number of their mapping
 * @first: the index of the first in the file of pages
 * @offset: the index of the first in the machine's address range
 * @count: how many they are
 */
struct run {
	size_t owner;
	size_t first;
	size_t offset;
	size_t count;
};

/**
 * struct machine - the pages of a machine, and where they lie
 * @fd: the file or disk that holds them
 * @runs: all of them, in order
 * @run_count: the length of @runs
 * @pages: how many are in @runs
 * @span: the pages of the address range, with one unmapped before each owner
 * @memory: that range, once it has been mapped
 */
struct machine {
	int fd;
	struct run *runs;
	size_t run_count;
	size_t pages;
	size_t span;
	u8 *memory;
};

#define for_each_run(run, machine)  \
	for (run = (machine)->runs; \
	     run < (machine)->runs + (machine)->run_count; run++)

static inline u8 *run_start(const struct machine *machine,
			    const struct run *run)
{
	return machine->memory + run->offset * PAGE;
}

void machine_open(struct machine *machine, const char *pages, const char *map);
void machine_map(struct machine *machine);
void machine_read(const struct machine *machine, const struct run *run,
		  void *to);
void machine_load(struct machine *machine);
void machine_advise(const struct machine *machine, int advice);
size_t machine_resident(const struct machine *machine);
void machine_halve(const struct machine *machine, size_t longest,
		   struct machine halves[2]);
void machine_check(const struct machine *machine);

#endif /* DEVICE_MACHINE_H */
