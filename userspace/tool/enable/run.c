// SPDX-License-Identifier: GPL-2.0-only
/* Carries out one step of a plan. */
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "device.h"
#include "durable.h"
#include "room.h"
#include "run.h"

/* For errno, where a program has failed and given the reason itself. */
#define EXPLAINED 0

static int run_program(const struct step *step, const char *program,
		       const char *first, const char *second)
{
	const char *words[] = { program, first, *second ? second : NULL, NULL };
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
	status = posix_spawnp(&child, program, &actions, NULL, (char **)words,
			      environ);
	posix_spawn_file_actions_destroy(&actions);
	errno = status;
	if (status || waitpid(child, &status, 0) < 0)
		return -1;
	errno = EXPLAINED;
	return status ? -1 : 0;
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
		return run_program(step, "modprobe", target, "");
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
	default:
		return run_program(step, "systemctl", value, target);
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
