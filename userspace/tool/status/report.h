/* SPDX-License-Identifier: GPL-2.0-only */
/* What status has found, before it is printed in one of its forms. */
#ifndef TOOL_REPORT_H
#define TOOL_REPORT_H

#include "../common/system.h"
#include "availability.h"

/**
 * struct warning - something that is not as it was asked for, or should be
 * @next: the next warning
 * @text: what is wrong
 * @way_out: the cause, the next step, both or neither
 */
struct warning {
	struct warning *next;
	const char *text;
	struct obstacle way_out;
};

/* The forms in which zramdense keeps a page. */
#define FORMS 5
extern const char *const form_names[FORMS];

/**
 * struct device_report - a device of zram or zramdense
 * @next: the next of its driver
 * @zram: what both drivers tell; for zramdense, the RAM includes the index
 * @pages: for zramdense, the pages in each form
 * @reads: all its reads
 * @pack_reads: those that had to decode a pack
 * @pack_read_ns: the time that took
 * @failed_writes: the writes that it had to refuse
 */
struct device_report {
	struct device_report *next;
	struct zram zram;
	uint64_t pages[FORMS];
	uint64_t reads;
	uint64_t pack_reads;
	uint64_t pack_read_ns;
	uint64_t failed_writes;
};

#define for_each_device(device, list) \
	for ((device) = (list); (device); (device) = (device)->next)

/**
 * struct zswap_report - zswap
 * @present: the kernel has it
 * @enabled: it takes pages
 * @algorithm: its compressor
 * @has_statistics: the next two are known, and worth showing
 * @stored: the bytes that it holds
 * @used: the RAM that takes
 * @warnings: on it
 */
struct zswap_report {
	bool present;
	bool enabled;
	const char *algorithm;
	bool has_statistics;
	uint64_t stored;
	uint64_t used;
	struct warning *warnings;
};

/**
 * struct zdense_report - zdense's part in swapping
 * @in_use: swapped pages go through one of its algorithms
 * @enabled: "zdense enable" has run, and "zdense disable" has not
 * @as_enabled: and swap is as it should have left it
 * @route: the route that was taken in this boot, or NULL
 * @grows: zdense-grow adds swap as it fills
 * @fell_back: the boot could not take the route that was set up
 * @has_verify: the module is loaded, and has the parameter "verify"
 * @verify: its value
 * @verify_failures: how many pages it has caught
 * @next: the next step towards using zdense, if it is not in use
 * @warnings: on these
 */
struct zdense_report {
	bool in_use;
	bool enabled;
	bool as_enabled;
	const char *route;
	bool grows;
	bool fell_back;
	bool has_verify;
	bool verify;
	uint64_t verify_failures;
	const char *next;
	struct warning *warnings;
};

/**
 * struct report - all of it
 * @kernel: the running kernel
 * @in_container: the system is a container, which cannot see its host's swap
 * @devices: the zram devices
 * @dense: the zramdense devices
 * @total: the sum of those that are swap
 * @swap_size: the bytes of all swap
 * @swap_free: those that are free
 * @room: about how much more zramdense's swap can take, or 0 if there is none
 * @stall: the percentage of the last ten seconds in which all work waited for memory
 * @warnings: on the machine as a whole
 * @zswap: zswap
 * @zdense: zdense's part
 */
struct report {
	struct kernel kernel;
	bool in_container;
	struct device_report *devices;
	struct device_report *dense;
	struct device_report total;
	uint64_t swap_size;
	uint64_t swap_free;
	uint64_t room;
	double stall;
	struct warning *warnings;
	struct zswap_report zswap;
	struct zdense_report zdense;
};

void add_warning(struct warning **list, const char *text, const char *cause,
		 const char *next);
const char *algorithm_at(size_t index);

void make_report(struct report *report);
void report_devices(struct report *report);
void report_zswap(struct report *report);
void report_zdense(struct report *report);

void print_line(const char *text);
void print_wrapped(const char *lead, const char *text);
void print_report(const struct report *report, bool verbose);
void print_report_json(const struct report *report);
void print_report_prometheus(const struct report *report);

#endif /* TOOL_REPORT_H */
