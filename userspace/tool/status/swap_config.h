/* SPDX-License-Identifier: GPL-2.0-only */
/* Which algorithm the administrator asked for, to set beside the one in use. */
#ifndef TOOL_SWAP_CONFIG_H
#define TOOL_SWAP_CONFIG_H

/**
 * struct request - an algorithm that is asked for
 * @algorithm: its name, or NULL if none is
 * @origin: the file that asks
 * @restart: the command that applies the request again
 */
struct request {
	const char *algorithm;
	const char *origin;
	const char *restart;
};

struct request zram_request(const char *device);
struct request zswap_request(void);

#endif /* TOOL_SWAP_CONFIG_H */
