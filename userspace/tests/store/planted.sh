#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: planted.sh schedule|reset COMPILE OBJECT...
# Plant one race at a time in a copy of the driver, and expect the seeded scheduler to
# find it. COMPILE is the command that made the OBJECTs of the test with that name.
set -euo pipefail
cd "$(dirname "$0")/../../.."
# shellcheck source=userspace/tests/tap.sh
. userspace/tests/tap.sh

read -ra compile <<<"$2"
objects=("${@:3}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# is_found FILE SED_SCRIPT
is_found()
{
	local object others=()

	sed -E "$2" "$dir/$1" >"$work/$1"
	if cmp -s "$dir/$1" "$work/$1"; then
		echo "the script no longer changes $1"
		return 1
	fi
	for object in "${objects[@]}"; do
		[[ $object == */$dir/${1%.c}.o ]] || others+=("$object")
	done
	"${compile[@]}" -w -iquote "$dir" "$work/$1" "${others[@]}" -o "$work/test" || return
	"$work/test" 100000 >"$work/log" 2>&1 || :
	grep '^not ok - seed' "$work/log"
}

# plant NAME FILE SED_SCRIPT
plant()
{
	local status=0

	is_found "$2" "$3" >"$work/said" 2>&1 || status=$?
	tap_comment <"$work/said"
	tap_result "$status" "found: $1"
}

plant_for_schedule()
{
	dir=module/store
	plant 'a commit ignores that a slot was written' packer.c \
		'/^static void commit/,/^}/ s/state\.claimed/state.form/'
	plant 'giving up uses a leaf that may have gone' packer.c \
		'/^static void give_up/,/^}/ s/if \(.*claimed\)/if (true)/'
	plant "a read does not check the pack's id again" reader.c \
		's/!is_in_pack\(slot, id\)/slot.state.form != ZD_PACKED/'
	plant 'unpacking overwrites a newer page' reader.c \
		's/is_in_pack\((zd_slot_get\(window, index\)), pack->id\)/\1.state.form/'
	plant 'two reads share a reader' reader.c \
		'/^int zd_reader_read/,/^}/ { /mutex_(un)?lock/d }'
	plant 'two writes both make the leaf' table.c \
		's/if \(\*leaf\) \{/if (false) {/'
	plant 'a write uses the leaf after dropping the lock' table.c \
		's/^\tzd_slot_replace\(store, index, slot\);/spin_unlock(\&window->lock); spin_lock(\&window->lock); &/'
	plant 'a read copies the object after dropping the lock' io.c \
		's/^\tzd_single_fetch\(/spin_unlock(\&window->lock); spin_lock(\&window->lock); &/'
	plant "nobody is told that the packer's buffers have gone" policy.c \
		'/^void zd_policy_tidy/,/^}/ { /config\.wake/d }'
	plant 'a request to pack scans without the buffers' policy.c \
		's/scanned = zd_packer_ready\(packer\)/scanned = true/'
	# A request's second scan of each window would mostly make up for it, so that goes too.
	plant 'a request to pack drops the list of another' policy.c \
		's/if \(!scanned && .*\) \{/if (!scanned) {/; s/number < 2 \* /number < /; s/number \/ 2/number/'
}

plant_for_reset()
{
	dir=module/swap
	plant 'a reset frees the store before it stops the packing' device.c \
		'/^static void clear\(/,/^}/ { /zd_pressure_stop/ { h; d }; /zd_store_destroy/G }'
	plant 'a reset ignores a request to pack' device.c \
		's/ && !atomic_read\(&device->pack_calls\)//'
	plant 'a request to pack is counted after dropping the lock' device.c \
		'/atomic_inc\(&device->pack_calls/ { h; N; s/.*\n//; G }'
	plant 'the disk is opened during a reset' device.c \
		'/mutex_(un)?lock\(&disk->open_mutex/d'
	plant 'the thread ends while reclaim may hurry it' pressure.c \
		'/^void zd_pressure_stop/,/^}/ { /hurry|kthread_stop/d; s/^\{/& kthread_stop(pressure->thread);/ }'
	plant 'the OOM killer still calls after a reset' pressure.c \
		'/unregister_oom_notifier/d'
}

"plant_for_$1"
tap_done
