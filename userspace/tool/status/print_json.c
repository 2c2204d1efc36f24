// SPDX-License-Identifier: GPL-2.0-only
/* Prints status's report as JSON; see Documentation/reference/status.rst. */
#include <string.h>

#include "../common/json.h"
#include "report.h"

static void put_warnings(struct json *json, const struct warning *warning)
{
	json_begin_array(json, "warnings");
	for (; warning; warning = warning->next) {
		json_begin_object(json, NULL);
		json_string(json, "text", warning->text);
		json_string(json, "cause", warning->way_out.cause);
		json_string(json, "next", warning->way_out.next);
		json_end_object(json);
	}
	json_end_array(json);
}

static void put_count(struct json *json, const char *key, bool known,
		      uint64_t count)
{
	if (known)
		json_integer(json, key, count);
	else
		json_null(json, key);
}

static void put_device(struct json *json, const struct device_report *device)
{
	const struct zram *zram = &device->zram;
	char *later = system_string("%s", zram->later), *name;

	json_begin_object(json, NULL);
	json_string(json, "device", zram->name);
	json_string(json, "algorithm", zram->size ? zram->algorithm : NULL);
	json_begin_array(json, "recompression");
	while ((name = strsep(&later, " ")) && *name)
		json_string(json, NULL, name);
	json_end_array(json);
	json_integer(json, "size_bytes", zram->size);
	json_bool(json, "swap", zram->area);
	put_count(json, "stored_bytes", zram->has_statistics, zram->stored);
	put_count(json, "ram_bytes", zram->has_statistics, zram->used);
	json_string(json, "backing_device", zram->backing);
	json_integer(json, "written_back_bytes", zram->on_disk);
	json_end_object(json);
}

static void put_dense(struct json *json, const struct device_report *device)
{
	const struct zram *zram = &device->zram;
	size_t i;

	json_begin_object(json, NULL);
	json_string(json, "device", zram->name);
	json_string(json, "algorithm", zram->size ? zram->algorithm : NULL);
	json_integer(json, "size_bytes", zram->size);
	json_bool(json, "swap", zram->area);
	json_integer(json, "stored_bytes", zram->stored);
	json_integer(json, "ram_bytes", zram->used);
	json_begin_object(json, "pages");
	for (i = 0; i < FORMS; i++)
		json_integer(json, form_names[i], device->pages[i]);
	json_end_object(json);
	json_integer(json, "reads", device->reads);
	json_integer(json, "pack_reads", device->pack_reads);
	json_integer(json, "pack_read_ns", device->pack_read_ns);
	json_integer(json, "failed_writes", device->failed_writes);
	json_end_object(json);
}

static void put_zswap(struct json *json, const struct zswap_report *zswap)
{
	json_begin_object(json, "zswap");
	json_bool(json, "present", zswap->present);
	json_bool(json, "enabled", zswap->enabled);
	json_string(json, "algorithm",
		    zswap->present ? zswap->algorithm : NULL);
	put_count(json, "stored_bytes", zswap->has_statistics, zswap->stored);
	put_count(json, "ram_bytes", zswap->has_statistics, zswap->used);
	put_warnings(json, zswap->warnings);
	json_end_object(json);
}

static void put_zdense(struct json *json, const struct zdense_report *zdense)
{
	json_begin_object(json, "zdense");
	json_bool(json, "in_use", zdense->in_use);
	json_bool(json, "enabled", zdense->enabled);
	json_bool(json, "as_enabled", zdense->as_enabled);
	json_string(json, "route", zdense->route);
	json_bool(json, "grows", zdense->grows);
	json_bool(json, "fell_back", zdense->fell_back);
	if (zdense->has_verify)
		json_bool(json, "verify", zdense->verify);
	else
		json_null(json, "verify");
	put_count(json, "verify_failures", zdense->has_verify,
		  zdense->verify_failures);
	json_string(json, "next", zdense->next);
	put_warnings(json, zdense->warnings);
	json_end_object(json);
}

static void put_verdict(struct json *json, const char *key,
			struct obstacle obstacle)
{
	const char *refusal = obstacle.uncertain ? "maybe" : "no";

	json_begin_object(json, key);
	json_string(json, "available", obstacle.cause ? refusal : "yes");
	json_string(json, "cause", obstacle.cause);
	json_string(json, "next", obstacle.next);
	json_end_object(json);
}

/**
 * print_report_json() - print the report for programs
 * @report: the report
 */
void print_report_json(const struct report *report)
{
	const struct kernel *kernel = &report->kernel;
	const struct device_report *device;
	struct json json = { .stream = stdout };
	const char *name;
	size_t i;

	json_begin_object(&json, NULL);
	json_string(&json, "kernel", kernel->release);
	json_begin_array(&json, "zram");
	for_each_device(device, report->devices)
		put_device(&json, device);
	json_end_array(&json);
	json_begin_array(&json, "zramdense");
	for_each_device(device, report->dense)
		put_dense(&json, device);
	json_end_array(&json);
	put_count(&json, "room_bytes", report->total.zram.name, report->room);
	put_zswap(&json, &report->zswap);
	put_zdense(&json, &report->zdense);
	put_warnings(&json, report->warnings);
	json_begin_array(&json, "algorithms");
	for (i = 0; (name = algorithm_at(i)); i++) {
		json_begin_object(&json, NULL);
		json_string(&json, "name", name);
		put_verdict(&json, "zram", zram_obstacle(kernel, name));
		put_verdict(&json, "zswap", zswap_obstacle(kernel, name));
		json_end_object(&json);
	}
	json_end_array(&json);
	json_end_object(&json);
}
