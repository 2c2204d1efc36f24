// SPDX-License-Identifier: GPL-2.0-only
/*
 * The algorithms of zdense.ko and zdense_extra.ko: their self-test, their
 * registration, and looking them up for other modules.
 */
#define pr_fmt(fmt) "zdense: " fmt

#include <linux/kmod.h>
#include <linux/list.h>
#include <linux/mutex.h>

#include "algorithm.h"
#include "self_test.h"

static LIST_HEAD(registered);
static DEFINE_MUTEX(registered_lock);

static int test_codec(const struct zdense_codec *codec)
{
	size_t work_size = zdense_workspace_size(codec, ZD_SELF_TEST_LEN);
	struct zd_self_test *test;
	bool passed;

	test = kvmalloc(struct_size(test, work, work_size), GFP_KERNEL);
	if (!test)
		return -ENOMEM;
	passed = zd_self_test_passes(codec, test);
	kvfree(test);
	if (!passed) {
		pr_err("%s failed its self-test\n", codec->name);
		return -ELIBBAD;
	}
	return 0;
}

/**
 * zd_register() - test a module's algorithms, and offer all of them or none
 * @algorithms: the algorithms
 * @count: their number
 *
 * Return: 0, -ELIBBAD if one gives a wrong answer, or another negative errno.
 */
int zd_register(struct zd_algorithm *const *algorithms, size_t count)
{
	size_t i;
	int err;

	for (i = 0; i < count; i++) {
		err = test_codec(algorithms[i]->codec);
		if (err)
			return err;
	}
	for (i = 0; i < count; i++) {
		err = zd_crypto_register(algorithms[i]);
		if (err) {
			pr_err("cannot register %s: %d\n",
			       algorithms[i]->codec->name, err);
			while (i--)
				zd_crypto_unregister(algorithms[i]);
			return err;
		}
	}

	/*
	 * This comes last, so that no user gets a codec from a module that then
	 * fails to load.
	 */
	mutex_lock(&registered_lock);
	for (i = 0; i < count; i++)
		list_add_tail(&algorithms[i]->node, &registered);
	mutex_unlock(&registered_lock);
	return 0;
}
EXPORT_SYMBOL_GPL(zd_register);

/**
 * zd_unregister() - undo zd_register()
 * @algorithms: the algorithms, of a module that nothing uses any more
 * @count: their number
 */
void zd_unregister(struct zd_algorithm *const *algorithms, size_t count)
{
	while (count--) {
		mutex_lock(&registered_lock);
		list_del(&algorithms[count]->node);
		mutex_unlock(&registered_lock);
		zd_crypto_unregister(algorithms[count]);
	}
}
EXPORT_SYMBOL_GPL(zd_unregister);

static struct zd_algorithm *find_registered(const char *name)
{
	struct zd_algorithm *algorithm;

	lockdep_assert_held(&registered_lock);
	list_for_each_entry(algorithm, &registered, node)
		if (!strcmp(algorithm->codec->name, name))
			return algorithm;
	return NULL;
}

static const struct zdense_codec *get_registered(const char *name)
{
	const struct zdense_codec *codec = NULL;
	struct zd_algorithm *algorithm;

	mutex_lock(&registered_lock);
	algorithm = find_registered(name);
	if (algorithm && try_module_get(algorithm->owner))
		codec = algorithm->codec;
	mutex_unlock(&registered_lock);
	return codec;
}

static bool is_extra(const char *wanted)
{
	static const char *const names[] = {
#define ZD_EXTRA_CODEC(codec, name) name,
#include "../lib/codec_list.h"
		NULL
	};

	/* Where the list is empty, this lets the compiler drop the loading code. */
	return names[0] && match_string(names, -1, wanted) >= 0;
}

/**
 * zd_codec_get() - find a codec of either module, and keep that module loaded
 * @name: the codec's name
 *
 * Context: May sleep, and loads zdense_extra.ko if that is needed.
 * Return: the codec, to be given back with zd_codec_put(), or NULL.
 */
const struct zdense_codec *zd_codec_get(const char *name)
{
	const struct zdense_codec *codec = get_registered(name);

	if (!codec && is_extra(name)) {
		request_module("crypto-%s", name);
		codec = get_registered(name);
	}
	return codec;
}
EXPORT_SYMBOL_GPL(zd_codec_get);

/**
 * zd_codec_put() - give back a codec
 * @codec: what zd_codec_get() returned, which may be NULL
 */
void zd_codec_put(const struct zdense_codec *codec)
{
	if (!codec)
		return;
	mutex_lock(&registered_lock);
	module_put(find_registered(codec->name)->owner);
	mutex_unlock(&registered_lock);
}
EXPORT_SYMBOL_GPL(zd_codec_put);
