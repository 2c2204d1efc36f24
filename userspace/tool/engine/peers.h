/* SPDX-License-Identifier: GPL-2.0-only */
/* Other projects' compressors, as far as their libraries were found. */
#ifndef TOOL_PEERS_H
#define TOOL_PEERS_H

#include "engine.h"

/* What a compressor is primed with before each block. */
struct dictionary {
	const char *path;
	size_t len;
	unsigned char *data;
};

const char *peer_name_at(size_t index);
const char *peer_package(const char *name);
bool peer_is_built_in(const char *name);
bool peer_needs_dictionary(const char *name);
struct coder *peer_coder_open(const char *name, size_t max_len,
			      const struct dictionary *dictionary);
size_t peer_context_size(const struct coder *coder);

#endif /* TOOL_PEERS_H */
