#!/bin/bash
# SPDX-License-Identifier: MIT
# Usage: fetch.sh kernel SERIES [ARCH] | source | root LIST ARCH [RELEASE] | clean
# Unpack Debian packages in the cache, unless they are there, and print where.
#
#   kernel   Debian's kernel, for arm64 or ARCH: Image, modules/, and build/ for KDIR.
#            SERIES is as in 6.12, or 6.12-rt for PREEMPT_RT.
#   source   the source of Linux 6.12
#   root     ARCH's packages of packages/LIST.txt and all they depend on, from the
#            host's release or RELEASE
#   clean    nothing: empty the cache
#
# Kernels are chosen by choose.py. In a list, the word KERNEL stands for one.

# shellcheck source=tools/board/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tools/board/archive.sh
. "$board/archive.sh"

check_debian
host_arch=$(dpkg --print-architecture)
host_release=$(os_release VERSION_CODENAME)
release=${4:-$host_release}
arch=${3:-arm64}
# The board's entries in the cache do without the name of their architecture.
suffix=-$arch
[ "$arch" != arm64 ] || suffix=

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
use_armhf_modpost() {
	local modpost=usr/lib/$1/scripts/mod/modpost

	dpkg-deb --fsys-tarfile kbuild-armhf | tar -xO "./$modpost.real-lsb-32" >"$modpost.armhf"
	rm kbuild-armhf
	chmod +x "$modpost.armhf"
	# shellcheck disable=SC2016 # the script expands them
	printf '%s\n' '#!/bin/sh' 'exec qemu-arm -L /usr/arm-linux-gnueabihf "$0.armhf" "$@"' >"$modpost"
}

# download_kernel IMAGE HEADERS COMMON KBUILD
download_kernel() {
	if [ "$arch" = armhf ]; then
		download "${4/:$host_arch=/:armhf=}" && mv ./*.deb kbuild-armhf || return
	fi
	download "$@"
}

fetch_kernel() {
	local series=$1 dir=$2 headers version

	cd "$dir"
	open_archive
	first_download kernel "$series" download_kernel
	close_archive
	headers=${chosen[1]%%:*}
	version=${headers#linux-headers-}
	unpack "$dir"
	[ "$arch" != armhf ] || use_armhf_modpost "${chosen[3]%%:*}"
	sed -i "s|/usr/src/|$dir/usr/src/|g" "usr/src/$headers/Makefile"
	ln -s "boot/vmlinuz-$version" Image
	ln -s "usr/src/$headers" build
	ln -s "usr/lib/modules/$version" modules
}

fetch_source() {
	cd "$1"
	open_archive
	first_download source 6.12 download
	close_archive
	dpkg-deb -f ./*.deb Version >.debian-version
	dpkg-deb --fsys-tarfile ./*.deb | tar -xO ./usr/src/linux-source-6.12.tar.xz |
		xz -d -T0 | tar -x --strip-components=1
	rm ./*.deb
}

# download_closure PACKAGE...: these and all that they depend on.
download_closure() {
	mkdir -p partial
	logged apt-get "${apt[@]}" -o "Dir::Cache::Archives=$PWD" install -qq --download-only \
		--no-install-recommends "$@"
}

# fetch_root LIST DIR. The packages' control files are kept, in DIR/.packages.
fetch_root() {
	local list=$board/packages/$1.txt packages file

	mapfile -t packages < <(words "$list" | grep -vx KERNEL)
	cd "$2"
	open_archive
	say "Fetching the $arch packages of $1.txt"
	if grep -qx KERNEL "$list"; then
		first_download kernel default download_closure "${packages[@]}"
	elif ! download_closure "${packages[@]}"; then
		archive_failed "the $arch packages of $1.txt could not be downloaded" "$NO_NETWORK"
	fi
	close_archive
	rm -r partial
	for file in ./*.deb; do
		dpkg-deb -f "$file"
		echo
	done >.packages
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
	cached "root-$release$suffix-$(words "$board/packages/$2.txt" | digest)" fetch_root "$2"
	;;
clean)
	# The marks go first, so that what an interruption leaves is not taken for whole.
	rm -f "$cache"/{debug,root,source,stock,vkms}-*/.complete "$cache"/apt-*/updated
	rm -rf "$cache"/{apt,debug,root,source,stock,sysroot,vkms}-* "$cache/setup.log"
	;;
*)
	die "usage: fetch.sh kernel SERIES [ARCH] | source | root LIST ARCH [RELEASE] | clean"
	;;
esac
