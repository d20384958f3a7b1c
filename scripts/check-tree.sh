#!/bin/bash
# SPDX-License-Identifier: MIT
# Usage: check-tree.sh TREE.dtb
# Check the controllers in a compiled tree or overlay against their bindings.
# dt-validate complains without failing, so any output means a fault.

# shellcheck source=scripts/schemas.sh
. "$(dirname "$0")/schemas.sh"

for binding in "$scripts"/../dt-bindings/*.yaml; do
	add "$binding" "${binding##*/}"
done
dt-mk-schema -j "$work/schemas" >"$work/schemas.json"
dt-validate -s "$work/schemas.json" -l ti,dlpc "$1"
