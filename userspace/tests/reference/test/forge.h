/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef REFERENCE_FORGE_H
#define REFERENCE_FORGE_H

#include "../../../../module/core/sample.h"

bool ref_forge(const char *algorithm, u8 *stream, size_t *len, size_t room,
	       u64 *random);

#endif /* REFERENCE_FORGE_H */
