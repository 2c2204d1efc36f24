/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Eva's entry point. It hands a decoder every block of up to 4 KiB that the
 * framing can, as any_decode() in framing.c describes those, and checks what the
 * framing expects back. The three buffers are separate objects, each no larger
 * than codec.h promises, so a stray from one into the next is an alarm.
 *
 * The includer defines CODEC and the SHORTEST block, and may ask for an
 * INITIALISED_WORKSPACE. analyse.sh defines SCRATCH_SIZE.
 */
#include <__fc_builtin.h>

#define PADDED (ZDENSE_MIN_BLOCK + ZD_BLOCK_PAD)

static void fill_with_anything(u8 *memory, size_t size)
{
	Frama_C_make_unknown((char *)memory, size);
}

/* What earlier users of a workspace may have left in it, or nothing at all. */
static void leave_anything(u8 *memory, size_t size)
{
#ifndef INITIALISED_WORKSPACE
	if (Frama_C_interval(0, 1))
#endif
		fill_with_anything(memory, size);
}

int main(void)
{
	u8 plain[ZD_BLOCK_PAD + PADDED], coded[ZD_BLOCK_PAD + PADDED];
	u8 scratch[SCRATCH_SIZE];
	const struct zd_block block = {
		.plain = plain + ZD_BLOCK_PAD,
		.len = Frama_C_interval(SHORTEST, ZDENSE_MIN_BLOCK),
		.coded = coded + ZD_BLOCK_PAD,
		.coded_len = Frama_C_interval(1, ZDENSE_MIN_BLOCK - 1),
		.scratch = scratch,
	};
	size_t scratch_size = CODEC.scratch_size(ZDENSE_MIN_BLOCK);

	/*@ assert scratch_size == SCRATCH_SIZE; */
	leave_anything(plain, sizeof(plain));
	leave_anything(coded, sizeof(coded));
	leave_anything(scratch, sizeof(scratch));
	fill_with_anything(plain, ZD_BLOCK_PAD);
	fill_with_anything(block.coded, PADDED);

	if (CODEC.decode(&block, Frama_C_interval(1, 63)))
		return 1;
	/*@ assert \initialized(block.plain + (0 .. block.len - 1)); */
	Frama_C_show_each_success();
	return 0;
}
