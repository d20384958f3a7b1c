#!/bin/bash
# SPDX-License-Identifier: MIT
# timeout: 3600
# make deb in a clone; then the packages on a PC, installed by dpkg and booted.

# shellcheck source=tests/lib/release.sh
. "$DLPC_TEST_TOP/tests/lib/release.sh"

PACKAGES=(dlpc-dkms dlpc-tools dlpc-udev libdlpc-dev libdlpc1 python3-dlpc)

builds() {
	make -C clone deb
	expect_eq "$(git -C clone status --porcelain)" ''
	cp clone/build/deb/*.deb root/root/
}

# dpkg must know the root's packages, or it could not check what ours depend on.
register_packages() {
	mkdir -p root/var/lib/dpkg/{info,updates}
	sed '/^Package:/a Status: install ok installed' root/.packages >root/var/lib/dpkg/status
	sed -n 's|^Package: \(.*\)|root/var/lib/dpkg/info/\1.list|p' root/.packages | xargs touch
	depmod -b root "$release"
}

installs() {
	inside sh -c 'dpkg --install /root/*.deb'
	expect_match "$(cat root/etc/group)" '^dlpc:x:[0-9]{3}:$'
	test -s root/usr/share/man/man1/dlpctl.1.gz
	test -s root/usr/share/bash-completion/completions/dlpctl
	test -x root/usr/sbin/dlpc-engines
	test -L root/etc/systemd/system/sysinit.target.wants/dlpc-engines.service
}

dkms_builds() {
	expect_match "$(inside dkms status)" "^dlpc/.*, ${release/+/.}, x86_64: installed$"
	expect_eq "$(modules_in "root/lib/modules/$release/updates")" "$MODULES"
	expect_status 1 grep -i warning root/var/lib/dkms/dlpc/*/"$release"/x86_64/log/make.log
}

examples_build() {
	# shellcheck disable=SC2016 # the inner shell expands them
	silently inside sh -ec 'cd /usr/share/doc/libdlpc-dev/examples
		cc -Wall -o /usr/local/bin/scan scan.c $(pkg-config --cflags --libs dlpc)
		cc -Wall -o /tmp/ioctl ioctl.c
		cc -o /tmp/static scan.c $(pkg-config --cflags --static --libs dlpc |
			sed s/-ldlpc/-l:libdlpc.a/)'
}

python_runs() {
	# shellcheck disable=SC2016 # the inner shell expands it
	expect_eq "$(inside sh -ec 'busybox ip link set lo up; python3 -c "$0"' 'import dlpc
with dlpc.simulate() as simulator, dlpc.open(simulator.address) as device:
    device.show(device.generate("solid", level=77))
    print(simulator.mirrors()[5, 5])')" 77
}

purges() {
	inside dpkg --purge "${PACKAGES[@]}"
	expect_eq "$(find root/{usr,etc,var/lib/dkms} -name '*dlpc*' ! -path '*/linux-headers-*' \
		! -path '*/kernel/*')" ''
}

clone clone
make_root root-pc amd64
release=$(ls root/lib/modules)
mkdir -p root/usr/local/bin
register_packages

check "make deb builds the packages and leaves the clone clean" builds
# Any remark fails this. --fail-on would also count those that lintian masks, as for egg-info.
check "lintian finds nothing" silently lintian --allow-root --display-info --pedantic \
	clone/build/deb/*.changes
check "dpkg installs them" installs
check "DKMS builds every module for $release, without a warning" dkms_builds
check "the examples build with pkg-config alone" examples_build
check "the Python package drives its simulator" python_runs
check "adduser puts a user in the group" inside adduser member dlpc
pack_root "$release"
boot "x86-64, no device tree" dlpc200-sim,dlpc4422-sim \
	qemu-system-x86_64 -kernel "root/boot/vmlinuz-$release"
check "purging leaves nothing behind" purges
done_testing
