#!/bin/bash
# SPDX-License-Identifier: MIT
# Usage: check-binding.sh BINDING.yaml
# Check a binding against dt-schema, and its examples against the binding.
# These tools complain without failing, so any output means a fault.

# shellcheck source=scripts/schemas.sh
. "$(dirname "$0")/schemas.sh"

path=$(sed -n 's|^[$]id: .*/schemas/\(.*\)#$|\1|p' "$1")
[ "${path##*/}" = "${1##*/}" ] || die "$1: \$id does not end in the file's name"
add "$1" "$path"

yamllint -f parsable -c "$theirs/.yamllint" "$1"
dt-doc-validate -u "$work/schemas" "$work/schemas/$path"
dt-mk-schema -j "$work/schemas" >"$work/schemas.json"
dt-extract-example "$1" |
	gcc -E -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I "$source/include" - |
	dtc -W no-unit_address_vs_reg -W no-interrupt_provider -W no-avoid_unnecessary_addr_size \
		-o "$work/example.dtb"
grep -qaF "$(basename "$1" .yaml)" "$work/example.dtb" || die "$1 has no example"
dt-validate -s "$work/schemas.json" "$work/example.dtb"
