# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Shared by the host scripts.

# depmod and modprobe are outside an ordinary user's path.
PATH=$PATH:/usr/sbin:/sbin

step() {
	echo "==> $*" >&2
}

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "this needs root, and there is no sudo: $*"
	fi
}

# The checkout
top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
: "${RAMDAC_CACHE:=${XDG_CACHE_HOME:-$HOME/.cache}/ramdac}"
export top RAMDAC_CACHE
