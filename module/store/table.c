// SPDX-License-Identifier: GPL-2.0-only
/* Every change of a slot's value comes through here, and is counted here. */
#include "internal.h"

int zd_table_init(struct zd_store *store)
{
	unsigned long count =
		DIV_ROUND_UP(store->config.slots, ZD_WINDOW_SLOTS);
	char name[48];

	/* A size that is absurd for this machine must not use up its RAM. */
	if (count / (PAGE_SIZE / sizeof(struct zd_window)) >
	    store->config.ram_pages / 4)
		return -ENOMEM;

	snprintf(name, sizeof(name), "%s_leaf", store->config.name);
	store->leaf_cache =
		kmem_cache_create(name, sizeof(struct zd_leaf), 0, 0, NULL);
	store->windows =
		zd_fixed_alloc(store, count * sizeof(struct zd_window));
	if (!store->leaf_cache || !store->windows)
		return -ENOMEM;

	for (; store->window_count < count; store->window_count++)
		spin_lock_init(&store->windows[store->window_count].lock);
	return 0;
}

void zd_table_destroy(struct zd_store *store)
{
	unsigned long first, index;

	for (first = 0; first / ZD_WINDOW_SLOTS < store->window_count;
	     first += ZD_LEAF_SLOTS) {
		struct zd_window *window = zd_window_of(store, first);

		for (index = first; window->leaves[zd_leaf_of(first)]; index++)
			zd_store_free(store, index);
		cond_resched();
	}
	kvfree(store->windows);
	kmem_cache_destroy(store->leaf_cache);
}

void zd_window_set_pending(struct zd_store *store, struct zd_window *window,
			   bool pending)
{
	lockdep_assert_held(&window->lock);
	if (window->pending == pending)
		return;
	WRITE_ONCE(window->pending, pending);
	if (!pending)
		atomic_long_dec(&store->pending_windows);
	else if (atomic_long_inc_return(&store->pending_windows) == 1)
		store->config.wake(store->config.arg);
}

/* Add a slot to the counters, or with a @sign of -1 take it off. Packs count theirs. */
static void count_slot(struct zd_store *store, struct zd_state state, long sign)
{
	long bytes = PAGE_SIZE;

	switch (state.form) {
	case ZD_SAME:
		zd_count(store, ZD_SAME_PAGES, sign);
		return;
	case ZD_RAW:
		zd_count(store, ZD_RAW_PAGES, sign);
		zd_count(store, ZD_METADATA_BYTES, sign * ZD_RAW_METADATA);
		break;
	case ZD_SINGLE:
		bytes = state.size;
		zd_count(store, ZD_SINGLE_PAGES, sign);
		zd_count(store, ZD_SINGLE_BYTES, sign * bytes);
		break;
	default:
		return;
	}
	if (!state.poor)
		zd_count_gain(store, sign, bytes, state.tried);
}

/*
 * Give a slot a new value, and release its old one. The caller holds the window's
 * lock, and the slot's leaf exists. This cannot fail, and does not sleep.
 */
void zd_slot_replace(struct zd_store *store, unsigned long index,
		     struct zd_slot slot)
{
	struct zd_window *window = zd_window_of(store, index);
	struct zd_slot old = zd_slot_get(window, index);
	unsigned int at = zd_leaf_of(index);
	struct zd_leaf *leaf = window->leaves[at];

	leaf->values[index % ZD_LEAF_SLOTS] = slot.value;
	leaf->states[index % ZD_LEAF_SLOTS] = slot.state;
	count_slot(store, slot.state, 1);
	count_slot(store, old.state, -1);
	if (old.state.form == ZD_PACKED)
		zd_pack_leave(store, old.value.pack, old.state.member);
	else
		zd_single_free(store, old);

	/* There is a new page to pack, or a hole to close. */
	if (slot.state.form > ZD_SAME || old.state.form > ZD_SAME)
		zd_window_set_pending(store, window, true);

	window->used[at] +=
		(slot.state.form != ZD_EMPTY) - (old.state.form != ZD_EMPTY);
	if (!window->used[at]) {
		window->leaves[at] = NULL;
		kmem_cache_free(store->leaf_cache, leaf);
		zd_count(store, ZD_METADATA_BYTES, -(s64)sizeof(*leaf));
	}
}

/*
 * As zd_slot_replace(), but this takes the lock, and makes the leaf if there is none.
 * Return: 0, or -ENOMEM with nothing changed.
 */
int zd_slot_fill(struct zd_store *store, unsigned long index,
		 struct zd_slot slot, gfp_t gfp)
{
	struct zd_window *window = zd_window_of(store, index);
	struct zd_leaf **leaf = &window->leaves[zd_leaf_of(index)], *made;

	spin_lock(&window->lock);
	if (!*leaf) {
		spin_unlock(&window->lock);
		made = kmem_cache_zalloc(store->leaf_cache, gfp);
		if (!made)
			return -ENOMEM;
		spin_lock(&window->lock);
		if (*leaf) {
			kmem_cache_free(store->leaf_cache, made);
		} else {
			*leaf = made;
			zd_count(store, ZD_METADATA_BYTES, sizeof(*made));
		}
	}
	zd_slot_replace(store, index, slot);
	spin_unlock(&window->lock);
	return 0;
}

/*
 * Note that @tried could not shrink a slot's page, or else that it is @poor. %ZD_QUICK and
 * false say nothing new. The caller holds the window's lock.
 */
void zd_slot_mark(struct zd_store *store, unsigned long index,
		  enum zd_tier tried, bool poor)
{
	struct zd_window *window = zd_window_of(store, index);
	struct zd_slot slot = zd_slot_get(window, index);
	struct zd_state *state = zd_slot_state(window, index);

	if (state->form == ZD_PACKED) {
		zd_pack_mark(store, slot.value.pack, tried, poor);
		return;
	}
	count_slot(store, *state, -1);
	state->tried = max_t(u8, state->tried, tried);
	state->poor |= poor;
	count_slot(store, *state, 1);
}
