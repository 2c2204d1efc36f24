// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the steps of a plan, and prints them. */
#include <string.h>

#include "../common/args.h"
#include "../status/notes.h"
#include "plan.h"

struct step *add_step(struct plan *plan, enum action action, const char *target,
		      const char *value)
{
	struct step **end = &plan->steps;

	while (*end)
		end = &(*end)->next;
	*end = system_alloc(sizeof(**end));
	(*end)->action = action;
	(*end)->target = target;
	(*end)->value = value;
	return *end;
}

bool has_step(const struct plan *plan, enum action action, const char *target)
{
	const struct step *step = plan->steps;

	while (step && (step->action != action || strcmp(step->target, target)))
		step = step->next;
	return step;
}

void add_note(struct plan *plan, const char *format, ...)
{
	struct plan_note **end = &plan->notes;
	va_list args;

	while (*end)
		end = &(*end)->next;
	*end = system_alloc(sizeof(**end));
	va_start(args, format);
	(*end)->text = system_vstring(format, args);
	va_end(args);
}

static const char *describe_start(const struct step *step)
{
	const struct setup *setup = &step->setup;

	return system_string(
		"set up and swapon /dev/%s: %s, %s, %s%s", step->target,
		setup->algorithms, format_size(setup->size).text,
		setup->priority < 0 ?
			"lowest priority" :
			system_string("priority %d", setup->priority),
		setup->limit ? system_string(", limited to %s of RAM",
					     format_size(setup->limit).text) :
			       "");
}

/* Return: what the step does, as words that can follow "could not". */
const char *describe_step(const struct step *step)
{
	const char *target = step->target, *value = step->value;

	switch (step->action) {
	case MAKE_DIRECTORY:
		return system_string("make the directory %s", target);
	case REMOVE_DIRECTORY:
		return system_string("remove the directory %s, if it is empty",
				     target);
	case WRITE_FILE:
		return system_string("write %s", target);
	case MAKE_LINK:
		return system_string("link %s to %s", target, value);
	case MOVE_FILE:
		return system_string("move %s to %s", target, value);
	case REMOVE_FILE:
		return system_string("remove %s", target);
	case LOAD_MODULE:
		return system_string("run modprobe %s", target);
	case UNLOAD_MODULE:
		return system_string("unload the module %s%s", target,
				     step->optional ? ", if it is unused" : "");
	case SET_PARAMETER:
		return system_string("set %s to %s", target, value);
	case ADD_DEVICE:
		return system_string("add the device %s", target);
	case REMOVE_DEVICE:
		return system_string("remove the device %s", target);
	case START_SWAP:
		return describe_start(step);
	case RESTART_SWAP:
		return system_string("swapon /dev/%s again", target);
	case STOP_SWAP:
		return system_string("swapoff /dev/%s", target);
	case RESET_DEVICE:
		return system_string("reset /dev/%s", target);
	default:
		return trim(
			system_string("run systemctl %s %s", value, target));
	}
}

void print_step(const struct step *step)
{
	print_line(system_string("    %s", describe_step(step)));
}
