/* SPDX-License-Identifier: GPL-2.0-only */
/* The kinds of data-pages. Each fills one page. */
#ifndef CORPUS_DATA_KINDS_H
#define CORPUS_DATA_KINDS_H

#include "../generator.h"

/* rows.c */
void little_endian_rows(u8 *page);
void big_endian_rows(u8 *page);
void spreadsheet(u8 *page);

/* pictures.c */
void rgb_picture(u8 *page);
void rgba_picture(u8 *page);

/* signals.c */
void integer_audio(u8 *page);
void float_audio(u8 *page);
void bfloat16_weights(u8 *page);
void half_weights(u8 *page);
void float_weights(u8 *page);
void double_weights(u8 *page);
void bfloat16_series(u8 *page);
void half_series(u8 *page);
void float_series(u8 *page);
void double_series(u8 *page);

/* text.c */
void utf16_text(u8 *page);
void utf32_text(u8 *page);
void json_records(u8 *page);

/* alphabets.c */
void base64_text(u8 *page);
void hex_text(u8 *page);
void small_alphabet(u8 *page);

#endif /* CORPUS_DATA_KINDS_H */
