/* SPDX-License-Identifier: GPL-2.0-only */
/* The texts of the files that make enable last. */
#ifndef TOOL_TEXTS_H
#define TOOL_TEXTS_H

#include "goal.h"

#define BOOT_SCRIPT "/etc/zdense/boot"
#define BOOT_UNIT "zdense-swap.service"

const char *find_tool_directory(void);
const char *boot_script(const struct goal *goal);
const char *boot_unit(const struct machine *machine);
const char *generator_section(const struct goal *goal,
			      const struct request *request);
const char *generator_unit(const struct goal *goal,
			   const struct request *request);
const char *zram_tools_lines(const struct goal *goal);

#endif /* TOOL_TEXTS_H */
