/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Binary rANS with one static probability, as in Algorithm 1 of Liao et al.
 * There are as many slots as bits to code, so the count of zeros is the exact
 * probability. The state stays between that total and twice it, and moves one
 * bit at a time. The decoder reads the stream from its end.
 */
#ifndef ZD_BINARY_RANS_H
#define ZD_BINARY_RANS_H

#include "../../common/bit_stream.h"

/**
 * struct zd_binary_rans - what the decoder needs beside the bits that were shed
 * @zeros: the number of zero bits in the input
 * @state: the encoder's final state
 */
struct zd_binary_rans {
	u32 zeros;
	u32 state;
};

/**
 * zd_binary_rans_encode() - code the bits of some nibbles
 * @coder: gets the count and the state, which are also appended to the stream
 * @nibbles: values below 16, one to a byte
 * @count: their number, from 1 to 65536
 * @writer: the end of the stream so far
 * @limit: coding stops once the stream reaches this, which needs 32 bytes more
 *
 * Return: false if it stopped.
 */
bool zd_binary_rans_encode(struct zd_binary_rans *coder, const u8 *nibbles,
			   u32 count, struct zd_bit_writer *writer,
			   const u8 *limit);

/**
 * zd_binary_rans_decode() - restore the nibbles
 * @reader: at the end of what the encoder wrote; moves to its start
 * @nibbles: gets them
 * @count: their number, from 1 to 65536
 *
 * Return: false if the stream is bad.
 */
bool zd_binary_rans_decode(struct zd_bit_reader *reader, u8 *nibbles,
			   u32 count);

#endif /* ZD_BINARY_RANS_H */
