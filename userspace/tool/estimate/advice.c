// SPDX-License-Identifier: GPL-2.0-only
/* Sums an estimate up in one sentence, with the command that gets the gain. */
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/args.h"
#include "../common/swap.h"
#include "../common/system.h"
#include "estimate.h"

/* A smaller share of RAM saved is within the error of an estimate. */
#define LEAST_GAIN 0.05

/* Less data, or a smaller share, than this does not stand for a machine's. */
#define LEAST_DATA (16 << 20)
#define LEAST_SHARE 0.1

/* Return: what compresses the device in RAM that swap fills first, or NULL. */
static const char *swap_algorithm(const struct swap_area *area)
{
	const struct swap_area *best = NULL;

	for (; area; area = area->next)
		if (area->zram && (!best || area->priority > best->priority))
			best = area;
	if (!best)
		return NULL;
	if (line_after(best->zram, DEVICE))
		return DEVICE;
	return read_zram(best->zram).algorithm;
}

/* Find what swapped pages go to now. */
void find_algorithms(struct estimate *estimate)
{
	const struct swap_area *area;
	const char *name;

	system_open("");
	area = read_swap_areas();
	name = swap_algorithm(area);
	if (area && zswap_is_on()) {
		name = system_read(ZSWAP_PARAMETERS "/compressor");
		for (; area; area = area->next)
			estimate->keeps_zswap |= !area->zram;
	}
	estimate->in_use = name && *name ? xasprintf("%s", name) : NULL;
	system_close();
}

/* Return: the share of @other's RAM that @one saves. */
static double gain(const struct contender *one, const struct contender *other)
{
	return 1 - one->total.ram / other->total.ram;
}

static char *comparison(const struct advice *advice, bool is_in_use)
{
	const struct contender *baseline = advice->baseline;
	const char *remark = is_in_use ? ", which swap uses now" : "";
	const char *place = is_in_use ? "" : "zram and ";
	double share;

	if (!baseline)
		return xasprintf("%s", "");
	share = gain(advice->choice, baseline);
	if (share > -LEAST_GAIN && share < LEAST_GAIN)
		return xasprintf(", much as with %s%s%s", place, baseline->name,
				 remark);
	return xasprintf(", %.0f%% %s than with %s%s%s",
			 100 * max(share, -share), share > 0 ? "less" : "more",
			 place, baseline->name, remark);
}

/* Return: whether @ram is worth having in place of @other. */
static bool gains(double ram, double other)
{
	return ram <= (1 - LEAST_GAIN) * other;
}

/* Return: what swap uses now, if that has been measured. */
static const struct contender *find_current(const struct estimate *estimate)
{
	if (!estimate->in_use)
		return NULL;
	if (estimate->device.name && !strcmp(estimate->in_use, DEVICE))
		return &estimate->device;
	return find_contender(estimate, estimate->in_use);
}

/* Return: what "zdense enable" would set up. */
static const struct contender *choose(const struct estimate *estimate)
{
	if (estimate->device.name && !estimate->keeps_zswap)
		return &estimate->device;
	return find_contender(estimate, USUAL_ALGORITHM);
}

/*
 * Return: whether --all has read too little of the machine's memory to speak for
 * it. /proc may hide other users' processes altogether, so that none is denied.
 */
static bool saw_too_little(const struct estimate *estimate, double data)
{
	const struct subject *last =
		&estimate->subjects[estimate->subject_count - 1];

	return last->kind == SUBJECT_ALL && (last->group.denied || geteuid()) &&
	       (data < LEAST_DATA ||
		data < LEAST_SHARE * (data + last->group.denied_bytes));
}

/* The pages are in zramdense devices already. */
static struct advice describe_device(const struct estimate *estimate,
				     double data)
{
	struct advice advice = {
		.choice = &estimate->device,
		.baseline = find_contender(estimate, REFERENCE),
	};
	double ram = advice.choice->total.ram;
	char *versus;

	/* The fixed RAM would decide, and zram's is not counted. */
	if (data < LEAST_DATA)
		versus = xasprintf("; that is too little to compare with zram");
	else if (advice.baseline)
		versus = xasprintf(
			"; zram with %s would need about %s, %.1f times as much",
			REFERENCE,
			format_size(advice.baseline->total.ram + 0.5).text,
			advice.baseline->total.ram / ram);
	else
		versus = xasprintf("%s", "");
	advice.sentence = xasprintf("%s holds these %s in %s of RAM%s.", DEVICE,
				    format_size(data + 0.5).text,
				    format_size(ram + 0.5).text, versus);
	free(versus);
	return advice;
}

/* Return: the end of the sentence. Sets the command if that is worth running. */
static char *conclude(const struct estimate *estimate, struct advice *advice,
		      const struct contender *current, double data)
{
	const struct contender *choice = advice->choice;
	double ram = choice->total.ram, now = data, fixed = 0;
	const char *command = "sudo zdense enable";

	if (choice == current)
		return xasprintf(
			"; swap uses %s already, so there is nothing to turn on.",
			choice->name);
	if (current)
		now = min(now, current->total.ram);
	if (choice == &estimate->device)
		fixed = estimate->device_ram.fixed;
	else if (current && strstr(current->name, USUAL_ALGORITHM))
		command = "sudo zdense enable --algorithm " USUAL_ALGORITHM;
	if (!gains(ram - fixed, now))
		return xasprintf(
			", so there is little or no RAM to gain from '%s'.",
			command);
	if (!gains(ram, now))
		return xasprintf(
			"; but the device takes %s even when empty, so these are too few pages to judge by.",
			format_size(fixed).text);
	advice->command = xasprintf("%s", command);
	return xasprintf("; to get that, run: %s", command);
}

/**
 * advise() - compare what "zdense enable" sets up with what is in use, or else with zstd
 * @estimate: measured
 *
 * Return: the advice, whose strings are to be freed.
 */
struct advice advise(const struct estimate *estimate)
{
	const struct contender *current = find_current(estimate);
	double data = estimate->data_pages * estimate->page_size;
	struct advice advice = {};
	char *versus, *ending;

	if (saw_too_little(estimate, data)) {
		advice.sentence = xasprintf(
			"The %s that could be read are too little to judge this machine by%s",
			format_size(data + 0.5).text,
			geteuid() ? "; run: sudo zdense estimate --all" : ".");
		return advice;
	}
	if (!data)
		return (struct advice){
			.sentence = xasprintf("There is nothing to compress.")
		};
	if (estimate->device.name && !estimate->is_predicted)
		return describe_device(estimate, data);
	advice.choice = choose(estimate);
	advice.baseline = current && current != advice.choice ?
				  current :
				  find_contender(estimate, REFERENCE);
	versus = comparison(&advice, advice.baseline == current);
	ending = conclude(estimate, &advice, current, data);
	advice.sentence =
		xasprintf("With %s, these %s would take about %s of RAM%s%s",
			  advice.choice->name, format_size(data + 0.5).text,
			  format_size(advice.choice->total.ram + 0.5).text,
			  versus, ending);
	free(versus);
	free(ending);
	return advice;
}
