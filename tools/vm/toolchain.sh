# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# A kernel's headers need the compiler of their own Debian release, and their helper
# programs need its C library. For the release that this machine does not run, both are
# unpacked into the cache, and each program is started through that library's loader.
# Unlike a chroot, this needs no privilege.

# Usage: wrap_programs TOOLCHAIN DIR...
#
# Replace each dynamically linked program under the DIRs by a script that runs it with
# TOOLCHAIN's libraries. gcc finds its parts from argv[0], so that is passed on.
wrap_programs() {
	local libraries=$1/usr/lib/x86_64-linux-gnu program

	find "${@:2}" -type f -executable ! -name '*.so*' -print0 | while read -rd '' program; do
		grep -q 'program interpreter' <(readelf -l "$program" 2>/dev/null) || continue
		mv "$program" "$program.elf"
		cat >"$program" <<-END
			#!/bin/sh
			self=\$0 libraries='${libraries//\'/\'\\\'\'}'
			[ ! -L "\$self" ] || self=\$(readlink -f "\$self")
			exec "\$libraries/ld-linux-x86-64.so.2" --library-path "\$libraries" \\
			    --argv0 "\$self" "\$self.elf" "\$@"
		END
		chmod +x "$program"
	done
}

# Usage: unpack_toolchain TOOLCHAIN COMPILER
#
# For fill_cache, after archive_open. COMPILER is a package, such as gcc-14.
unpack_toolchain() {
	local deb

	step "Unpacking $2 into $1"
	mkdir -p partial tree/usr/lib
	ln -s usr/lib tree/lib
	archive apt-get -o Dir::Cache::archives="$PWD" --download-only --no-install-recommends \
		install "$2" libelf1 libssl3 >/dev/null
	for deb in ./*.deb; do
		dpkg --fsys-tarfile "$deb" | tar -x -C tree --keep-directory-symlink
	done

	# The rest of usr/bin came with dependencies, and must not hide this machine's programs.
	find tree/usr/bin ! -type d ! -name 'x86_64-linux-gnu-*' \
		! -lname 'x86_64-linux-gnu-*' -delete
	wrap_programs "$1" tree/usr/bin tree/usr/lib*/gcc
}
