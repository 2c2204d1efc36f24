// SPDX-License-Identifier: GPL-2.0-only
/*
 * A filter for arm64 pages that tags every aligned word that looks like a heap or
 * mmap address. Phones have such tags, but Debian's programs set none.
 */
#include <endian.h>

#include <zdense_shim.h>

#include "../../../module/core/sample.h"
#include "../../tool/common/message.h"

/* Where arm64 Linux puts them, with 48-bit addresses. */
#define HEAP_START 0xaaaa00000000
#define HEAP_END 0xaaac00000000
#define MMAP_START 0xfffe00000000
#define MMAP_END 0xffffffffffff
/* MariaDB reserves this much, and its later mappings lie below that. */
#define RESERVATION (8ULL << 40)

/* Android has 39-bit addresses, and its allocator gives all pointers one tag. */
#define ANDROID_HEAP 0xb400007100000000
#define ANDROID_MMAP 0xb400007a00000000

static bool is_mmap(u64 word)
{
	return word >= MMAP_START && word < MMAP_END;
}

static u64 tag(u64 word, bool mte)
{
	bool is_heap = word >= HEAP_START && word < HEAP_END;
	/* The generator is linear, so evenly spaced seeds would show. */
	u64 seed = (word / 16) * (word / 16);

	if (!is_heap && !is_mmap(word) && !is_mmap(word + RESERVATION))
		return word;
	if (!mte)
		return (is_heap ? ANDROID_HEAP : ANDROID_MMAP) | (u32)word;
	/*
	 * Memory tagging draws four bits for each allocation. Their bounds are
	 * unknown here, so each 16 bytes get a tag: harsher than the real thing.
	 */
	return word | (u64)(zd_random(&seed) >> 28) << 56;
}

int main(int argc, char **argv)
{
	bool mte = argc == 2 && !strcmp(argv[1], "mte"), changed = false;
	u64 word;

	if (!mte && (argc != 2 || strcmp(argv[1], "tagged")))
		die("usage: tag-pointers {tagged|mte} <IN >OUT");
	while (fread(&word, sizeof(word), 1, stdin)) {
		u64 tagged = htole64(tag(le64toh(word), mte));

		changed |= tagged != word;
		fwrite(&tagged, sizeof(tagged), 1, stdout);
	}
	if (ferror(stdin) || fflush(stdout) || ferror(stdout))
		die("copying pages: %m");
	if (!changed)
		die("the pages hold no arm64 address");
	return EXIT_SUCCESS;
}
