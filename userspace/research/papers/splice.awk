# SPDX-License-Identifier: GPL-2.0-only
# Print the second file, with what lies between each ".. begin NAME" and
# ".. end NAME" taken from the first.

/^\.\. begin / { name = $3 }
NR == FNR && name != "" { part[name] = part[name] $0 "\n" }
NR != FNR && name == "" { print }
/^\.\. end / {
	if (NR != FNR)
		printf "%s", part[name]
	name = ""
}
