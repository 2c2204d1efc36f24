// SPDX-License-Identifier: GPL-2.0-only
/*
 * The texts of the files that make enable last. They outlive the packages, so
 * each must still give swap on a system that has nothing else of zdense.
 */
#include <ctype.h>
#include <string.h>

#include "plan_files.h"
#include "texts.h"

#define USUAL_PATH \
	"/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"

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

const char *boot_script(const struct wish *wish)
{
	const char *directory = find_tool_directory() ?: "";

	return system_string(
		"#!/bin/sh\n" FILE_HEADING
		"# Run once at boot, after anything else that sets up swap.\n"
		"export PATH=" USUAL_PATH
		"%s%s\n\n" OPTIONS_HEADING BOOT_COMMAND "%s && exit\n\n"
		"# zdense has been removed, or has failed. See that there is some swap.\n"
		"grep -q ^/ /proc/swaps && exit\n"
		"modprobe zram\n"
		"size=$(sed -n 's/^MemTotal: *\\([0-9]*\\).*/\\1K/p' /proc/meminfo)\n"
		"device=zram$(cat /sys/class/zram-control/hot_add) &&\n"
		"\techo \"$size\" >\"/sys/block/$device/disksize\" &&\n"
		"\tmkswap \"/dev/$device\" || exit\n"
		"# BusyBox's swapon may take no priority.\n"
		"swapon -p 100 \"/dev/$device\" 2>/dev/null || swapon \"/dev/$device\"\n",
		*directory ? ":" : "", directory, format_wish(wish));
}

/*
 * Whatever sets up swap is done by multi-user.target, but for those named here,
 * which may start after it. With the default dependencies, that target would wait
 * for this unit. There is no condition on containers, since WSL2 counts as one.
 */
const char *boot_unit(void)
{
	return FILE_HEADING
		"[Unit]\n"
		"Description=Compress swap with zdense\n"
		"Documentation=man:zdense(1)\n"
		"DefaultDependencies=no\n"
		"RequiresMountsFor=" JOURNAL_DIRECTORY "\n"
		"After=multi-user.target swap.target zdense-boot.service\n"
		"After=zram-config.service zram-swap.service zramd.service zramswap.service\n"
		"Before=shutdown.target\n"
		"Conflicts=shutdown.target\n\n"
		"[Service]\n"
		"Type=oneshot\n"
		"RemainAfterExit=yes\n"
		"ExecStart=/bin/sh " BOOT_SCRIPT "\n\n"
		"[Install]\n"
		"WantedBy=multi-user.target\n";
}
