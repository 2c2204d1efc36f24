// SPDX-License-Identifier: GPL-2.0-only
/* A machine of the corpus, as anonymous memory. Each call exits if it fails. */
#include <fcntl.h>
#include <unistd.h>

#include "../../../module/core/sample.h"
#include "machine.h"

/* Longer runs are cut, so that reading one takes little page cache. */
#define LONGEST_RUN 256

/* Pages that follow the last run's join it. */
static void add_page(struct machine *machine, const struct run *from,
		     size_t index)
{
	struct run page = { from->owner, from->first + index,
			    from->offset + index, 1 };
	size_t count = machine->run_count;
	struct run *last = count ? &machine->runs[count - 1] : NULL;

	machine->pages++;
	if (last && last->offset + last->count == page.offset &&
	    last->count < LONGEST_RUN) {
		last->count++;
		return;
	}
	machine->runs = xreallocarray(machine->runs, count + 1, sizeof(page));
	machine->runs[machine->run_count++] = page;
}

void machine_open(struct machine *machine, const char *pages, const char *map)
{
	size_t owner, place, start = 0, line = 1, i;
	FILE *file = fopen(map, "re");
	struct run run = {};
	int fields;

	if (!file)
		die("%s: %m", map);
	*machine = (struct machine){ .fd = open(pages, O_RDONLY | O_CLOEXEC) };
	if (machine->fd < 0)
		die("%s: %m", pages);
	for (; (fields = fscanf(file, "%zu %zu %zu", &owner, &place,
				&run.count)) != EOF;
	     line++) {
		if (fields != 3 || !owner || !run.count)
			die("%s:%zu: not OWNER PLACE COUNT", map, line);
		if (owner != run.owner)
			start = machine->span + 1;
		if (owner < run.owner || start + place < machine->span)
			die("%s:%zu: out of order", map, line);
		run = (struct run){ owner, machine->pages, start + place,
				    run.count };
		machine->span = run.offset + run.count;
		for (i = 0; i < run.count; i++)
			add_page(machine, &run, i);
	}
	fclose(file);
	if (!machine->pages ||
	    lseek(machine->fd, 0, SEEK_END) != (off_t)machine->pages * PAGE)
		die("%s does not hold the %zu pages of %s", pages,
		    machine->pages, map);
}

/*
 * Map a new, empty address range. The holes are made before any page is touched,
 * or the owners would share an anon_vma. Huge pages would fill the places between
 * the runs; a kernel without them refuses that advice.
 */
void machine_map(struct machine *machine)
{
	const struct run *run;
	size_t owner = 0, end = 0;

	machine->memory =
		map_pages(machine->span + 1, MAP_PRIVATE | MAP_NORESERVE);
	madvise(machine->memory, (machine->span + 1) * PAGE, MADV_NOHUGEPAGE);
	for_each_run(run, machine) {
		if (run->owner != owner &&
		    munmap(machine->memory + end * PAGE, PAGE))
			die("munmap: %m");
		owner = run->owner;
		end = run->offset + run->count;
	}
}

/* The page cache does not keep what has been read. */
void machine_read(const struct machine *machine, const struct run *run,
		  void *to)
{
	read_pages(machine->fd, to, run->count, run->first);
	posix_fadvise(machine->fd, 0, (off_t)(run->first + run->count) * PAGE,
		      POSIX_FADV_DONTNEED);
}

void machine_load(struct machine *machine)
{
	const struct run *run;

	machine_map(machine);
	for_each_run(run, machine)
		machine_read(machine, run, run_start(machine, run));
}

void machine_advise(const struct machine *machine, int advice)
{
	const struct run *run;

	for_each_run(run, machine)
		advise(run_start(machine, run), run->count, advice);
}

size_t machine_resident(const struct machine *machine)
{
	const struct run *run;
	size_t count = 0;

	for_each_run(run, machine)
		count += resident_pages(run_start(machine, run), run->count);
	return count;
}

/*
 * Deal the pages out in stretches of 1 to @longest, each to a half that is chosen
 * at random, but alike in every run. The halves share the machine's memory.
 */
void machine_halve(const struct machine *machine, size_t longest,
		   struct machine halves[2])
{
	size_t left = 0, half = 0, i;
	const struct run *run;
	u64 seed = 1;

	for (i = 0; i < 2; i++)
		halves[i] = (struct machine){ .fd = machine->fd,
					      .memory = machine->memory };
	for_each_run(run, machine) {
		for (i = 0; i < run->count; i++, left--) {
			if (!left) {
				left = 1 + zd_random(&seed) % longest;
				half = zd_random(&seed) >> 31;
			}
			add_page(&halves[half], run, i);
		}
	}
}

void machine_check(const struct machine *machine)
{
	u8 *original = xzalloc(LONGEST_RUN * PAGE);
	const struct run *run;

	for_each_run(run, machine) {
		advise(run_start(machine, run), run->count, MADV_POPULATE_READ);
		machine_read(machine, run, original);
		if (memcmp(run_start(machine, run), original,
			   run->count * PAGE))
			die("one of pages %zu to %zu came back changed",
			    run->first, run->first + run->count - 1);
	}
	free(original);
}
