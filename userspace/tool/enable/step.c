// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the steps of a plan, describes them and carries them out. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../common/args.h"
#include "../status/report.h"
#include "device.h"
#include "durable.h"
#include "plan.h"

/* For errno, where a program has failed and given the reason itself. */
#define EXPLAINED 0

#define GROWER_TRIES 1000
#define GROWER_PAUSE_US 20000

#define WORDS(...) ((const char *[]){ __VA_ARGS__, NULL })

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

/* The run goes on if it fails, as it does for a unit that is not there. */
void add_unit_step(struct plan *plan, const char *verb, const char *unit)
{
	if (plan->machine->has_systemd && !plan->files_only)
		add_step(plan, SYSTEMCTL, unit, verb)->optional = true;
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

const char *describe_limit(const struct setup *setup)
{
	return setup->limit ? system_string(", limited to %s of RAM",
					    format_size(setup->limit).text) :
			      "";
}

static const char *describe_start(const char *name, const struct setup *setup)
{
	const char *priority = system_string("priority %d", setup->priority);

	return system_string("set up and swapon /dev/%s: %s, %s, %s%s", name,
			     setup->algorithms, format_size(setup->size).text,
			     setup->priority < 0 ? "lowest priority" : priority,
			     describe_limit(setup));
}

/* Return: what the step does, as words that can follow "could not". */
const char *describe_step(const struct step *step)
{
	/* Each format gets the target and the value. */
	static const char *const formats[] = {
		[MAKE_DIRECTORY] = "make the directory %s",
		[REMOVE_DIRECTORY] = "remove the directory %s, if it is empty",
		[WRITE_FILE] = "write %s",
		[MAKE_LINK] = "link %s to %s",
		[MOVE_FILE] = "move %s to %s",
		[REMOVE_FILE] = "remove %s",
		[LOAD_MODULE] = "run modprobe %s",
		[UNLOAD_MODULE] = "unload the module %s, if it is unused",
		[SET_PARAMETER] = "set %s to %s",
		[ADD_DEVICE] = "add the device %s",
		[REMOVE_DEVICE] = "remove the device %s",
		[RESTART_SWAP] = "swapon /dev/%s again",
		[STOP_SWAP] = "swapoff /dev/%s",
		[RESET_DEVICE] = "reset /dev/%s",
		[START_GROWER] = "start %s",
		[STOP_GROWER] = "stop %s",
		[SYSTEMCTL] = "run systemctl %2$s %1$s",
	};

	if (step->action == START_SWAP)
		return describe_start(step->target, &step->setup);
	return trim(system_string(formats[step->action], step->target,
				  step->value));
}

void print_step(const struct step *step)
{
	print_line(system_string("    %s", describe_step(step)));
}

static int run_program(const struct step *step, const char *const *words)
{
	const char *path = getenv("PATH");
	posix_spawn_file_actions_t actions;
	pid_t child;
	int status;

	/* After a plain "su", root's path lacks these. */
	setenv("PATH",
	       system_string("%s:/usr/sbin:/sbin", path ?: "/usr/bin:/bin"), 1);
	posix_spawn_file_actions_init(&actions);
	/* The standard output may be JSON. */
	posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO,
					 STDOUT_FILENO);
	if (step->optional)
		posix_spawn_file_actions_addopen(&actions, STDERR_FILENO,
						 "/dev/null", O_WRONLY, 0);
	status = posix_spawnp(&child, words[0], &actions, NULL, (char **)words,
			      environ);
	posix_spawn_file_actions_destroy(&actions);
	errno = status;
	if (status || waitpid(child, &status, 0) < 0)
		return -1;
	errno = EXPLAINED;
	return status ? -1 : 0;
}

static int await_grower(bool running)
{
	unsigned int tries = GROWER_TRIES;

	while (!!find_grower() != running && --tries)
		usleep(GROWER_PAUSE_US);
	errno = ETIMEDOUT;
	return tries ? 0 : -1;
}

/* Under systemd it must leave the caller's cgroup, which a logout or a killer may end. */
static int start_grower(const struct step *step)
{
	const char *self = system_follow("/proc/self/exe");

	if (*step->value) {
		if (run_program(
			    step,
			    WORDS("systemd-run", "--quiet", "--collect",
				  "--unit=" GROWER,
				  "--description=Add swap as it fills, for zdense",
				  "--property=Restart=on-failure", self,
				  "enable", "--grow")))
			return -1;
	} else if (!fork()) {
		syscall(SYS_close_range, STDERR_FILENO + 1, ~0U, 0);
		if (!daemon(false, false))
			execl(self, self, "enable", "--grow", NULL);
		_exit(EXIT_FAILURE);
	}
	return await_grower(true);
}

static int stop_grower(void)
{
	pid_t grower = find_grower();

	if (grower)
		kill(grower, SIGTERM);
	return await_grower(false);
}

/* The kernel would unload a driver under a device that is set up but not open. */
static int unload_module(const char *name)
{
	if (!driver_is_idle(name)) {
		errno = EBUSY;
		return -1;
	}
	return syscall(SYS_delete_module, name, O_NONBLOCK);
}

static int act(const struct step *step)
{
	const char *target = step->target, *value = step->value;
	char *option;

	if (!changes_a_file(step) && !system_is_live())
		die("a step for this machine came up under --root");
	if (changes_a_file(step) && !*system_path(target, false))
		return -1;
	switch (step->action) {
	case MAKE_DIRECTORY:
		return make_directory(target);
	case WRITE_FILE:
		return write_durably(target, value);
	case MAKE_LINK:
		return link_durably(target, value);
	case MOVE_FILE:
		return move_durably(target, value);
	case REMOVE_DIRECTORY:
		return rmdir(system_path(target, false));
	case REMOVE_FILE:
		return remove_durably(target);
	case LOAD_MODULE:
		return run_program(step, WORDS("modprobe", target));
	case UNLOAD_MODULE:
		return unload_module(target);
	case SET_PARAMETER:
		return write_setting(target, value);
	case ADD_DEVICE:
		return add_device(target);
	case REMOVE_DEVICE:
		return remove_device(target);
	case START_SWAP:
		return swap_on(target, &step->setup);
	case RESTART_SWAP:
		return swap_on_again(target, &step->setup);
	case STOP_SWAP:
		return swap_off(target);
	case RESET_DEVICE:
		return reset_device(target, value);
	case START_GROWER:
		return start_grower(step);
	case STOP_GROWER:
		return stop_grower();
	default:
		option = system_string("%s", value);
		value = strsep(&option, " ");
		if (option)
			return run_program(step, WORDS("systemctl", value,
						       option, target));
		return run_program(step, WORDS("systemctl", value,
					       *target ? target : NULL));
	}
}

/**
 * run_step() - carry out a step
 * @step: the step
 * @verbose: print it first
 *
 * Return: how it has ended.
 */
enum outcome run_step(struct step *step, bool verbose)
{
	/* Memory has moved on since the plan was made. */
	if (step->action == STOP_SWAP) {
		struct zram zram = read_zram(step->target);
		struct room room = measure_room();

		if (!zram.area)
			return STEP_DONE;
		if (!take_room(&room, &zram, step->may_spill))
			return STEP_DECLINED;
	}
	if (verbose)
		print_step(step);
	fflush(stdout);
	step->done = !act(step);
	if (step->done || step->optional)
		return STEP_DONE;
	if (errno == EXPLAINED)
		fail("could not %s", describe_step(step));
	else
		fail("could not %s: %s", describe_step(step), strerror(errno));
	return STEP_FAILED;
}
