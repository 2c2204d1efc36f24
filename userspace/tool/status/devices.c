// SPDX-License-Identifier: GPL-2.0-only
/* Reports each zram device and zswap, beside what was asked of it. */
#include <zdense.h>
#include <zdense_shim.h>

#include "../common/journal.h"
#include "report.h"
#include "swap_config.h"

/* A manager whose algorithm is refused goes on with another, and says nothing. */
static const char *unmet(const struct request *request, const char *in_use)
{
	return system_string("%s asks for %s%s%s.", request->origin,
			     request->algorithms[0], *in_use ? ", not " : "",
			     in_use);
}

/* A fault in the configuration comes before @cause, which is in the kernel. */
static void warn_of_request(struct warning **warnings, const char *text,
			    const struct request *request, const char *name,
			    struct obstacle cause)
{
	struct obstacle fault = request->fault.cause ?
					request->fault :
					name_fault(name, request->origin);

	if (fault.cause)
		add_warning(warnings, text, fault);
	else if (cause.cause)
		add_warning(warnings, text, cause)->is_note = true;
	else
		add_warning(warnings, text, obstacle(NULL, request->restart));
}

/* Return: the first algorithm, or "" if the device is not set up. */
static const char *algorithm_in_use(const struct device_report *device)
{
	return device->zram.size ? device->zram.algorithm : "";
}

static void check_later_algorithms(const struct kernel *kernel,
				   struct device_report *device,
				   const struct request *request)
{
	size_t i;

	for (i = 1; i < MAX_ALGORITHMS && request->algorithms[i]; i++) {
		const char *name = request->algorithms[i];

		if (has_word(device->zram.later, name))
			continue;
		warn_of_request(
			&device->warnings,
			system_string(
				"%s asks for %s as a further algorithm, which %s lacks.",
				request->origin, name, request->device),
			request, name,
			system_has("/sys/block/%s/recomp_algorithm",
				   request->device) ?
				zram_obstacle(kernel, name) :
				recompression_obstacle(kernel));
		return;
	}
}

static void check_request(const struct kernel *kernel,
			  struct device_report *device,
			  const struct request *request)
{
	const char *name = request->algorithms[0];
	const char *in_use = algorithm_in_use(device);

	if (name && strcmp(name, in_use))
		warn_of_request(&device->warnings, unmet(request, in_use),
				request, name, zram_obstacle(kernel, name));
	else if (request->fault.cause && (name || !*in_use))
		add_warning(&device->warnings, NULL, request->fault);
	else if (*in_use)
		check_later_algorithms(kernel, device, request);
	else if (request->claims)
		add_warning(&device->warnings, NULL,
			    obstacle(system_string(
					     "%s is to set it up, and has not.",
					     request->manager),
				     request->restart));
}

/* Of two managers, the one to keep asks for our algorithm, or for any at all. */
static int merit(const struct request *request)
{
	const char *name = request->algorithms[0];

	return !!name + (name && zdense_find(name));
}

static void warn_of_conflict(struct device_report *device,
			     const struct request *first,
			     const struct request *second)
{
	const struct request *kept = merit(second) > merit(first) ? second :
								    first;
	const struct request *other = kept == first ? second : first;
	const char *in_use = algorithm_in_use(device);

	if (kept->algorithms[0] && strcmp(kept->algorithms[0], in_use))
		add_warning(&device->warnings, unmet(kept, in_use),
			    obstacle(NULL, NULL));
	add_warning(
		&device->warnings, NULL,
		obstacle(
			system_string(
				"%s and %s both set up %s, so the later one finds it busy and fails. Keep %s.",
				first->manager, second->manager, first->device,
				kept->manager),
			system_string("%s, and reboot", other->disable)));
}

