#!/bin/sh
# SPDX-License-Identifier: MIT
# Load each module of tests/kunit, and report each of its cases as a test.
# runs: board
# kernels: debug

while read -r module; do
	modprobe "$module" || echo "Bail out! $module did not load"
	cat /sys/kernel/debug/kunit/*/results || echo "Bail out! $module has no suite"
	rmmod "$module"
done </etc/kunit-modules | awk '
	/^Bail out!/ { print; next }
	/^    # Subtest: / { suite = $3; failed = 0; next }
	/^    (not )?ok / || (/^not ok / && !failed) {
		passed = $1 == "ok"
		sub(/^ *(not )?ok [0-9]+ /, "")
		printf "%s %d - %s: %s\n", passed ? "ok" : "not ok", ++count, suite, $0
		if (!passed) {
			failed = 1
			printf "%s", notes
		}
		notes = ""
		next
	}
	!/^ *(ok |KTAP |1\.\.)/ { notes = notes "# " $0 "\n" }
	END { print "1.." count + 0 }'
