# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian 12 has Frama-C 25, and Debian 13 has none. There, Debian 12's packages are
# unpacked into the cache, so that both run the same proof.

unpack_frama_c()
{
	local packages

	private_apt "$1/apt" bookworm
	mapfile -t packages < <(apt-get -s install frama-c-base why3 |
		sed -En 's/^Inst ([^ ]*(frama-c|why3|ocaml)[^ ]*) .*/\1/p')
	unpack_packages "$1" "${packages[@]}"
	rm -r "$1/apt"
}

# get_frama_c DIR: make "frama-c" run, with its settings in DIR rather than the user's.
get_frama_c()
{
	local root=

	# shellcheck disable=SC1091 # the system's file
	if [[ $(. /etc/os-release && echo "${VERSION_ID-}") == 12 ]]; then
		"${guest_dir:?}/install-packages.sh" cvc4 frama-c-base why3
	else
		"$guest_dir/install-packages.sh" cvc4 debian-archive-keyring libgmp10 zlib1g
		cached frama-c-25 unpack_frama_c
		root=${cache:?}/frama-c-25
	fi

	echo "path=\"$root/usr/lib/ocaml:$root/usr/lib/ocaml/METAS\"" >"$1/findlib.conf"
	cat >"$1/why3.conf" <<-END
		[main]
		magic = 14
		datadir = "$root/usr/share/why3"
		libdir = "$root/usr/lib/ocaml/why3"
		memlimit = 2000

		[partial_prover]
		name = "CVC4"
		path = "/usr/bin/cvc4"
		version = "1.8"
	END
	export PATH=$root/usr/bin:$PATH OCAMLFIND_CONF=$1/findlib.conf WHY3CONFIG=$1/why3.conf
	export OCAMLLIB=$root/usr/lib/ocaml FRAMAC_LIB=$root/usr/lib/frama-c
	export FRAMAC_PLUGIN=$FRAMAC_LIB/plugins FRAMAC_SHARE=$root/usr/share/frama-c
	export WHY3DATA=$root/usr/share/why3 WHY3LIB=$root/usr/lib/ocaml/why3
}
