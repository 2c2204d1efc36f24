// SPDX-License-Identifier: GPL-2.0-only
/*
 * Predicts the RAM that the zramdense device takes once it is idle.
 *
 * Packing is slow, and neighbouring pages are alike, so a quick sample has too few
 * packs to tell how well all the pages compress. It tells well how much smaller packs
 * are than the same pages coded singly by one algorithm, the yardstick. So that
 * ratio is applied to the yardstick's RAM, which comes from many scattered pages.
 */
#include <math.h>
#include <sys/sysmacros.h>

#include <zdense_shim.h>

#include "../common/system.h"
#include "device.h"
#include "store.h"
#include "zsmalloc.h"

/* zsmalloc's handles and descriptors take about this share of its pool. */
#define ALLOCATOR_SHARE (1.0 / 128)

/* With every size class in use, about so many pages are left empty in their last zspages. */
#define MOST_EMPTY_PAGES 400

/* Sums over packs, each of which adds its mean for a page. */
struct pack_sums {
	double packs;
	double data;
	double index;
	double yardstick;
};

/**
 * struct predictor - the state of a prediction
 * @ops: the store's calls
 * @store: the store
 * @empty: its fixed RAM, and its index for a page
 * @zsmalloc: the running kernel's
 * @yardstick: codes single pages
 * @coded: room for its output
 * @sample: the packs since predictor_settle()
 * @total: all packs, each times the pages that it stands for
 * @slots: the pages that the device would hold, same-filled ones too
 * @yardstick_ram: what those would take with the yardstick
 */
struct predictor {
	const struct store_ops *ops;
	struct zd_store *store;
	struct store_figures empty;
	struct zsmalloc zsmalloc;
	struct coder *yardstick;
	void *coded;
	struct pack_sums sample;
	struct pack_sums total;
	double slots;
	double yardstick_ram;
};

/* Return: a predictor, or NULL if there is no store for pages of this size. */
struct predictor *predictor_new(struct coder *yardstick, size_t page_size)
{
	static const struct store_ops *const stores[] = {
		&store_ops_4096,
		&store_ops_16384,
		&store_ops_65536,
	};
	struct predictor *predictor;
	size_t i = 0;

	while (stores[i]->page_size != page_size)
		if (++i == ARRAY_SIZE(stores))
			return NULL;
	predictor = xzalloc(sizeof(*predictor));
	predictor->ops = stores[i];
	predictor->store = stores[i]->open(&predictor->empty);
	predictor->zsmalloc = running_zsmalloc();
	predictor->yardstick = yardstick;
	predictor->coded = xzalloc(2 * page_size);
	return predictor;
}

void predictor_free(struct predictor *predictor)
{
	predictor->ops->close(predictor->store);
	free(predictor->coded);
	free(predictor);
}

/* A stream is cut into pieces, and only the last one leaves a gap. */
static double stream_ram(const struct predictor *predictor, size_t len)
{
	size_t page_size = predictor->ops->page_size, rest = len % page_size;

	return len - rest +
	       (rest ? zsmalloc_ram(predictor->zsmalloc, rest, page_size) : 0);
}

/**
 * predictor_pack() - measure a sampled page with its neighbours; this is a page_visitor
 * @pages: pages that would share a pack
 * @size: their bytes
 * @context: the predictor
 *
 * Return: 0, or -1 after a message.
 */
int predictor_pack(const void *pages, size_t size, void *context)
{
	struct predictor *predictor = context;
	struct coder *coder = predictor->yardstick;
	struct pack_sums *sums = &predictor->sample;
	size_t page_size = predictor->ops->page_size, count = size / page_size;
	struct store_figures packed =
		predictor->ops->pack(predictor->store, pages, count);
	size_t at;

	for (at = 0; at < size; at += page_size) {
		size_t len = 2 * page_size;
		int err = coder->compress(coder, pages + at, page_size,
					  predictor->coded, &len);

		if (err)
			return fail("cannot compress: %s", strerror(-err));
		sums->yardstick +=
			zsmalloc_ram(predictor->zsmalloc, len, page_size) /
			count;
	}
	sums->packs++;
	sums->data += stream_ram(predictor, packed.data) / count;
	sums->index += packed.index / count;
	return 0;
}

/**
 * predictor_settle() - add a source, whose packs are those since the last call
 * @predictor: the predictor
 * @data_pages: its pages that are not same-filled
 * @slots: all its pages
 * @yardstick_ram: what they take with the yardstick
 */
void predictor_settle(struct predictor *predictor, double data_pages,
		      double slots, double yardstick_ram)
{
	struct pack_sums *sample = &predictor->sample;
	struct pack_sums *total = &predictor->total;
	double weight = sample->packs ? data_pages / sample->packs : 0;

	total->data += weight * sample->data;
	total->index += weight * sample->index;
	total->yardstick += weight * sample->yardstick;
	*sample = (struct pack_sums){};
	predictor->slots += slots;
	predictor->yardstick_ram += yardstick_ram;
}

/*
 * Return: the RAM for a pool with so many @bytes of objects. The store uses fewer size
 * classes in a small pool, so that their waste grows with the root of its size.
 */
static double pool_ram(double bytes, size_t page_size)
{
	double empty_pages =
		fmin(2 * sqrt(bytes / page_size), MOST_EMPTY_PAGES);

	return (1 + ALLOCATOR_SHARE) * bytes + empty_pages * page_size;
}

struct device_ram predictor_result(const struct predictor *predictor)
{
	const struct pack_sums *total = &predictor->total;
	double ratio = total->yardstick ? total->data / total->yardstick : 1;

	return (struct device_ram){
		.data = pool_ram(ratio * predictor->yardstick_ram,
				 predictor->ops->page_size),
		.index = total->index +
			 predictor->slots * predictor->empty.index,
		.fixed = predictor->empty.fixed,
	};
}

static uint64_t pack_stat(const char *text, const char *name)
{
	const char *figure = line_after(text, system_string("%s ", name));

	return figure ? strtoull(figure, NULL, 10) : 0;
}

/**
 * read_device() - get what a zramdense device takes now, which needs no prediction
 * @path: any file or device
 * @page_size: the kernel's
 * @ram: gets the RAM
 * @data_pages: gets the number of its pages that are not same-filled
 *
 * Return: whether @path is such a device.
 */
bool read_device(const char *path, size_t page_size, struct device_ram *ram,
		 uint64_t *data_pages)
{
	unsigned long long stored, used, same;
	const char *directory, *packs;
	struct stat node;
	bool found;

	if (stat(path, &node) || !S_ISBLK(node.st_mode))
		return false;
	system_open("");
	directory = system_string("/sys/dev/block/%u:%u", major(node.st_rdev),
				  minor(node.st_rdev));
	found = system_has("%s/pack_stat", directory) &&
		sscanf(system_read("%s/mm_stat", directory),
		       "%llu %*u %llu %*u %*u %llu", &stored, &used,
		       &same) == 3;
	if (found) {
		packs = system_read("%s/pack_stat", directory);
		*ram = (struct device_ram){
			.data = used + pack_stat(packs, "cache_bytes"),
			.index = pack_stat(packs, "metadata_bytes"),
			.fixed = pack_stat(packs, "fixed_bytes"),
		};
		*data_pages = max(stored / page_size, same) - same;
	}
	system_close();
	return found;
}
