// SPDX-License-Identifier: GPL-2.0-only
/* zdense.ko: the algorithms for swap. */
#include <linux/moduleparam.h>
#include <linux/sysfs.h>

#include "../lib/codec.h"
#include "../lib/verify.h"
#include "algorithm.h"

#define ZD_CODEC ZD_DEFINE_ALGORITHM
#include "../lib/codec_list.h"

static struct zd_algorithm *const algorithms[] = {
#define ZD_CODEC(codec, name) &codec##_algorithm,
#include "../lib/codec_list.h"
};

/*
 * This cannot be changed after loading, as vector code that the self-test
 * skipped must never run.
 */
module_param_named(vector, zd_vector_allowed, bool, 0444);
MODULE_PARM_DESC(vector,
		 "Use vector code (default: yes, but no on PREEMPT_RT)");

module_param_named(verify, zd_verify, bool, 0644);
MODULE_PARM_DESC(
	verify,
	"Decode each page again, and store it raw if it differs (default: no)");

static int get_verify_failures(char *buffer, const struct kernel_param *param)
{
	return sysfs_emit(buffer, "%ld\n", atomic_long_read(param->arg));
}

/* Even a parameter that is read-only in sysfs can be given at load. */
static int set_verify_failures(const char *text,
			       const struct kernel_param *param)
{
	return -EPERM;
}

static const struct kernel_param_ops verify_failures_ops = {
	.get = get_verify_failures,
	.set = set_verify_failures,
};
module_param_cb(verify_failures, &verify_failures_ops, &zd_verify_failures,
		0444);
MODULE_PARM_DESC(verify_failures, "Pages that failed verification (read-only)");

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
