#!/bin/bash
# SPDX-License-Identifier: MIT
# timeout: 3200
# drivers/dlpc as part of a small kernel, which is linked in each configuration and booted in one.

# shellcheck source=tests/lib/release.sh
. "$DLPC_TEST_TOP/tests/lib/release.sh"

NEEDED='EXPERT MODULES SYSFS SPI I2C GPIOLIB'
BOOTABLE='PRINTK BUG TTY SERIAL_AMBA_PL011 SERIAL_AMBA_PL011_CONSOLE BLK_DEV_INITRD DEVTMPFS
	BINFMT_ELF BINFMT_SCRIPT HIGH_RES_TIMERS'
DRIVERS='DLPC DLPC200 DLPC4422_I2C'
FRAMEWORKS='OF PM SUSPEND REGULATOR DEBUG_FS INPUT HID_SUPPORT NEW_LEDS PWM FW_LOADER FW_UPLOAD'
CLASSES='LEDS_CLASS HWMON HID CONFIGFS_FS'
CLASS_SYMBOLS=(pwmchip_add led_classdev_register hwmon_device_register hid_register_driver
	firmware_upload_register)

# The cached source stays as it is: the tree is made of links to it.
make_tree() {
	cp -rs "$source" linux
	cp --remove-destination "$source/Makefile" linux/
	cp --remove-destination "$source"/drivers/{Kconfig,Makefile} linux/drivers/
	commands guides/install 'In a kernel tree' | env -C clone "LINUX=$PWD/linux" sh -e
}

kbuild() {
	make -s -C linux "O=$PWD/out" -j "$(nproc)" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- "$@"
}

# configure BUILT_IN MODULAR: ask for these options alone.
configure() {
	local option

	{
		for option in $NEEDED $BOOTABLE $1; do echo "CONFIG_$option=y"; done
		for option in $2; do echo "CONFIG_$option=m"; done
	} >options
	silently kbuild "KCONFIG_ALLCONFIG=$PWD/options" allnoconfig
}

# Built-in code cannot call a module.
follows_modules() {
	configure "${FRAMEWORKS/FW_LOADER/} $DRIVERS" 'FW_LOADER HWMON'
	expect_eq "$(grep -E '^CONFIG_DLPC(200|4422)=' out/.config | xargs)" \
		'CONFIG_DLPC200=m CONFIG_DLPC4422=m'
}

# builds BUILT_IN MODULAR: build a kernel with these options. List what the drivers call in ./calls.
builds() {
	local objects

	rm -rf out/drivers/dlpc
	configure "$@"
	expect_eq "$(grep -vxFf out/.config options)" ''
	kbuild prepare
	silently kbuild W=1 drivers/dlpc/
	silently kbuild Image modules
	if [[ $1 = *DLPC* ]]; then
		expect_eq "$(modules_in out/drivers/dlpc)" ''
		expect_match "$(cat out/System.map)" ' dlpc200_driver$'
		expect_match "$(cat out/System.map)" ' dlpc4422_i2c_driver$'
	else
		expect_match "$(modules_in out/drivers/dlpc)" 'dlpc\.ko dlpc200\.ko .*dlpc4422-i2c\.ko'
	fi
	mapfile -t objects < <(find out/drivers/dlpc -name '*.o')
	aarch64-linux-gnu-nm --undefined-only "${objects[@]}" >calls
}

with_classes() {
	local symbol

	builds "$@"
	for symbol in "${CLASS_SYMBOLS[@]}"; do
		grep -q " U .*$symbol" calls || fail "nothing calls $symbol"
	done
}

without_classes() {
	builds "$@"
	expect_eq "$(grep -E ' U _*(devm_)?(pwm|led_|hwmon|hid_|firmware_upload)' calls)" ''
}

# Built in, the core, the simulator and the drivers start in the order of their initcalls.
boot_built_in() {
	make_root root-board arm64
	cp "$DLPC_TEST_TOP"/tests/{release/guest/built-in,lib/tap.sh} root/
	mv root/built-in root/init
	(cd root && find . -path ./usr/share -prune -o -print | cpio --quiet -o -H newc -R 0:0) >initramfs
	boot 'built in' dlpc200-sim,dlpc4422-sim \
		qemu-system-aarch64 -M virt -cpu cortex-a53 -kernel out/arch/arm64/boot/Image
}

header_exports() {
	cd out
	silently sh ../linux/scripts/headers_install.sh ../linux/include/uapi/linux/dlpc.h dlpc.h
	silently gcc -std=c90 -Wall -fsyntax-only -x c dlpc.h
}

clone clone
source=$(fetch source) || bail "the kernel's source cannot be fetched"
make_tree || bail "the drivers cannot be copied into it"
echo "# Linux $(make -s -C "$source" kernelversion)"
all="$DRIVERS DLPC4422_HID DLPC4422_CONFIGFS DLPC_SIM"
check "a class that is a module makes its driver one" follows_modules
check "built in" with_classes "$FRAMEWORKS $CLASSES $all" ''
boot_built_in
check "as modules" with_classes "$FRAMEWORKS" "$CLASSES $all"
check "built in, without PWM, LEDs, hwmon, HID or firmware upload" without_classes "$DRIVERS" ''
check "as modules, without them" without_classes '' "$DRIVERS"
kbuild scripts_unifdef
check "the header passes the kernel's export" header_exports
done_testing
