# SPDX-License-Identifier: MIT
# shellcheck shell=dash
# What the test runner asks of the board. Its first process includes this file.

export DLPC_TEST_TOP=/dlpc
# shellcheck source=tests/lib/board.sh
. /dlpc/tests/lib/board.sh

# A failure that a test asks for is no news, and may hit a caller that can sleep.
for fault in /sys/kernel/debug/fail*/; do
	[ ! -d "$fault" ] || echo 0 >"$fault/verbose"
done
[ ! -d /sys/kernel/debug/failslab ] || echo N >/sys/kernel/debug/failslab/ignore-gfp-wait

exec 9</dev/kmsg

# run_suite COMMAND...: run it in an empty /tmp.
run_suite() {
	local status

	dmesg -c >/dev/null
	cd /tmp || return
	run_job "$@" 9<&-
	status=$?
	find /tmp -mindepth 1 -maxdepth 1 -exec rm -rf {} +
	return $status
}

# Print the kernel's messages since the last call. A suite cannot clear these.
kernel_log() {
	echo "end of the log" >/dev/kmsg
	awk '/;end of the log$/ { whole = 1; exit } { print } END { exit !whole }' <&9
}

# Print the breaches of the protocol that unload_modules has seen since the last call.
breach_report() {
	[ ! -e /run/breaches ] || cat /run/breaches
	rm -f /run/breaches
}

# Print the memory that nothing points to. kmemleak names an object once it is
# five seconds old and has stayed the same between two scans.
leak_report() {
	echo scan >/sys/kernel/debug/kmemleak &&
		sleep 5 &&
		echo scan >/sys/kernel/debug/kmemleak &&
		cat /sys/kernel/debug/kmemleak
}

# Put the modules' line counts with those of user space. tar cannot read them in
# place, since debugfs gives their size as 0.
gather_coverage() {
	mkdir -p /run/coverage
	cd /sys/kernel/debug/gcov 2>/dev/null || return 0
	find . -name '*.gcda' | while read -r file; do
		mkdir -p "/run/coverage/${file%/*}"
		cat "$file" >"/run/coverage/$file"
	done
}
