// SPDX-License-Identifier: GPL-2.0-only
/* Takes memory out of every cache, to time a call as a swap-in would meet it. */
#include <link.h>

#include "../common/message.h"
#include "bench.h"

#define CACHE_LINE 64

#if defined(__x86_64__) && defined(__LP64__)
#include <cpuid.h>

/* More stack than any algorithm uses. */
#define STACK_BELOW 32768

static bool has_clflushopt(void)
{
	static int known = -1;
	unsigned int eax, ebx = 0, ecx, edx;

	if (known < 0) {
		__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx);
		known = !!(ebx & bit_CLFLUSHOPT);
	}
	return known;
}

/* Both instructions reach all levels, the instruction cache included. */
void evict_range(const void *start, size_t len)
{
	uintptr_t line = (uintptr_t)start & -CACHE_LINE;
	bool unordered = has_clflushopt();

	for (; line < (uintptr_t)start + len; line += CACHE_LINE)
		if (unordered)
			__asm__ volatile("clflushopt (%0)" ::"r"(line)
					 : "memory");
		else
			__asm__ volatile("clflush (%0)" ::"r"(line) : "memory");
	__asm__ volatile("mfence" ::: "memory");
}

static int evict_object(struct dl_phdr_info *object, size_t size, void *unused)
{
	size_t i;

	/* Keep clock_gettime() in the cache, or its misses would be timed too. */
	if (strstr(object->dlpi_name, "vdso"))
		return 0;
	for (i = 0; i < object->dlpi_phnum; i++) {
		const Elf64_Phdr *segment = &object->dlpi_phdr[i];

		if (segment->p_type == PT_LOAD && segment->p_flags & PF_R)
			evict_range((void *)object->dlpi_addr +
					    segment->p_vaddr,
				    segment->p_memsz);
	}
	return 0;
}

static noinline void evict_free_stack(void)
{
	u8 stack[STACK_BELOW];

	memset(stack, 0, sizeof(stack));
	evict_range(stack, sizeof(stack));
}

/* Evict the code and tables of the program and all its libraries. */
void evict_program(void)
{
	evict_free_stack();
	dl_iterate_phdr(evict_object, NULL);
}
#else
/* With no instruction for it, a sweep larger than the caches evicts it all. */
#define SWEEP_SIZE (128 << 20)

void evict_range(const void *start, size_t len)
{
}

void evict_program(void)
{
	static u8 *sweep;
	size_t i;

	if (!sweep)
		sweep = xzalloc(SWEEP_SIZE);
	for (i = 0; i < SWEEP_SIZE; i += CACHE_LINE)
		sweep[i]++;
}
#endif
