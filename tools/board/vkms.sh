#!/bin/bash
# SPDX-License-Identifier: MIT
# Usage: vkms.sh KERNEL [KBUILD ARGUMENT...]
# Debian's kernels lack vkms, the one virtual video output with vertical blanks.
# Build it in the cache for KERNEL, a folder of fetch.sh, and print the module.

# shellcheck source=tools/board/common.sh
. "$(dirname "$0")/common.sh"

unset MAKEFLAGS MAKELEVEL KERNEL

kernel=$1
shift
arguments=("$@")

build() {
	local source

	source=$("$board/fetch.sh" source)
	say "Building vkms, once"
	cp "$source"/drivers/gpu/drm/vkms/{*.[ch],Makefile} "$1"
	make -s -C "$kernel/build" -j "$(nproc)" "M=$1" "${arguments[@]}" CONFIG_DRM_VKMS=m \
		CONFIG_DEBUG_INFO_BTF_MODULES= KCFLAGS=-g0 modules
}

folder=$(cached "vkms-$(basename "$(realpath "$kernel/modules")")" build)
echo "$folder/vkms.ko"
