/* SPDX-License-Identifier: GPL-2.0-only */
/* When AVX2 may be used, and the functions that have a version for it. */
#ifndef ZD_X86_VECTOR_H
#define ZD_X86_VECTOR_H

#include "../../platform.h"

/* sparse knows no vector types. */
#ifndef __CHECKER__
#define ZD_HAVE_VECTOR
#define ZD_X86_AVX2

/* The kernel has its own room for the registers. */
struct zd_vector_state {
};

/*
 * The kernel lends the registers with preemption off. Up to this length the codecs
 * yield often enough; in a longer block, a single stage would take too long.
 */
#if defined(__KERNEL__) || defined(ZD_VECTOR_HOOKED)
#define ZD_VECTOR_MAX_BLOCK 16384
#endif

#ifdef __KERNEL__
#include <asm/cpufeature.h>
#include <asm/fpu/api.h>
#include <asm/simd.h>

#ifdef CONFIG_UML
/*
 * User-Mode Linux is a process of its host, and its programs' registers are in
 * other processes. Interrupts are signals, for which the host saves the vector
 * registers. So they are always free, and kernel_fpu_begin() does nothing. The
 * features are the host's, which lists AVX2 only if it has enabled it.
 */
static inline bool zd_ymm_available(void)
{
	return true;
}
#else
static inline bool zd_ymm_available(void)
{
	return cpu_has_xfeatures(XFEATURE_MASK_SSE | XFEATURE_MASK_YMM, NULL) &&
	       may_use_simd();
}
#endif

static inline bool zd_vector_usable(void)
{
	return boot_cpu_has(X86_FEATURE_AVX2) &&
	       boot_cpu_has(X86_FEATURE_BMI1) &&
	       boot_cpu_has(X86_FEATURE_BMI2) &&
	       boot_cpu_has(X86_FEATURE_ABM) && /* LZCNT */
	       boot_cpu_has(X86_FEATURE_POPCNT) && zd_ymm_available();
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

/*
 * A test and a benchmark supply their own versions of these, to count and time
 * how long the vector unit is held.
 */
#ifndef ZD_VECTOR_HOOKED
static inline void zd_vector_begin(struct zd_vector_state *state)
{
}

static inline void zd_vector_end(struct zd_vector_state *state)
{
}
#endif
#endif

#define ZD_PORT(name) zd_##name##_avx2

/* bwt/ */
#define zd_vector_count_equal ZD_PORTED(zd_count_equal_avx2)
#define zd_vector_rank_runs ZD_PORTED(zd_rank_runs_avx2)
#define zd_vector_expand_runs ZD_PORTED(zd_expand_runs_avx2)

/* csn2/ */
#define zd_vector_measure ZD_PORTED(zd_measure_avx2)
#define zd_vector_sort_fields ZD_PORTED(zd_sort_fields_avx2)
#define zd_vector_spread_lists ZD_PORTED(zd_spread_lists_avx2)
#define zd_vector_try_trackers ZD_PORTED(zd_try_trackers_avx2)

/* page/model/ */
#define zd_vector_count_features ZD_PORTED(zd_count_features_avx2)
#define zd_vector_rank_strides ZD_PORTED(zd_rank_strides_avx2)
#define zd_vector_tally_alike ZD_PORTED(zd_tally_alike_avx2)
#define zd_vector_parse_words ZD_PORTED(zd_parse_words_avx2)
#define zd_vector_list_words ZD_PORTED(zd_list_words_avx2)
#define zd_vector_add_differences ZD_PORTED(zd_add_differences_avx2)
#define zd_vector_link_positions ZD_PORTED(zd_link_positions_avx2)
#define zd_vector_parse_matches ZD_PORTED(zd_parse_matches_avx2)
#define zd_vector_search_matches ZD_PORTED(zd_search_matches_avx2)
#define zd_vector_predict_words ZD_PORTED(zd_predict_words_avx2)

/* page/fast/ */
#define zd_vector_write_streams ZD_PORTED(zd_write_streams_avx2)
#define zd_vector_split_numbers ZD_PORTED(zd_split_numbers_avx2)
#define zd_vector_take_symbols ZD_PORTED(zd_take_symbols_avx2)
#define zd_vector_join_numbers ZD_PORTED(zd_join_numbers_avx2)
#define zd_vector_parse_sequences ZD_PORTED(zd_parse_sequences_avx2)
#define zd_vector_join_sequences ZD_PORTED(zd_join_sequences_avx2)
#define zd_vector_parse_fast_words ZD_PORTED(zd_parse_fast_words_avx2)
#define zd_vector_list_changes ZD_PORTED(zd_list_changes_avx2)
#define zd_vector_expand_tokens ZD_PORTED(zd_expand_tokens_avx2)
#define zd_vector_rebuild_words ZD_PORTED(zd_rebuild_words_avx2)

/* page/rans/ */
#define zd_vector_list_spans ZD_PORTED(zd_list_spans_avx2)
#define zd_vector_take_kinds ZD_PORTED(zd_take_kinds_avx2)
#define zd_vector_scatter_digits ZD_PORTED(zd_scatter_digits_avx2)
#define zd_vector_gather_digits ZD_PORTED(zd_gather_digits_avx2)
#define zd_vector_join_tokens ZD_PORTED(zd_join_tokens_avx2)

/* page/mixer/ */
#define zd_vector_mix_kinds ZD_PORTED(zd_mix_kinds_avx2)
#define zd_vector_mix_novel_words ZD_PORTED(zd_mix_novel_words_avx2)
#define zd_vector_mix_matches ZD_PORTED(zd_mix_matches_avx2)

/* page/pack/ */
#define zd_vector_encode_step ZD_PORTED(zd_encode_step_avx2)
#define zd_vector_decode_steps_4 ZD_PORTED(zd_decode_steps_4_avx2)
#define zd_vector_decode_steps_8 ZD_PORTED(zd_decode_steps_8_avx2)
#define zd_vector_encode_text ZD_PORTED(zd_encode_text_avx2)
#define zd_vector_decode_text ZD_PORTED(zd_decode_text_avx2)
#endif

#endif /* ZD_X86_VECTOR_H */
