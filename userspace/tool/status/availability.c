// SPDX-License-Identifier: GPL-2.0-only
/* Works out whether zramdense, zram and zswap would take an algorithm, without trying. */
#include <ctype.h>

#include <zdense.h>
#include <zdense_shim.h>

#include "../common/system.h"
#include "availability.h"

#define BUILD_COMMAND "sudo zdense-modules build"
#define FALL_BACK_RULES "/run/modprobe.d/zdense-stock-zram.conf"

static const struct obstacle no_obstacle;

/*
 * modules.dep has a line "PATH/NAME.ko[.xz]: PATH..." for each module.
 *
 * Return: what follows the colon, or NULL if there is no such module.
 */
static const char *dependencies_of(const struct kernel *kernel,
				   const char *module)
{
	const char *file = system_string("%s.ko", module);
	const char *lines = kernel->dependencies, *at;

	for (at = lines; (at = strstr(at, file)); at++) {
		size_t len = strcspn(at, " :\n");

		if ((at == lines || strchr("/\n", at[-1])) && at[len] == ':')
			return line_after(at + len, ":");
	}
	return NULL;
}

bool has_module_file(const struct kernel *kernel, const char *module)
{
	return dependencies_of(kernel, module);
}

/* Distributions backport, so the version decides only if nothing else can. */
static bool zram_has_table(const struct kernel *kernel)
{
	if (*kernel->config)
		return strstr(kernel->config, "CONFIG_ZRAM_BACKEND_");
	return is_at_least(kernel, 6, 12);
}

static bool needs_signatures(void)
{
	const char *lockdown = system_read("/sys/kernel/security/lockdown");

	return (*lockdown && !strstr(lockdown, "[none]")) ||
	       *system_read("/sys/module/module/parameters/sig_enforce") == 'Y';
}

static const char *find_modules(const char *release)
{
	/* The last is NixOS's. */
	static const char *const prefixes[] = {
		"", "/usr", "/run/booted-system/kernel-modules"
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(prefixes); i++)
		if (system_has("%s/lib/modules/%s/modules.dep", prefixes[i],
			       release))
			return system_string("%s/lib/modules/%s", prefixes[i],
					     release);
	return system_string("/lib/modules/%s", release);
}

/* As survey_kernel(). Return: false, rather than exit, if there is no release. */
bool read_kernel(struct kernel *kernel)
{
	const char *release = system_read("/proc/sys/kernel/osrelease");
	char **lists = system_glob(ZRAM_DEVICES "/comp_algorithm");
	bool known;

	*kernel = (struct kernel){ .release = release };
	known = sscanf(release, "%u.%u", &kernel->major, &kernel->minor) == 2;
	kernel->config = system_kernel_config(release);
	kernel->modules = find_modules(release);
	kernel->has_module_lists =
		system_has("%s/modules.dep", kernel->modules);
	kernel->crypto = system_read("/proc/crypto");
	kernel->aliases = system_read("%s/modules.alias", kernel->modules);
	kernel->dependencies = system_read("%s/modules.dep", kernel->modules);
	kernel->zram_list = lists[0] ? system_read("%s", lists[0]) : "";
	kernel->zram_needs = dependencies_of(kernel, "zram");
	kernel->zram_has_table = zram_has_table(kernel);
	kernel->needs_signatures = needs_signatures();
	return known;
}

/**
 * survey_kernel() - read what is known about the running kernel, or exit
 * @kernel: filled in
 */
void survey_kernel(struct kernel *kernel)
{
	if (!read_kernel(kernel))
		die("%s: no kernel release there; is /proc mounted?",
		    system_path("/proc/sys/kernel/osrelease", false));
}

