// SPDX-License-Identifier: GPL-2.0-only
/*
 * For tests, in guests only: while this module is loaded, one algorithm's
 * encoder gets a byte of every payload wrong. A kretprobe does that, so the
 * zdense.ko under test is the one that is shipped.
 */
#include <core/context.h>
#include <lib/codec.h>
#include <linux/kprobes.h>
#include <linux/module.h>

static char *algorithm = "zdense";
module_param(algorithm, charp, 0444);

static const struct zdense_codec *codec;

static int note_block(struct kretprobe_instance *call, struct pt_regs *regs)
{
	*(unsigned long *)call->data = regs_get_kernel_argument(regs, 0);
	return 0;
}

static int spoil_payload(struct kretprobe_instance *call, struct pt_regs *regs)
{
	struct zd_block *block = *(struct zd_block **)call->data;

	if ((enum zd_method)regs_return_value(regs) != ZD_METHOD_STORED)
		block->coded[block->coded_len / 2] ^= 0xff;
	return 0;
}

static struct kretprobe probe = {
	.entry_handler = note_block,
	.handler = spoil_payload,
	.data_size = sizeof(struct zd_block *),
};

static int __init encoder_fault_init(void)
{
	int err;

	codec = zd_codec_get(algorithm);
	if (!codec)
		return -ENOENT;
	probe.kp.addr = (kprobe_opcode_t *)codec->encode;
	err = register_kretprobe(&probe);
	if (err)
		zd_codec_put(codec);
	return err;
}
module_init(encoder_fault_init);

static void __exit encoder_fault_exit(void)
{
	unregister_kretprobe(&probe);
	zd_codec_put(codec);
}
module_exit(encoder_fault_exit);

MODULE_DESCRIPTION("Makes a zdense encoder faulty, for a test");
MODULE_LICENSE("GPL");
