# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for zdense. Commands, options and algorithms come from the tool.

# _zdense_offer WORD: offer the lines of the input that begin with WORD, quoted.
# Anyone may choose these names, and compgen -W would run commands in them.
_zdense_offer()
{
	local line

	COMPREPLY=()
	while IFS= read -r line; do
		printf -v line %q "$line"
		[[ $line != "$1"* ]] || COMPREPLY+=("$line")
	done
}

_zdense()
{
	local tool=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} words

	# Bash cuts --option=value into three words.
	if [[ $previous == = ]]; then
		previous=${COMP_WORDS[COMP_CWORD - 2]}
	elif [[ $word == = ]]; then
		word=
	fi

	if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
		words="--help --version $("$tool" --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p')"
	else
		case $previous in
		-a | --algorithm | --baseline)
			# Only compress takes the kernel's own algorithms by their plain names.
			[[ $command == compress ]] && words=auto || words=library
			words=$("$tool" list --quiet --engine $words)
			;;
		-b | --block-size) words='4K 8K 16K 32K 64K' ;;
		--engine) words='auto kernel library' ;;
		--format) words='table csv json' ;;
		-p | --parameter)
			[[ $command != estimate ]] || return 0
			compopt -o nospace 2>/dev/null || :
			words='alpha= k1= k2= gap='
			;;
		--route) words='auto device zram zswap' ;;
		-s | --size) words='auto 50% 100% 150% 200%' ;;
		--name)
			_zdense_offer "$word" < <(cat /proc/[0-9]*/comm 2>/dev/null)
			return
			;;
		--unit | --user-unit)
			[[ $previous == --unit ]] && words=--system || words=--user
			_zdense_offer "$word" < <(systemctl "$words" list-units --plain --no-legend \
				--type=service,scope,slice --state=active 2>/dev/null | cut -d' ' -f1)
			return
			;;
		*)
			# With no words, bash offers file names.
			[[ $word == -* ]] || return 0
			words=$("$tool" "$command" --help 2>/dev/null |
				sed -nE 's/^ +(-[[:alnum:]], )?(--[a-z-]+).*/\2/p')
			;;
		esac
	fi
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _zdense zdense
