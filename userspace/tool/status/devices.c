// SPDX-License-Identifier: GPL-2.0-only
/* Reports each zram device and zswap, beside what was asked of it. */
#include <inttypes.h>
#include <sys/sysmacros.h>

#include <zdense.h>
#include <zdense_shim.h>

#include "../common/args.h"
#include "devices.h"
#include "swap_config.h"

#define WARNING "    WARNING:"

/* bd_stat counts in this unit, whatever the size of a page. */
#define BACKING_UNIT 4096

static void print_saving(uint64_t stored, uint64_t used)
{
	printf("    holds %s in %s of RAM", format_size(stored).text,
	       format_size(used).text);
	if (used && stored > used)
		printf(": saves %s (ratio %.2f)",
		       format_size(stored - used).text, (double)stored / used);
	putchar('\n');
}

/* Return: the words in brackets, which sysfs uses to mark those in use. */
static const char *selected(char *list)
{
	const char *names = "";

	while (strsep(&list, "[") && list)
		names = system_string("%s%s%s", names, *names ? ", " : "",
				      strsep(&list, "]"));
	return names;
}

/* This is the silent fall-back that surprises people. */
static void print_unmet(const struct request *request, const char *in_use)
{
	print_line(system_string(WARNING " %s asks for %s%s%s.",
				 request->origin, request->algorithms[0],
				 *in_use ? ", not " : "", in_use));
}

/* A fault in the configuration comes before @obstacle, which is in the kernel. */
static void print_way_out(struct notes *notes, const struct request *request,
			  const char *name, struct obstacle obstacle)
{
	struct obstacle fault = request->fault.cause ?
					request->fault :
					name_fault(name, request->origin);

	if (fault.cause)
		print_obstacle("   ", fault);
	else if (obstacle.cause)
		printf("    See [%zu].\n", note_number(notes, obstacle));
	else
		print_line(system_string("    Next: %s", request->restart));
}

/*
 * /proc/swaps has the path by which a device was opened, which may lie in another
 * mount of /dev, have another name, or have been deleted since.
 */
static bool is_swap(const char *device)
{
	const char *number = system_read("/sys/block/%s/dev", device);
	char *lines = system_read("/proc/swaps"), *line;

	while ((line = strsep(&lines, "\n"))) {
		char *path = strsep(&line, " \t"),
		     *deleted = strstr(path, "\\040(deleted)");
		struct stat node;

		if (*path != '/' || !line || !strncmp(trim(line), "file", 4))
			continue;
		if (deleted)
			*deleted = '\0';
		if (!strcmp(basename(path), device) ||
		    !strcmp(basename(path), number))
			return true;
		if (system_stat(path, &node) && S_ISBLK(node.st_mode) &&
		    !strcmp(number, system_string("%u:%u", major(node.st_rdev),
						  minor(node.st_rdev))))
			return true;
	}
	return false;
}

/* mm_stat counts the pages that were written back among those stored. */
static void print_zram_saving(const char *device)
{
	uint64_t on_disk =
		BACKING_UNIT *
		strtoull(system_read("/sys/block/%s/bd_stat", device), NULL,
			 10);
	uint64_t stored, coded, used;

	if (sscanf(system_read("/sys/block/%s/mm_stat", device),
		   "%" SCNu64 "%" SCNu64 "%" SCNu64, &stored, &coded,
		   &used) != 3)
		return;
	print_saving(stored - min(stored, on_disk), used);
	if (on_disk)
		print_line(system_string(
			"    and has written back %s to %s",
			format_size(on_disk).text,
			system_read("/sys/block/%s/backing_dev", device)));
}

static char *later_algorithms(const char *device)
{
	return system_read("/sys/block/%s/recomp_algorithm", device);
}

/* Return: the first algorithm, or "" if the device is not set up. */
static const char *print_zram_use(const char *device)
{
	uint64_t size = strtoull(system_read("/sys/block/%s/disksize", device),
				 NULL, 10);
	const char *first =
		selected(system_read("/sys/block/%s/comp_algorithm", device));
	const char *later = selected(later_algorithms(device));

	if (!size) {
		print_line(system_string("%s: not set up", device));
		return "";
	}
	print_line(system_string("%s: %s%s%s, %s, %s", device, first,
				 *later ? ", then " : "", later,
				 format_size(size).text,
				 is_swap(device) ? "swap" : "not swap"));
	print_zram_saving(device);
	return first;
}

static void check_later_algorithms(const struct kernel *kernel,
				   struct notes *notes,
				   const struct request *request)
{
	const char *device = request->device;
	size_t i;

	for (i = 1; i < MAX_ALGORITHMS && request->algorithms[i]; i++) {
		const char *name = request->algorithms[i];

		if (strstr(later_algorithms(device),
			   system_string("[%s]", name)))
			continue;
		print_line(system_string(
			WARNING
			" %s asks for %s as a further algorithm, which %s lacks.",
			request->origin, name, device));
		print_way_out(notes, request, name,
			      system_has("/sys/block/%s/recomp_algorithm",
					 device) ?
				      zram_obstacle(kernel, name) :
				      recompression_obstacle(kernel));
		return;
	}
}

