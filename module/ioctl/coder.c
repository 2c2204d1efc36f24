// SPDX-License-Identifier: GPL-2.0-only
/* The three ways in which /dev/zdense calls an algorithm. */
#include <crypto/acompress.h>
#include <linux/scatterlist.h>

#include "../compat.h"
#include "../core/context.h"
#include "coder.h"

/**
 * struct zd_interface - one way to call an algorithm
 * @has: tell whether an algorithm can be called so, loading it if need be
 * @open: return the state for an algorithm, or an error pointer
 * @close: free that state
 * @run: do a job, whose dst_len is the capacity going in
 * @contiguous: the buffers must be physically contiguous
 */
struct zd_interface {
	bool (*has)(const char *name);
	void *(*open)(const char *name);
	void (*close)(void *state);
	int (*run)(void *state, struct zd_job *job);
	bool contiguous;
};

#ifdef ZD_HAVE_CRYPTO_COMP
static bool comp_has(const char *name)
{
	return crypto_has_comp(name, 0, 0) == 1;
}

static void *comp_open(const char *name)
{
	return crypto_alloc_comp(name, 0, 0);
}

static void comp_close(void *tfm)
{
	crypto_free_comp(tfm);
}

static int comp_run(void *tfm, struct zd_job *job)
{
	if (job->compress)
		return crypto_comp_compress(tfm, job->src, job->src_len,
					    job->dst, &job->dst_len);
	return crypto_comp_decompress(tfm, job->src, job->src_len, job->dst,
				      &job->dst_len);
}
#endif

static bool acomp_has(const char *name)
{
	return crypto_has_acomp(name, 0, 0) == 1;
}

static void *acomp_open(const char *name)
{
	struct crypto_acomp *tfm = crypto_alloc_acomp(name, 0, 0);
	struct acomp_req *req;

	if (IS_ERR(tfm))
		return tfm;
	req = acomp_request_alloc(tfm);
	if (!req) {
		crypto_free_acomp(tfm);
		return ERR_PTR(-ENOMEM);
	}
	return req;
}

static void acomp_close(void *req)
{
	struct crypto_acomp *tfm = crypto_acomp_reqtfm(req);

	acomp_request_free(req);
	crypto_free_acomp(tfm);
}

static int acomp_run(void *state, struct zd_job *job)
{
	struct acomp_req *req = state;
	struct scatterlist src, dst;
	DECLARE_CRYPTO_WAIT(wait);
	int err;

	sg_init_one(&src, job->src, job->src_len);
	sg_init_one(&dst, job->dst, job->dst_len);
	acomp_request_set_callback(req, CRYPTO_TFM_REQ_MAY_BACKLOG,
				   crypto_req_done, &wait);
	acomp_request_set_params(req, &src, &dst, job->src_len, job->dst_len);
	err = crypto_wait_req(job->compress ? crypto_acomp_compress(req) :
					      crypto_acomp_decompress(req),
			      &wait);
	job->dst_len = req->dlen;
	return err;
}

static bool library_has(const char *name)
{
	const struct zdense_codec *codec = zd_codec_get(name);

	zd_codec_put(codec);
	return codec;
}

static void *library_open(const char *name)
{
	const struct zdense_codec *codec = zd_codec_get(name);
	struct zd_context *ctx;

	if (!codec)
		return ERR_PTR(-ENOENT);
	ctx = zd_context_alloc(codec, ZDENSE_MAX_BLOCK);
	if (!ctx) {
		zd_codec_put(codec);
		return ERR_PTR(-ENOMEM);
	}
	return ctx;
}

static void library_close(void *state)
{
	struct zd_context *ctx = state;

	zd_codec_put(ctx->codec);
	zd_context_free(ctx);
}

