/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The zdense compression library, the same in the kernel and in userspace.
 *
 * No function allocates, sleeps or keeps state between calls. Calls may run
 * at the same time as long as each has a workspace of its own.
 */
#ifndef ZDENSE_H
#define ZDENSE_H

#ifdef __KERNEL__
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stddef.h>
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define ZDENSE_VERSION "3.0.0"

/* Input is cut into blocks whose size is a power of two in this range. */
#define ZDENSE_MIN_BLOCK 4096
#define ZDENSE_MAX_BLOCK 65536

/* Use no vector instructions. The output is the same either way. */
#define ZDENSE_SCALAR 0x1

struct zdense_codec;

/**
 * struct zdense_param - a parameter of an algorithm's encoder
 * @name: its name, such as "gap"
 * @min: its lowest value
 * @max: its highest value
 * @preset: its value where no setting names it
 * @decimals: values count in units of 10^-@decimals, so with 2, 620 means 6.2
 *
 * Only the library makes these, and a later version may append members.
 */
struct zdense_param {
	const char *name;
	unsigned int min;
	unsigned int max;
	unsigned int preset;
	unsigned int decimals;
};

/**
 * struct zdense_setting - a value for a parameter
 * @name: the parameter's name
 * @value: the value, in the parameter's units
 */
struct zdense_setting {
	const char *name;
	unsigned int value;
};

/**
 * struct zdense_stage - what one stage of an encoder has made
 * @name: a label for people to read, which may change between versions
 * @values: an array of integers in the machine's byte order
 * @count: their number
 * @value_size: the size of each: 1, 2, 4 or 8 bytes
 * @is_signed: they are signed
 * @is_text: the values are bytes of the input, so may be shown as characters
 *
 * Only the library makes these, and a later version may append members. The
 * pointers are valid until the trace function returns.
 */
struct zdense_stage {
	const char *name;
	const void *values;
	size_t count;
	unsigned int value_size;
	bool is_signed;
	bool is_text;
};

/**
 * struct zdense_options - settings for one call; all zero gives the defaults
 * @flags: %ZDENSE_SCALAR, or 0
 * @setting_count: the number of @settings
 * @settings: values for the algorithm's parameters; of two with one name, the
 *	later holds. Decompression checks them, but needs none.
 * @trace: if not NULL, compression calls it after each stage of each block. It
 *	runs in the caller's context, and its use implies %ZDENSE_SCALAR.
 * @trace_arg: the first argument of @trace
 *
 * A member appended by a later version is read only if a new flag asks for it.
 * Unknown flags and names are refused. So old programs work with a new library,
 * and a new program learns that its library is too old.
 */
struct zdense_options {
	unsigned int flags;
	unsigned int setting_count;
	const struct zdense_setting *settings;
	void (*trace)(void *arg, const struct zdense_stage *stage);
	void *trace_arg;
};

/**
 * zdense_find() - look up an algorithm by name
 * @name: the name, such as "zdense" or "zdense-fast"
 *
 * Return: the codec, or NULL if the name is unknown.
 */
const struct zdense_codec *zdense_find(const char *name);

/**
 * zdense_codec_at() - enumerate the algorithms
 * @index: a position, counted from 0
 *
 * Return: the codec, or NULL past the last one.
 */
const struct zdense_codec *zdense_codec_at(size_t index);

/**
 * zdense_name() - get an algorithm's name
 * @codec: the algorithm
 *
 * Return: the name that zdense_find() takes.
 */
const char *zdense_name(const struct zdense_codec *codec);

/**
 * zdense_param_at() - enumerate an algorithm's parameters
 * @codec: the algorithm
 * @index: a position, counted from 0
 *
 * Return: the parameter, or NULL past the last one.
 */
const struct zdense_param *zdense_param_at(const struct zdense_codec *codec,
					   size_t index);

/**
 * zdense_table_size() - size the built-in tables that an algorithm reads
 * @codec: the algorithm
 *
 * Return: a number of bytes. The tables are constant, and shared by all users.
 */
size_t zdense_table_size(const struct zdense_codec *codec);

/**
 * zdense_workspace_size() - size the workspace for a block length
 * @codec: the algorithm
 * @max_len: the longest input that is to be coded as one block; rounded up to
 *	a power of two from %ZDENSE_MIN_BLOCK to %ZDENSE_MAX_BLOCK
 *
 * Return: a number of bytes, enough for both directions; 0 if @codec is NULL.
 */
size_t zdense_workspace_size(const struct zdense_codec *codec, size_t max_len);

/**
 * zdense_decompress_workspace_size() - size a workspace that only decompresses
 * @codec: the algorithm
 * @max_len: as for zdense_workspace_size()
 *
 * This is enough for whatever this version's encoder makes of such blocks. An
 * earlier version's stream may need zdense_workspace_size().
 *
 * Return: a number of bytes, at most zdense_workspace_size(); 0 if @codec is NULL.
 */
