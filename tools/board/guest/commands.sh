# SPDX-License-Identifier: MIT
# shellcheck shell=dash
# What the host asks of the board.

# port NAME: print the device of that port to the host.
port() {
	local file

	until file=$(grep -lx "$1" /sys/class/virtio-ports/*/name 2>/dev/null); do
		sleep 0.1
	done
	basename "${file%/name}" | sed 's|^|/dev/|'
}

# in_session COMMAND...: run it, put its status in /run/status, and end what it left running.
in_session() {
	setsid sh -c 'echo $$ >/run/job; exec "$@"' sh "$@"
	echo $? >/run/status
	kill -KILL "-$(cat /run/job)" 2>/dev/null
}

# run_job COMMAND...: its output goes through a pipe, so that it does not see a terminal.
run_job() {
	in_session "$@" 2>&1 | cat
	return "$(cat /run/status)"
}

# export_folder DIR: send it to the host.
export_folder() {
	tar -c -C "$1" . | dd of="$(port export)" bs=32k 2>/dev/null
}

# Only Debian's kernels have the video output.
load_video() {
	modprobe -q virtio_gpu || true
}

# Bind the drivers, and go to the host's folder.
prepare_for_user() {
	load_modules || return
	# What a driver has refused of the user's own device tree
	dmesg -r | sed -n 's/^<[0-3]>\[[ 0-9.]*\] \(dlpc\)/\1/p'
	load_video
	if modprobe -qa 9pnet_virtio 9p &&
		mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000 host /host; then
		cd /host || return
	else
		echo "This kernel cannot share folders with the host."
	fi
}

user_shell() {
	prepare_for_user
	[ "$PWD" != /host ] || echo "The folder you came from is here, as /host, and can be written."
	echo "Try: dlpctl list. To leave: exit, or Ctrl-A X."
	PS1='board:\w# ' setsid cttyhack sh
}

# user_script FILE: run it, with its output and its errors each on their own port.
user_script() {
	prepare_for_user || return
	{ in_session sh "$1" 2>&1 >&3 3>&- | cat >"$(port stderr)"; } 3>&1 | cat >"$(port stdout)"
	return "$(cat /run/status)"
}
