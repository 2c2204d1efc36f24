// SPDX-License-Identifier: GPL-2.0-only
/* The rest of the kernel, as far as the compressors call it. */
#include <asm/cpufeature.h>
#include <asm/fpu/api.h>
#include <linux/printk.h>
#include <linux/string.h>

/* A program owns the vector registers already, so nothing is saved. */
bool irq_fpu_usable(void)
{
	return true;
}

void kernel_fpu_begin_mask(unsigned int mask)
{
}

void kernel_fpu_end(void)
{
}

/* Whether the registers' state is enabled; boot.c has left AVX2 out if not. */
int cpu_has_xfeatures(u64 needed, const char **name)
{
	return boot_cpu_has(X86_FEATURE_AVX2);
}

/* For finding an algorithm by its name, which is not timed. */
int strcmp(const char *a, const char *b)
{
	for (; *a && *a == *b; a++)
		b++;
	return (u8)*a - (u8)*b;
}

/* These two are for verification, which no benchmark turns on. */
int memcmp(const void *a, const void *b, size_t len)
{
	const u8 *p = a, *q = b;

	for (; len && *p == *q; len--, p++)
		q++;
	return len ? *p - *q : 0;
}

int _printk(const char *format, ...)
{
	return 0;
}
