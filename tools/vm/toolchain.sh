# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# A kernel's headers need the compiler of their own Debian release, and their helper
# programs need its C library, as do Debian 13's emulators. Such packages are unpacked into
# the cache, and each program is started through that library's loader. Unlike a chroot,
# this needs no privilege.

# Usage: wrap_programs ROOT DIR...
#
# Replace each dynamically linked program under the DIRs by a script that runs it with
# the libraries under ROOT. gcc finds its parts from argv[0], so that is passed on.
wrap_programs() {
	local libraries loader program

	find "${@:2}" -type f -executable ! -name '*.so*' -print0 | while read -rd '' program; do
		loader=$(LC_ALL=C readelf -l "$program" 2>/dev/null | grep -o 'ld-linux[^]]*') || continue
		libraries=$1/usr/lib/x86_64-linux-gnu
		[[ $loader = *x86-64* ]] || libraries=$1/usr/lib/i386-linux-gnu
		mv "$program" "$program.elf"
		cat >"$program" <<-END
			#!/bin/sh
			self=\$0 libraries='${libraries//\'/\'\\\'\'}'
			[ ! -L "\$self" ] || self=\$(readlink -f "\$self")
			exec "\$libraries/$loader" --library-path "\$libraries:\$libraries/pulseaudio" \\
			    --argv0 "\$self" "\$self.elf" "\$@"
		END
		chmod +x "$program"
	done
}

# Usage: unpack_packages PACKAGE...
#
# For fill_cache, after archive_open. All that the packages depend on comes too.
unpack_packages() {
	local deb

	mkdir -p partial tree/usr/lib
	ln -s usr/lib tree/lib
	archive apt-get -o Dir::Cache::archives="$PWD" --download-only --no-install-recommends \
		install "$@" >/dev/null
	for deb in ./*.deb; do
		dpkg --fsys-tarfile "$deb" | tar -x -C tree --keep-directory-symlink
	done
}

# Usage: unpack_toolchain TOOLCHAIN COMPILER
#
# The same for a compiler's package, such as gcc-14.
unpack_toolchain() {
	step "Unpacking $2 into $1"
	unpack_packages "$2" libelf1 libssl3

	# The rest of usr/bin came with dependencies, and must not hide this machine's programs.
	find tree/usr/bin ! -type d ! -name 'x86_64-linux-gnu-*' \
		! -lname 'x86_64-linux-gnu-*' -delete
	wrap_programs "$1" tree/usr/bin tree/usr/lib*/gcc
}
