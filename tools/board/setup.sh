#!/bin/bash
# SPDX-License-Identifier: MIT
# Usage: setup.sh LIST...
# Install those Debian packages of packages/LIST.txt that are missing.

# shellcheck source=tools/board/common.sh
. "$(dirname "$0")/common.sh"

# Provided names count: on arm64, gcc provides gcc-aarch64-linux-gnu.
installed() {
	dpkg-query -W -f '${db:Status-Status} ${Package} ${Provides}\n' |
		sed -n 's/([^)]*)//g; s/^installed //p' | tr -s ', ' '\n'
}

wanted=$(for list; do words "$board/packages/$list.txt"; done | sort -u)
check_debian

mapfile -t missing < <(comm -23 <(echo "$wanted") <(installed | sort -u))
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=(env DEBIAN_FRONTEND=noninteractive)
if [ "$(id -u)" != 0 ]; then
	sudo true 2>/dev/null ||
		die "installing needs root, and sudo is missing or refuses. As root, run:" \
			"apt-get install --no-install-recommends ${missing[*]}"
	as_root=(sudo "${as_root[@]}")
fi
apt=("${as_root[@]}" apt-get -o DPkg::Lock::Timeout=600)

say "Installing ${#missing[@]} of Debian's packages (log: $cache/setup.log)"
logged "${apt[@]}" update -qq || say "Going on with the package lists at hand"
# apt refuses to work while an interrupted installation is unfinished.
[ -z "$(dpkg --audit)" ] || logged "${as_root[@]}" dpkg --configure --pending || true
! logged "${apt[@]}" install -y --no-install-recommends "${missing[@]}" || exit 0

for folder in /usr /var/cache; do
	! nearly_full $folder || die "the disk of $folder is full. Free 2 GB there, and try again."
done
set_up_failed "apt could not install ${missing[*]}" "$NO_NETWORK"
