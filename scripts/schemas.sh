# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Gathering schemas for dt-schema, in the scratch folder $work.

# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

source=$("$scripts/../tools/board/fetch.sh" source)
theirs=$source/Documentation/devicetree/bindings
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# add FILE PATH: put a schema in $work/schemas, with those of the kernel that it refers to.
add() {
	local reference

	[ ! -e "$work/schemas/$2" ] || return 0
	install -D -m 644 "$1" "$work/schemas/$2"
	while read -r reference; do
		[[ $reference = /* ]] || reference=/schemas/$(dirname "$2")/$reference
		reference=$(realpath -m "$reference")
		reference=${reference#/schemas/}
		[ ! -e "$theirs/$reference" ] || add "$theirs/$reference" "$reference"
	done < <(sed -n 's/.*[$]ref: *\([^ #]*\.yaml\).*/\1/p' "$1")
}
