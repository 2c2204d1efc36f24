// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the sizes and priorities of zdense's devices.
 *
 * The kernel turns to the next swap area only when one has no free slot. So a
 * large device in front of a disk would let pages that do not compress use up the
 * RAM while the disk is empty, and a small one wastes the density. With a disk
 * there are therefore two devices: the front one fits into RAM whatever it holds,
 * and the back one, which is large, gets what the disk has no room for.
 *
 * The back device would keep a killer that waits for full swap from ever acting, and
 * some kernels have no priority for it. There, swap grows in its place; see grow.c.
 */
#include <zdense_shim.h>

#include "../common/args.h"
#include "plan.h"

/* The default of most programs that set up zram. */
#define USUAL_PRIORITY 100

/* Return: the highest priority of any swap, or less than any if there is none. */
int top_priority(const struct machine *machine, bool with_own)
{
	const struct swap_area *area;
	int top = -MAX_PRIORITY;

	for_each_area(area, machine)
		if (with_own || !is_own(machine, area))
			top = max(top, area->priority);
	return top;
}

static uint64_t less(uint64_t size, uint64_t taken)
{
	return size - min(size, taken);
}

/* Return: the RAM that pages in swap could have. */
static uint64_t usable_ram(const struct machine *machine)
{
	return less(machine->ram,
		    memory_figure("Unevictable") + memory_figure("Hugetlb"));
}

/*
 * The back device needs a priority below all others, which only the kernel can
 * give. Newer kernels give every such area -1. Among those equals a device in RAM
 * can get nearly all pages, so that the disk is not reached.
 */
static bool has_lowest_priority_free(const struct machine *machine)
{
	const struct swap_area *area;

	for_each_area(area, machine)
		if (area->priority == -1 && !is_own(machine, area))
			return false;
	return true;
}

static uint64_t size_of_disks(const struct machine *machine)
{
	const struct swap_area *area;
	uint64_t size = 0;

	for_each_area(area, machine)
		if (leads_to_disk(area))
			size += area->size;
	return size;
}

/*
 * What the front device holds is part of a hibernation image, and the kernel needs free
 * RAM for a copy of that. So where it has a disk to resume from, the device, the
 * kernel and its reserve must stay below half the RAM.
 *
 * Return: the size at which the front device is safe, whatever it holds.
 */
static uint64_t safe_size(const struct machine *machine)
{
	const char *resume = system_read("/sys/power/resume");
	bool hibernates = *resume && strcmp(resume, "0:0");

	return usable_ram(machine) / (hibernates ? 4 : 2);
}

static void size_in_layers(struct plan *plan, const struct others *others)
{
	const struct machine *machine = plan->machine;
	/* As many slots as were there before are as safe as they were. */
	uint64_t front = max(less(safe_size(machine), others->staying),
			     others->replaced);

	if (others->limit && others->replaced)
		front = others->replaced;
	plan->front.setup.size = front;
	if (!plan->goal->may_overflow || others->limit ||
	    front + size_of_disks(machine) >= AMPLE_TIMES_RAM * machine->ram)
		return;
	plan->grows = machine->killer || !has_lowest_priority_free(machine);
	plan->back.setup = (struct setup){
		.algorithms = plan->goal->wish.algorithm ?:
							   device_route.algorithm,
		.size = min(ALIGN(MOST_TIMES_RAM * machine->ram, MIB),
			    MAX_SIZE),
		.priority = -1,
	};
	if (plan->grows)
		plan->back.setup.size = 0;
}

/**
 * choose_layout() - choose the set-ups of the front and the back device
 * @plan: gets them
 * @others: the other swap in RAM
 */
void choose_layout(struct plan *plan, const struct others *others)
{
	const struct machine *machine = plan->machine;
	const struct goal *goal = plan->goal;
	struct setup *front = &plan->front.setup;

	*front = (struct setup){
		.algorithms =
			system_string("%s%s", goal->algorithm,
				      goal->recompresses ? " zdense-max" : ""),
		.size = max(goal->route->times_ram * machine->ram,
			    others->replaced),
		.priority = clamp(top_priority(machine, true) + 1,
				  USUAL_PRIORITY, MAX_PRIORITY),
		.limit = others->limit,
	};
	if (slots_must_run_out(machine))
		size_in_layers(plan, others);
	if (front->size < machine->ram / LEAST_SHARE && !others->replaced)
		front->size = 0;
	front->size =
		goal->route->driver ?
			min(ALIGN(goal->size ?: front->size, MIB), MAX_SIZE) :
			0;
	if (goal->size && !front->size)
		add_note(
			plan,
			"--size has no effect, since this route has no device of that kind.");
}
