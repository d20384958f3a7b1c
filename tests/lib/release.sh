# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# For the suites of tests/release: a clone, a private root, and a boot of it. Includes tap.sh.

set -o pipefail
# shellcheck source=tests/lib/tap.sh
. "$DLPC_TEST_TOP/tests/lib/tap.sh"

# shellcheck disable=SC2034 # it is for the suites
MODULES='dlpc-sim.ko dlpc.ko dlpc200.ko dlpc4422-configfs.ko dlpc4422-hid.ko dlpc4422-i2c.ko dlpc4422.ko'

fetch() {
	"$DLPC_TEST_TOP/tools/board/fetch.sh" "$@"
}

# clone DIR
clone() {
	git -c advice.detachedHead=false clone -q "file://$DLPC_TEST_TOP" "$1" ||
		bail "the checkout cannot be cloned"
}

# modules_in DIR: print the names of the modules below it, on one line.
modules_in() {
	find "$1" -name 'dlpc*.ko*' -printf '%f\n' | sed 's/\.ko.*/.ko/' | LC_ALL=C sort | xargs
}

# silently COMMAND...: it succeeds and prints nothing, so it gave no warning.
silently() {
	local output

	output=$("$@" 2>&1) || fail "$output"
	expect_eq "$output" ''
}

# make_root LIST ARCH [RELEASE]: fill ./root with the packages of tools/board/packages/LIST.txt.
# They are only unpacked, so this does what little of their set-up is needed.
make_root() {
	local packages

	packages=$(fetch root "$@") || bail "the packages of $1.txt cannot be fetched"
	cp -a --reflink=auto "$packages" root || bail "there is no room for a private root"
	mkdir -p root/{dev,proc,sys,run,tmp,root}
	echo 'root:x:0:0::/root:/bin/sh
member:x:1000:100::/tmp:/bin/sh
stranger:x:1001:100::/tmp:/bin/sh' >root/etc/passwd
	printf '%s:x:%d:\n' root 0 users 100 >root/etc/group
	[ ! -e root/usr/bin/mawk ] || ln -s mawk root/usr/bin/awk
	[ ! -e root/usr/bin/gcc ] || ln -s gcc root/usr/bin/cc
}

# inside COMMAND...: run it in ./root, in namespaces of its own. There it has no
# network, and no rights over the host's kernel even if this runs as root.
inside() {
	# shellcheck disable=SC2016 # the inner shell expands them
	unshare --map-root-user --mount --pid --net --fork --kill-child sh -ec '
		for node in null zero urandom; do
			touch root/dev/$node
			mount --bind /dev/$node root/dev/$node
		done
		ln -sfn /proc/self/fd root/dev/fd
		ln -sfn fd/0 root/dev/stdin
		mount -t proc proc root/proc
		exec chroot root env -i HOME=/root LC_ALL=C \
			PATH=/usr/local/bin:/usr/sbin:/usr/bin "$@"' sh "$@"
}

# commands PAGE HEADING: print the shell commands in that section of the manual.
commands() {
	awk -v heading="## $2" '/^## / { here = $0 == heading }
		/^```/ { code = $0 == "```sh"; next }
		here && code' "$DLPC_TEST_TOP/Documentation/$1.md" | grep . ||
		bail "$1.md has no commands under '$2'"
}

# Pack ./root as ./initramfs, with the guest's scripts, less what a boot does not need.
# Of the kernel's own modules it takes those that ours depend on, and the board's regulator.
pack_root() {
	local release=$1

	cp "$DLPC_TEST_TOP"/tests/{release/guest/{init,checks.sh},lib/tap.sh} root/
	commands guides/bring-up 'First commands' >root/first-light.sh
	commands guides/install 'Trying it on a PC' >root/pc.sh
	cd root || exit
	{
		find . -regextype egrep -regex \
			'\./(boot|dev/.*|root/.*|var|usr/(src|include|share|libexec/gcc|lib/(gcc|firmware|modules/[^/]*/(kernel|vmlinuz))))' \
			-prune -o ! -name '*.a' -print
		grep -E '^updates|/regulator/fixed\.ko' "lib/modules/$release/modules.dep" |
			tr -d : | xargs -n 1 |
			awk -F / -v path="./usr/lib/modules/$release" \
				'/^kernel/ { p = path; for (i = 1; i <= NF; i++) print p = p "/" $i }' |
			sort -u
	} | cpio --quiet -o -H newc -R 0:0 >../initramfs
	cd ..
}

# boot NAME LABELS QEMU...: boot ./initramfs, and count the guest's tests as ours.
# LABELS are those of a DLPC200 and a DLPC4422 there, with a comma between.
boot() {
	local name=$1 labels=$2 log=console.log line console=ttyAMA0

	shift 2
	[ "$1" != qemu-system-x86_64 ] || console=ttyS0
	timeout 900 "$@" -m 2G -nodefaults -nic none -display none -no-reboot -initrd initramfs \
		-serial "file:$log" -append "console=$console loglevel=1 panic=-1 oops=panic -- $labels"
	while IFS= read -r line; do
		case $line in
		'ok '* | 'not ok '*)
			tap_count=$((tap_count + 1))
			[[ $line = ok* ]] || tap_failed=$((tap_failed + 1))
			echo "${line%%ok *}ok $tap_count - $name: ${line#* - }"
			;;
		*) echo "# ${line#\# }" ;;
		esac
	done < <(tr -d '\r' <"$log")
	check "$name: all its tests ran" grep -q '^1\.\.[1-9]' "$log"
}
