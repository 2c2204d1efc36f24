// SPDX-License-Identifier: GPL-2.0-only
/* Works out whether zram and zswap would take an algorithm, without trying. */
#include <ctype.h>
#include <string.h>

#include <zdense.h>

#include "availability.h"
#include "../common/system.h"

#define BUILD_COMMAND "sudo zdense-modules build"
#define INSTALL_STEP \
	"install the zdense-dkms package, or run 'sudo make install install-modules' in the source"

static const struct obstacle no_obstacle;

static struct obstacle obstacle(const char *cause, const char *next)
{
	return (struct obstacle){ .cause = cause, .next = next };
}

/* modules.dep has a line "PATH/NAME.ko[.xz]: PATH..." for each module. */
static const char *zram_dependencies(char *lines)
{
	char *line;

	while ((line = strsep(&lines, "\n"))) {
		const char *module = basename(strsep(&line, ":"));

		if (line && !strncmp(module, "zram.ko", strlen("zram.ko")))
			return line;
	}
	return NULL;
}

/* Distributions backport, so the version decides only if nothing else can. */
static bool zram_has_table(const struct kernel *kernel)
{
	if (*kernel->config)
		return strstr(kernel->config, "CONFIG_ZRAM_BACKEND_");
	return kernel->major > 6 || (kernel->major == 6 && kernel->minor >= 12);
}

static bool needs_signatures(void)
{
	const char *lockdown = system_read("/sys/kernel/security/lockdown");

	return (*lockdown && !strstr(lockdown, "[none]")) ||
	       *system_read("/sys/module/module/parameters/sig_enforce") == 'Y';
}

/**
 * survey_kernel() - read what is known about the running kernel
 * @kernel: filled in
 *
 * Return: 0, or -1 if /proc does not give its release.
 */
int survey_kernel(struct kernel *kernel)
{
	const char *release = system_read("/proc/sys/kernel/osrelease");
	char **lists = system_glob("/sys/block/zram*/comp_algorithm");

	if (sscanf(release, "%u.%u", &kernel->major, &kernel->minor) != 2)
		return -1;
	kernel->release = release;
	kernel->config = system_kernel_config(release);
	kernel->crypto = system_read("/proc/crypto");
	kernel->aliases = system_read("/lib/modules/%s/modules.alias", release);
	kernel->zram_list = lists[0] ? system_read("%s", lists[0]) : "";
	kernel->zram_needs = zram_dependencies(
		system_read("/lib/modules/%s/modules.dep", release));
	kernel->zram_has_table = zram_has_table(kernel);
	kernel->needs_signatures = needs_signatures();
	return 0;
}

/* DKMS leaves the log here when a build fails, and moves it when one works. */
static struct obstacle unbuilt(const struct kernel *kernel, const char *package,
			       const char *cause)
{
	char **logs = system_glob(
		system_string("/var/lib/dkms/%s/*/build/make.log", package));

	if (!system_has("/var/lib/dkms/%s", package))
		return obstacle(system_string("%s.", cause), INSTALL_STEP);
	if (!system_has("/lib/modules/%s/build/Makefile", kernel->release))
		return obstacle(
			system_string("%s: its headers are missing.", cause),
			system_string("sudo apt install linux-headers-%s",
				      kernel->release));
	if (logs[0])
		return obstacle(
			system_string("%s: the last build failed; see %s.",
				      cause, logs[0]),
			"update zdense or mend what the log names, then: " BUILD_COMMAND);
	return obstacle(system_string("%s.", cause), BUILD_COMMAND);
}

static const struct obstacle unknown_name = {
	.cause = "This kernel was built with no algorithm of that name.",
	.next = "choose another from the table, or use a kernel that has it",
};

static bool is_registered(const struct kernel *kernel, const char *name)
{
	return strstr(kernel->crypto,
		      system_string("name         : %s\n", name));
}

static bool has_module(const struct kernel *kernel, const char *name)
{
	return line_after(kernel->aliases,
			  system_string("alias crypto-%s ", name));
}

static bool has_algorithm(const struct kernel *kernel, const char *name)
{
	return is_registered(kernel, name) || has_module(kernel, name);
}

