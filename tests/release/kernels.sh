#!/bin/bash
# SPDX-License-Identifier: MIT
# timeout: 3400
# The modules against the headers of each of Debian's kernels, with W=1.

# shellcheck source=tests/lib/release.sh
. "$DLPC_TEST_TOP/tests/lib/release.sh"

# kbuild KERNEL ARCH TRIPLET [TARGET]. Debug data would only cost time.
kbuild() {
	rm -rf clone/build
	silently clone/scripts/modules.sh "$1/build" clone/build/modules -s W=1 KCFLAGS=-g0 \
		"ARCH=$2" "CROSS_COMPILE=$3-" "CC=$3-gcc" "${@:4}"
}

builds() {
	kbuild "$@"
	expect_eq "$(modules_in clone/build/modules/drivers)" "$MODULES"
}

# Debian's modpost for a 64-bit host misreads the device tables of 32-bit modules.
# So stop before it, and look here for symbols that nothing provides.
compiles() {
	local objects

	kbuild "$@" drivers/dlpc/
	mapfile -t objects < <(find clone/build/modules/drivers -name '*.o')
	"$3-nm" -j --undefined-only "${objects[@]}" | sort -u >needed
	{
		"$3-nm" -j --defined-only --extern-only "${objects[@]}"
		cut -f 2 "$1/build/Module.symvers"
		echo __this_module
	} | sort -u >provided
	expect_eq "$(grep -cE '^_*(spi|i2c|hid|platform)_register_drivers?$' needed)" 4
	expect_eq "$(comm -23 needed provided)" ''
}

clone clone
for series in 6.1 6.12; do
	for target in 'builds arm64 arm64 aarch64-linux-gnu' 'builds amd64 x86 x86_64-linux-gnu' \
		'compiles armhf arm arm-linux-gnueabihf'; do
		read -r proof debian arch triplet <<<"$target"
		kernel=$(fetch kernel "$series" "$debian") || bail "no $series for $debian"
		check "no warning for $(basename "$(realpath "$kernel/modules")")" \
			"$proof" "$kernel" "$arch" "$triplet"
	done
done
done_testing
