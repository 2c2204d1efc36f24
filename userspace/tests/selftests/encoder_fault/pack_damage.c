// SPDX-License-Identifier: GPL-2.0-only
/*
 * For dense_fault_test, in guests only: while this module is loaded, a bit is flipped in
 * every pack that zramdense.ko has copied from its pool to decode.
 */
#include <linux/kprobes.h>
#include <linux/module.h>
#include <store/pack.h>

static int flip(struct kprobe *probe, struct pt_regs *regs)
{
	struct zd_opened *opened = (void *)regs_get_kernel_argument(regs, 1);

	opened->bytes[opened->pack->size / 2] ^= 1;
	return 0;
}

static struct kprobe probe = { .symbol_name = "zd_pack_decode",
			       .pre_handler = flip };

static int __init pack_damage_init(void)
{
	return register_kprobe(&probe);
}
module_init(pack_damage_init);

static void __exit pack_damage_exit(void)
{
	unregister_kprobe(&probe);
}
module_exit(pack_damage_exit);

MODULE_DESCRIPTION("Damages zramdense's packs, for a test");
MODULE_LICENSE("GPL");
