/* SPDX-License-Identifier: GPL-2.0-only */
/* Follows the assignments in a file that a shell would source, and runs nothing. */
#ifndef TOOL_SHELL_H
#define TOOL_SHELL_H

#include "request.h"

const char *shell_variable(struct swap_config *config, const char *path,
			   const char *reader, const char *name);

#endif /* TOOL_SHELL_H */
