// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes one pack: gathers copies of its pages, codes them, decodes what was stored
 * and compares. Only then do the slots change, and only those that are still claimed.
 */
#include "internal.h"
#include "packer.h"

/* Data that keeps this share of its size by one codec is left alone by the others. */
#define HOPELESS(plain_size) ((plain_size) / 16 * 15)

/* A pack that saves less than this share is not worth a program's wait. */
#define POOR_ONE_IN 16
#define LONGEST_POOR_RUN (32 * ZD_PACK_PAGES)

/**
 * struct group - the pages for one pack
 * @first: the first one's candidate
 * @count: their number
 * @footprint: about the RAM that they take now
 * @credit: the same, but without what an earlier group was credited for. The last pages
 *	to leave a pack free all of it, but the first ones have been counted as a saving.
 * @slots: their positions in the window
 */
struct group {
	struct zd_candidate first;
	u32 count;
	u32 footprint;
	u32 credit;
	u16 slots[ZD_PACK_PAGES];
};

/* The packer decodes single pages and packs, and encodes packs. */
static size_t work_size(struct zd_store *store)
{
	const struct zdense_codec *const *codecs = store->config.codecs;
	size_t size = zdense_workspace_size(codecs[ZD_QUICK], PAGE_SIZE);

	size = max(size, zdense_workspace_size(codecs[ZD_WARM], ZD_PACK_SIZE));
	return max(size, zdense_workspace_size(codecs[ZD_COLD], ZD_PACK_SIZE));
}

size_t zd_packer_buffers_size(struct zd_store *store)
{
	return ZD_PACK_SIZE + zd_opened_size(work_size(store));
}

/* Give the packer zeroed memory for its buffers, or NULL. Return: what it had. */
u8 *zd_packer_swap_buffers(struct zd_store *store, u8 *memory)
{
	struct zd_packer *packer = store->packer;
	u8 *old = packer->pages;

	if (memory)
		zd_opened_init(&packer->opened, memory + ZD_PACK_SIZE,
			       work_size(store));
	WRITE_ONCE(packer->pages, memory);
	return old;
}

int zd_packer_init(struct zd_store *store)
{
	store->packer = zd_fixed_alloc(store, sizeof(*store->packer));
	if (!store->packer)
		return -ENOMEM;
	zd_packer_swap_buffers(store,
			       zd_buffer_alloc(zd_packer_buffers_size(store)));
	if (!zd_packer_ready(store->packer))
		return -ENOMEM;
	return zd_reserve_fill(store, &store->packer->reserve, ZD_GFP_SET_UP);
}

void zd_packer_destroy(struct zd_store *store)
{
	struct zd_packer *packer = store->packer;

	if (!packer)
		return;
	zd_reserve_destroy(store, &packer->reserve);
	kvfree_sensitive(packer->pages, zd_packer_buffers_size(store));
	kvfree(packer);
}

/* Return: the slot's share of the RAM. The caller holds the window's lock. */
static u32 footprint_of(struct zd_store *store, struct zd_slot slot)
{
	const struct zd_pack *pack = slot.value.pack;

	if (slot.state.form == ZD_SINGLE)
		return zd_object_room(store, slot.state.size, 1) +
		       ZD_OBJECT_OVERHEAD;
	if (slot.state.form == ZD_RAW)
		return PAGE_SIZE + ZD_OBJECT_OVERHEAD + ZD_RAW_METADATA;
	return zd_pack_footprint(store, pack->size) / zd_pack_live(pack);
}

/* Return: the slot's part of the group's credit. The caller holds the window's lock. */
static u32 credit_of(struct zd_packer *packer, struct zd_slot slot,
		     u32 footprint)
{
	if (slot.state.form != ZD_PACKED)
		return footprint;
	if (packer->source_id != slot.value.pack->id) {
		packer->source_id = slot.value.pack->id;
		packer->source_share = footprint;
	}
	return packer->source_share;
}

/* Note of each claimed slot in @slots that @tier is no use for it. */
static void give_up(struct zd_store *store, const u16 *slots, u32 count,
		    enum zd_tier tier)
{
	unsigned long first = store->packer->first;
	struct zd_window *window = zd_window_of(store, first);

