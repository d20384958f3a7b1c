#!/bin/bash
# SPDX-License-Identifier: MIT
# Usage: install-engines.sh install|uninstall DESTDIR PREFIX
# Install or remove dlpc-engines, with its manual page and its unit for systemd.

# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

from=$scripts/../packaging/dlpc-engines
program=$3/sbin/dlpc-engines
page=$2$3/share/man/man8/dlpc-engines.8
unit=$2$3/lib/systemd/system/dlpc-engines.service

case $1 in
install)
	install -v -D -m 755 "$from" "$2$program"
	install -v -D -m 644 "$from.8" "$page"
	install -v -D -m 644 "$from.service" "$unit"
	sed -i "s|/usr/sbin/dlpc-engines|$program|" "$unit"
	;;
uninstall) rm -fv "$2$program" "$page" "$unit" ;;
*) die "'$1' is neither install nor uninstall" ;;
esac
