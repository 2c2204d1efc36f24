// SPDX-License-Identifier: GPL-2.0-only
/* Reads the swap areas that are in use, and the devices of zram and zramdense. */
#include <inttypes.h>
#include <sys/sysmacros.h>

#include <zdense_shim.h>

#include "swap.h"
#include "system.h"

/* bd_stat counts in this unit, whatever the size of a page. */
#define BACKING_UNIT 4096

/* No real figure comes near this, and sums of many such cannot overflow. */
#define MAX_KIB (UINT64_C(1) << 40)

static uint64_t from_kib(uint64_t kib)
{
	return min(kib, MAX_KIB) * 1024;
}

/* Return: a line of /proc/meminfo, such as "MemTotal", in bytes, or 0. */
uint64_t memory_figure(const char *name)
{
	return from_kib(figure_in(system_read("/proc/meminfo"),
				  system_string("%s:", name)));
}

/* Return: a device's name without its number. */
const char *driver_of(const char *device)
{
	return system_string("%.*s", (int)strcspn(device, "0123456789"),
			     device);
}

/* Is it "zram" or "zramdense" and a number, as the kernel writes it? */
bool is_in_ram(const char *device)
{
	const char *driver = driver_of(device),
		   *number = device + strlen(driver);
	size_t len = strspn(number, "0123456789");

	return has_word("zram zramdense", driver) && len && len < 7 &&
	       !number[len] && (len == 1 || *number != '0');
}

/*
 * /proc/swaps has the path by which a device was opened, which may lie in another
 * mount of /dev, have another name, or have been deleted since.
 */
static const char *find_ram_device(const char *path)
{
	const char *number = basename(path);
	struct stat node;
	char **device;

	if (is_in_ram(basename(path)))
		return basename(path);
	if (system_stat(path, &node) && S_ISBLK(node.st_mode))
		number = system_string("%u:%u", major(node.st_rdev),
				       minor(node.st_rdev));
	for (device = system_glob("/sys/block/zram*"); *device; device++)
		if (*number && is_in_ram(basename(*device)) &&
		    !strcmp(number, system_read("%s/dev", *device)))
			return basename(*device);
	return NULL;
}

/* Return: the areas in RAM and on disks, in the order of /proc/swaps. */
struct swap_area *read_swap_areas(void)
{
	char *lines = system_read("/proc/swaps"), *line;
	struct swap_area *areas = NULL, **end = &areas, *area;

	while ((line = strsep(&lines, "\n"))) {
		char *path = strsep(&line, " \t");
		char *deleted = strstr(path, "\\040(deleted)");
		uint64_t size = 0, used = 0;
		const char *device;
		short priority = 0;
		char type[16];

		if (*path != '/' || !line ||
		    sscanf(line, "%15s %" SCNu64 " %" SCNu64 " %hd", type,
			   &size, &used, &priority) < 1)
			continue;
		if (deleted)
			*deleted = '\0';
		device = strcmp(type, "file") ? find_ram_device(path) : NULL;
		area = system_alloc(sizeof(*area));
		*area = (struct swap_area){
			.path = path,
			.zram = device,
			.size = from_kib(size),
			.used = from_kib(min(used, size)),
			.priority = priority,
		};
		*end = area;
		end = &area->next;
	}
	return areas;
}

static char *attribute(const struct zram *zram, const char *name)
{
	return system_read("/sys/block/%s/%s", zram->name, name);
}

/* Return: the words in brackets, which sysfs uses to mark those in use. */
static const char *selected(char *list)
{
	const char *names = "";

	while (strsep(&list, "[") && list)
		names = system_string("%s%s%s", names, *names ? " " : "",
				      strsep(&list, "]"));
	return names;
}

/* Return: the device of that name, which need not exist. */
struct zram read_zram(const char *name)
{
	struct zram zram = { .name = name, .area = read_swap_areas() };
	uint64_t coded;

	while (zram.area && strcmp(zram.area->zram ?: "", name))
		zram.area = zram.area->next;
	zram.size = strtoull(attribute(&zram, "disksize"), NULL, 10);
	/* A copy of a system may lack /sys. */
	if (zram.area && !*attribute(&zram, "disksize"))
		zram.size = zram.area->size;
	zram.size = min(zram.size, from_kib(MAX_KIB));
	zram.algorithm = selected(attribute(&zram, "comp_algorithm"));
	zram.later = selected(attribute(&zram, "recomp_algorithm"));
	zram.rotational = *attribute(&zram, "queue/rotational") == '1';
	zram.backing = attribute(&zram, "backing_dev");
	if (!*zram.backing || !strcmp(zram.backing, "none"))
		zram.backing = NULL;
	zram.has_statistics =
		sscanf(attribute(&zram, "mm_stat"),
		       "%" SCNu64 "%" SCNu64 "%" SCNu64 "%" SCNu64,
		       &zram.stored, &coded, &zram.used, &zram.limit) >= 3;
	/* mm_stat counts the pages that were written back among those stored. */
	zram.on_disk =
		BACKING_UNIT * strtoull(attribute(&zram, "bd_stat"), NULL, 10);
	zram.stored -= min(zram.stored, zram.on_disk);
	return zram;
}

/* Is none of its devices set up, as swap or as anything else? */
bool driver_is_idle(const char *driver)
{
	char **size = system_glob(
		system_string("/sys/block/%s[0-9]*/disksize", driver));

	while (*size && !strtoull(system_read("%s", *size), NULL, 10))
		size++;
	return !*size;
}

bool zswap_is_on(void)
{
	return *system_read(ZSWAP_PARAMETERS "/enabled") == 'Y';
}

/* Return: a running program that kills when swap is nearly full, or NULL. */
const char *find_killer(void)
{
	/* systemd gives a service the second name while it starts it. */
	if (is_running("earlyoom") || is_running("(earlyoom)"))
		return "earlyoom";
	return is_running("systemd-oomd") ? "systemd-oomd" : NULL;
}

/* Return: the process zdense-grow, or 0. Any user could take the name. */
int find_grower(void)
{
	char **path;

	for (path = system_glob("/proc/[0-9]*/status"); *path; path++) {
		const char *status = system_read("%s", *path);

		if (line_after(status, "Name:\t" GROWER) &&
		    line_after(status, "Uid:\t0\t") &&
		    !line_after(status, "State:\tZ"))
			return atoi(*path + strlen("/proc/"));
	}
	return 0;
}