	spin_lock(&window->lock);
	while (count--)
		if (zd_slot_get(window, slots[count]).state.claimed)
			zd_slot_mark(store, first + slots[count], tier, false);
	spin_unlock(&window->lock);
}

/* Add a candidate's page to the group, unless its slot has changed or is damaged. */
static void gather(struct zd_store *store, struct group *group,
		   const struct zd_candidate *candidate)
{
	struct zd_packer *packer = store->packer;
	struct zd_window *window = zd_window_of(store, packer->first);
	struct zd_opened *opened = &packer->opened;
	u8 *page = packer->pages + group->count * PAGE_SIZE;
	struct zd_slot slot;
	u32 footprint, credit;
	int err = 0;

	spin_lock(&window->lock);
	slot = zd_slot_get(window, candidate->slot);
	if (!slot.state.claimed) {
		spin_unlock(&window->lock);
		return;
	}
	footprint = footprint_of(store, slot);
	credit = credit_of(packer, slot, footprint);
	if (slot.state.form != ZD_PACKED)
		zd_single_fetch(store, slot, opened->object, page);
	else if (!opened->pages || opened->pack->id != slot.value.pack->id)
		zd_pack_fetch(store, slot.value.pack, opened);
	spin_unlock(&window->lock);

	if (slot.state.form != ZD_PACKED) {
		err = zd_single_decode(store, slot.state, opened->object, page,
				       opened->work, opened->work_size);
	} else {
		if (!opened->pages)
			err = zd_pack_decode(store, opened,
					     opened->pack->count);
		memcpy(page, opened->bytes + slot.state.member * PAGE_SIZE,
		       PAGE_SIZE);
	}
	if (err) {
		give_up(store, &candidate->slot, 1, ZD_COLD);
		return;
	}
	if (!group->count)
		group->first = *candidate;
	group->slots[group->count++] = candidate->slot;
	group->footprint += footprint;
	group->credit += credit;
}

/* Return: the length of the stream that is left in the packer, or 0 if too long. */
static u32 encode(struct zd_store *store, const struct group *group)
{
	struct zd_opened *opened = &store->packer->opened;
	struct zd_stopwatch watch = zd_stopwatch_start();
	enum zd_tier tier = group->first.tier;
	size_t len = group->count * PAGE_SIZE - 1;
	int err;

	opened->pages = 0;
	err = zdense_compress(store->config.codecs[tier], store->packer->pages,
			      group->count * PAGE_SIZE, opened->bytes, &len,
			      opened->work, opened->work_size);
	zd_stopwatch_stop(store, watch, tier, ZD_ENCODE, group->count);
	zd_count(store,
		 tier == ZD_WARM ? ZD_WARM_PAGES_PACKED : ZD_COLD_PAGES_PACKED,
		 group->count);
	if (tier == ZD_COLD && store->packer->cause == ZD_FOR_SHORTAGE)
		zd_count(store, ZD_SHORTAGE_COLD_NS,
			 (u64)group->count *
				 zd_cost_ns(store, tier, ZD_ENCODE));
	return err ? 0 : len;
}

/* Return: true if a reader would get the gathered pages from the pack. */
static bool verify(struct zd_store *store, const struct zd_pack *pack)
{
	struct zd_opened opened = store->packer->opened;

	/*
	 * Like a reader, the decoder gets nothing that the encoder has left behind. A read
	 * that stops at a page runs a part of this same decode, and needs no check of its own.
	 */
	opened.work_size = zd_pack_decode_work_size(store);
	memset(opened.work, 0, opened.work_size);
	zd_pack_fetch(store, pack, &opened);
	return !zd_pack_decode(store, &opened, pack->count) &&
	       !memcmp(opened.bytes, store->packer->pages,
		       pack->count * PAGE_SIZE);
}

/* Point the group's slots at the pack, which is freed if all have changed. */
static void commit(struct zd_store *store, const struct group *group,
		   struct zd_pack *pack)
{
	unsigned long first = store->packer->first;
	struct zd_window *window = zd_window_of(store, first);
	u32 i;

