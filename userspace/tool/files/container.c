// SPDX-License-Identifier: GPL-2.0-only
/* The .zd file format: see Documentation/format/container.rst. */
#include <inttypes.h>
#include <stdarg.h>

#include <zdense_shim.h>

#include "container.h"
#include "crc32c.h"
#include "../common/message.h"

static __printf(2, 3) int refuse(struct container *file, const char *format,
				 ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(file->error, sizeof(file->error), format, args);
	va_end(args);
	return -1;
}

/**
 * container_name_valid() - tell whether a header may hold an algorithm's name
 * @name: the name, terminated
 * @len: the length that it must have
 *
 * Return: true if it may.
 */
bool container_name_valid(const char *name, size_t len)
{
	return len && len <= CONTAINER_MAX_NAME &&
	       strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-_") == len;
}

static void begin_member(struct container *file)
{
	file->chain = 0;
	file->blocks = 0;
	file->member_len = 0;
	file->members++;
}

static void count_bytes(struct container *file, const void *bytes, size_t len)
{
	file->chain = crc32c(file->chain, bytes, len);
	file->offset += len;
}

static void count_block(struct container *file, const struct block *block)
{
	file->blocks++;
	file->member_len += block->plain_len;
	file->plain_total += block->plain_len;
}

static int get_bytes(struct container *file, void *bytes, size_t len)
{
	size_t got = fread(bytes, 1, len, file->stream);

	count_bytes(file, bytes, got);
	if (got == len)
		return 0;
	if (ferror(file->stream))
		return refuse(file, "%m");
	return refuse(file, "truncated: it ends after %" PRIu64 " bytes",
		      file->offset);
}

static int get_u32(struct container *file, u32 *value)
{
	u8 bytes[4] = {};
	int err = get_bytes(file, bytes, sizeof(bytes));

	*value = get_unaligned_le32(bytes);
	return err;
}

/*
 * A CRC that takes in its own value ends up as a constant, which would cut the
 * chain. So the chain fields stay out of it.
 */
static int check_chain(struct container *file, const char *part)
{
	u32 expected = file->chain, stored;

	if (get_u32(file, &stored))
		return -1;
	file->chain = expected;
	if (stored != expected)
		return refuse(
			file,
			"damaged: wrong checksum for the %s that ends at byte %" PRIu64,
			part, file->offset);
	return 0;
}

static int refuse_foreign(struct container *file, const u8 *start, size_t len)
{
	static const struct {
		const char *magic;
		const char *name;
	} formats[] = {
		{ "\x1f\x8b", "gzip" },	       { "\x28\xb5\x2f\xfd", "zstd" },
		{ "\xfd\x37zX", "xz" },	       { "BZh", "bzip2" },
		{ "\x04\x22\x4d\x18", "lz4" },
	};
	size_t i;

	if (file->members)
		return refuse(file,
			      "foreign data after the end, from byte %" PRIu64,
			      file->offset);
	if (!len)
		return refuse(file, "not a zdense file: it is empty");
	for (i = 0; i < ARRAY_SIZE(formats); i++) {
		size_t magic_len = strlen(formats[i].magic);

		if (len >= magic_len &&
		    !memcmp(start, formats[i].magic, magic_len))
			return refuse(file,
				      "not a zdense file: it is in %s format",
				      formats[i].name);
	}
	return refuse(file, "not a zdense file");
}

/* Return: 1 if a member begins here, 0 at the proper end of the file, or -1. */
static int read_magic(struct container *file)
{
	u8 magic[CONTAINER_MAGIC_LEN];
	size_t got = fread(magic, 1, sizeof(magic), file->stream);

	if (ferror(file->stream))
		return refuse(file, "%m");
	if (!got && file->members)
		return 0;
	/* Part of a magic passes here, and is found truncated by the next read. */
	if (!got || memcmp(magic, CONTAINER_MAGIC, got))
		return refuse_foreign(file, magic, got);
	begin_member(file);
	count_bytes(file, magic, got);
	return 1;
}

/**
 * container_read_header() - begin the next member
 * @file: the file, at its start or just after a member's end
 *
 * Return: 1 with the algorithm and block size set, 0 at the end of the file,
 * or -1 with the error set.
 */
