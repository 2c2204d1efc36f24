// SPDX-License-Identifier: GPL-2.0-only
/* zdense_ioctl.ko: /dev/zdense, as Documentation/reference/ioctl.rst describes it. */
#include <linux/capability.h>
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/timekeeping.h>
#include <linux/uaccess.h>
#include <zdense.h>

#include "coder.h"

/* The crypto API cannot be enumerated, so the list is those of these that exist. */
static const char *const candidates[] = {
#define ZD_CODEC(codec, name) name,
#define ZD_EXTRA_CODEC ZD_CODEC
#include "../lib/codec_list.h"
	"lz4", "lz4hc", "lzo", "lzo-rle", "zstd", "deflate", "842",
};

/**
 * struct session - an open file
 * @lock: held throughout each ioctl; guards the rest
 * @coder: the algorithm used last, kept because set-up is slow; or NULL
 * @name: the name by which @coder was asked for
 * @via: and the interface
 * @probed: @interfaces is filled in
 * @interfaces: for each candidate, the interfaces that it has
 */
struct session {
	struct mutex lock;
	struct zd_coder *coder;
	char name[ZDENSE_IOC_NAME_SIZE];
	u32 via;
	bool probed;
	u32 interfaces[ARRAY_SIZE(candidates)];
};

#define reserved_is_zero(s) \
	(!memchr_inv((s)->reserved, 0, sizeof((s)->reserved)))

static int list_algorithm(struct session *session,
			  struct zdense_ioc_algorithm *entry)
{
	u32 skip = entry->index;
	size_t i;

	if (!reserved_is_zero(entry))
		return -EINVAL;
	if (!session->probed || !entry->index) {
		for (i = 0; i < ARRAY_SIZE(candidates); i++)
			session->interfaces[i] =
				zd_coder_interfaces(candidates[i]);
		session->probed = true;
	}
	for (i = 0; i < ARRAY_SIZE(candidates); i++) {
		if (session->interfaces[i] && !skip--) {
			entry->interfaces = session->interfaces[i];
			strscpy_pad(entry->name, candidates[i],
				    sizeof(entry->name));
			return 0;
		}
	}
	return -ENOENT;
}

static int check_request(const struct zdense_ioc_request *request,
			 bool compress)
{
	u32 plain_len = compress ? request->src_len : request->dst_len;
	u32 coded_len = compress ? request->dst_len : request->src_len;
	u32 known_flags =
		request->via == ZDENSE_IOC_VIA_LIBRARY ? ZDENSE_IOC_SCALAR : 0;

	if (!reserved_is_zero(request) || request->flags & ~known_flags ||
	    request->via > ZDENSE_IOC_VIA_LIBRARY || !request->name[0] ||
	    !memchr(request->name, 0, sizeof(request->name)))
		return -EINVAL;
	if (plain_len > ZDENSE_IOC_MAX_PLAIN ||
	    coded_len > ZDENSE_IOC_MAX_CODED)
		return -EMSGSIZE;
	/* A 32-bit kernel must not drop an address's high half. */
	if ((uintptr_t)request->src != request->src ||
	    (uintptr_t)request->dst != request->dst)
		return -EFAULT;
	return 0;
}

static int choose_coder(struct session *session,
			const struct zdense_ioc_request *request)
{
	struct zd_coder *coder;

	if (session->coder && session->via == request->via &&
	    !strcmp(session->name, request->name))
		return 0;
	coder = zd_coder_open(request->name, request->via);
	if (IS_ERR(coder))
		return PTR_ERR(coder);
	zd_coder_close(session->coder);
	session->coder = coder;
	session->via = request->via;
	strscpy(session->name, request->name, sizeof(session->name));
	return 0;
}

static int run_loops(struct zd_coder *coder, struct zd_job *job,
		     struct zdense_ioc_timing *timing)
{
	u32 i;