static struct obstacle crypto_obstacle(const struct kernel *kernel,
				       const char *name)
{
	bool module = has_module(kernel, name);

	if (is_registered(kernel, name))
		return no_obstacle;
	if (!zdense_find(name))
		return module ? no_obstacle : unknown_name;
	if (!module && has_algorithm(kernel, "zdense-fast") &&
	    !has_algorithm(kernel, "zdense"))
		return obstacle(
			"zdense was built for this kernel with zdense-fast alone.",
			"use zdense-fast, or build without ZDENSE_FAST_ONLY");
	if (!module)
		return unbuilt(
			kernel, "zdense",
			"zdense's modules are not installed for this kernel");
	/* All of our modules are signed with one key. */
	if (!kernel->needs_signatures || system_has("/sys/module/zdense"))
		return no_obstacle;
	return (struct obstacle){
		.cause =
			"This kernel loads only modules whose key it trusts (Secure Boot), and zdense is not loaded.",
		.next = "sudo modprobe zdense; if the key is rejected: sudo mokutil --import /var/lib/dkms/mok.pub, and reboot",
		.uncertain = true,
	};
}

/**
 * zswap_obstacle() - tell whether zswap would take an algorithm
 * @kernel: the running kernel
 * @name: the algorithm
 *
 * Return: the first thing that is in the way.
 */
struct obstacle zswap_obstacle(const struct kernel *kernel, const char *name)
{
	if (!system_has(ZSWAP_PARAMETERS))
		return obstacle("This kernel was built without zswap.",
				"use a kernel with CONFIG_ZSWAP");
	return crypto_obstacle(kernel, name);
}

static struct obstacle stock_backend_obstacle(const struct kernel *kernel,
					      const char *name)
{
	char *option = system_string("CONFIG_ZRAM_BACKEND_%s",
				     strcmp(name, "lzo-rle") ? name : "lzo");
	char *letter;

	for (letter = option; *letter; letter++)
		*letter = toupper((unsigned char)*letter);
	if (!*kernel->zram_list && !*kernel->config)
		return (struct obstacle){
			.cause =
				"There is no zram device to ask, and no kernel configuration to read.",
			.next = "sudo modprobe zram",
			.uncertain = true,
		};
	if (!*kernel->zram_list &&
	    line_after(kernel->config, system_string("%s=y", option)))
		return no_obstacle;
	return unknown_name;
}

static struct obstacle stock_driver_obstacle(const struct kernel *kernel)
{
	const char *cause =
		"The stock zram driver answers \"Invalid argument\" to algorithms that it was not built with, and zdense's is not installed for this kernel";
	const char *source = system_string("linux-source-%u.%u", kernel->major,
					   kernel->minor);

	if (!kernel->zram_needs)
		return obstacle(
			"zram is built into this kernel, with a fixed list of algorithms.",
			"use zswap, or a kernel with CONFIG_ZRAM=m or with zdense built in");
	if (system_has("/var/lib/dkms/zdense-zram") &&
	    !system_glob(system_string("/usr/src/%s*", source))[0])
		return obstacle(
			system_string("%s: its source is missing.", cause),
			system_string("sudo apt install %s && " BUILD_COMMAND,
				      source));
	return unbuilt(kernel, "zdense-zram", cause);
}

static struct obstacle our_backend_obstacle(const struct kernel *kernel,
					    const char *name)
{
	struct obstacle module = crypto_obstacle(kernel, name);

	if (module.cause && !module.uncertain)
		return module;
	if (!kernel->zram_needs || !strstr(kernel->zram_needs, "/zdense.ko"))
		return stock_driver_obstacle(kernel);
	if (module.cause)
		return module;
	if (system_has("/sys/module/zram") &&
	    !system_has("/sys/module/zdense/holders/zram"))
		return obstacle(
			"zdense's zram driver is installed, but the stock one is still loaded.",
			"sudo reboot; or swapoff every zram device, then: sudo modprobe -r zram && sudo modprobe zram");
	return no_obstacle;
}

/**
 * zram_obstacle() - tell whether zram would take an algorithm
 * @kernel: the running kernel
 * @name: the algorithm
 *
 * Return: the first thing that is in the way.
 */
struct obstacle zram_obstacle(const struct kernel *kernel, const char *name)
{
	if (!kernel->zram_needs && !system_has("/sys/module/zram"))
		return obstacle(
			"This kernel has no zram driver.",
			"use a kernel with CONFIG_ZRAM, or install the package with its extra modules");
	if (has_word(kernel->zram_list, name))
		return no_obstacle;
	if (!kernel->zram_has_table)
		return crypto_obstacle(kernel, name);
	return zdense_find(name) ? our_backend_obstacle(kernel, name) :
				   stock_backend_obstacle(kernel, name);
}