size_t zdense_decompress_workspace_size(const struct zdense_codec *codec,
					size_t max_len);

/**
 * zdense_compress_bound() - size the output for the worst input
 * @src_len: the input's length
 *
 * Return: a capacity at which zdense_compress() never returns -ENOSPC.
 */
size_t zdense_compress_bound(size_t src_len);

/**
 * zdense_vector_usable() - tell whether a call made here would use vector code
 *
 * Return: true if the processor has AVX2 or NEON, and this context may use it. In
 * the kernel, the parameter zdense.vector must allow it too. An x86 kernel gives
 * blocks of over 16 KiB scalar code all the same, unless they are the packs that
 * zdense and zdense-max make.
 */
bool zdense_vector_usable(void);

/**
 * zdense_compress() - compress a buffer
 * @codec: the algorithm
 * @src: the input
 * @src_len: its length, which may be 0
 * @dst: where the stream goes; must not overlap @src
 * @dst_len: the capacity of @dst going in, the stream's length coming out
 * @work: a workspace, of any alignment and contents
 * @work_size: its size, which sets the block size
 *
 * The same input and @work_size always give the same bytes. Input that does
 * not shrink is stored. On failure *@dst_len is left as it was.
 *
 * Return: 0, -ENOSPC if the stream does not fit, or -EINVAL for a NULL
 * argument or a workspace too small for the smallest block.
 */
int zdense_compress(const struct zdense_codec *codec, const void *src,
		    size_t src_len, void *dst, size_t *dst_len, void *work,
		    size_t work_size);

/**
 * zdense_decompress() - decompress a stream
 * @codec: the algorithm that made it
 * @src: the stream; any bytes are safe
 * @src_len: its exact length
 * @dst: where the output goes; must not overlap @src
 * @dst_len: the capacity of @dst going in, the output's length coming out
 * @work: a workspace, of any alignment and contents
 * @work_size: its size
 *
 * Streams carry no checksum, so a damaged one may decode to other bytes. On
 * failure *@dst_len is left as it was.
 *
 * Return: 0, -ENOSPC if the output does not fit, -E2BIG if a block needs a
 * larger workspace, or -EINVAL for a bad stream or argument.
 */
int zdense_decompress(const struct zdense_codec *codec, const void *src,
		      size_t src_len, void *dst, size_t *dst_len, void *work,
		      size_t work_size);

/**
 * zdense_decompress_start() - decompress the first bytes of a stream
 * @codec: the algorithm that made it
 * @src: the whole stream; any bytes are safe
 * @src_len: its exact length
 * @dst: where the output goes; may overlap @src only if that is one block, and shorter
 *	than what it decodes to
 * @dst_len: the capacity of @dst going in, the output's length coming out
 * @wanted: the output ends after this many bytes, if the stream has as many
 * @work: a workspace, of any alignment and contents
 * @work_size: its size
 *
 * zdense and zdense-max stop at the first multiple of 4096 bytes that is enough.
 * The others decode whole blocks. Damage in the rest of the stream goes unnoticed.
 *
 * Return: as zdense_decompress().
 */
int zdense_decompress_start(const struct zdense_codec *codec, const void *src,
			    size_t src_len, void *dst, size_t *dst_len,
			    size_t wanted, void *work, size_t work_size);

/**
 * zdense_compress_with() - zdense_compress() with options
 * @codec: the algorithm
 * @options: the settings, or NULL for the defaults
 * @src: the input
 * @src_len: its length
 * @dst: where the stream goes
 * @dst_len: the capacity of @dst going in, the stream's length coming out
 * @work: a workspace
 * @work_size: its size
 *
 * Return: as zdense_compress(); -EINVAL also for a bad option.
 */
int zdense_compress_with(const struct zdense_codec *codec,
			 const struct zdense_options *options, const void *src,
			 size_t src_len, void *dst, size_t *dst_len, void *work,
			 size_t work_size);

/**
 * zdense_decompress_with() - zdense_decompress() with options
 * @codec: the algorithm that made the stream
 * @options: the settings, or NULL for the defaults
 * @src: the stream
 * @src_len: its exact length
 * @dst: where the output goes
 * @dst_len: the capacity of @dst going in, the output's length coming out
 * @work: a workspace
 * @work_size: its size
 *
 * Return: as zdense_decompress(); -EINVAL also for a bad option.
 */
int zdense_decompress_with(const struct zdense_codec *codec,
			   const struct zdense_options *options,
			   const void *src, size_t src_len, void *dst,
			   size_t *dst_len, void *work, size_t work_size);

#ifdef __cplusplus
}
#endif

#endif /* ZDENSE_H */
