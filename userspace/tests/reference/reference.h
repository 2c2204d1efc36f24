/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A second decoder for the five main algorithms, written from the format pages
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
 * @block: a block's header has been read
 * @form: a stream makes one of the choices that the format gives it
 * @rans_start: a rANS stream begins
 * @slot: gives the next symbol's slot, in place of the stream
 * @span: a symbol is read
 * @rans_end: the last symbol has been read, and @rest raw bytes are due
 * @payload_start: a payload of Huffman streams begins
 * @value: gives its next symbol or field, in place of the payload
 * @bits: a symbol or field is read, as @width bits of the stream or raw part
 * @payload_end: the last one has been read
 */
struct ref_observer {
	void (*block)(unsigned int method, size_t len);
	void (*form)(const char *name, unsigned int value);
	void (*rans_start)(unsigned int state_count, const uint8_t *bytes,
			   size_t len);
	uint32_t (*slot)(void);
	void (*span)(uint32_t start, uint32_t count);
	void (*rans_end)(uint64_t tail, size_t rest);
	void (*payload_start)(const uint8_t *bytes, size_t len);
	uint32_t (*value)(unsigned int role);
	void (*bits)(unsigned int role, uint32_t value, unsigned int part,
		     uint32_t bits, unsigned int width);
	void (*payload_end)(void);
};

extern struct ref_observer ref_observer;

#endif /* REFERENCE_H */
