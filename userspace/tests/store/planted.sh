#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: planted.sh COMPILE OBJECT...
# Plant one race at a time in a copy of the store, and expect the seeded scheduler to
# find it. COMPILE is the command that made the OBJECTs of store-schedule-test.
set -euo pipefail
cd "$(dirname "$0")/../../.."
# shellcheck source=userspace/tests/tap.sh
. userspace/tests/tap.sh

read -ra compile <<<"$1"
objects=("${@:2}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# is_found FILE SED_SCRIPT
is_found()
{
	local object others=()

	sed -E "$2" "module/store/$1" >"$work/$1"
	if cmp -s "module/store/$1" "$work/$1"; then
		echo "the script no longer changes $1"
		return 1
	fi
	for object in "${objects[@]}"; do
		[[ $object == */module/store/${1%.c}.o ]] || others+=("$object")
	done
	"${compile[@]}" -w -iquote module/store "$work/$1" "${others[@]}" -o "$work/test" || return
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
tap_done