static void check_request(const struct kernel *kernel, struct notes *notes,
			  const struct request *request, const char *in_use)
{
	const char *name = request->algorithms[0];

	if (name && strcmp(name, in_use)) {
		print_unmet(request, in_use);
		print_way_out(notes, request, name,
			      zram_obstacle(kernel, name));
	} else if (request->fault.cause && (name || !*in_use)) {
		print_obstacle(WARNING, request->fault);
	} else if (*in_use) {
		check_later_algorithms(kernel, notes, request);
	} else if (request->claims) {
		print_obstacle(
			WARNING,
			obstacle(system_string(
					 "%s is to set it up, and has not.",
					 request->manager),
				 request->restart));
	}
}

/* Of two managers, the one to keep asks for our algorithm, or for any at all. */
static int merit(const struct request *request)
{
	const char *name = request->algorithms[0];

	return !!name + (name && zdense_find(name));
}

static void print_conflict(const struct request *first,
			   const struct request *second, const char *in_use)
{
	const struct request *kept = merit(second) > merit(first) ? second :
								    first;
	const struct request *other = kept == first ? second : first;

	if (kept->algorithms[0] && strcmp(kept->algorithms[0], in_use))
		print_unmet(kept, in_use);
	print_obstacle(
		WARNING,
		obstacle(
			system_string(
				"%s and %s both set up %s, so the later one finds it busy and fails. Keep %s.",
				first->manager, second->manager, first->device,
				kept->manager),
			system_string("%s, and reboot", other->disable)));
}

static void report_device(const struct kernel *kernel, struct notes *notes,
			  const struct swap_config *config, const char *device)
{
	const char *in_use = print_zram_use(device);
	const struct request *request, *owner = NULL;

	for (request = config->requests; request; request = request->next) {
		if (strcmp(request->device, device) || !request->claims)
			continue;
		if (owner) {
			print_conflict(owner, request, in_use);
			return;
		}
		owner = request;
	}
	/* Another manager's wish counts only where the owner has none. */
	for (request = config->requests; request; request = request->next)
		if (!strcmp(request->device, device) &&
		    (!owner || request == owner || !owner->algorithms[0]))
			check_request(kernel, notes, request, in_use);
}

static bool is_first_for_device(const struct swap_config *config,
				const struct request *request)
{
	const struct request *first = config->requests;

	while (strcmp(first->device, request->device))
		first = first->next;
	return first == request;
}

/**
 * report_zram() - report the devices that exist, and those that are asked for
 * @kernel: the running kernel
 * @notes: gets the obstacles that the report refers to
 */
void report_zram(const struct kernel *kernel, struct notes *notes)
{
	struct swap_config config = read_zram_config();
	char **path = system_glob("/sys/block/zram*");
	const struct request *request;
	const struct remark *remark;

	if (!*path && !config.requests)
		print_zram_use("zram0");
	for (; *path; path++)
		report_device(kernel, notes, &config, basename(*path));
	for (request = config.requests; request; request = request->next)
		if (!system_has("/sys/block/%s", request->device) &&
		    is_first_for_device(&config, request))
			report_device(kernel, notes, &config, request->device);
	for (remark = config.remarks; remark; remark = remark->next)
		print_obstacle(WARNING, remark->obstacle);
}

static bool swaps_to_zram(void)
{
	char **path = system_glob("/sys/block/zram*");

	while (*path && !is_swap(basename(*path)))
		path++;
	return *path;
}

static void check_zswap_use(void)
{
	const char *pool = system_read(ZSWAP_PARAMETERS "/zpool");

	if (has_word("zbud z3fold", pool))
		print_obstacle(
			WARNING,
			obstacle(
				system_string(
					"its pool is %s, which caps the ratio at %d whatever the algorithm.",
					pool, strcmp(pool, "zbud") ? 3 : 2),
				"echo zsmalloc | sudo tee " ZSWAP_PARAMETERS
				"/zpool"));
	if (!strchr(system_read("/proc/swaps"), '/'))
		puts(WARNING
		     " there is no swap device, so zswap does nothing.");
	if (swaps_to_zram())
		puts(WARNING
		     " zswap takes pages before they reach zram; use one of the two.\n"
		     "    Next: echo N | sudo tee " ZSWAP_PARAMETERS
		     "/enabled");
}

/**
 * report_zswap() - report zswap
 * @kernel: the running kernel
 * @notes: gets the obstacles that the report refers to
 */
void report_zswap(const struct kernel *kernel, struct notes *notes)
{
	const char *algorithm = system_read(ZSWAP_PARAMETERS "/compressor");
	bool enabled = *system_read(ZSWAP_PARAMETERS "/enabled") == 'Y';
	const char *meminfo = system_read("/proc/meminfo");
	const char *stored = line_after(meminfo, "Zswapped:");
	const char *used = line_after(meminfo, "Zswap:");
	struct request request = zswap_request();

	if (system_has(ZSWAP_PARAMETERS))
		print_line(system_string("zswap: %s, %s", algorithm,
					 enabled ? "on" : "off"));
	else
		puts("zswap: not in this kernel");
	if (stored && used && (enabled || strtoull(stored, NULL, 10)))
		print_saving(strtoull(stored, NULL, 10) * 1024,
			     strtoull(used, NULL, 10) * 1024);
	if (request.algorithms[0] && strcmp(request.algorithms[0], algorithm)) {
		print_unmet(&request, algorithm);
		print_way_out(notes, &request, request.algorithms[0],
			      zswap_obstacle(kernel, request.algorithms[0]));
	}
	if (enabled)
		check_zswap_use();
}
