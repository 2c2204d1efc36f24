/* SPDX-License-Identifier: GPL-2.0-only */
/* When NEON may be used, and the functions that have a version for it. */
#ifndef ZD_ARM64_VECTOR_H
#define ZD_ARM64_VECTOR_H

#include "../../platform.h"

/*
 * The code takes lanes to be in little-endian order, and sparse knows no vector
 * types. For a kernel, objects.mk finds out whether it lends the unit on terms
 * that suit us.
 */
#if defined(__AARCH64EL__) && !defined(__CHECKER__) && \
	(!defined(__KERNEL__) || defined(ZD_KERNEL_NEON))
#define ZD_HAVE_VECTOR
#define ZD_ARM64_NEON

#ifdef __KERNEL__
#include <asm/cpufeature.h>
#include <asm/neon.h>
#include <asm/simd.h>

/*
 * A task may be preempted while it holds the unit. So no block is too large for
 * it, and the templates need not yield. Nor may they: a compiler takes part of
 * v8 to v15 to survive the call.
 *
 * Newer kernels save a preempted task's registers where the task tells them.
 */
struct zd_vector_state {
#ifdef ZD_NEON_TAKES_STATE
	struct user_fpsimd_state registers;
#endif
};

static inline bool zd_vector_usable(void)
{
	return cpu_have_named_feature(ASIMD) && may_use_simd();
}

static inline void zd_vector_begin(struct zd_vector_state *state)
{
#ifdef ZD_NEON_TAKES_STATE
	kernel_neon_begin(&state->registers);
#else
	kernel_neon_begin();
#endif
}

static inline void zd_vector_end(struct zd_vector_state *state)
{
#ifdef ZD_NEON_TAKES_STATE
	kernel_neon_end(&state->registers);
#else
	kernel_neon_end();
#endif
}
#else
struct zd_vector_state {
};

/* The ABI for programs requires NEON. */
static inline bool zd_vector_usable(void)
{
	return true;
}

static inline void zd_vector_begin(struct zd_vector_state *state)
{
}

static inline void zd_vector_end(struct zd_vector_state *state)
{
}
#endif

struct zd_csn_bounds;
struct zd_fast_words;
struct zd_fields;
struct zd_prediction;
struct zd_sampler;
struct zd_sequences;
struct zd_token_counts;
struct zd_matches;
struct zd_mixer;
struct zd_mtf_runs;
struct zd_slots;
struct zd_strides;
struct zd_tokens;
struct zd_x4_decoder;
struct zd_word_arrays;
struct zd_words;
union zd_kind_cdf;

/* bwt/ */
#define zd_vector_count_equal ZD_PORTED(zd_count_equal_neon)
u32 zd_count_equal_neon(const u8 *first, u32 gap, u32 distance);
#define zd_vector_rank_runs ZD_PORTED(zd_rank_runs_neon)
void zd_rank_runs_neon(const u8 *bytes, struct zd_mtf_runs *runs);
#define zd_vector_expand_runs ZD_PORTED(zd_expand_runs_neon)
void zd_expand_runs_neon(const struct zd_mtf_runs *runs, u8 *column);

/* csn2/ */
#define zd_vector_measure ZD_PORTED(zd_measure_neon)
void zd_measure_neon(struct zd_csn_bounds *bounds, const u32 *values, u32 count,
		     u32 origin);
#define zd_vector_sort_fields ZD_PORTED(zd_sort_fields_neon)
void zd_sort_fields_neon(struct zd_fields *fields, const u8 *in, u32 count);
#define zd_vector_spread_lists ZD_PORTED(zd_spread_lists_neon)
bool zd_spread_lists_neon(struct zd_fields *fields, u8 *out, u32 count);
#define zd_vector_try_trackers ZD_PORTED(zd_try_trackers_neon)
void zd_try_trackers_neon(u32 *spans, const u32 *values, u32 first_slope);

/* page/model/ */
#define zd_vector_count_features ZD_PORTED(zd_count_features_neon)
void zd_count_features_neon(u8 *features, const u8 *plain,
			    const struct zd_sampler *start);