	spin_lock(&window->lock);
	for (i = 0; i < group->count; i++) {
		struct zd_slot slot = { { .pack = pack },
					{ .member = i, .form = ZD_PACKED } };

		if (zd_slot_get(window, group->slots[i]).state.claimed) {
			zd_slot_replace(store, first + group->slots[i], slot);
			pack->live |= BIT(i);
		}
	}
	if (pack->live)
		zd_pack_publish(store, pack);
	else
		zd_pack_free(store, pack);
	spin_unlock(&window->lock);
}

/* Return: as zd_packer_step(). */
static int pack_group(struct zd_store *store, const struct group *group)
{
	struct zd_packer *packer = store->packer;
	u32 size = encode(store, group), footprint = U32_MAX;
	enum zd_tier tried = group->first.tier;
	struct zd_pack *pack;

	if (!size || size > HOPELESS(group->count * PAGE_SIZE))
		tried = ZD_COLD;
	if (size)
		footprint = zd_pack_footprint(store, size);
	if (footprint >= group->footprint) {
		give_up(store, group->slots, group->count, tried);
		return 0;
	}

	pack = zd_pack_make(store, packer->opened.bytes, size, group->count,
			    &packer->reserve);
	if (!pack)
		return -ENOMEM;
	pack->id = ++packer->last_id;
	pack->owner = group->first.owner;
	pack->place = group->first.order >> 16;
	pack->tier = group->first.tier;
	pack->tried = tried;
	if (!verify(store, pack)) {
		pr_err_once(
			"%s: a pack failed verification; its pages stay as they are\n",
			store->config.name);
		zd_count(store, ZD_BAD_PACKS, 1);
		zd_pack_free(store, pack);
		give_up(store, group->slots, group->count, tried);
		return 0;
	}
	commit(store, group, pack);
	return group->credit - min(group->credit, footprint);
}

/*
 * In a shortage, programs wait for each pack, so data that hardly gains must not hold
 * them up. From the second poor pack in a row, its owner's next pages are passed over
 * unseen, about twice as many each time. Pressure and idle time will still pack them.
 */
static void judge_gain(struct zd_packer *packer, const struct group *group,
		       u32 saved)
{
	if (saved >= group->credit / POOR_ONE_IN) {
		packer->poor_run = 0;
		return;
	}
	packer->poor_owner = group->first.owner;
	packer->skipping = packer->poor_run;
	packer->poor_run =
		min(2 * packer->poor_run + group->count, LONGEST_POOR_RUN);
}

static bool passes_over_next(const struct zd_packer *packer)
{
	return packer->skipping && zd_packer_busy(packer) &&
	       packer->candidates[packer->next].owner == packer->poor_owner;
}

static void pass_over(struct zd_store *store)
{
	struct zd_packer *packer = store->packer;
	struct zd_window *window = zd_window_of(store, packer->first);

	for (; passes_over_next(packer); packer->skipping--) {
		u16 slot = packer->candidates[packer->next++].slot;

		spin_lock(&window->lock);
		if (zd_slot_get(window, slot).state.claimed)
			zd_slot_mark(store, packer->first + slot, ZD_QUICK,
				     true);
		spin_unlock(&window->lock);
	}
}

/*
 * Make a pack of the next candidates, of which there must be some.
 * Return: about how many bytes that has saved, or -ENOMEM. A later sweep then finds
 * these pages again.
 */
int zd_packer_step(struct zd_store *store)
{
	struct zd_packer *packer = store->packer;
	const struct zd_candidate *list = packer->candidates;
	const struct zd_candidate *start = &list[packer->next];
	struct group group = {};
	bool in_a_hurry = packer->cause == ZD_FOR_SHORTAGE;
	int saved;

	if (in_a_hurry && passes_over_next(packer)) {
		pass_over(store);
		return 0;
	}
	do {
		gather(store, &group, &list[packer->next++]);
	} while (group.count < ZD_PACK_PAGES && zd_packer_busy(packer) &&
		 zd_may_share(start, &list[packer->next]));

	saved = group.count ? pack_group(store, &group) : 0;
	if (in_a_hurry && group.count && saved >= 0)
		judge_gain(packer, &group, saved);
	zd_reserve_fill(store, &packer->reserve, ZD_GFP_NOWAIT);
	return saved;
}
