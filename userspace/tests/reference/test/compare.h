/* SPDX-License-Identifier: GPL-2.0-only */
/* When the library and the second decoder count as agreeing. */
#ifndef REFERENCE_COMPARE_H
#define REFERENCE_COMPARE_H

#include <errno.h>
#include <string.h>

#include "../reference.h"

/*
 * @err, @out and @len are what zdense_decompress() gave for the stream, with
 * @room bytes to fill; @spare has as many.
 */
static inline bool ref_agrees(const char *algorithm, const uint8_t *stream,
			      size_t stream_len, int err, const uint8_t *out,
			      size_t len, uint8_t *spare, size_t room)
{
	switch (ref_decode(algorithm, stream, stream_len, spare, &room)) {
	case REF_VALID:
		return !err && len == room && !memcmp(out, spare, len);
	case REF_INVALID:
		return err == -EINVAL;
	case REF_NO_ROOM:
		return err == -ENOSPC;
	default:
		return true;
	}
}

#endif /* REFERENCE_COMPARE_H */
