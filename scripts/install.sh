#!/bin/bash
# SPDX-License-Identifier: MIT
# Usage: install.sh install DESTDIR RULES_DIR MODULES_DIR BIN_DIR | uninstall DESTDIR RULES_DIR
# The part of "make install" that tools/Makefile does not do: the modules and
# the udev rules. With a DESTDIR, nothing outside it is changed.

# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

destdir=$2
rules=$destdir$3/60-dlpc.rules
PATH=$PATH:/usr/sbin:/sbin

index_modules() {
	[ -n "$destdir" ] || depmod "$1"
}

tell_system() {
	[ -z "$destdir" ] || return 0
	ldconfig
	[ -S /run/udev/control ] || return 0
	udevadm control --reload
	udevadm trigger --subsystem-match=dlpc
}

install_all() {
	local modules release folder

	# Older kernels list modules by their whole path, and newer ones by their object.
	mapfile -t modules < <(sed -n 's|.*\(drivers/dlpc/.*\)\.k\?o$|\1.ko|p' "$1/modules.order")
	modules=("${modules[@]/#/$1/}")
	release=$(modinfo -F vermagic "${modules[0]}")
	release=${release%% *}
	folder=$destdir/lib/modules/$release/updates/dlpc

	install -v -D -m 644 -t "$folder" "${modules[@]}"
	install -v -D -m 644 "$scripts/../packaging/60-dlpc.rules" "$rules"
	sed -i "s|/usr/bin/dlpctl|$2/dlpctl|" "$rules"
	index_modules "$release"
	[ -n "$destdir" ] || getent group dlpc >/dev/null || groupadd --system dlpc
}

# The group stays, since files and users may still name it.
uninstall_all() {
	local kernel

	rm -fv "$rules"
	for kernel in "$destdir"/lib/modules/*; do
		[ -d "$kernel/updates/dlpc" ] || continue
		rm -fv "$kernel"/updates/dlpc/dlpc*.ko
		rmdir --ignore-fail-on-non-empty "$kernel/updates/dlpc" "$kernel/updates"
		index_modules "${kernel##*/}"
	done
}

case $1 in
install) install_all "$4" "$5" ;;
uninstall) uninstall_all ;;
*) die "'$1' is neither install nor uninstall" ;;
esac
tell_system
