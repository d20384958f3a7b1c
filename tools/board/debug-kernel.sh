#!/bin/bash
# SPDX-License-Identifier: MIT
# Build the kernel of debug-kernel.config in the cache, unless it is there, and
# print its folder, which is laid out like those of "fetch.sh kernel".

# shellcheck source=tools/board/common.sh
. "$(dirname "$0")/common.sh"

# A calling make's variables are not meant for the kernel's build.
unset MAKEFLAGS MAKELEVEL KERNEL

# KASAN and UBSAN check our modules, and the parts of the kernel that handle our memory. Checking
# the rest, lockdep and the unwinder above all, would make both the build and the suites far slower.
checked='drivers/base/% drivers/gpio/% drivers/hid/% drivers/hwmon/% drivers/i2c/% drivers/leds/%'
checked+=' drivers/pwm/% drivers/regulator/% drivers/spi/% fs/char_dev.o fs/configfs/% fs/debugfs/%'
checked+=' fs/kernfs/% fs/seq_file.o fs/sysfs/% kernel/irq/% kernel/locking/mutex%'
checked+=' kernel/locking/spinlock%'
checked+=' kernel/sched/build_utility.o kernel/time/hrtimer.o kernel/time/timer.o kernel/workqueue.o'
checked+=' lib/kobject.o lib/kstrtox.o lib/list_debug.o lib/siphash.o lib/string% lib/vsprintf.o'
checked+=' mm/util.o'
sanitize="\$(if \$(filter $checked,\$@),y,n)"

build() {
	local dir=$1 lost
	local make=(make -C "$source" "O=$dir/build" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)

	say "Building the debug kernel, once; this takes minutes (log: $dir/log)"
	echo "$options" >"$dir/options"
	"${make[@]}" -s "KCONFIG_ALLCONFIG=$dir/options" allnoconfig
	if lost=$(grep -v '=n$' "$dir/options" | grep -vxFf "$dir/build/.config"); then
		die "these options did not survive: $lost"
	fi
	if ! "${make[@]}" -j "$(nproc)" "KASAN_SANITIZE=$sanitize" "UBSAN_SANITIZE=$sanitize" \
		Image modules 2>&1 | tee "$dir/log" |
		awk '/^  CC / && ++n % 200 == 0 { print "  debug kernel: " n " files"; fflush() }'
	then
		tail -n 30 "$dir/log"
		die "the debug kernel did not build"
	fi
	"${make[@]}" -s "INSTALL_MOD_PATH=$dir" DEPMOD=true modules_install
	ln -s build/arch/arm64/boot/Image "$dir/Image"
	ln -s "lib/modules/$(cat "$dir/build/include/config/kernel.release")" "$dir/modules"
}

source=$("$board/fetch.sh" source)
options=$(words "$board/debug-kernel.config")
cached "debug-$(tr -c "[:alnum:].\n" - <"$source/.debian-version")-$(digest <<<"$options $checked")" \
	build
