#!/bin/bash
# SPDX-License-Identifier: MIT
# timeout: 3000
# make install from a clone, across to the arm64 board's root, which is then booted.

# shellcheck source=tests/lib/release.sh
. "$DLPC_TEST_TOP/tests/lib/release.sh"

QEMU=(qemu-system-aarch64 -M virt -cpu cortex-a53)

cross_make() {
	make -s -C clone -j "$(nproc)" "$@" prefix=/usr KCFLAGS=-g0 "DESTDIR=$PWD/root" "KDIR=$kernel/build" \
		ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- CC=aarch64-linux-gnu-gcc \
		"CPPFLAGS=--sysroot=$sysroot" "LDFLAGS=${link[*]}"
}

installs() {
	cross_make install
	expect_eq "$(modules_in "root/lib/modules/$release/updates")" "$MODULES"
	expect_eq "$(git -C clone status --porcelain)" ''
}

example_builds() {
	local flags

	flags=$(PKG_CONFIG_SYSROOT_DIR=$PWD/root PKG_CONFIG_PATH=$PWD/root/usr/lib/pkgconfig \
		pkg-config --cflags --libs dlpc)
	# shellcheck disable=SC2086 # one word a flag
	silently aarch64-linux-gnu-gcc -Wall "${link[@]}" -o root/usr/bin/scan clone/examples/scan.c $flags
}

files() {
	find root ! -type d | sort
}

uninstalls() {
	files >before
	cross_make uninstall
	files | comm -13 - before >removed
	diff added removed
}

# The board's device tree, as tools/board/machine.py makes it.
make_tree() {
	"${QEMU[@]}" -m 2G -nodefaults -nic none -display none -M dumpdtb=virt.dtb 2>/dev/null
	{
		dtc -q -I dtb -O dts virt.dtb
		cat clone/drivers/dlpc/sim/board{,-*}.dtsi
	} | dtc -q -o board.dtb
}

clone clone
kernel=$(fetch kernel 6.12) || bail "the board's kernel cannot be fetched"
sysroot=$(fetch root sysroot arm64) || bail "the board's libraries cannot be fetched"
release=$(basename "$(realpath "$kernel/modules")")
link=("--sysroot=$sysroot" "-Wl,-rpath-link,$sysroot/usr/lib/aarch64-linux-gnu")
export PKG_CONFIG_SYSROOT_DIR=$sysroot PKG_CONFIG_LIBDIR=$sysroot/usr/lib/aarch64-linux-gnu/pkgconfig
make_root root-board arm64
mkdir -p root/lib/modules
cp -a "$kernel/modules/" "root/lib/modules/$release"

files >before
check "make install builds for the board and fills DESTDIR" installs
files | comm -23 - before >added
check "an example builds with pkg-config alone" example_builds

# With DESTDIR, these are left to whoever makes the image.
echo dlpc:x:900:member >>root/etc/group
depmod -b root "$release"
pack_root "$release"
make_tree
boot "arm64 $release" dlpc200-packet,dlpc4422-guide \
	"${QEMU[@]}" -kernel "$kernel/Image" -dtb board.dtb
boot "arm64 without the simulator's nodes" dlpc200-sim,dlpc4422-sim \
	"${QEMU[@]}" -kernel "$kernel/Image"
check "make uninstall removes just what make install added" uninstalls
done_testing
