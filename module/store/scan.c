// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the pages of a window that are to be packed, and their order. */
#include "internal.h"
#include "packer.h"

static enum zd_tier tier_due(const struct zd_sweep *sweep, struct zd_slot slot,
			     u8 age)
{
	bool is_cold = slot.state.form == ZD_PACKED &&
		       slot.value.pack->tier == ZD_COLD;

	if (age >= sweep->due[ZD_COLD] && (is_cold || !sweep->skips_cold))
		return ZD_COLD;
	return age >= sweep->due[ZD_WARM] ? ZD_WARM : ZD_QUICK;
}

/* Return: true if the page is a candidate. Sets *@pending if it may become one. */
static bool consider_single(struct zd_store *store,
			    const struct zd_sweep *sweep, struct zd_slot slot,
			    struct zd_candidate *candidate, bool *pending)
{
	struct zd_tag tag;

	*pending |= slot.state.tried < ZD_COLD;
	if (candidate->tier == ZD_WARM && sweep->skips_warm)
		candidate->tier = ZD_COLD;
	if (candidate->tier <= slot.state.tried ||
	    (slot.state.poor && sweep->cause == ZD_FOR_SHORTAGE))
		return false;
	tag = zd_single_tag(store, slot, store->packer->opened.object);
	candidate->owner = tag.owner;
	candidate->order = (u32)tag.place << 16;
	return true;
}

/* The same for a page in a pack. All of a pack's pages get the same answer. */
static bool consider_packed(const struct zd_sweep *sweep, struct zd_slot slot,
			    struct zd_candidate *candidate, bool *pending)
{
	const struct zd_pack *pack = slot.value.pack;
	u32 live = zd_pack_live(pack);
	bool thorough = sweep->cause == ZD_FOR_REQUEST;
	bool holes = thorough ? live < pack->kept : zd_pack_has_holes(pack);

	*pending |= pack->tried < ZD_COLD || holes;
	candidate->owner = pack->owner;
	candidate->order = (u32)pack->place << 16 |
			   (u16)(pack->id * ZD_PACK_PAGES + slot.state.member);
	if (pack->poor && !holes && sweep->cause == ZD_FOR_SHORTAGE)
		return false;
	if (candidate->tier > pack->tried ||
	    (holes && candidate->tier >= pack->tier))
		return true;

	candidate->tier = pack->tier;
	candidate->filler = true;
	return pack->owner && live < ZD_PACK_PAGES / (thorough ? 1 : 2);
}

/* Return: true if a later sweep may find work in this leaf. */
static bool scan_leaf(struct zd_store *store, struct zd_window *window,
		      unsigned int first, const struct zd_sweep *sweep)
{
	struct zd_packer *packer = store->packer;
	u32 factor = sweep->cause == ZD_FOR_PRESSURE ? 1 : 2;
	bool pending = false;
	unsigned int i;

	for (i = first; i < first + ZD_LEAF_SLOTS; i++) {
		struct zd_slot slot = zd_slot_get(window, i);
		struct zd_candidate candidate = { .slot = i };
		struct zd_state *state;

		if (slot.state.form <= ZD_SAME)
			continue;
		state = zd_slot_state(window, i);
		state->age = min_t(u32, U8_MAX, state->age * factor + 1);
		candidate.tier = tier_due(sweep, slot, state->age);
		state->claimed = slot.state.form == ZD_PACKED ?
					 consider_packed(sweep, slot,
							 &candidate, &pending) :
					 consider_single(store, sweep, slot,
							 &candidate, &pending);
		if (state->claimed)
			packer->candidates[packer->count++] = candidate;
	}
	return pending;
}

static int compare_candidates(const void *left, const void *right)
{
	const struct zd_candidate *a = left, *b = right;

	if (a->owner != b->owner)
		return a->owner < b->owner ? -1 : 1;
	if (a->tier != b->tier)
		return a->tier - b->tier;
	if (a->order != b->order)
		return a->order < b->order ? -1 : 1;
	return a->slot - b->slot;
}

/* Take those fillers off the sorted list that no other page could join. */
static void drop_lone_fillers(struct zd_packer *packer)
{
	struct zd_candidate *list = packer->candidates;
	unsigned int kept = 0, start, end;

	for (start = 0; start < packer->count; start = end) {
		bool wanted = !list[start].filler;

		for (end = start + 1; end < packer->count &&
				      zd_may_share(&list[start], &list[end]);
		     end++)
			wanted |= !list[end].filler;
		if (wanted) {
			memmove(list + kept, list + start,
				(end - start) * sizeof(*list));
			kept += end - start;
		}
	}
	packer->count = kept;
}

/* Age the slots of the window @number, and make a new list from them. */
void zd_packer_scan(struct zd_store *store, unsigned long number,
		    const struct zd_sweep *sweep)
{
	struct zd_window *window = &store->windows[number];
	struct zd_packer *packer = store->packer;
	unsigned int leaf;

	packer->first = number * ZD_WINDOW_SLOTS;
	packer->cause = sweep->cause;
	packer->next = 0;
	packer->count = 0;
	packer->source_id = 0;

	/* Cleared first, so that a write behind the scan sets it again for good. */
	for (leaf = 0; leaf < ZD_WINDOW_LEAVES; leaf++) {
		spin_lock(&window->lock);
		if (!leaf)
			zd_window_set_pending(store, window, false);
		if (window->leaves[leaf] &&
		    scan_leaf(store, window, leaf * ZD_LEAF_SLOTS, sweep))
			zd_window_set_pending(store, window, true);
		spin_unlock(&window->lock);
	}
	sort(packer->candidates, packer->count, sizeof(*packer->candidates),
	     compare_candidates, NULL);
	drop_lone_fillers(packer);
}
