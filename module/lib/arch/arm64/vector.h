/* SPDX-License-Identifier: GPL-2.0-only */
/* When NEON may be used, and the functions that have a version for it. */
#ifndef ZD_ARM64_VECTOR_H
#define ZD_ARM64_VECTOR_H

#include "../../platform.h"

/*
 * The code takes lanes to be in little-endian order, and sparse knows no vector
 * types. For a kernel, objects.mk finds out whether it lets a task be preempted
 * while it uses NEON.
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

#define ZD_PORT(name) zd_##name##_neon

/* bwt/ */
#define zd_vector_count_equal ZD_PORTED(zd_count_equal_neon)
#define zd_vector_rank_runs ZD_PORTED(zd_rank_runs_neon)
#define zd_vector_expand_runs ZD_PORTED(zd_expand_runs_neon)

/* csn2/ */
#define zd_vector_measure ZD_PORTED(zd_measure_neon)
#define zd_vector_sort_fields ZD_PORTED(zd_sort_fields_neon)
#define zd_vector_spread_lists ZD_PORTED(zd_spread_lists_neon)
#define zd_vector_try_trackers ZD_PORTED(zd_try_trackers_neon)

/* page/model/ */
#define zd_vector_count_features ZD_PORTED(zd_count_features_neon)
#define zd_vector_rank_strides ZD_PORTED(zd_rank_strides_neon)
#define zd_vector_tally_alike ZD_PORTED(zd_tally_alike_neon)
#define zd_vector_list_words ZD_PORTED(zd_list_words_neon)
#define zd_vector_add_differences ZD_PORTED(zd_add_differences_neon)
#define zd_vector_link_positions ZD_PORTED(zd_link_positions_neon)
#define zd_vector_parse_matches ZD_PORTED(zd_parse_matches_neon)
#define zd_vector_search_matches ZD_PORTED(zd_search_matches_neon)
#define zd_vector_predict_words ZD_PORTED(zd_predict_words_neon)

/* page/fast/ */
#define zd_vector_parse_sequences ZD_PORTED(zd_parse_sequences_neon)
#define zd_vector_join_sequences ZD_PORTED(zd_join_sequences_neon)
#define zd_vector_list_changes ZD_PORTED(zd_list_changes_neon)
#define zd_vector_expand_tokens ZD_PORTED(zd_expand_tokens_neon)
#define zd_vector_rebuild_words ZD_PORTED(zd_rebuild_words_neon)

/* page/rans/ */
#define zd_vector_list_spans ZD_PORTED(zd_list_spans_neon)
#define zd_vector_take_kinds ZD_PORTED(zd_take_kinds_neon)
#define zd_vector_scatter_digits ZD_PORTED(zd_scatter_digits_neon)
#define zd_vector_gather_digits ZD_PORTED(zd_gather_digits_neon)
#define zd_vector_join_tokens ZD_PORTED(zd_join_tokens_neon)

/* page/mixer/ */
#define zd_vector_mix_kinds ZD_PORTED(zd_mix_kinds_neon)
#define zd_vector_mix_novel_words ZD_PORTED(zd_mix_novel_words_neon)
#define zd_vector_mix_matches ZD_PORTED(zd_mix_matches_neon)

/* page/pack/ */
#define zd_vector_encode_step ZD_PORTED(zd_encode_step_neon)
#define zd_vector_decode_steps_4 ZD_PORTED(zd_decode_steps_4_neon)
#define zd_vector_decode_steps_8 ZD_PORTED(zd_decode_steps_8_neon)
#define zd_vector_encode_text ZD_PORTED(zd_encode_text_neon)
#define zd_vector_decode_text ZD_PORTED(zd_decode_text_neon)
#endif

#endif /* ZD_ARM64_VECTOR_H */
