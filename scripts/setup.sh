#!/bin/bash
# SPDX-License-Identifier: MIT
# Usage: setup.sh LIST...
# Install those Debian packages of packages/LIST.txt that are missing.

# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

# Provided names count: on arm64, gcc provides gcc-aarch64-linux-gnu.
installed() {
	dpkg-query -W -f '${db:Status-Status} ${Package} ${Provides}\n' |
		sed -n 's/([^)]*)//g; s/^installed //p' | tr -s ', ' '\n'
}

wanted=$(for list; do words "$scripts/packages/$list.txt"; done | sort -u)
command -v dpkg-query >/dev/null ||
	die "this needs Debian 12 or 13; a container of either will do"

mapfile -t missing < <(comm -23 <(echo "$wanted") <(installed | sort -u))
[ ${#missing[@]} -gt 0 ] || exit 0

say "Installing: ${missing[*]}"
as_root=(env DEBIAN_FRONTEND=noninteractive)
if [ "$(id -u)" != 0 ]; then
	command -v sudo >/dev/null ||
		die "there is no sudo; as root, run: apt-get install ${missing[*]}"
	as_root=(sudo "${as_root[@]}")
fi
apt=("${as_root[@]}" apt-get -o DPkg::Lock::Timeout=600)

"${apt[@]}" update -qq >&2 || say "Going on with the package lists at hand"
"${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2
