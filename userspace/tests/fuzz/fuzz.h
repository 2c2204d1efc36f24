/* SPDX-License-Identifier: GPL-2.0-only */
/* What the fuzz targets share: see Documentation/internals/fuzzing.rst. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdio.h>
#include <stdlib.h>

#include "../../../module/lib/codec.h"

/* The longest input that a target compresses, or output that it takes. */
#define FUZZ_MAX_PLAIN (ZDENSE_MAX_BLOCK + 2 * ZDENSE_MIN_BLOCK)

/**
 * struct fuzz_target - something to fuzz
 * @write_seeds: call write_seed() for each input to start from
 * @run: try one input, and abort if it shows a fault
 * @mutate: if not NULL, change an input in a way that gets past its checksums or
 *	its entropy coder; return the new length, at most @room
 */
struct fuzz_target {
	void (*write_seeds)(void);
	void (*run)(const u8 *data, size_t len);
	size_t (*mutate)(u8 *data, size_t len, size_t room, u64 random);
};

extern const struct fuzz_target container_target;
extern const struct fuzz_target decoder_target;
extern const struct fuzz_target round_trip_target;
extern const struct fuzz_target system_target;

/* The algorithm whose decoder is the target. */
extern const struct zdense_codec *fuzzed_codec;

#define REQUIRE(condition)                                               \
	do {                                                             \
		if (!(condition)) {                                      \
			fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, \
				__LINE__, #condition);                   \
			abort();                                         \
		}                                                        \
	} while (0)

void write_seed(const u8 *data, size_t len);
size_t seed_length(u32 turn);

/**
 * struct conditions - the circumstances of a call, which must not matter
 * @options: its options
 * @block_size: the block size that its workspace is for
 * @dirt: what the workspace and the output hold beforehand
 */
struct conditions {
	struct zdense_options options;
	size_t block_size;
	u8 dirt;
};

int guarded_call(__typeof__(zdense_compress_with) *call,
		 const struct zdense_codec *codec,
		 const struct conditions *conditions, const u8 *src,
		 size_t src_len, u8 *dst, size_t *dst_len);

/* The linker sends calls of exit() to the second, so that a refusal ends no run. */
void __real_exit(int status);
void __wrap_exit(int status);

/* libFuzzer has no header for C. */
int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const u8 *data, size_t len);
size_t LLVMFuzzerCustomMutator(u8 *data, size_t len, size_t room,
			       unsigned int seed);
size_t LLVMFuzzerMutate(u8 *data, size_t len, size_t room);

/* Takes only the streams of fuzzed_codec that start with this method. */
extern const struct fuzz_target packs_target;
extern enum zd_method fuzzed_method;

/* Compress one block by vector and by scalar code, and decode it again. */
void require_round_trip(const struct zdense_codec *codec, const u8 *bytes,
			size_t len);

#endif /* FUZZ_H */