static void report_device(struct report *report,
			  const struct swap_config *config, const char *name)
{
	struct device_report **end = &report->devices, *device;
	const struct request *request, *owner = NULL;

	for (; *end; end = &(*end)->next)
		if (!strcmp((*end)->zram.name, name))
			return;
	device = system_alloc(sizeof(*device));
	device->zram = read_zram(name);
	*end = device;
	for (request = config->requests; request; request = request->next) {
		if (strcmp(request->device, name) || !request->claims)
			continue;
		if (owner) {
			warn_of_conflict(device, owner, request);
			return;
		}
		owner = request;
	}
	/* Another manager's wish counts only where the owner has none. */
	for (request = config->requests; request; request = request->next)
		if (!strcmp(request->device, name) &&
		    (!owner || request == owner || !owner->algorithms[0]))
			check_request(&report->kernel, device, request);
}

/**
 * report_zram() - report the devices that exist, and those that are asked for
 * @report: has the kernel, and gets the devices and remarks
 */
void report_zram(struct report *report)
{
	struct swap_config config = read_zram_config();
	char **path = system_glob(ZRAM_DEVICES);
	const struct request *request;
	const struct remark *remark;

	for (; *path; path++)
		report_device(report, &config, basename(*path));
	for (request = config.requests; request; request = request->next)
		report_device(report, &config, request->device);
	if (!report->devices)
		report_device(report, &config, "zram0");
	for (remark = config.remarks; remark; remark = remark->next)
		add_warning(&report->remarks, NULL, remark->obstacle);
}

/* zswap with our algorithm in front of a stock zram device is a route of ours. */
static bool compresses_twice(const struct report *report)
{
	const struct device_report *device;

	for (device = report->devices; device; device = device->next)
		if (device->zram.area &&
		    (zdense_find(device->zram.algorithm) ||
		     !zdense_find(report->zswap.algorithm)))
			return true;
	return false;
}

static void check_zswap_use(struct report *report)
{
	const char *pool = system_read(ZSWAP_PARAMETERS "/zpool");
	struct warning **warnings = &report->zswap.warnings;

	if (has_word("zbud z3fold", pool))
		add_warning(
			warnings, NULL,
			obstacle(
				system_string(
					"its pool is %s, which caps the ratio at %d whatever the algorithm.",
					pool, strcmp(pool, "zbud") ? 3 : 2),
				"echo zsmalloc | sudo tee " ZSWAP_PARAMETERS
				"/zpool"));
	if (!has_swap())
		add_warning(warnings,
			    "there is no swap device, so zswap does nothing.",
			    obstacle(NULL, NULL));
	if (compresses_twice(report))
		add_warning(
			warnings,
			"zswap takes pages before they reach zram; use one of the two.",
			obstacle(NULL, "echo N | sudo tee " ZSWAP_PARAMETERS
				       "/enabled"));
}

/**
 * report_zswap() - report zswap
 * @report: has the kernel and the devices, and gets zswap
 */
void report_zswap(struct report *report)
{
	const char *meminfo = system_read("/proc/meminfo");
	struct zswap_report *zswap = &report->zswap;
	struct request request = zswap_request();
	const char *name = request.algorithms[0];

	zswap->present = system_has(ZSWAP_PARAMETERS);
	zswap->enabled = zswap_is_on();
	zswap->algorithm = system_read(ZSWAP_PARAMETERS "/compressor");
	zswap->stored = memory_figure("Zswapped");
	zswap->used = memory_figure("Zswap");
	zswap->has_statistics = line_after(meminfo, "Zswapped:") &&
				line_after(meminfo, "Zswap:") &&
				(zswap->enabled || zswap->stored);
	/* "zdense enable" outranks the command line. */
	if (name && strcmp(name, zswap->algorithm) &&
	    !(zdense_find(zswap->algorithm) && system_has(JOURNAL_PATH)))
		warn_of_request(&zswap->warnings,
				unmet(&request, zswap->algorithm), &request,
				name, zswap_obstacle(&report->kernel, name));
	if (zswap->enabled)
		check_zswap_use(report);
}
