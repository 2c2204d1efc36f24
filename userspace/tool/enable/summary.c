// SPDX-License-Identifier: GPL-2.0-only
/* Says what enable or disable has done, to people or to programs. */
#include <zdense_shim.h>

#include "../common/args.h"
#include "../common/json.h"
#include "../status/report.h"
#include "change.h"

static bool counts(const struct plan *plan, const struct step *step)
{
	return step->done || plan->dry_run;
}

static bool has_changed(const struct plan *plan)
{
	const struct step *step = plan->steps;

	while (step && !counts(plan, step))
		step = step->next;
	return step;
}

static void put_layer(struct json *json, const struct layer *layer)
{
	if (!layer->name)
		return;
	json_begin_object(json, NULL);
	json_string(json, "device", layer->name);
	json_integer(json, "size_bytes", layer->setup.size);
	json_integer(json, "limit_bytes", layer->setup.limit);
	json_end_object(json);
}

static void print_json(const struct plan *plan, const char *error)
{
	const struct route *route = error ? NULL : plan->goal->route;
	struct json json = { .stream = stdout };
	const struct plan_note *note;
	const struct step *step;

	json_begin_object(&json, NULL);
	json_bool(&json, "changed", has_changed(plan));
	json_bool(&json, "dry_run", plan->dry_run);
	json_string(&json, "route", route ? route->name : NULL);
	json_begin_array(&json, "devices");
	if (route) {
		put_layer(&json, &plan->front);
		put_layer(&json, &plan->back);
	}
	json_end_array(&json);
	json_bool(&json, "grows", route && plan->grows);
	json_begin_array(&json, "changes");
	for (step = plan->steps; step; step = step->next)
		if (counts(plan, step))
			json_string(&json, NULL, describe_step(step));
	json_end_array(&json);
	json_begin_array(&json, "notes");
	for (note = plan->notes; note; note = note->next)
		json_string(&json, NULL, note->text);
	json_end_array(&json);
	json_string(&json, "error", error);
	json_end_object(&json);
}

static const char *describe_layer(const struct layer *layer)
{
	if (!layer->name)
		return NULL;
	return system_string("up to %s in /dev/%s%s",
			     format_size(layer->setup.size).text, layer->name,
			     describe_limit(&layer->setup));
}

static const char *chain(const char *first, const char *next)
{
	return first && next ? system_string("%s, then %s", first, next) :
	       first	     ?:
			       next;
}

/* Return: the swap that there will be, in the order in which it fills, or NULL. */
static const char *describe_swap(const struct plan *plan)
{
	const struct swap_area *disk = first_disk(plan->machine);
	const char *text =
		chain(describe_layer(&plan->front), disk ? disk->path : NULL);

	if (!plan->grows)
		return chain(text, describe_layer(&plan->back));
	text = chain(text, "more in steps while RAM has room");
	if (!plan->machine->killer)
		return text;
	return system_string("%s, so that %s still acts", text,
			     plan->machine->killer);
}

static void print_goal(const struct plan *plan)
{
	const struct goal *goal = plan->goal;
	const char *options = format_wish(&goal->wish),
		   *swap = describe_swap(plan);

	printf("Route: %s, with %s for new pages%s.\n", goal->route->name,
	       goal->algorithm,
	       goal->recompresses ? " and zdense-max for idle ones" : "");
	if (swap && !plan->files_only)
		print_wrapped("Swap:", system_string("%s.", swap));
	if (*options)
		printf("Options:%s\n", options);
}

/**
 * print_summary() - say what the system now has, or in a dry run would have
 * @plan: the plan
 * @manner: how to say it
 * @closing: the last line, if this is no dry run
 */
void print_summary(const struct plan *plan, const struct manner *manner,
		   const char *closing)
{
	const struct plan_note *note;
	const struct step *step;

	if (manner->json)
		print_json(plan, NULL);
	if (manner->json || manner->quiet)
		return;
	if (plan->goal->route)
		print_goal(plan);
	if (plan->dry_run && plan->steps)
		puts("Would make these changes:");
	for (step = plan->steps; step && plan->dry_run; step = step->next)
		print_step(step);
	for (note = plan->notes; note; note = note->next)
		print_wrapped("Note:", note->text);
	if (!has_changed(plan))
		puts("Nothing to change.");
	else if (!plan->dry_run)
		puts(closing);
}

void print_failure(const struct plan *plan, const struct manner *manner,
		   const char *error)
{
	const struct plan_note *note;

	if (manner->json)
		print_json(plan, error);
	for (note = plan->notes; note && plan->is_stuck; note = note->next)
		inform("%s", note->text);
	fail("%s", error);
}
