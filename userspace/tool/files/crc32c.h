/* SPDX-License-Identifier: GPL-2.0-only */
/* CRC-32C, the checksum of the .zd format. */
#ifndef TOOL_CRC32C_H
#define TOOL_CRC32C_H

#include <stddef.h>
#include <stdint.h>

uint32_t crc32c(uint32_t crc, const void *data, size_t len);

#endif /* TOOL_CRC32C_H */