/* DKMS leaves the log here when a build fails, and moves it when one works. */
static struct obstacle unbuilt(const struct kernel *kernel, const char *package,
			       const char *cause)
{
	char **logs = system_glob(
		system_string("/var/lib/dkms/%s/*/build/make.log", package));

	if (!system_has("/var/lib/dkms/%s", package))
		return obstacle(system_string("%s.", cause),
				install_zdense_step());
	if (!system_has("%s/build/Makefile", kernel->modules))
		return obstacle(system_string("%s: its headers are missing.",
					      cause),
				install_headers_step(kernel));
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

bool is_registered(const struct kernel *kernel, const char *name)
{
	return strstr(kernel->crypto,
		      system_string("name         : %s\n", name));
}

static bool has_module(const struct kernel *kernel, const char *name)
{
	/* Small systems may keep no list of aliases. */
	if (!*kernel->aliases && zdense_find(name))
		return has_module_file(kernel, "zdense");
	return line_after(kernel->aliases,
			  system_string("alias crypto-%s ", name));
}

static bool has_algorithm(const struct kernel *kernel, const char *name)
{
	return is_registered(kernel, name) || has_module(kernel, name);
}

/* Return: "zdense", unless the module was built with zdense-fast alone. */
const char *usual_algorithm(const struct kernel *kernel)
{
	return has_algorithm(kernel, "zdense-fast") &&
			       !has_algorithm(kernel, "zdense") ?
		       "zdense-fast" :
		       "zdense";
}

static struct obstacle no_module_lists(const struct kernel *kernel)
{
	struct obstacle result = obstacle(
		system_string(
			"The running kernel's modules are missing from %s, so none can be loaded.",
			kernel->modules),
		"sudo reboot, since the kernel seems to have been upgraded");

	if (strstr(kernel->config, "# CONFIG_MODULES is not set"))
		return obstacle(
			"This kernel loads no modules, and has only what was built into it.",
			"build it with what it lacks; module/add-to-kernel.sh adds zdense");
	if (system_has("%s/kernel", kernel->modules))
		return obstacle(
			system_string(
				"The lists of modules are missing from %s.",
				kernel->modules),
			"sudo depmod");
	if (*system_glob("/lib/modules/*/modules.dep"))
		return result;
	/* In a container, the kernel still loads the host's modules. */
	result.cause = system_string(
		"There are no lists of modules in %s to tell what else can be loaded.",
		kernel->modules);
	result.next =
		"install this kernel's modules, or in a container, ask on the host";
	result.uncertain = true;
	return result;
}

static const char *enrol_step(void)
{
	return system_string(
		"sudo modprobe zdense; if the key is rejected: sudo mokutil --import %s, and reboot",
		signing_certificate());
}

/* Return: the first thing that keeps the kernel from having an algorithm at all. */
struct obstacle crypto_obstacle(const struct kernel *kernel, const char *name)
{
	const char *loaded = system_read("/sys/module/zdense/version");
	bool module = has_module(kernel, name);

	if (is_registered(kernel, name))
		return no_obstacle;
	if (!kernel->has_module_lists)
		return no_module_lists(kernel);
	if (!zdense_find(name))
		return module ? no_obstacle : unknown_name;
	if (!module && strcmp(usual_algorithm(kernel), "zdense"))
		return obstacle(
			"zdense was built for this kernel with zdense-fast alone.",
			"use zdense-fast, or build without ZDENSE_FAST_ONLY");
	if (!module)
		return unbuilt(
			kernel, "zdense",
			"zdense's modules are not installed for this kernel");
	/* After an upgrade, modprobe finds the module loaded, and leaves it at that. */
	if (*loaded && strcmp(loaded, ZDENSE_VERSION))
		return obstacle(
			system_string(
				"The zdense module that is loaded is of version %s, not " ZDENSE_VERSION
				".",
				loaded),
			"sudo reboot");
	/* All of our modules are signed with one key. */
	if (!kernel->needs_signatures || system_has("/sys/module/zdense"))
		return no_obstacle;
	return (struct obstacle){
		.cause =
			"This kernel loads only modules whose key it trusts (Secure Boot), and zdense is not loaded.",
		.next = enrol_step(),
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
	/* A copy of a system may lack /sys/module. */
	if (!system_has(ZSWAP_PARAMETERS) &&
	    !line_after(kernel->config, "CONFIG_ZSWAP=y"))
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

/*
 * Opening an archive takes seconds, so this reads what zdense-modules recorded.
 * Return: a clause that names the source and both versions, or "".
 */
static const char *find_mismatched_source(const struct kernel *kernel)
{
	char **records = system_glob(
		system_string("/var/lib/dkms/zdense/kernel-%s-*/wrong-source",
			      kernel->release));

	return records[0] ? system_read("%s", records[0]) : "";
}

static struct obstacle stock_driver_obstacle(const struct kernel *kernel)
{
	const char *cause =
		"The stock zram driver answers \"Invalid argument\" to algorithms that it was not built with, and zdense's is not installed for this kernel";
	const char *series =
		system_string("%u.%u", kernel->major, kernel->minor);
	const char *mismatch = find_mismatched_source(kernel);

	if (*mismatch)
		return obstacle(
			system_string("%s: the last build found that %s.",
				      cause, mismatch),
			"install a kernel and a source of the same version, then: " BUILD_COMMAND);
	if (system_has("/var/lib/dkms/zdense-zram") &&
	    !*system_glob(system_string("/usr/src/linux-source-%s*", series)) &&
	    !*system_glob(system_string("/usr/src/linux-%s*", series)))
		return obstacle(system_string("%s: its source is missing.",
					      cause),
				system_string("%s " BUILD_COMMAND,
					      install_source_step(kernel)));
	return unbuilt(kernel, "zdense-zram", cause);
}

static bool zram_is_running(const struct kernel *kernel)
{
	return *kernel->zram_list || system_has("/sys/module/zram") ||
	       system_has("/sys/class/zram-control");
}

/* Only a module that was loaded has a count of references. */
static bool zram_is_built_in(const struct kernel *kernel)
{
	if (line_after(kernel->config, "CONFIG_ZRAM=y"))
		return true;
	if (!zram_is_running(kernel) || kernel->zram_needs)
		return false;
	return kernel->has_module_lists ||
	       !system_has("/sys/module/zram/refcnt");
}

static bool booted_since_installing(const struct kernel *kernel)
{
	const char *boot = line_after(system_read("/proc/stat"), "btime ");
	struct stat lists;

	return boot &&
	       system_stat(system_string("%s/modules.dep", kernel->modules),
			   &lists) &&
	       lists.st_mtime < strtoll(boot, NULL, 10);
}

static struct obstacle stock_driver_loaded(const struct kernel *kernel)
{
	const char *cause =
		"zdense's zram driver is installed, but the stock one is still loaded";
	const char *rebuild =
		system_string("%s sudo reboot", rebuild_initramfs_step());

	if (system_has(FALL_BACK_RULES))
		return obstacle(
			system_string("%s: the kernel refused zdense's at boot.",
				      cause),
			"journalctl -b -u zdense-boot; mend what it names, and reboot");
	if (booted_since_installing(kernel))
		return obstacle(
			system_string(
				"%s after a reboot, most likely from the initramfs.",
				cause),
			rebuild);
	return obstacle(
		system_string("%s.", cause),
		"sudo reboot; or swapoff every zram device, then: sudo modprobe -r zram && sudo modprobe zram");
}

static bool our_zram_is_installed(const struct kernel *kernel)
{
	return kernel->zram_needs && strstr(kernel->zram_needs, "zdense.ko");
}

/* Would unloading and loading zram give the driver that has our algorithms? */
static bool stock_zram_hides_ours(const struct kernel *kernel)
{
	return our_zram_is_installed(kernel) && !zram_is_built_in(kernel) &&
	       zram_is_running(kernel) &&
	       !has_word(kernel->zram_list, usual_algorithm(kernel)) &&
	       !system_has("/sys/module/zdense/holders/zram");
}

static struct obstacle our_backend_obstacle(const struct kernel *kernel,
					    const char *name)
{
	struct obstacle module = crypto_obstacle(kernel, name);

	if (zram_is_built_in(kernel))
		return obstacle(
			"zram is built into this kernel, with a fixed list of algorithms.",
			"use zswap, or a kernel with CONFIG_ZRAM=m or with zdense built in");
	if (!kernel->has_module_lists)
		return no_module_lists(kernel);
	if (module.cause && !module.uncertain)
		return module;
	if (!our_zram_is_installed(kernel))
		return stock_driver_obstacle(kernel);
	if (module.cause)
		return module;
	if (stock_zram_hides_ours(kernel))
		return stock_driver_loaded(kernel);
	return no_obstacle;
}

/* Return: what keeps the kernel from having any zram device. */
static struct obstacle zram_driver_obstacle(const struct kernel *kernel)
{
	if (kernel->zram_needs || zram_is_running(kernel) ||
	    zram_is_built_in(kernel))
		return no_obstacle;
	if (!kernel->has_module_lists)
		return no_module_lists(kernel);
	return obstacle("This kernel has no zram driver.",
			install_zram_step(kernel));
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
	struct obstacle driver = zram_driver_obstacle(kernel);

	if (driver.cause)
		return driver;
	if (has_word(kernel->zram_list, name))
		return no_obstacle;
	if (!kernel->zram_has_table)
		return crypto_obstacle(kernel, name);
	return zdense_find(name) ? our_backend_obstacle(kernel, name) :
				   stock_backend_obstacle(kernel, name);
}

/**
 * device_obstacle() - tell whether there can be a zramdense device with an algorithm
 * @kernel: the running kernel
 * @name: one of zdense's algorithms
 *
 * Return: the first thing that is in the way.
 */
struct obstacle device_obstacle(const struct kernel *kernel, const char *name)
{
	struct obstacle module = crypto_obstacle(kernel, name);

	if (module.cause || has_module_file(kernel, "zramdense") ||
	    system_has("/sys/class/zramdense-control"))
		return module;
	if (!kernel->has_module_lists)
		return no_module_lists(kernel);
	if (strstr(kernel->config, "# CONFIG_ZSMALLOC is not set"))
		return obstacle(
			"This kernel has no zsmalloc, which zramdense needs.",
			"use a kernel with CONFIG_ZSMALLOC, or: sudo zdense enable --route zswap");
	return unbuilt(kernel, "zdense",
		       "The module zramdense is not installed for this kernel");
}
