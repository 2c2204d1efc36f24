/* SPDX-License-Identifier: GPL-2.0-only */
/* What status has found, before it is printed as text or as JSON. */
#ifndef TOOL_REPORT_H
#define TOOL_REPORT_H

#include "../common/swap.h"
#include "availability.h"

/**
 * struct warning - something that is not as it was asked for, or should be
 * @next: the next warning
 * @text: what is wrong; NULL if the cause in @way_out says it all
 * @way_out: the cause, the next step, both or neither
 * @is_note: @way_out lies in the kernel, so the table of algorithms may share it
 */
struct warning {
	struct warning *next;
	const char *text;
	struct obstacle way_out;
	bool is_note;
};

/* A zram device that exists or is asked for. */
struct device_report {
	struct device_report *next;
	struct zram zram;
	struct warning *warnings;
};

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
 * @route: the route that was taken in this boot, or NULL
 * @fell_back: the boot could not take the route that was set up
 * @has_verify: the module is loaded, and has the parameter "verify"
 * @verify: its value
 * @verify_failures: how many pages it has caught
 * @next: the command that puts zdense to use, if that is all it takes
 * @warnings: on these
 */
struct zdense_report {
	bool in_use;
	bool enabled;
	const char *route;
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
 * @devices: the zram devices
 * @remarks: on text in the managers' configuration
 * @zswap: zswap
 * @zdense: zdense's part
 */
struct report {
	struct kernel kernel;
	struct device_report *devices;
	struct warning *remarks;
	struct zswap_report zswap;
	struct zdense_report zdense;
};

struct warning *add_warning(struct warning **list, const char *text,
			    struct obstacle way_out);
const char *algorithm_at(size_t index);

void report_zram(struct report *report);
void report_zswap(struct report *report);
void report_zdense(struct report *report);

void print_report(const struct report *report);
void print_report_json(const struct report *report);

#endif /* TOOL_REPORT_H */
