#!/bin/bash
# SPDX-License-Identifier: MIT
# Usage: deb.sh DIR
# Build the source package and the binary packages in DIR. dpkg-buildpackage
# writes into the source and above it, so it works on a copy.

# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

# A calling make's variables are not meant for the packages.
unset MAKEFLAGS MAKELEVEL MFLAGS

top=$scripts/..
version=$(dpkg-parsechangelog -l "$top/debian/changelog" -S Version)
grep -qxF "VERSION := ${version%%[~+]*}" "$top/tools/Makefile" ||
	die "debian/changelog is at $version, but tools/Makefile has another VERSION"

copy=$1/dlpc-$version
rm -rf "$copy" "$1"/*.{deb,dsc,tar.xz,changes,buildinfo}
mkdir -p "$copy"
tar -c -C "$top" --exclude=./build --exclude=./.git --exclude-vcs-ignores . | tar -x -C "$copy"
(cd "$copy" && DEB_BUILD_OPTIONS="noautodbgsym ${DEB_BUILD_OPTIONS-}" dpkg-buildpackage --no-sign)
rm -rf "$copy"
ls "$1"/*.deb
