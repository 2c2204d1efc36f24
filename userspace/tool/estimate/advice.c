// SPDX-License-Identifier: GPL-2.0-only
/* Sums an estimate up in one sentence, with the command that gets the gain. */
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/args.h"
#include "../common/swap.h"
#include "../common/system.h"
#include "estimate.h"

/* The default of "zdense enable", and the start of its siblings' names. */
#define FAMILY "zdense"

/* A smaller share of RAM saved is within the error of an estimate. */
#define LEAST_GAIN 0.05

/* Less data, or a smaller share, than this does not stand for a machine's. */
#define LEAST_DATA (16 << 20)
#define LEAST_SHARE 0.1

/* The algorithms for swap are those with zdense's name. */
static bool is_for_swap(const char *name)
{
	return name && !strncmp(name, FAMILY, strlen(FAMILY));
}

/* Return: the algorithm of the zram device that swap fills first, or NULL. */
static const char *zram_algorithm(const struct swap_area *area)
{
	const struct swap_area *best = NULL;

	for (; area; area = area->next)
		if (area->zram && (!best || area->priority > best->priority))
			best = area;
	return best ? read_zram(best->zram).algorithm : NULL;
}

/* Find what swapped pages go to now. */
void find_algorithms(struct estimate *estimate)
{
	const struct swap_area *areas;
	const char *name;

	system_open("");
	areas = read_swap_areas();
	if (areas && zswap_is_on())
		name = system_read(ZSWAP_PARAMETERS "/compressor");
	else
		name = zram_algorithm(areas);
	estimate->in_use = name && *name ? xasprintf("%s", name) : NULL;
	system_close();
}

/* Return: the usual algorithm, unless the user has asked only about its siblings. */
const char *advised_algorithm(const struct estimate *estimate)
{
	const char *sibling = NULL;
	size_t i;

	for (i = 0; i < estimate->shown_count; i++) {
		const char *name = estimate->contenders[i].name;

		if (!strcmp(name, FAMILY))
			return name;
		if (!sibling && is_for_swap(name))
			sibling = name;
	}
	return sibling ?: FAMILY;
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
	double share;

	if (!baseline)
		return xasprintf("%s", "");
	share = gain(advice->choice, baseline);
	if (share > -LEAST_GAIN && share < LEAST_GAIN)
		return xasprintf(", much as with %s%s", baseline->name, remark);
	return xasprintf(", %.0f%% %s than with %s%s", 100 * max(share, -share),
			 share > 0 ? "less" : "more", baseline->name, remark);
}

static bool gains(const struct contender *one, const struct contender *other)
{
	return gain(one, other) >= LEAST_GAIN;
}

/* Return: @current if that is one of ours, and there is no reason to leave it. */
static const struct contender *choose(const struct estimate *estimate,
				      const struct contender *current)
{
	const struct contender *choice =
		find_contender(estimate, advised_algorithm(estimate));

	/* Whoever asks about a sibling is told what it gains or costs. */
	if (!current || gains(choice, current) || strcmp(choice->name, FAMILY))
		return choice;
	return is_for_swap(current->name) ? current : choice;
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

/**
 * advise() - compare the advised algorithm with the one in use, or else with zstd
 * @estimate: measured
 *
 * Return: the advice, whose strings are to be freed.
 */
struct advice advise(const struct estimate *estimate)
{
	const char *in_use = estimate->in_use, *name;
	const struct contender *current =
		in_use ? find_contender(estimate, in_use) : NULL;
	double data = estimate->data_pages * estimate->page_size;
	char *command, *versus, *ending;
	struct advice advice = {};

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
	advice.choice = choose(estimate, current);
	advice.baseline = current && current != advice.choice ?
				  current :
				  find_contender(estimate, REFERENCE);
	name = advice.choice->name;
	versus = comparison(&advice, advice.baseline == current);
	command = strcmp(name, FAMILY) || is_for_swap(in_use) ?
			  xasprintf("sudo zdense enable --algorithm %s", name) :
			  xasprintf("sudo zdense enable");
	if (advice.choice == current) {
		ending = xasprintf(
			"; swap uses %s already, so there is nothing to turn on.",
			name);
	} else if (advice.choice->total.ram > (1 - LEAST_GAIN) * data ||
		   (current && !gains(advice.choice, current))) {
		ending = xasprintf(
			", so there is little or no RAM to gain from '%s'.",
			command);
	} else {
		ending = xasprintf("; to get that, run: %s", command);
		advice.command = xasprintf("%s", command);
	}
	advice.sentence =
		xasprintf("With %s, these %s would take about %s of RAM%s%s",
			  name, format_size(data + 0.5).text,
			  format_size(advice.choice->total.ram + 0.5).text,
			  versus, ending);
	free(command);
	free(versus);
	free(ending);
	return advice;
}
