#!/bin/bash
# SPDX-License-Identifier: MIT
# timeout: 3100
# make install without DESTDIR, on a PC with the kernel, compiler and udev of Debian unstable.

# shellcheck source=tests/lib/release.sh
. "$DLPC_TEST_TOP/tests/lib/release.sh"

make_inside() {
	inside make -s -C /root/clone -j "$(nproc)" "KDIR=/lib/modules/$release/build" \
		W=1 KCFLAGS=-g0 "$@"
}

builds() {
	make_inside >/dev/null 2>warnings || fail "$(cat warnings)"
	expect_eq "$(cat warnings)" ''
}

installs() {
	make_inside install
	expect_eq "$(modules_in "root/lib/modules/$release/updates")" "$MODULES"
	expect_match "$(cat root/etc/group)" '^dlpc:'
	expect_match "$(inside modinfo -k "$release" -n dlpc200)" /updates/dlpc/dlpc200.ko
	expect_match "$(inside dlpctl --version)" "$(inside pkg-config --modversion dlpc)"
}

uninstalls() {
	make_inside uninstall
	expect_eq "$(find root/usr/{local,lib/modules} -name '*dlp*' ! -path '*/kernel/*')" ''
	expect_status 1 grep ^updates/ "root/lib/modules/$release/modules.dep"
}

make_root root-newest amd64 sid
clone root/root/clone
release=$(ls root/lib/modules)
echo "# $(inside gcc --version | head -n 1)"

check "make gives no warning for $release" builds
check "make install adds the group and updates the indexes" installs
# shellcheck disable=SC2016 # the inner shell expands it
check "an example builds with pkg-config alone" silently inside sh -c \
	'cc -Wall -o /usr/local/bin/scan /root/clone/examples/scan.c $(pkg-config --cflags --libs dlpc)'
sed -i '/^dlpc:/s/$/member/' root/etc/group
pack_root "$release"
boot "x86-64 $release" dlpc200-sim,dlpc4422-sim \
	qemu-system-x86_64 -kernel "root/lib/modules/$release/vmlinuz"
check "make uninstall leaves nothing behind" uninstalls
done_testing
