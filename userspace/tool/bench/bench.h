/* SPDX-License-Identifier: GPL-2.0-only */
/* One run of the benchmark: its input, its algorithms and what was measured. */
#ifndef TOOL_BENCH_H
#define TOOL_BENCH_H

#include <stdio.h>

#include <zdense_shim.h>

#include "../common/settings.h"
#include "../engine/peers.h"

enum direction {
	COMPRESS,
	DECOMPRESS,
	DIRECTIONS
};
enum cache_state {
	WARM,
	COLD,
	CACHE_STATES
};

/* Thread counts double up to the number asked for, which is the last. */
#define MAX_THREADS 1024
#define MAX_THREAD_STEPS 11

#define UNKNOWN_SIZE SIZE_MAX

struct block {
	u8 *data;
	u32 len;
	u64 offset;
};

/**
 * struct block_range - the blocks of one file, or of all
 * @name: the file's name, or NULL for all files
 * @first: the index of the first block
 * @count: how many there are
 * @same_filled: how many more were read and left out
 */
struct block_range {
	const char *name;
	size_t first;
	size_t count;
	size_t same_filled;
};

/**
 * struct contender - an algorithm and its results
 * @name: as the user gave it
 * @kernel_name: its name in the kernel if it runs there, else NULL
 * @device: the ioctl device, if it runs in the kernel
 * @is_peer: it is another project's library
 * @settings: the parameters that it takes from --parameter
 * @options: for the library, which point into @settings
 * @coder: for the main thread
 * @context_size: bytes that each thread needs, or %UNKNOWN_SIZE
 * @table_size: bytes of shared tables, or %UNKNOWN_SIZE
 * @coded_len: for each block
 * @method: for each block, if the algorithm is the library's; else NULL
 * @ns: for each block, the least time seen; 0 if it was never timed
 * @throughput: uncompressed bytes a second, for each of the thread counts
 */
struct contender {
	char *name;
	const char *kernel_name;
	int device;
	bool is_peer;
	struct settings settings;
	struct zdense_options options;
	struct coder *coder;
	size_t context_size;
	size_t table_size;
	u32 *coded_len;
	u8 *method;
	u32 *ns[CACHE_STATES][DIRECTIONS];
	double throughput[MAX_THREAD_STEPS][DIRECTIONS];
};

/**
 * struct bench - a run
 * @block_size: the length of every block but a file's last
 * @raw_from: a block whose coded length reaches this is counted as stored raw
 * @max_blocks: the most to take from one file
 * @cold_blocks: how many of each file's to time with cold caches
 * @passes: how often each is timed
 * @dictionary: for the peers that need one, or NULL
 * @parameters: each NAME=VALUE, with commas between, or NULL
 * @threads: the thread counts to try
 * @thread_steps: their number
 * @blocks: those of all files
 * @total: the range of all @blocks
 * @files: each file's range
 * @file_count: their number
 * @contenders: the algorithms
 * @contender_count: their number
 * @baseline: the one that ratios refer to
 */
struct bench {
	size_t block_size;
	size_t raw_from;
	size_t max_blocks;
	size_t cold_blocks;
	unsigned int passes;
	struct dictionary *dictionary;
	char *parameters;
	unsigned int threads[MAX_THREAD_STEPS];
	size_t thread_steps;
	struct block *blocks;
	struct block_range total;
	struct block_range *files;
	size_t file_count;
	struct contender *contenders;
	size_t contender_count;
	const struct contender *baseline;
};

/* Room for any algorithm's worst case. */
static inline size_t coded_capacity(const struct bench *bench)
{
	return bench->block_size + bench->block_size / 8 + 1024;
}

/* Return: the position of the @i-th of @wanted picks, spread over @count. */
static inline u64 spread_pick(u64 i, u64 wanted, u64 count)
{
	return (2 * i + 1) * count / (2 * wanted);
}

static inline coder_fn *coder_function(const struct coder *coder,
				       enum direction direction)
{
	return direction == COMPRESS ? coder->compress : coder->decompress;
}

/* blocks.c */
void add_file(struct bench *bench, const char *path);
void read_dictionary(struct bench *bench, const char *path);
void free_files(struct bench *bench);

/* contender.c */
const char *library_name(const char *name);
struct contender *add_contender(struct bench *bench, const char *name);
void add_default_contenders(struct bench *bench);
void check_parameters_are_taken(struct bench *bench);
struct coder *open_coder(const struct bench *bench,
			 const struct contender *contender);
int timed_call(const struct contender *contender, enum direction direction,
	       const void *src, size_t src_len, void *dst, size_t *dst_len,
	       u32 *ns);
void free_contenders(struct bench *bench);
u64 now_ns(void);

/* evict.c */
void evict_range(const void *start, size_t len);
void evict_program(void);

/* measure.c */
void measure_blocks(struct bench *bench);

/* scaling.c */
void measure_scaling(struct bench *bench);

#endif /* TOOL_BENCH_H */
