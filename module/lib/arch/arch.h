/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that the algorithms know of the processor. Only this header picks a port:
 * see Documentation/internals/porting.rst.
 */
#ifndef ZD_ARCH_H
#define ZD_ARCH_H

#include "../platform.h"

#ifdef __x86_64__
#include "x86/scalar.h"
#include "x86/vector.h"
#elif defined(__aarch64__)
#include "arm64/scalar.h"
#include "arm64/vector.h"
#endif

#ifdef ZD_HAVE_VECTOR
#include "ported.h"
#endif

/*
 * A port that has vector code defines ZD_HAVE_VECTOR, and these four. Vector
 * code runs only between zd_vector_begin() and zd_vector_end(), and only if
 * zd_vector_usable() has just said that it may. The state is for a kernel that
 * wants its caller to supply room for the registers; it lives in the workspace.
 */
#ifndef ZD_HAVE_VECTOR
struct zd_vector_state {
};

static inline bool zd_vector_usable(void)
{
	return false;
}

static inline void zd_vector_begin(struct zd_vector_state *state)
{
}

static inline void zd_vector_end(struct zd_vector_state *state)
{
}
#endif

/* A port lowers this if holding its vector unit keeps other tasks waiting. */
#ifndef ZD_VECTOR_MAX_BLOCK
#define ZD_VECTOR_MAX_BLOCK ZDENSE_MAX_BLOCK
#endif

/*
 * Give the vector unit back for a moment, so that a waiting task or softirq can
 * run. The registers are lost. It is out of line so that compilers assume so.
 */
void zd_vector_yield(struct zd_vector_state *state);

/*
 * ZD_DISPATCH(vector, name, arguments...) calls the port's version of name() if
 * @vector is set, and else name() itself. Both calls are direct. A port offers
 * its version with
 *
 *	#define zd_vector_name ZD_PORTED(function)
 *
 * and without such a line only the call of name() is compiled. As in the
 * kernel's IS_ENABLED(), the comma in ZD_PORTED() moves the arguments after it
 * along by one, and so changes which of them is picked.
 */
#define ZD_DISPATCH(vector, name, ...)                               \
	(ZD_IS_PORTED(zd_vector_##name) && (vector) ?                \
		 ZD_PORTED_OR(zd_vector_##name, name)(__VA_ARGS__) : \
		 name(__VA_ARGS__))

#define ZD_PORTED(function) ~, function
#define ZD_IS_PORTED(offer) ZD_THIRD(offer, true, false)
#define ZD_PORTED_OR(offer, scalar) ZD_THIRD(~, offer, scalar)
#define ZD_THIRD(first, second, third, ...) third

#endif /* ZD_ARCH_H */
