# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Makes a mock system in the current directory.

# put FILE [LINE]...
put()
{
	mkdir -p "$(dirname "$1")"
	printf '%s\n' "${@:2}" >"$1"
}

# mock PROGRAM LINE...
mock()
{
	put "$1" '#!/bin/sh' "${@:2}"
	chmod +x "$1"
}

# redirect_paths [SED_ARGUMENT]...: make a script's paths lead into the mock system.
# shellcheck disable=SC2120 # some callers use it as a filter
redirect_paths()
{
	sed -E "s#([ \"'=>])/(sys|proc|run|lib|var|usr/src|etc)/#\1$PWD/\2/#g" "$@"
}