static int library_run(void *state, struct zd_job *job)
{
	const struct zdense_options options = {
		.flags = job->flags & ZDENSE_IOC_SCALAR ? ZDENSE_SCALAR : 0,
	};
	typeof(zdense_compress_with) *operation =
		job->compress ? zdense_compress_with : zdense_decompress_with;
	struct zd_context *ctx = state;
	size_t len = job->dst_len;
	int err;

	err = operation(ctx->codec, &options, job->src, job->src_len, job->dst,
			&len, ctx->work, ctx->work_size);
	job->dst_len = len;
	return err;
}

static const struct zd_interface interfaces[] = {
#ifdef ZD_HAVE_CRYPTO_COMP
	[ZDENSE_IOC_VIA_COMP] = { comp_has, comp_open, comp_close, comp_run },
#endif
	[ZDENSE_IOC_VIA_ACOMP] = { acomp_has, acomp_open, acomp_close,
				   acomp_run, .contiguous = true },
	[ZDENSE_IOC_VIA_LIBRARY] = { library_has, library_open, library_close,
				     library_run },
};

/* Return: a bit for each ZDENSE_IOC_VIA_* that works; 0 for an unknown name. */
u32 zd_coder_interfaces(const char *name)
{
	u32 mask = 0, via;

	for (via = 0; via < ARRAY_SIZE(interfaces); via++)
		if (interfaces[via].has && interfaces[via].has(name))
			mask |= BIT(via);
	if (mask & ~BIT(ZDENSE_IOC_VIA_COMP))
		mask |= BIT(ZDENSE_IOC_VIA_AUTO);
	return mask;
}

static u8 *alloc_buffer(const struct zd_coder *coder, size_t size)
{
	if (coder->interface->contiguous)
		return kzalloc(size,
			       GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);
	return kvzalloc(size, GFP_KERNEL);
}

/* Return: the coder, or an error pointer. @via must be valid. */
struct zd_coder *zd_coder_open(const char *name, u32 via)
{
	const struct zd_interface *interface;
	struct zd_coder *coder;
	void *state;

	if (via == ZDENSE_IOC_VIA_AUTO)
		via = library_has(name) ? ZDENSE_IOC_VIA_LIBRARY :
					  ZDENSE_IOC_VIA_ACOMP;
	interface = &interfaces[via];
	state = interface->open ? interface->open(name) : ERR_PTR(-ENOENT);
	if (state == ERR_PTR(-ENOENT) && zd_coder_interfaces(name))
		return ERR_PTR(-EOPNOTSUPP);
	if (IS_ERR(state))
		return state;

	coder = kzalloc(sizeof(*coder), GFP_KERNEL);
	if (!coder) {
		interface->close(state);
		return ERR_PTR(-ENOMEM);
	}
	coder->interface = interface;
	coder->state = state;
	coder->plain = alloc_buffer(coder, ZDENSE_IOC_MAX_PLAIN);
	coder->coded = alloc_buffer(coder, ZDENSE_IOC_MAX_CODED);
	if (!coder->plain || !coder->coded) {
		zd_coder_close(coder);
		return ERR_PTR(-ENOMEM);
	}
	return coder;
}

void zd_coder_close(struct zd_coder *coder)
{
	if (!coder)
		return;
	coder->interface->close(coder->state);
	kvfree_sensitive(coder->plain, ZDENSE_IOC_MAX_PLAIN);
	kvfree_sensitive(coder->coded, ZDENSE_IOC_MAX_CODED);
	kfree(coder);
}

/*
 * The algorithm always gets the whole output buffer: some versions of lzo ignore
 * the capacity, and most others call a lack of room -EINVAL.
 */
int zd_coder_run(struct zd_coder *coder, struct zd_job *job)
{
	const unsigned int capacity = job->compress ? ZDENSE_IOC_MAX_CODED :
						      ZDENSE_IOC_MAX_PLAIN;
	int err;

	job->dst_len = capacity;
	err = coder->interface->run(coder->state, job);
	if (!err || job->compress || err == -ENOSPC || err == -E2BIG ||
	    err == -ENOMEM)
		return err;
	return -EBADMSG;
}
