/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The functions that a port may supply, under the names that its ZD_PORT()
 * makes. Each does what the scalar function of the same name does.
 */
#ifndef ZD_PORTED_H
#define ZD_PORTED_H

#include "../platform.h"

struct zd_csn_bounds;
struct zd_fast_words;
struct zd_fields;
struct zd_huffman_reader;
struct zd_huffman_writer;
struct zd_links;
struct zd_matches;
struct zd_mixer;
struct zd_mtf_runs;
struct zd_prediction;
struct zd_sampler;
struct zd_search;
struct zd_sequences;
struct zd_slots;
struct zd_step;
struct zd_stepper;
struct zd_strides;
struct zd_token_counts;
struct zd_tokens;
struct zd_word_arrays;
struct zd_word_index;
struct zd_word_tables;
struct zd_words;
struct zd_x4_decoder;
union zd_kind_cdf;

/* bwt/ */
u32 ZD_PORT(count_equal)(const u8 *first, u32 gap, u32 distance);
void ZD_PORT(rank_runs)(const u8 *bytes, struct zd_mtf_runs *runs);
void ZD_PORT(expand_runs)(const struct zd_mtf_runs *runs, u8 *column);

/* csn2/ */
void ZD_PORT(measure)(struct zd_csn_bounds *bounds, const u32 *values,
		      u32 count, u32 origin);
void ZD_PORT(sort_fields)(struct zd_fields *fields, const u8 *in, u32 count);
bool ZD_PORT(spread_lists)(struct zd_fields *fields, u8 *out, u32 count);
void ZD_PORT(try_trackers)(u32 *spans, const u32 *values, u32 first_slope);

/* page/model/ */
void ZD_PORT(count_features)(u8 *features, const u8 *plain,
			     const struct zd_sampler *start);
struct zd_strides ZD_PORT(rank_strides)(const u8 *plain, u32 len, u32 width,
					u32 sample, void *memory);
void ZD_PORT(tally_alike)(u8 *alike, const u8 *p, u32 count, u32 furthest);
void ZD_PORT(parse_words)(struct zd_words *words, const u8 *plain,
			  const u16 *missed, u32 count,
			  const struct zd_word_index *index);
void ZD_PORT(list_words)(struct zd_words *words);
void ZD_PORT(add_differences)(const struct zd_words *words);
void ZD_PORT(link_positions)(const struct zd_links *links, const u8 *bytes,
			     u32 start, u32 end);
void ZD_PORT(parse_matches)(struct zd_matches *matches,
			    const struct zd_links *links);
void ZD_PORT(search_matches)(struct zd_matches *matches,
			     const struct zd_search *search);
void ZD_PORT(predict_words)(struct zd_prediction *prediction, const u8 *plain);

/* page/fast/ */
u8 *ZD_PORT(write_streams)(const struct zd_huffman_writer *writer);
void ZD_PORT(split_numbers)(struct zd_huffman_writer *writer,
			    const u16 *numbers, u32 count, u8 *symbols);
void ZD_PORT(take_symbols)(struct zd_huffman_reader *reader, u32 code,
			   u8 *symbols, u32 count);
void ZD_PORT(join_numbers)(struct zd_huffman_reader *reader, u16 *numbers,
			   u32 count, const u8 *symbols);
void ZD_PORT(parse_sequences)(struct zd_sequences *sequences);
bool ZD_PORT(join_sequences)(const struct zd_sequences *sequences);
void ZD_PORT(parse_fast_words)(struct zd_fast_words *words, const u8 *plain,
			       u16 *missed, u32 count,
			       struct zd_word_tables *tables);
void ZD_PORT(list_changes)(struct zd_fast_words *words, u16 *list);
struct zd_token_counts ZD_PORT(expand_tokens)(const struct zd_fast_words *words,
					      u16 *list);
void ZD_PORT(rebuild_words)(const struct zd_fast_words *words, u8 *plain,
			    const u8 *text, u16 *memory);

/* page/rans/ */
void ZD_PORT(list_spans)(const struct zd_words *words, union zd_kind_cdf *cdfs,
			 struct zd_slots *spans);
void ZD_PORT(take_kinds)(struct zd_x4_decoder *rans,
			 const struct zd_words *words, union zd_kind_cdf *cdfs,
			 u8 *pairs);
void ZD_PORT(scatter_digits)(u8 *plain, const struct zd_word_arrays *arrays,
			     u32 width);
void ZD_PORT(gather_digits)(const u8 *words,
			    const struct zd_word_arrays *arrays, u32 width);
bool ZD_PORT(join_tokens)(const struct zd_tokens *tokens,
			  const struct zd_matches *text);

/* page/mixer/ */
void ZD_PORT(mix_kinds)(struct zd_words *words, struct zd_mixer *shared,
			bool decoding);
void ZD_PORT(mix_novel_words)(struct zd_words *words, u8 *column_mask,
			      struct zd_mixer *mixer, bool decoding);
int ZD_PORT(mix_matches)(const struct zd_matches *matches,
			 struct zd_mixer *shared, bool decoding);

/* page/pack/ */
void ZD_PORT(encode_step)(struct zd_stepper *stepper, struct zd_step *step);
bool ZD_PORT(decode_steps_4)(struct zd_stepper *shared, long stop);
bool ZD_PORT(decode_steps_8)(struct zd_stepper *shared, long stop);
void ZD_PORT(encode_text)(struct zd_stepper *stepper,
			  const struct zd_matches *text);
bool ZD_PORT(decode_text)(struct zd_stepper *shared);

#endif /* ZD_PORTED_H */
