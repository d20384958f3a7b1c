#!/bin/sh
# SPDX-License-Identifier: MIT
# The attributes of each model are just those of Documentation/ABI, with the modes given there.
# runs: board
# kernels: stock
# shellcheck source=tests/lib/board.sh
. "$DLPC_TEST_TOP/tests/lib/board.sh"

pages=$DLPC_TEST_TOP/Documentation/ABI/testing/sysfs-class-dlpc

# Prints "NAME RO", "NAME RW" or "NAME WO". A list of choices is read-only. These devices have no
# vendor/, whose names come from the device tree.
documented() {
	awk 'sub(/^What:[ \t]*\/sys\/class\/dlpc\/dlpcN\//, "") { names[count++] = $0 }
		count && match($0, /\((RO|RW|WO)\)/) {
			while (count--)
				print names[count],
					names[count] ~ /_available$/ ? "RO" : substr($0, RSTART + 1, 2)
			count = 0
		}' "$pages" "$pages-$1" | grep -v ^vendor/ | sort
}

present() {
	cd "$1"
	find . -type f ! -path './power/*' ! -name dev ! -name uevent -exec stat -c '%n %A' {} + |
		sed -e 's|^\./||' -e 's/ -rw.*/ RW/' -e 's/ -r-.*/ RO/' -e 's/ --w.*/ WO/' | sort
}

matches() {
	documented "$2" >wanted
	(present "$1") >found
	[ -s found ]
	diff wanted found
}

for folder in /sys/class/dlpc/*; do
	check "$(cat "$folder/label") has the documented attributes" \
		matches "$folder" "$(cat "$folder/model")"
done
done_testing
