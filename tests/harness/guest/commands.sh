# SPDX-License-Identifier: MIT
# shellcheck shell=dash
# What the host asks of the board, beside the functions of tests/lib/board.sh.

# run_suite COMMAND...: run it in an empty /tmp, then end whatever it left running.
# Its output goes through a pipe, so that it does not see a terminal.
run_suite() {
	dmesg -c >/dev/null
	cd /tmp || return
	{
		setsid sh -c 'echo $$ >/run/suite; exec "$@"' sh "$@" 2>&1 9<&-
		echo $? >/run/status
		kill -KILL "-$(cat /run/suite)" 2>/dev/null
	} | cat
	find /tmp -mindepth 1 -maxdepth 1 -exec rm -rf {} +
	return "$(cat /run/status)"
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

# export_folder DIR: send it to the host.
export_folder() {
	tar -c -C "$1" . | dd of="$(echo /dev/vport*p1)" bs=32k 2>/dev/null
}

user_shell() {
	load_modules
	if modprobe -qa 9pnet_virtio 9p &&
		mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000 host /host; then
		cd /host || return
		echo "The folder you came from is here, as /host, and can be written."
	else
		echo "This kernel cannot share folders with the host."
	fi
	echo "Try: dlpctl list. To leave: exit, or Ctrl-A X."
	PS1='board:\w# ' setsid cttyhack sh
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
