# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Completion for ramdacctl(1)

# NAME=VALUE for all that the card offers. "7.5" will do for "7.5 IRE".
_ramdacctl_settings() {
	"$@" info 2>/dev/null | awk -F ': |[()]' 'NF > 2 {
		gsub(/ IRE/, "", $3)
		if ($3 == "0 to 1")
			$3 = "0, 1"
		count = split($3 ~ / to / ? " " : $3, values, ", ")
		for (i = 1; i <= count; i++)
			print $1 "=" values[i]
	}'
}

_ramdacctl() {
	local line=${COMP_LINE:0:COMP_POINT} words word command='' device=() previous='' choices=''
	local current=${line##* }

	read -ra words <<<"${line%"$current"}"
	for word in "${words[@]:1}"; do
		case $previous in
		-d | --device) device=(--device "$word") ;;
		--bits | --first | --layout | --seconds | --temperature) ;;
		*) [[ $word = -* ]] || command=${command:-$word} ;;
		esac
		previous=$word
	done

	case $previous/$command/$current in
	-d/* | --device/*) choices=$(compgen -G '/dev/dri/card*') ;;
	--bits/*) choices='6 8' ;;
	--layout/*) choices='argb planes rgba triples' ;;
	--first/* | --seconds/* | --temperature/*) ;;
	*/apply/-*) choices='--device --kmsg' ;;
	*/gamma/-*) choices='--device --temperature' ;;
	*/info/*) choices='--device --json' ;;
	*/palette/-* | */show/-*) choices='--bits --device --first --layout --use-fg-bg' ;;
	*/pattern/-*) choices='--device --seconds' ;;
	*/*/-*) choices='--device --help --version' ;;
	*/dump/*) choices='gamma palette' ;;
	*/pattern/*) choices='bars black greys grid palette' ;;
	*/set/*) choices=$(_ramdacctl_settings "$1" "${device[@]}") ;;
	*/apply/* | */gamma/* | */palette/* | */show/*) compopt -o default 2>/dev/null ;;
	*/mode/*) choices=$("$1" "${device[@]}" mode 2>/dev/null | sed -n 's/^\(modes\|depths\)://p') ;;
	*/refresh/* | */reset/*) ;;
	*) choices='apply dump gamma info mode palette pattern refresh reset selftest set show' ;;
	esac

	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
	# To bash, "=" ends a word.
	[[ $current != *=* ]] || COMPREPLY=("${COMPREPLY[@]#*=}")
	[[ ${COMPREPLY[*]} != *= ]] || compopt -o nospace 2>/dev/null
}

complete -F _ramdacctl ramdacctl
