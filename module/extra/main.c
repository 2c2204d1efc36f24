// SPDX-License-Identifier: GPL-2.0-only
/* zdense_extra.ko: the algorithms for experiments. */
#include "../core/algorithm.h"

#define ZD_EXTRA_CODEC ZD_DEFINE_ALGORITHM
#include "../lib/codec_list.h"

static struct zd_algorithm *const extras[] = {
#define ZD_EXTRA_CODEC(codec, name) &codec##_algorithm,
#include "../lib/codec_list.h"
};

static int __init zdense_extra_init(void)
{
	return zd_register(extras, ARRAY_SIZE(extras));
}
module_init(zdense_extra_init);

static void __exit zdense_extra_exit(void)
{
	zd_unregister(extras, ARRAY_SIZE(extras));
}
module_exit(zdense_extra_exit);

MODULE_DESCRIPTION("Published block compression algorithms, for experiments");
MODULE_LICENSE("GPL");
MODULE_VERSION(ZDENSE_VERSION);
