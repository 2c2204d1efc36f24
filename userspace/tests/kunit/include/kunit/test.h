/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A stand-in for the part of KUnit that the library's suites use. It lets them
 * run as a program: with no kernel, and on other processors.
 */
#ifndef ZD_KUNIT_TEST_H
#define ZD_KUNIT_TEST_H

#include <setjmp.h>
#include <stdio.h>
#include <zdense_shim.h>

#define KUNIT_PARAM_DESC_SIZE 128
#define GFP_KERNEL 0

struct kunit_allocation;

struct kunit {
	void *priv;
	const void *param_value;
	bool failed;
	jmp_buf abort;
	struct kunit_allocation *allocations;
};

struct kunit_case {
	void (*run_case)(struct kunit *test);
	const char *name;
	const void *(*generate_params)(const void *prev, char *desc);
};

struct kunit_suite {
	const char *name;
	int (*init)(struct kunit *test);
	void (*exit)(struct kunit *test);
	struct kunit_case *test_cases;
	struct kunit_suite *next;
};

/* clang-format off */
#define KUNIT_CASE(function) { function, #function }
#define KUNIT_CASE_PARAM(function, params) { function, #function, params }
/* clang-format on */

#define KUNIT_ARRAY_PARAM_DESC(name, array, member)                        \
	static const void *name##_gen_params(const void *prev, char *desc) \
	{                                                                  \
		const __typeof__((array)[0]) *next = prev;                 \
		next = next ? next + 1 : (array);                          \
		if (next == (array) + ARRAY_SIZE(array))                   \
			return NULL;                                       \
		snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s", next->member); \
		return next;                                               \
	}

void kunit_add_suite(struct kunit_suite *suite);

#define kunit_test_suite(suite)                                    \
	static __attribute__((constructor)) void suite##_add(void) \
	{                                                          \
		kunit_add_suite(&(suite));                         \
	}

void *kunit_kmalloc(struct kunit *test, size_t size, int gfp);
void *kunit_kzalloc(struct kunit *test, size_t size, int gfp);
void kunit_kfree(struct kunit *test, const void *memory);
#define kunit_kmalloc_array(test, n, size, gfp) \
	kunit_kmalloc(test, (n) * (size), gfp)
#define kunit_kcalloc(test, n, size, gfp) kunit_kzalloc(test, (n) * (size), gfp)

/* Report a failure and, if it is @fatal, leave the test case. */
void kunit_fail_at(struct kunit *test, bool fatal, const char *file, int line,
		   const char *what, const long long *values,
		   const char *format, ...)
	__attribute__((format(printf, 7, 8)));

#define KUNIT_CHECK(test, fatal, condition, what, values, ...)               \
	do {                                                                 \
		if (!(condition)) {                                          \
			kunit_fail_at(test, fatal, __FILE__, __LINE__, what, \
				      values, __VA_ARGS__);                  \
			if (fatal)                                           \
				__builtin_unreachable();                     \
		}                                                            \
	} while (0)

#define KUNIT_HOLDS(test, fatal, condition, ...) \
	KUNIT_CHECK(test, fatal, condition, #condition, NULL, __VA_ARGS__)

#define KUNIT_COMPARE(test, fatal, a, op, b, ...)                            \
	do {                                                                 \
		const __typeof__(a) left_ = (a);                             \
		const __typeof__(b) right_ = (b);                            \
		const long long values_[] = { left_, right_ };               \
		KUNIT_CHECK(test, fatal, left_ op right_, #a " " #op " " #b, \
			    values_, __VA_ARGS__);                           \
	} while (0)

#define KUNIT_FAIL(test, ...) KUNIT_CHECK(test, 0, 0, "no", NULL, __VA_ARGS__)

/* clang-format off */
#define KUNIT_EXPECT_TRUE_MSG(t, a, ...) KUNIT_HOLDS(t, 0, a, __VA_ARGS__)
#define KUNIT_EXPECT_FALSE_MSG(t, a, ...) KUNIT_HOLDS(t, 0, !(a), __VA_ARGS__)
#define KUNIT_EXPECT_NULL_MSG(t, a, ...) KUNIT_HOLDS(t, 0, !(a), __VA_ARGS__)
#define KUNIT_EXPECT_NOT_NULL_MSG(t, a, ...) KUNIT_HOLDS(t, 0, a, __VA_ARGS__)
#define KUNIT_EXPECT_PTR_EQ_MSG(t, a, b, ...) KUNIT_HOLDS(t, 0, (a) == (b), __VA_ARGS__)
#define KUNIT_EXPECT_STREQ_MSG(t, a, b, ...) KUNIT_HOLDS(t, 0, !strcmp(a, b), __VA_ARGS__)
#define KUNIT_EXPECT_MEMEQ_MSG(t, a, b, n, ...) KUNIT_HOLDS(t, 0, !memcmp(a, b, n), __VA_ARGS__)
#define KUNIT_EXPECT_EQ_MSG(t, a, b, ...) KUNIT_COMPARE(t, 0, a, ==, b, __VA_ARGS__)
#define KUNIT_EXPECT_NE_MSG(t, a, b, ...) KUNIT_COMPARE(t, 0, a, !=, b, __VA_ARGS__)
#define KUNIT_EXPECT_LT_MSG(t, a, b, ...) KUNIT_COMPARE(t, 0, a, <, b, __VA_ARGS__)
#define KUNIT_EXPECT_LE_MSG(t, a, b, ...) KUNIT_COMPARE(t, 0, a, <=, b, __VA_ARGS__)
#define KUNIT_EXPECT_GT_MSG(t, a, b, ...) KUNIT_COMPARE(t, 0, a, >, b, __VA_ARGS__)
#define KUNIT_EXPECT_GE_MSG(t, a, b, ...) KUNIT_COMPARE(t, 0, a, >=, b, __VA_ARGS__)

#define KUNIT_EXPECT_TRUE(t, a) KUNIT_EXPECT_TRUE_MSG(t, a, " ")
#define KUNIT_EXPECT_FALSE(t, a) KUNIT_EXPECT_FALSE_MSG(t, a, " ")
#define KUNIT_EXPECT_NULL(t, a) KUNIT_EXPECT_NULL_MSG(t, a, " ")
#define KUNIT_EXPECT_NOT_NULL(t, a) KUNIT_EXPECT_NOT_NULL_MSG(t, a, " ")
#define KUNIT_EXPECT_PTR_EQ(t, a, b) KUNIT_EXPECT_PTR_EQ_MSG(t, a, b, " ")
#define KUNIT_EXPECT_STREQ(t, a, b) KUNIT_EXPECT_STREQ_MSG(t, a, b, " ")
#define KUNIT_EXPECT_MEMEQ(t, a, b, n) KUNIT_EXPECT_MEMEQ_MSG(t, a, b, n, " ")
#define KUNIT_EXPECT_EQ(t, a, b) KUNIT_EXPECT_EQ_MSG(t, a, b, " ")
#define KUNIT_EXPECT_NE(t, a, b) KUNIT_EXPECT_NE_MSG(t, a, b, " ")
#define KUNIT_EXPECT_LT(t, a, b) KUNIT_EXPECT_LT_MSG(t, a, b, " ")
#define KUNIT_EXPECT_LE(t, a, b) KUNIT_EXPECT_LE_MSG(t, a, b, " ")
#define KUNIT_EXPECT_GT(t, a, b) KUNIT_EXPECT_GT_MSG(t, a, b, " ")
#define KUNIT_EXPECT_GE(t, a, b) KUNIT_EXPECT_GE_MSG(t, a, b, " ")

#define KUNIT_ASSERT_TRUE_MSG(t, a, ...) KUNIT_HOLDS(t, 1, a, __VA_ARGS__)
#define KUNIT_ASSERT_FALSE_MSG(t, a, ...) KUNIT_HOLDS(t, 1, !(a), __VA_ARGS__)
#define KUNIT_ASSERT_NULL_MSG(t, a, ...) KUNIT_HOLDS(t, 1, !(a), __VA_ARGS__)
#define KUNIT_ASSERT_NOT_NULL_MSG(t, a, ...) KUNIT_HOLDS(t, 1, a, __VA_ARGS__)
#define KUNIT_ASSERT_PTR_EQ_MSG(t, a, b, ...) KUNIT_HOLDS(t, 1, (a) == (b), __VA_ARGS__)
#define KUNIT_ASSERT_STREQ_MSG(t, a, b, ...) KUNIT_HOLDS(t, 1, !strcmp(a, b), __VA_ARGS__)
#define KUNIT_ASSERT_MEMEQ_MSG(t, a, b, n, ...) KUNIT_HOLDS(t, 1, !memcmp(a, b, n), __VA_ARGS__)
#define KUNIT_ASSERT_EQ_MSG(t, a, b, ...) KUNIT_COMPARE(t, 1, a, ==, b, __VA_ARGS__)
#define KUNIT_ASSERT_NE_MSG(t, a, b, ...) KUNIT_COMPARE(t, 1, a, !=, b, __VA_ARGS__)
#define KUNIT_ASSERT_LT_MSG(t, a, b, ...) KUNIT_COMPARE(t, 1, a, <, b, __VA_ARGS__)
#define KUNIT_ASSERT_LE_MSG(t, a, b, ...) KUNIT_COMPARE(t, 1, a, <=, b, __VA_ARGS__)
#define KUNIT_ASSERT_GT_MSG(t, a, b, ...) KUNIT_COMPARE(t, 1, a, >, b, __VA_ARGS__)
#define KUNIT_ASSERT_GE_MSG(t, a, b, ...) KUNIT_COMPARE(t, 1, a, >=, b, __VA_ARGS__)

#define KUNIT_ASSERT_TRUE(t, a) KUNIT_ASSERT_TRUE_MSG(t, a, " ")
#define KUNIT_ASSERT_FALSE(t, a) KUNIT_ASSERT_FALSE_MSG(t, a, " ")
#define KUNIT_ASSERT_NULL(t, a) KUNIT_ASSERT_NULL_MSG(t, a, " ")
#define KUNIT_ASSERT_NOT_NULL(t, a) KUNIT_ASSERT_NOT_NULL_MSG(t, a, " ")
#define KUNIT_ASSERT_PTR_EQ(t, a, b) KUNIT_ASSERT_PTR_EQ_MSG(t, a, b, " ")
#define KUNIT_ASSERT_STREQ(t, a, b) KUNIT_ASSERT_STREQ_MSG(t, a, b, " ")
#define KUNIT_ASSERT_MEMEQ(t, a, b, n) KUNIT_ASSERT_MEMEQ_MSG(t, a, b, n, " ")
#define KUNIT_ASSERT_EQ(t, a, b) KUNIT_ASSERT_EQ_MSG(t, a, b, " ")
#define KUNIT_ASSERT_NE(t, a, b) KUNIT_ASSERT_NE_MSG(t, a, b, " ")
#define KUNIT_ASSERT_LT(t, a, b) KUNIT_ASSERT_LT_MSG(t, a, b, " ")
#define KUNIT_ASSERT_LE(t, a, b) KUNIT_ASSERT_LE_MSG(t, a, b, " ")
#define KUNIT_ASSERT_GT(t, a, b) KUNIT_ASSERT_GT_MSG(t, a, b, " ")
#define KUNIT_ASSERT_GE(t, a, b) KUNIT_ASSERT_GE_MSG(t, a, b, " ")
/* clang-format on */

#endif /* ZD_KUNIT_TEST_H */