	timing->total_ns = 0;
	timing->best_ns = U64_MAX;
	for (i = 0; i < timing->loops; i++) {
		u64 start = ktime_get_ns();
		int err = zd_coder_run(coder, job);
		u64 ns = ktime_get_ns() - start;

		if (err)
			return err;
		timing->total_ns += ns;
		timing->best_ns = min(timing->best_ns, ns);
		if (fatal_signal_pending(current))
			return -EINTR;
		cond_resched();
	}
	return 0;
}

static int serve(struct session *session, struct zdense_ioc_timing *timing)
{
	struct zdense_ioc_request *request = &timing->request;
	struct zd_job job = {
		.compress = timing->op == ZDENSE_IOC_OP_COMPRESS,
		.flags = request->flags,
		.src_len = request->src_len,
	};
	int err;

	if (!reserved_is_zero(timing) || !timing->loops ||
	    timing->op > ZDENSE_IOC_OP_DECOMPRESS)
		return -EINVAL;
	if (timing->loops > ZDENSE_IOC_MAX_LOOPS)
		return -EMSGSIZE;
	err = check_request(request, job.compress);
	if (err)
		return err;
	err = choose_coder(session, request);
	if (err)
		return err;

	job.src = job.compress ? session->coder->plain : session->coder->coded;
	job.dst = job.compress ? session->coder->coded : session->coder->plain;
	if (copy_from_user(job.src, u64_to_user_ptr(request->src), job.src_len))
		return -EFAULT;
	err = run_loops(session->coder, &job, timing);
	if (err)
		return err;
	if (job.dst_len > request->dst_len)
		return -ENOSPC;
	if (copy_to_user(u64_to_user_ptr(request->dst), job.dst, job.dst_len))
		return -EFAULT;
	request->dst_len = job.dst_len;
	return 0;
}

/*
 * A request is the first member of a timing request, so a single call is served
 * as a timed loop that runs once.
 */
static_assert(offsetof(struct zdense_ioc_timing, request) == 0);

static long session_ioctl(struct file *file, unsigned int cmd,
			  unsigned long arg)
{
	struct session *session = file->private_data;
	void __user *user = (void __user *)arg;
	union {
		struct zdense_ioc_timing timing;
		struct zdense_ioc_algorithm entry;
	} args;
	int err;

	memset(&args, 0, sizeof(args));
	switch (cmd) {
	case ZDENSE_IOC_DECOMPRESS:
		args.timing.op = ZDENSE_IOC_OP_DECOMPRESS;
		fallthrough;
	case ZDENSE_IOC_COMPRESS:
		args.timing.loops = 1;
		break;
	case ZDENSE_IOC_LIST:
	case ZDENSE_IOC_TIME:
		break;
	default:
		return -ENOTTY;
	}
	if (copy_from_user(&args, user, _IOC_SIZE(cmd)))
		return -EFAULT;

	if (mutex_lock_killable(&session->lock))
		return -EINTR;
	if (cmd == ZDENSE_IOC_LIST)
		err = list_algorithm(session, &args.entry);
	else
		err = serve(session, &args.timing);
	mutex_unlock(&session->lock);
	if (err)
		return err;
	return copy_to_user(user, &args, _IOC_SIZE(cmd)) ? -EFAULT : 0;
}

static int session_open(struct inode *inode, struct file *file)
{
	struct session *session;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	session = kzalloc(sizeof(*session), GFP_KERNEL);
	if (!session)
		return -ENOMEM;
	mutex_init(&session->lock);
	file->private_data = session;
	return nonseekable_open(inode, file);
}

static int session_release(struct inode *inode, struct file *file)
{
	struct session *session = file->private_data;

	zd_coder_close(session->coder);
	mutex_destroy(&session->lock);
	kfree(session);
	return 0;
}

static const struct file_operations session_operations = {
	.owner = THIS_MODULE,
	.open = session_open,
	.release = session_release,
	.unlocked_ioctl = session_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static struct miscdevice zdense_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "zdense",
	.mode = 0600,
	.fops = &session_operations,
};
module_misc_device(zdense_device);

MODULE_DESCRIPTION("Run and time the kernel's compression algorithms");
MODULE_LICENSE("GPL");
MODULE_VERSION(ZDENSE_VERSION);