#define zd_vector_rank_strides ZD_PORTED(zd_rank_strides_neon)
struct zd_strides zd_rank_strides_neon(const u8 *plain, u32 len, u32 width,
				       u32 sample, void *memory);
#define zd_vector_tally_alike ZD_PORTED(zd_tally_alike_neon)
void zd_tally_alike_neon(u8 *alike, const u8 *p, u32 count, u32 furthest);
#define zd_vector_list_words ZD_PORTED(zd_list_words_neon)
void zd_list_words_neon(struct zd_words *words);
#define zd_vector_add_differences ZD_PORTED(zd_add_differences_neon)
void zd_add_differences_neon(const struct zd_words *words);
#define zd_vector_parse_matches ZD_PORTED(zd_parse_matches_neon)
void zd_parse_matches_neon(struct zd_matches *matches, void *memory);
#define zd_vector_search_matches ZD_PORTED(zd_search_matches_neon)
void zd_search_matches_neon(struct zd_matches *matches, void *memory);

#define zd_vector_predict_words ZD_PORTED(zd_predict_words_neon)
void zd_predict_words_neon(struct zd_prediction *prediction, const u8 *plain);

/* page/fast/ */
#define zd_vector_parse_sequences ZD_PORTED(zd_parse_sequences_neon)
void zd_parse_sequences_neon(struct zd_sequences *sequences);
#define zd_vector_join_sequences ZD_PORTED(zd_join_sequences_neon)
bool zd_join_sequences_neon(const struct zd_sequences *sequences);
#define zd_vector_list_changes ZD_PORTED(zd_list_changes_neon)
void zd_list_changes_neon(struct zd_fast_words *words, u16 *list);
#define zd_vector_expand_tokens ZD_PORTED(zd_expand_tokens_neon)
struct zd_token_counts zd_expand_tokens_neon(const struct zd_fast_words *words,
					     u16 *list);
#define zd_vector_rebuild_words ZD_PORTED(zd_rebuild_words_neon)
void zd_rebuild_words_neon(const struct zd_fast_words *words, u8 *plain,
			   const u8 *text, u16 *memory);

/* page/rans/ */
#define zd_vector_list_spans ZD_PORTED(zd_list_spans_neon)
void zd_list_spans_neon(const struct zd_words *words, union zd_kind_cdf *cdfs,
			struct zd_slots *spans);
#define zd_vector_take_kinds ZD_PORTED(zd_take_kinds_neon)
void zd_take_kinds_neon(struct zd_x4_decoder *rans,
			const struct zd_words *words, union zd_kind_cdf *cdfs,
			u8 *pairs);
#define zd_vector_scatter_digits ZD_PORTED(zd_scatter_digits_neon)
void zd_scatter_digits_neon(u8 *plain, const struct zd_word_arrays *arrays,
			    u32 width);
#define zd_vector_gather_digits ZD_PORTED(zd_gather_digits_neon)
void zd_gather_digits_neon(const u8 *words, const struct zd_word_arrays *arrays,
			   u32 width);
#define zd_vector_join_tokens ZD_PORTED(zd_join_tokens_neon)
bool zd_join_tokens_neon(const struct zd_tokens *tokens, u8 *bytes, u32 len);

/* page/mixer/ */
#define zd_vector_mix_kinds ZD_PORTED(zd_mix_kinds_neon)
void zd_mix_kinds_neon(struct zd_words *words, struct zd_mixer *shared,
		       bool decoding);
#define zd_vector_mix_novel_words ZD_PORTED(zd_mix_novel_words_neon)
void zd_mix_novel_words_neon(struct zd_words *words, u8 *column_mask,
			     struct zd_mixer *mixer, bool decoding);
#define zd_vector_mix_matches ZD_PORTED(zd_mix_matches_neon)
int zd_mix_matches_neon(const struct zd_matches *matches,
			struct zd_mixer *shared, bool decoding);
#endif

#endif /* ZD_ARM64_VECTOR_H */
