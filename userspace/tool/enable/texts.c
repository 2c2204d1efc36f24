// SPDX-License-Identifier: GPL-2.0-only
/*
 * The texts of the files that make enable last. They outlive the packages, so
 * each must still give swap on a system that has nothing else of zdense.
 */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "plan_files.h"
#include "texts.h"

#define USUAL_PATH \
	"/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"

/* The kernels on which huge pages would go past zswap, as shell patterns. */
#define BEFORE_6_13 "6.[0-9].* | 6.1[0-2].*"

/* Root will run it at each boot, so nobody else may be able to replace it. */
static bool is_safe_to_run(const char *program)
{
	char *path = system_string("%s", program), *end;
	struct stat status;

	for (end = path; *end; end++)
		if (!isalnum((unsigned char)*end) && !strchr("/._+-", *end))
			return false;
	for (; (end = strrchr(path, '/')); *end = '\0')
		if (!system_stat(path, &status) || status.st_uid ||
		    status.st_mode & (S_IWGRP | S_IWOTH))
			return false;
	return true;
}

/* Return: where a boot will find this tool: "" on the usual path, NULL nowhere. */
const char *find_tool_directory(void)
{
	char *directories = system_string(USUAL_PATH), *directory;
	const char *self = system_follow("/proc/self/exe");

	while ((directory = strsep(&directories, ":")))
		if (system_has("%s/zdense", directory))
			return "";
	if (!system_is_live() || strcmp(basename(self), "zdense") ||
	    !is_safe_to_run(self))
		return NULL;
	return system_string("%.*s", (int)(strrchr(self, '/') - self), self);
}

static const char *boot_options(const struct goal *goal)
{
	const struct wish *wish = &goal->wish;

	return system_string(
		"--algorithm %s%s%s%s%s", goal->algorithm,
		wish->route ?
			system_string(" --route %s", route_names[wish->route]) :
			"",
		goal->asked_size ? system_string(" --size %" PRIu64 "M",
						 goal->asked_size / MIB) :
				   "",
		wish->verify ? " --verify" : "",
		wish->no_recompress ? " --no-recompress" : "");
}

const char *boot_script(const struct goal *goal)
{
	const char *directory = find_tool_directory() ?: "";
	const char *script = system_string(
		"#!/bin/sh\n" FILE_HEADING
		"# Run once at boot, after anything else that sets up swap.\n"
		"export PATH=" USUAL_PATH "%s%s\n\n"
		"zdense enable --boot %s && exit\n",
		*directory ? ":" : "", directory, boot_options(goal));

	/* Swap on a disk comes up by itself. */
	if (lasting_route(goal) == ROUTE_ZSWAP)
		return system_string("%sexit 0\n", script);
	return system_string(
		"%s\n"
		"# zdense has been removed, or has failed. Swap to a stock zram device.\n"
		"grep -q zram /proc/swaps && exit\n"
		"modprobe zram\n"
		"device=zram$(cat /sys/class/zram-control/hot_add) &&\n"
		"\techo %" PRIu64 "M >\"/sys/block/$device/disksize\" &&\n"
		"\tmkswap \"/dev/$device\" || exit\n"
		"# BusyBox's swapon may take no priority.\n"
		"swapon -p 100 \"/dev/$device\" 2>/dev/null || swapon \"/dev/$device\"\n",
		script, goal->size / MIB);
}

/*
 * Some managers run after multi-user.target. With the default dependencies, that
 * target would wait for this unit, and the order would be a cycle.
 */
const char *boot_unit(const struct machine *machine)
{
	const struct request *request;
	const char *swaps = "";

	for (request = machine->requests; request; request = request->next)
		if (can_work_through(request) && is_generator(request))
			swaps = system_string("%s dev-%s.swap", swaps,
					      request->device);
	return system_string(
		FILE_HEADING
		"[Unit]\n"
		"Description=Compress swap with zdense\n"
		"Documentation=man:zdense(1)\n"
		"ConditionVirtualization=!container\n"
		"DefaultDependencies=no\n"
		"RequiresMountsFor=" JOURNAL_DIRECTORY "\n"
		"After=basic.target swap.target zdense-boot.service dphys-swapfile.service%s%s\n"
		"After=systemd-swap.service%s\n"
		"Before=shutdown.target\n"
		"Conflicts=shutdown.target\n\n"
		"[Service]\n"
		"Type=oneshot\n"
		"RemainAfterExit=yes\n"
		"ExecStart=/bin/sh " BOOT_SCRIPT "\n\n"
		"[Install]\n"
		"WantedBy=multi-user.target\n",
		swaps,
		strstr(system_read("/etc/rc.local"), "zram") ?
			" rc-local.service" :
			"",
		service_units());
}

/* zram-generator passes over an algorithm that the kernel refuses. */
const char *generator_section(const struct goal *goal,
			      const struct request *request)
{
	const char *text = system_string("[%s]\n", request->device);

	if (lasting_route(goal) != ROUTE_ZRAM && !goal->asked_size)
		return "";
	if (lasting_route(goal) == ROUTE_ZRAM)
		text = system_string("%scompression-algorithm = %s\n", text,
				     request->takes_one_name ?
					     goal->algorithm :
					     goal_algorithms(goal));
	if (!goal->asked_size)
		return text;
	/* The old keys give the lesser of a fraction of the RAM and a size. */
	return system_string("%s%s = %" PRIu64 "\n", text,
			     request->has_old_size ?
				     "zram-fraction = 1000\nmax-zram-size" :
				     "zram-size",
			     goal->asked_size / MIB);
}

/* Return: a drop-in for what zram-generator cannot be told itself, or NULL. */
const char *generator_unit(const struct goal *goal,
			   const struct request *request)
{
	const char *command;

	if (lasting_route(goal) == ROUTE_ZSWAP_ZRAM && goal->rotational)
		command = "case %v in " BEFORE_6_13
			  ") echo 1 >/sys/block/%i/queue/rotational; esac";
	else if (goal->second && request->takes_one_name)
		command = system_string(
			"echo algo=%s priority=1 >/sys/block/%%i/recomp_algorithm",
			goal->second);
	else
		return NULL;
	return system_string(FILE_HEADING
			     "[Service]\nExecStartPre=-/bin/sh -c '%s'\n",
			     command);
}

/*
 * Some versions of zram-tools give up if the algorithm is refused, so the lines
 * try it first. systemd reads the file too, so ALGO may arrive holding our name.
 */
const char *zram_tools_lines(const struct goal *goal)
{
	const char *lines = "";

	if (lasting_route(goal) == ROUTE_ZRAM)
		lines = system_string(
			"STOCK=${ALGO##%s*}\n"
			"ALGO=%s\n"
			"modprobe zram && echo $ALGO >/sys/block/zram0/comp_algorithm || ALGO=$STOCK\n",
			goal->algorithm, goal->algorithm);
	else if (goal->rotational)
		lines = "case $(uname -r) in " BEFORE_6_13 ")\n"
			"modprobe zram && echo 1 >/sys/block/zram0/queue/rotational\n"
			"esac\n";
	if (goal->second)
		lines = system_string(
			"%secho algo=%s priority=1 >/sys/block/zram0/recomp_algorithm || true\n",
			lines, goal->second);
	if (goal->asked_size)
		lines = system_string("%sPERCENT=\nSIZE=%" PRIu64 "\n", lines,
				      goal->asked_size / MIB);
	return lines;
}
