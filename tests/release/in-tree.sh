#!/bin/bash
# SPDX-License-Identifier: MIT
# timeout: 3200
# drivers/dlpc as part of a kernel tree. Only that folder is built, so in place
# of a link, its symbols are checked for classes that the kernel would lack.

# shellcheck source=tests/lib/release.sh
. "$DLPC_TEST_TOP/tests/lib/release.sh"

NEEDED='EXPERT MODULES SYSFS SPI I2C GPIOLIB'
DRIVERS='DLPC DLPC200 DLPC4422_I2C'
FRAMEWORKS='OF PM SUSPEND REGULATOR DEBUG_FS INPUT HID_SUPPORT NEW_LEDS PWM FW_LOADER FW_UPLOAD'
CLASSES='LEDS_CLASS HWMON HID'
CLASS_SYMBOLS=(pwmchip_add led_classdev_register hwmon_device_register hid_register_driver
	firmware_upload_register)

# The cached source stays as it is: the tree is made of links to it.
make_tree() {
	cp -rs "$source" linux
	cp --remove-destination "$source/Makefile" linux/
	cp --remove-destination "$source"/drivers/{Kconfig,Makefile} linux/drivers/
	commands install 'In a kernel tree' | env -C clone "LINUX=$PWD/linux" sh -e
}

kbuild() {
	make -s -C linux "O=$PWD/out" -j "$(nproc)" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- "$@"
}

# configure BUILT_IN MODULAR: ask for these options alone.
configure() {
	local option

	{
		for option in $NEEDED $1; do echo "CONFIG_$option=y"; done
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

# builds BUILT_IN MODULAR: build with these options, and list the symbols in ./symbols.
builds() {
	rm -rf out/drivers/dlpc
	configure "$@"
	expect_eq "$(grep -vxFf out/.config options)" ''
	kbuild prepare
	silently kbuild W=1 drivers/dlpc/
	if [[ $1 = *DLPC* ]]; then
		set -- out/drivers/dlpc/built-in.a
	else
		mapfile -t objects < <(sed 's|^|out/|' out/drivers/dlpc/modules.order)
		set -- "${objects[@]}"
	fi
	# Linking them finds a name that two of the drivers define.
	silently aarch64-linux-gnu-ld -r -o all.o --whole-archive "$@" "${many[@]}"
	aarch64-linux-gnu-nm all.o >symbols
	expect_match "$(cat symbols)" ' U __spi_register_driver$'
	expect_match "$(cat symbols)" ' U i2c_register_driver$'
	expect_eq "$(grep -E ' U (devm_)?(dlpc|sim[0-9_])' symbols)" ''
}

with_classes() {
	local symbol

	builds "$@"
	for symbol in "${CLASS_SYMBOLS[@]}"; do
		grep -q " U .*$symbol" symbols || fail "nothing calls $symbol"
	done
}

without_classes() {
	builds "$@"
	expect_eq "$(grep -E ' U _*(devm_)?(pwm|led_|hwmon|hid_|firmware_upload)' symbols)" ''
}

as_modules() {
	# Each module has its own init_module.
	many=(--allow-multiple-definition)
	"$@"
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
many=()
all="$DRIVERS DLPC4422_HID DLPC_SIM"
check "a class that is a module makes its driver one" follows_modules
check "built in" with_classes "$FRAMEWORKS $CLASSES $all" ''
check "as modules" as_modules with_classes "$FRAMEWORKS" "$CLASSES $all"
check "built in, without PWM, LEDs, hwmon, HID or firmware upload" without_classes "$DRIVERS" ''
check "as modules, without them" as_modules without_classes '' "$DRIVERS"
kbuild scripts_unifdef
check "the header passes the kernel's export" header_exports
done_testing
