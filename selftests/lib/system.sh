# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# A throw-away Debian system in $root, for the tests that install things

# shellcheck source=tools/vm/archive.sh
. "${top:?}/tools/vm/archive.sh"

declare -A codenames=([12]=bookworm [13]=trixie)

# Usage: system_make 12|13 PACKAGE,...
system_make() {
	local base

	base=$RAMDAC_CACHE/debian-$1-$(cksum <<<"$2" | cut -d' ' -f1).tar
	if [ ! -f "$base" ]; then
		archive_sources "${codenames[$1]}" | grep -v -e -backports >"$base.list"
		as_root mmdebstrap --quiet --variant=apt --include="$2" --format=tar \
			"${codenames[$1]}" - "$base.list" >"$base.part"
		mv "$base.part" "$base"
	fi

	root=$(mktemp -d)
	trap 'as_root rm -rf --one-file-system "$root"' EXIT
	as_root tar -xf "$base" -C "$root"
}

# Run a command there. The mounts go away with the namespace.
inside() {
	# shellcheck disable=SC2016 # the inner shell expands these
	as_root unshare --mount sh -c 'mount -t proc proc "$0/proc" &&
		mount -t devpts -o newinstance,ptmxmode=666 devpts "$0/dev/pts" &&
		exec chroot "$0" "$@"' \
		"$root" env -i HOME=/root PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive \
		${http_proxy:+"http_proxy=$http_proxy"} "$@"
}
