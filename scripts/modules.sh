#!/bin/bash
# SPDX-License-Identifier: MIT
# Usage: modules.sh KDIR DIR [KBUILD ARGUMENT...]
# Build the modules in DIR. Before Linux 6.13 kbuild writes next to the source,
# so DIR is a tree of links to it: one checkout then serves many kernels.

# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

kdir=$1
mkdir -p "$2"
dir=$(realpath "$2")
shift 2

[ -e "$kdir/Makefile" ] ||
	die "no kernel headers in $kdir: install linux-headers-$(uname -r), or set KDIR="

exec 9>"$dir.lock"
flock 9
cd "$scripts/.."
find "$dir" -xtype l -delete
find Kbuild drivers include tests/kunit -type f \
	\( -name '*.[ch]' -o -name Kbuild -o -name Makefile \) ! -name '*.mod.c' 2>/dev/null |
	while read -r file; do
		[ ! "$dir/$file" -ef "$file" ] || continue
		mkdir -p "$dir/$(dirname "$file")"
		ln -sfn "$PWD/$file" "$dir/$file"
	done || true

jobs=(-j "$(nproc)")
[[ " ${MAKEFLAGS-}" != *" -j"* ]] || jobs=()

# A package of headers lacks what it takes to make BTF.
make -C "$kdir" "M=$dir" "${jobs[@]}" CONFIG_DEBUG_INFO_BTF_MODULES= "$@"
