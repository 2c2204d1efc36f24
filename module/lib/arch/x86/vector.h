/* SPDX-License-Identifier: GPL-2.0-only */
/* When AVX2 may be used, and the functions that have a version for it. */
#ifndef ZD_X86_VECTOR_H
#define ZD_X86_VECTOR_H

#include "../../platform.h"

/* UML cannot lend out the FPU, and sparse knows no vector types. */
#if !defined(CONFIG_UML) && !defined(__CHECKER__)
#define ZD_HAVE_VECTOR
#define ZD_X86_AVX2

/* The kernel has its own room for the registers. */
struct zd_vector_state {
};

#ifdef __KERNEL__
#include <asm/cpufeature.h>
#include <asm/fpu/api.h>
#include <asm/simd.h>

static inline bool zd_vector_usable(void)
{
	return boot_cpu_has(X86_FEATURE_AVX2) &&
	       boot_cpu_has(X86_FEATURE_BMI1) &&
	       boot_cpu_has(X86_FEATURE_BMI2) &&
	       boot_cpu_has(X86_FEATURE_ABM) && /* LZCNT */
	       boot_cpu_has(X86_FEATURE_POPCNT) &&
	       cpu_has_xfeatures(XFEATURE_MASK_SSE | XFEATURE_MASK_YMM, NULL) &&
	       may_use_simd();
}

static inline void zd_vector_begin(struct zd_vector_state *state)
{
	kernel_fpu_begin();
}

static inline void zd_vector_end(struct zd_vector_state *state)
{
	kernel_fpu_end();
}
#else
/* Every processor with these three has LZCNT and POPCNT as well. */
static inline bool zd_vector_usable(void)
{
	return __builtin_cpu_supports("avx2") &&
	       __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
}

static inline void zd_vector_begin(struct zd_vector_state *state)
{
}

static inline void zd_vector_end(struct zd_vector_state *state)
{
}
#endif

struct zd_csn_bounds;
struct zd_fields;
struct zd_matches;
struct zd_mixer;
struct zd_mtf_runs;
struct zd_slots;
struct zd_byte_counts;
struct zd_tokens;
struct zd_x4_decoder;
struct zd_words;
union zd_kind_cdf;

/* bwt/ */
#define zd_vector_count_equal ZD_PORTED(zd_count_equal_avx2)
u32 zd_count_equal_avx2(const u8 *first, u32 gap, u32 distance);
#define zd_vector_rank_runs ZD_PORTED(zd_rank_runs_avx2)
void zd_rank_runs_avx2(const u8 *bytes, struct zd_mtf_runs *runs);
#define zd_vector_expand_runs ZD_PORTED(zd_expand_runs_avx2)
void zd_expand_runs_avx2(const struct zd_mtf_runs *runs, u8 *column);

/* csn2/ */
#define zd_vector_measure ZD_PORTED(zd_measure_avx2)
void zd_measure_avx2(struct zd_csn_bounds *bounds, const u32 *values, u32 count,
		     u32 origin);
#define zd_vector_sort_fields ZD_PORTED(zd_sort_fields_avx2)
void zd_sort_fields_avx2(struct zd_fields *fields, const u8 *in, u32 count);
#define zd_vector_spread_lists ZD_PORTED(zd_spread_lists_avx2)
bool zd_spread_lists_avx2(struct zd_fields *fields, u8 *out, u32 count);
#define zd_vector_try_trackers ZD_PORTED(zd_try_trackers_avx2)
void zd_try_trackers_avx2(u32 *spans, const u32 *values, u32 first_slope);

/* page/ */
#define zd_vector_count_rows ZD_PORTED(zd_count_rows_avx2)
void zd_count_rows_avx2(struct zd_byte_counts *counts, const u8 *p, u32 rows,
			u32 step);

/* page/model/ */
#define zd_vector_text_bits ZD_PORTED(zd_text_bits_avx2)
u64 zd_text_bits_avx2(const u8 *p, u32 count, u32 printable);
#define zd_vector_count_alike ZD_PORTED(zd_count_alike_avx2)
void zd_count_alike_avx2(u16 *alike, const u8 *p, u32 count);
#define zd_vector_parse_words ZD_PORTED(zd_parse_words_avx2)
void zd_parse_words_avx2(struct zd_words *words, const u8 *plain,
			 const u64 *is_text, u16 *index);
#define zd_vector_parse_matches ZD_PORTED(zd_parse_matches_avx2)
void zd_parse_matches_avx2(struct zd_matches *matches, void *memory);
#define zd_vector_search_matches ZD_PORTED(zd_search_matches_avx2)
void zd_search_matches_avx2(struct zd_matches *matches, void *memory);

/* page/rans/ */
#define zd_vector_list_spans ZD_PORTED(zd_list_spans_avx2)
void zd_list_spans_avx2(const struct zd_words *words, union zd_kind_cdf *cdfs,
			struct zd_slots *spans);
#define zd_vector_take_kinds ZD_PORTED(zd_take_kinds_avx2)
void zd_take_kinds_avx2(struct zd_x4_decoder *rans,
			const struct zd_words *words, union zd_kind_cdf *cdfs);
#define zd_vector_join_tokens ZD_PORTED(zd_join_tokens_avx2)
bool zd_join_tokens_avx2(const struct zd_tokens *tokens, u8 *bytes, u32 len);

/* page/mixer/ */
#define zd_vector_mix_kinds ZD_PORTED(zd_mix_kinds_avx2)
void zd_mix_kinds_avx2(struct zd_words *words, struct zd_mixer *shared,
		       bool decoding);
#define zd_vector_mix_novel_words ZD_PORTED(zd_mix_novel_words_avx2)
void zd_mix_novel_words_avx2(struct zd_words *words, u8 *column_mask,
			     struct zd_mixer *mixer, bool decoding);
#define zd_vector_mix_matches ZD_PORTED(zd_mix_matches_avx2)
int zd_mix_matches_avx2(const struct zd_matches *matches,
			struct zd_mixer *shared, bool decoding);
#endif

#endif /* ZD_X86_VECTOR_H */
