#!/bin/bash
# SPDX-License-Identifier: MIT
# Usage: fetch.sh kernel SERIES [ARCH] | source | root LIST ARCH [RELEASE] | clean
# Unpack Debian packages in the cache, unless they are there, and print where.
#
#   kernel   Debian's kernel, for arm64 or ARCH: Image, modules/, and build/ for KDIR
#   source   the source of Linux 6.12
#   root     ARCH's packages of packages/LIST.txt and all they depend on, from the
#            host's release or RELEASE
#   clean    nothing: empty the cache
#
# apt gets a private state, so this needs no root and leaves dpkg alone.

# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

host_arch=$(dpkg --print-architecture)
# shellcheck source=/dev/null
host_release=$(. /etc/os-release && echo "$VERSION_CODENAME")
release=${4:-$host_release}
arch=${3:-arm64}
# The board's entries in the cache do without the name of their architecture.
suffix=-$arch
[ "$arch" != arm64 ] || suffix=

# Point $apt at fresh lists of $release, from the mirrors that the host uses.
# Runs that overlap share the lists, and take turns.
open_archive() {
	local state=$cache/apt-$release$suffix file

	mkdir -p "$state"/{lists/partial,sources,cache}
	exec 8>"$state.lock"
	flock 8
	apt=(-o "APT::Architecture=$arch" -o "APT::Architectures=$arch,$host_arch"
		-o "Dir::State::Lists=$state/lists" -o Dir::State::status=/dev/null
		-o "Dir::Cache=$state/cache" -o Dir::Cache::pkgcache=pkgcache.bin
		-o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$state/sources"
		-o Acquire::Languages=none -o Acquire::Retries=3 -o Debug::NoLocking=true
		-o "APT::Sandbox::User=$(id -un)" -c "$scripts/apt.conf")
	[ -z "$(find "$state" -maxdepth 1 -name updated -mmin -60)" ] || return 0

	say "Reading Debian's package lists for $arch"
	rm -f "$state"/sources/*
	for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
		[ -r "$file" ] || continue
		# Other vendors' archives do not follow Debian's releases.
		[ "$release" = "$host_release" ] || grep -qE " $host_release( |$)" "$file" || continue
		sed "s/\b$host_release\b/$release/g" "$file" >"$state/sources/${file##*/}"
	done
	if apt-get "${apt[@]}" update -qq; then
		touch "$state/updated"
	else
		say "Going on with the lists that could be read"
	fi
}

# dependency PACKAGE PATTERN: print the first dependency that matches.
dependency() {
	apt-cache "${apt[@]}" depends "$1" 2>/dev/null |
		sed -n 's/^ *|\?Depends: <\?\([^:>]*\).*/\1/p' | grep -m 1 -E "$2"
}

# unpack DIR: unpack and remove the packages that lie in DIR.
unpack() {
	mkdir -p "$1/usr/"{bin,lib,sbin}
	ln -s usr/bin usr/lib usr/sbin "$1"
	# shellcheck disable=SC2016 # the inner shell expands them
	printf '%s\0' "$1"/*.deb | xargs -0 -n 1 -P "$(nproc)" bash -o pipefail -c \
		'dpkg-deb --fsys-tarfile "$1" | tar -x --keep-directory-symlink -C "$0"' "$1"
	rm "$1"/*.deb
	find "$1" -type l -lname '/*' | while read -r link; do
		ln -sfnr "$1$(readlink "$link")" "$link"
	done
}

# Debian's modpost for a 64-bit host misreads the device tables of 32-bit modules.
# So in the current folder, replace it with the one that such a board would run.
fetch_armhf_modpost() {
	local modpost=usr/lib/$1/scripts/mod/modpost

	open_archive
	apt-get "${apt[@]}" download "$1:armhf"
	exec 8>&-
	dpkg-deb --fsys-tarfile ./*.deb | tar -xO "./$modpost.real-lsb-32" >"$modpost.armhf"
	rm ./*.deb
	chmod +x "$modpost.armhf"
	# shellcheck disable=SC2016 # the script expands them
	printf '%s\n' '#!/bin/sh' 'exec qemu-arm -L /usr/arm-linux-gnueabihf "$0.armhf" "$@"' >"$modpost"
}

fetch_kernel() {
	local series=$1 dir=$2 meta image version headers common kbuild
	local flavour=${arch/armhf/armmp}

	open_archive
	for meta in "linux-image-$series-$flavour" "linux-image-$flavour" ''; do
		[ -n "$meta" ] || die "Debian $release has no $arch kernel $series"
		! image=$(dependency "$meta" "^linux-image-${series//./\\.}\.") || break
	done
	version=${image#linux-image-}
	headers=linux-headers-$version
	common=$(dependency "$headers" '^linux-headers-.*-common')
	kbuild=$(dependency "$headers" '^linux-kbuild')

	say "Fetching Debian's kernel $version"
	cd "$dir"
	apt-get "${apt[@]}" download "$image" "$headers" "$common" "$kbuild:$host_arch"
	exec 8>&-
	unpack "$dir"
	[ "$arch" != armhf ] || fetch_armhf_modpost "$kbuild"
	sed -i "s|/usr/src/|$dir/usr/src/|g" "usr/src/$headers/Makefile"
	ln -s "boot/vmlinuz-$version" Image
	ln -s "usr/src/$headers" build
	ln -s "usr/lib/modules/$version" modules
}

fetch_source() {
	open_archive
	say "Fetching the source of Linux 6.12"
	cd "$1"
	apt-get "${apt[@]}" download linux-source-6.12
	exec 8>&-
	dpkg-deb -f ./*.deb Version >.debian-version
	dpkg-deb --fsys-tarfile ./*.deb | tar -xO ./usr/src/linux-source-6.12.tar.xz |
		xz -d -T0 | tar -x --strip-components=1
	rm ./*.deb
}

# fetch_root LIST DIR. The packages' control files are kept, in DIR/.packages.
fetch_root() {
	local file

	open_archive
	say "Fetching the $arch packages of $1.txt"
	mkdir "$2/partial"
	words "$scripts/packages/$1.txt" |
		xargs apt-get "${apt[@]}" -o "Dir::Cache::Archives=$2" install -qq \
			--download-only --no-install-recommends
	exec 8>&-
	rmdir "$2/partial"
	for file in "$2"/*.deb; do
		dpkg-deb -f "$file"
		echo
	done >"$2/.packages"
	unpack "$2"
}

case ${1-} in
kernel)
	# Debian 12 is the last release with 6.1.
	[ "$2" != 6.1 ] || release=bookworm
	cached "stock-$2-$release$suffix" fetch_kernel "$2"
	;;
source)
	cached "source-6.12-$release" fetch_source
	;;
root)
	cached "root-$release$suffix-$(words "$scripts/packages/$2.txt" | digest)" fetch_root "$2"
	;;
clean)
	rm -rf "$cache"/{apt,debug,root,source,stock,sysroot}-*
	;;
*)
	die "usage: fetch.sh kernel SERIES [ARCH] | source | root LIST ARCH [RELEASE] | clean"
	;;
esac
