/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands and paths that differ between distributions. */
#ifndef TOOL_DISTRIBUTION_H
#define TOOL_DISTRIBUTION_H

#include "availability.h"

const char *install_zdense_step(void);
const char *install_headers_step(const struct kernel *kernel);
const char *install_source_step(const struct kernel *kernel);
const char *install_zram_step(const struct kernel *kernel);
const char *rebuild_initramfs_step(void);
const char *signing_certificate(void);

#endif /* TOOL_DISTRIBUTION_H */