int container_read_header(struct container *file)
{
	int found = read_magic(file);
	u8 version, name_len;

	if (found <= 0)
		return found;
	if (get_bytes(file, &version, 1))
		return -1;
	if (version != CONTAINER_VERSION)
		return refuse(
			file,
			"format version %u, but this zdense reads only version %u",
			version, CONTAINER_VERSION);
	if (get_u32(file, &file->block_size) || get_bytes(file, &name_len, 1))
		return -1;
	if (file->block_size < CONTAINER_MIN_BLOCK ||
	    file->block_size > CONTAINER_MAX_BLOCK)
		return refuse(
			file,
			"damaged: claims a block size of %u bytes; the limits are %u and %u",
			file->block_size, CONTAINER_MIN_BLOCK,
			CONTAINER_MAX_BLOCK);
	if (name_len > CONTAINER_MAX_NAME)
		return refuse(file,
			      "damaged: the algorithm's name is too long");
	file->algorithm[name_len] = '\0';
	if (get_bytes(file, file->algorithm, name_len) ||
	    check_chain(file, "header"))
		return -1;
	if (!container_name_valid(file->algorithm, name_len))
		return refuse(file,
			      "damaged: the algorithm's name is not valid");
	return 1;
}

static int read_end(struct container *file)
{
	u8 length[8];

	if (get_bytes(file, length, sizeof(length)) ||
	    check_chain(file, "end record"))
		return -1;
	if (get_unaligned_le64(length) != file->member_len)
		return refuse(file,
			      "damaged: holds %" PRIu64
			      " bytes but claims %llu",
			      file->member_len, get_unaligned_le64(length));
	return 0;
}

/**
 * container_read_block() - read a member's next block, and check its chain
 * @file: the file
 * @block: filled in for block_decode()
 *
 * Return: 1, 0 at the end of the member, or -1 with the error set.
 */
int container_read_block(struct container *file, struct block *block)
{
	u32 plain_len, coded_len;

	if (get_u32(file, &plain_len))
		return -1;
	if (!plain_len)
		return read_end(file);
	if (get_u32(file, &coded_len))
		return -1;
	if (plain_len > file->block_size || !coded_len ||
	    coded_len > CONTAINER_MAX_CODED)
		return refuse(
			file,
			"damaged: block %" PRIu64
			" claims %u bytes, coded in %u; the limits are %u and %u",
			file->blocks + 1, plain_len, coded_len,
			file->block_size, CONTAINER_MAX_CODED);
	if (get_u32(file, &block->plain_crc) ||
	    get_bytes(file, block->coded, coded_len) ||
	    check_chain(file, "block"))
		return -1;
	block->plain_len = plain_len;
	block->coded_len = coded_len;
	count_block(file, block);
	block->number = file->blocks;
	block->input_end = file->offset;
	return 1;
}

static int put_bytes(struct container *file, const void *bytes, size_t len)
{
	if (fwrite(bytes, 1, len, file->stream) != len)
		return refuse(file, "%m");
	count_bytes(file, bytes, len);
	return 0;
}

static int put_u32(struct container *file, u32 value)
{
	u8 bytes[4];

	put_unaligned_le32(value, bytes);
	return put_bytes(file, bytes, sizeof(bytes));
}

static int put_chain(struct container *file)
{
	u32 chain = file->chain;
	int err = put_u32(file, chain);

	file->chain = chain;
	return err;
}

/**
 * container_write_header() - begin a member
 * @file: the file
 * @algorithm: a name that passes container_name_valid()
 * @block_size: from %CONTAINER_MIN_BLOCK to %CONTAINER_MAX_BLOCK
 *
 * Return: 0, or -1 with the error set.
 */
int container_write_header(struct container *file, const char *algorithm,
			   uint32_t block_size)
{
	u8 version = CONTAINER_VERSION, name_len = strlen(algorithm);

	begin_member(file);
	file->block_size = block_size;
	if (put_bytes(file, CONTAINER_MAGIC, CONTAINER_MAGIC_LEN) ||
	    put_bytes(file, &version, 1) || put_u32(file, block_size) ||
	    put_bytes(file, &name_len, 1) ||
	    put_bytes(file, algorithm, name_len))
		return -1;
	return put_chain(file);
}

/**
 * container_write_block() - write a member's next block
 * @file: the file
 * @block: as block_encode() left it, and no longer than the block size
 *
 * Return: 0, or -1 with the error set.
 */
int container_write_block(struct container *file, const struct block *block)
{
	count_block(file, block);
	if (put_u32(file, block->plain_len) ||
	    put_u32(file, block->coded_len) ||
	    put_u32(file, block->plain_crc) ||
	    put_bytes(file, block->coded, block->coded_len))
		return -1;
	return put_chain(file);
}

/**
 * container_write_end() - end a member
 * @file: the file
 *
 * Return: 0, or -1 with the error set.
 */
int container_write_end(struct container *file)
{
	u8 length[8];

	put_unaligned_le64(file->member_len, length);
	if (put_u32(file, 0) || put_bytes(file, length, sizeof(length)))
		return -1;
	return put_chain(file);
}
