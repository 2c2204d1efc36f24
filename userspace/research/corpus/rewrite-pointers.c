// SPDX-License-Identifier: GPL-2.0-only
/*
 * A filter that makes stand-ins for other machines' memory from x86-64 pages,
 * by moving every aligned word that looks like a heap or mmap address.
 */
#include <endian.h>

#include <zdense_shim.h>

#include "../../../module/core/sample.h"
#include "../../tool/common/message.h"

/* Where x86-64 Linux puts them, with its default 28 random bits. */
#define HEAP_START 0x550000000000
#define HEAP_END 0x570000000000
#define MMAP_START 0x7f0000000000
#define MMAP_END 0x800000000000
/* MariaDB reserves this much, and its later mappings lie below that. */
#define RESERVATION (8ULL << 40)

static const struct layout {
	const char *name;
	u64 heap;
	u64 mmap;
	bool random_tags;
} layouts[] = {
	{ "arm64", 0xaaaa00000000, 0xffff00000000, false },
	{ "arm64-39bit", 0x5500000000, 0x7f00000000, false },
	/* Android's allocator gives all its pointers one tag. */
	{ "tagged", 0xb400007100000000, 0xb400007a00000000, false },
	{ "mte", 0xaaaa00000000, 0xffff00000000, true },
};

static bool is_mmap(u64 word)
{
	return word >= MMAP_START && word < MMAP_END;
}

static u64 rewrite(const struct layout *layout, u64 word)
{
	u64 granule = word / 16, moved = (u32)word;

	if (word >= HEAP_START && word < HEAP_END)
		moved |= layout->heap;
	else if (is_mmap(word) || is_mmap(word + RESERVATION))
		moved |= layout->mmap;
	else
		return word;
	/*
	 * Memory tagging draws four bits for each allocation. Their bounds are
	 * unknown here, so each 16 bytes get a tag: harsher than the real thing.
	 */
	if (layout->random_tags) {
		/* The generator is linear, so evenly spaced seeds would show. */
		u64 seed = granule * granule;

		moved |= (u64)(zd_random(&seed) >> 28) << 56;
	}
	return moved;
}

static const struct layout *find_layout(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(layouts); i++)
		if (!strcmp(name, layouts[i].name))
			return &layouts[i];
	die("usage: rewrite-pointers {arm64|arm64-39bit|tagged|mte} <IN >OUT");
}

int main(int argc, char **argv)
{
	const struct layout *layout = find_layout(argc == 2 ? argv[1] : "");
	bool changed = false;
	u64 word;

	while (fread(&word, sizeof(word), 1, stdin)) {
		u64 moved = htole64(rewrite(layout, le64toh(word)));

		changed |= moved != word;
		fwrite(&moved, sizeof(moved), 1, stdout);
	}
	if (ferror(stdin) || fflush(stdout) || ferror(stdout))
		die("copying pages: %m");
	if (!changed)
		die("the pages hold no x86-64 address");
	return EXIT_SUCCESS;
}
