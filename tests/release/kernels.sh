#!/bin/bash
# SPDX-License-Identifier: MIT
# timeout: 3400
# The modules against the headers of each of Debian's kernels, with W=1.

# shellcheck source=tests/lib/release.sh
. "$DLPC_TEST_TOP/tests/lib/release.sh"

# builds KERNEL ARCH TRIPLET. Debug data would only cost time.
builds() {
	rm -rf clone/build
	silently clone/scripts/modules.sh "$1/build" clone/build/modules -s W=1 KCFLAGS=-g0 \
		"ARCH=$2" "CROSS_COMPILE=$3-" "CC=$3-gcc"
	expect_eq "$(modules_in clone/build/modules/drivers)" "$MODULES"
}

clone clone
for series in 6.1 6.12; do
	for target in 'arm64 arm64 aarch64-linux-gnu' 'amd64 x86 x86_64-linux-gnu' \
		'armhf arm arm-linux-gnueabihf'; do
		read -r debian arch triplet <<<"$target"
		kernel=$(fetch kernel "$series" "$debian") || bail "no $series for $debian"
		check "no warning for $(basename "$(realpath "$kernel/modules")")" \
			builds "$kernel" "$arch" "$triplet"
	done
done
done_testing
