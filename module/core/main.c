// SPDX-License-Identifier: GPL-2.0-only
/* zdense.ko: the algorithms for swap. */
#include <linux/moduleparam.h>

#include "../lib/codec.h"
#include "algorithm.h"

#define ZD_CODEC ZD_DEFINE_ALGORITHM
#include "../lib/codec_list.h"

static struct zd_algorithm *const algorithms[] = {
#define ZD_CODEC(codec, name) &codec##_algorithm,
#include "../lib/codec_list.h"
};

/* It is fixed at load, so that no code runs that the self-test has passed over. */
module_param_named(vector, zd_vector_allowed, bool, 0444);
MODULE_PARM_DESC(vector,
		 "Use vector code (default: yes, but no on PREEMPT_RT)");

static int __init zdense_init(void)
{
	return zd_register(algorithms, ARRAY_SIZE(algorithms));
}
module_init(zdense_init);

static void __exit zdense_exit(void)
{
	zd_unregister(algorithms, ARRAY_SIZE(algorithms));
}
module_exit(zdense_exit);

MODULE_DESCRIPTION("Dense compression of memory for zram and zswap");
MODULE_LICENSE("GPL");
MODULE_VERSION(ZDENSE_VERSION);
