# SPDX-License-Identifier: GPL-2.0-only
# Print the second file, with what lies between each ".. begin NAME" and
# ".. end NAME" taken from the first, if that has such a part.

/^\.\. begin / { name = $3 }
NR == FNR && name != "" { part[name] = part[name] $0 "\n" }
NR != FNR && !(name in part) { print }
/^\.\. end / {
	if (NR != FNR && name in part)
		printf "%s", part[name]
	name = ""
}
