/* SPDX-License-Identifier: GPL-2.0-only */
/* What the programs that set up zram are told to do. */
#ifndef TOOL_REQUEST_H
#define TOOL_REQUEST_H

#include "../common/system.h"
#include "availability.h"

#define ZRAM_TOOLS_FILE "/etc/default/zramswap"

/* As many as a zram device can have. */
#define MAX_ALGORITHMS 4

/**
 * struct request - what one manager is told to do with one device
 * @next: the next request
 * @device: such as "zram0"
 * @manager: such as "zram-generator"
 * @origin: the file that names the algorithms
 * @size_origin: the file that has the last word on the size; for zram-generator only
 * @algorithms: the first algorithm and those for recompression, or NULL
 * @claims: the manager will give the device its size, which only one can
 * @not_swap: the device is for a file system
 * @takes_one_name: the manager cannot be told a second algorithm
 * @has_old_size: keys that outrank zram-generator's zram-size are set
 * @fault: why the manager will not do as it is told
 * @restart: the command that applies the request again
 * @disable: the command that keeps the manager off the device
 */
struct request {
	struct request *next;
	const char *device;
	const char *manager;
	const char *origin;
	const char *size_origin;
	const char *algorithms[MAX_ALGORITHMS];
	bool claims;
	bool not_swap;
	bool takes_one_name;
	bool has_old_size;
	struct obstacle fault;
	const char *restart;
	const char *disable;
};

/* Text that its owner rejects or ignores. */
struct remark {
	struct remark *next;
	struct obstacle obstacle;
};

/**
 * struct swap_config - the configuration of all managers
 * @requests: in the order in which the managers run at boot
 * @remarks: in the order found
 */
struct swap_config {
	struct request *requests;
	struct remark *remarks;
};

struct request *get_request(struct swap_config *config, const char *manager,
			    const char *device);
__printf(3, 4) void add_remark(struct swap_config *config, const char *next,
			       const char *format, ...);
char *read_config_text(struct swap_config *config, const char *path,
		       const char *manager);
struct obstacle name_fault(const char *name, const char *origin);
bool is_masked(const char *path);
const char *find_unit_mask(const char *unit);

void read_udev_rules(struct swap_config *config);
void read_generator(struct swap_config *config);
void read_services(struct swap_config *config);
const char *service_units(void);

#endif /* TOOL_REQUEST_H */
