# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034 # the variables are for the scripts that source this
# Runs of "zdense bench". The caller sets "build", "corpus" and "out".

warm_only=(--cold 0 --threads 0)
sizes_only=("${warm_only[@]}" --passes 1)
# zsmalloc's huge_class_size on x86-64: with its handle, this overflows a slot of 3264.
raw_from=3257

# save NAME COMMAND...: leave its JSON in OUT/NAME.json, for report.py.
save()
{
	echo "bench: $1" >&2
	"${@:2}" >"${out:?}/$1.part"
	mv "$out/$1.part" "$out/$1.json"
}

# run NAME OPTION...: with the objects of a stock kernel.
run()
{
	save "$1" "${build:?}/kbuild/bench" --format json --baseline zstd \
		--dictionary "${corpus:?}/zstd.dictionary" "${@:2}"
}

# run_userspace NAME OPTION...: for the algorithms that those objects lack.
run_userspace()
{
	save "$1" "$build/zdense" bench --format json --baseline zstd "${@:2}"
}
