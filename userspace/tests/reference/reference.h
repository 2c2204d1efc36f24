/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A second decoder for the four main algorithms, written from the format pages
 * in Documentation/ and the table files alone. It shares no code with the
 * library, and is as plain as can be: tests hold the two against each other, to
 * show that the pages are right and complete.
 */
#ifndef REFERENCE_H
#define REFERENCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum ref_verdict {
	REF_VALID,
	REF_INVALID,
	/* The format lets a decoder refuse the stream, or make any bytes of it. */
	REF_UNSPECIFIED,
	REF_NO_ROOM,
};

bool ref_knows(const char *algorithm);
enum ref_verdict ref_decode(const char *algorithm, const uint8_t *stream,
			    size_t stream_len, uint8_t *out, size_t *out_len);

/* The rule that the last stream broke, as source text. */
extern const char *ref_broken_rule;

/* The text of every rule. */
extern const char *__start_ref_rules[], *__stop_ref_rules[];

/**
 * struct ref_observer - what tests may watch; any member may be NULL
 * @form: a stream makes one of the choices that the format gives it
 * @rans_start: a rANS stream begins
 * @slot: gives the next symbol's slot, in place of the stream
 * @span: a symbol is read
 * @rans_end: the last symbol has been read, and @rest raw bytes are due
 */
struct ref_observer {
	void (*form)(const char *name, unsigned int value);
	void (*rans_start)(unsigned int state_count, const uint8_t *bytes,
			   size_t len);
	uint32_t (*slot)(void);
	void (*span)(uint32_t start, uint32_t count);
	void (*rans_end)(uint64_t tail, size_t rest);
};

extern struct ref_observer ref_observer;

#endif /* REFERENCE_H */
