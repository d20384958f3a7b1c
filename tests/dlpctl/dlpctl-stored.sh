#!/bin/sh
# SPDX-License-Identifier: MIT
# dlpctl runs batch files, and writes a DLPC200's flash, firmware and EDID.
# runs: board
# timeout: 600
# kernels: stock
# shellcheck source=tests/lib/dlpctl.sh
. "$DLPC_TEST_TOP/tests/lib/dlpctl.sh"
choose dlpc200-packet

# batch LINE...: write the file b.bf.
batch() {
	# shellcheck disable=SC2016 # each line does start with a dollar
	printf '$L2.5 %s\r\n' "$@" >b.bf
}

# The first bytes of each packet that the chip got, on one line.
packets() {
	awk -v n="$1" '/^>/ { for (i = 2; i <= n + 1; i++) printf "%s", $i; printf " " }' "$sim/log"
}

configures() {
	batch "ExecutePassthroughDLPAPI _DisablePwmSeq" "DLP_RegIO_BeginLUTdata SEQ_LUT" \
		"WriteReg 0x1111 0x64636261" "WriteReg 0x1111 1751606885" \
		"DLP_RegIO_EndLUTdata SEQ_LUT" "WriteReg 0xCC4 0" "WriteReg 0xCD0, 0x780"
	seq 1000 1083 | sed 's/.*/WriteReg & &/' >>b.bf
	echo "ExecutePassthroughDLPAPI _EnablePwmSeq" >>b.bf
	# The first contact has a read of its own.
	expect_file "$sys/parked" 0
	put "$sim/event" clear
	prints "" run b.bf
	expect_eq "$(packets 3)" "02aa00 020302 020054 020002 02aa00 "
	expect_eq "$(part "$sim/mailbox" 0 8)" abcdefgh
	holds mailbox 2
	holds sequence 1
	expect_eq "$(part "$sim/registers" '4 * 1083' 4 | od -An -tu4 | xargs)" 1083
	expect_file "$sys/sequence/frame_rate_hz" 120
}

sets() {
	# Test patterns need the video sequence that the chip starts with.
	dlpctl reset
	batch "DLP_Display_SetDegammaEnable 1" "DLP_Display_HorizontalFlip 1" \
		"DLP_Display_VerticalFlip 0" "DLP_LED_SetLEDintensity 2, 12.5" \
		"DLP_LED_LEDdriverEnable 1" "DLP_LED_SetLEDEnable 3 1" "DLP_Source_SetDataSource 5" \
		"DLP_Trigger_SetExternalTriggerEdge 1" "DLP_TPG_SetTestPattern 0 4 6 64" \
		"DLP_Sync_Configure 1 0 11 12" "DLP_Sync_SetEnable 1 1" "WriteSYNC 3 1 31 32 1"
	dlpctl run b.bf
	for state in degamma=1 flip_horizontal=1 flip_vertical=0 led2_intensity=3200 led_driver=1 \
		led3_enable=1 source=5 trigger_edge=1 "generator=4 6 64" "sync1=1 0 11 12" \
		"sync3=1 1 31 32"; do
		holds "${state%=*}" "${state#*=}"
	done
	batch "DLP_Display_HorizontalFlip 0" "DLP_Source_SetDataSource 3"
	dlpctl run b.bf
}

warns_first() {
	batch "DLP_Status_GetMCUversionString" "WriteReg 0x4c4 1666666" "WriteReg 0xcd0 1920"
	says 0 '^firmware_version' run b.bf
	expect_match "$(echo "$said" | head -n 1)" "warning: b.bf:3: the timing registers disagree"
	expect_file "$sys/sequence/frame_rate_hz" 120
	dlpctl reset
}

# The first run is held half way. Single commands get past it, and another run does not.
takes_turns() {
	echo "DLP_LED_SetLEDintensity red 10" >first.bf
	yes "DLP_LED_GetLEDintensity red" | head -n 200 >>first.bf
	batch "DLP_LED_SetLEDintensity red 20"
	put "$sim/packet_us" 5000
	dlpctl run first.bf >readings &
	first=$!
	wait_for 60 grep -qx "led0_intensity 2560" "$sim/state"
	kill -STOP "$first"
	put "$sim/packet_us" 20
	dlpctl run b.bf 2>messages &
	second=$!
	wait_for 60 grep -q "waiting for it" messages
	prints 10 get led_red/intensity
	kill -CONT "$first"
	wait "$first"
	wait "$second"
	expect_eq "$(uniq -c readings | xargs)" "200 led_red/intensity = 10"
	holds led0_intensity 5120
}

# pwm_is PERIOD DUTY...
pwm_is() {
	expect_eq "$(for name in _period 0_duty 1_duty 2_duty 3_duty; do
		sim_state pwm"$name"
	done | xargs)" "$*"
}

sets_pwm() {
	pwm=$(echo "$sys"/device/pwm/pwmchip*)
	batch "DLP_PWM_SetPeriod 256"
	prints "" run b.bf
	pwm_is 256 0 0 0 0
	batch "DLP_PWM_SetDutyCycle 4 64" "DLP_PWM_SetDutyCycle 1 0" "DLP_PWM_SetDutyCycle 3 300"
	dlpctl run b.bf
	pwm_is 256 64 0 64 256
	# One port stays exported, and one waits for the longer period.
	put "$pwm/export" 2
	batch "DLP_PWM_SetDutyCycle 0 500" "DLP_PWM_SetPeriod 1000"
	dlpctl run b.bf
	pwm_is 1000 500 0 64 256
	expect_eq "$(cd "$pwm" && echo pwm?)" pwm2
	dlpctl reset
	batch "DLP_PWM_SetPeriod 1000" "DLP_PWM_SetDutyCycle 2 64" "DLP_PWM_SetPeriod 50"
	dlpctl run b.bf
	pwm_is 50 0 0 50 0
	put "$pwm/unexport" 2
}

pwm_needs_root() {
	batch DLP_Display_ParkDMD "DLP_PWM_SetDutyCycle 4 0"
	chmod 666 "$dev"
	expect_error 1 "b.bf:2: .*only root may set the PWM ports; nothing was sent" \
		as_nobody dlpctl run b.bf
	holds parked 0
}

# Each number in a batch file must go on the wire as that number.
keeps_numbers() {
	for pattern in 0 1 2 3 4 5 6 7 8 9; do
		batch "DLP_TPG_SetTestPattern 0 $pattern $((pattern % 8)) 1" \
			"DLP_Source_SetDataSource $(((pattern + 1) % 7))"
		dlpctl run b.bf
		holds generator "$pattern $((pattern % 8)) 1"
		holds source $(((pattern + 1) % 7))
	done
}

acts() {
	batch "DLP_RegIO_WriteImageOrderLut 1 2 1" DLP_Display_DisplayPatternManualStep \
		DLP_Display_DisplayPatternManualForceFirstPattern \
		DLP_Display_DisplayPatternAutoStepRepeatForMultiplePasses DLP_Display_DisplayStop \
		DLP_Display_ParkDMD DLP_Display_UnparkDMD
	put "$sim/event" clear
	dlpctl run b.bf
	expect_eq "$(awk '/^> 02/ { print $8 }' "$sim/log" | xargs)" "0d 01 02 03 04 05 06"
	holds order "2 1"
}

# In the order of their numbers in TI's guide, 0x13 to 0x2f.
reads() {
	for name in DMDparkState DMDhardwareParkState DMDsoftwareParkState SeqRunState EEPROMfault \
		DADfault LEDdriverFault UARTfault FlashProgrammingMode DADcommStatus DMDcommStatus \
		LEDcommStatus SeqDataMode SeqDataNumPatterns SeqDataBPP SeqDataFrameRate \
		SeqDataExposure FlashSeqCompilerVersionString MCUversionString \
		DlpControllerVersionString BISTdone BISTfail InitFromParallelFlashFail \
		OverallLEDlampLitState "LEDdriverLitState 1" OverallLEDdriverTempTimeoutState \
		"LEDdriverTempTimeoutState 2" OverallLEDdriverStrobeTimeoutState \
		"LEDdriverStrobeTimeoutState 3"; do
		echo "DLP_Status_Get$name"
	done >b.bf
	# The background check would add reads of its own. It stops only once the light is off.
	put "$sys/reset_check_ms" 0
	put "$sys/light" 0
	put "$sim/event" clear
	says 0 '^firmware_version = 2\.1\.6$' run b.bf
	expect_eq "$(awk '/^> 04/ { print $8 }' "$sim/log" | xargs)" \
		"$(seq 19 47 | xargs printf '%02x\n' | xargs)"
	batch "DLP_LED_GetLEDintensity 2" "ReadReg 0x10"
	says 0 '^\[\{"name":"led_blue/intensity","value":"12.5"\}\]$' --json run b.bf
	expect_match "$said" "warning: b.bf:2: ReadReg has no SPI equivalent"
}

stores_images() {
	mkdir -p "Set 1"
	dlpctl -q generate dots -o dots.pgm
	{
		printf 'DBI\0\20\0\0\0\0\3\0\0\0\4\0\0\10\0\0\0'
		filled 0 '1024 * 768 * 2'
	} >"Set 1/Dark.dbi"
	echo 'WriteExternalImage ..\dots.pgm 9' >"Set 1/inner.bf"
	batch 'WriteExternalImage "set 1\dark.DBI" 1' 'RunBatchFile "Set 1/inner.bf" 1' \
		"DLP_RegIO_WriteImageOrderLut 1 9" DLP_Display_DisplayPatternManualForceFirstPattern
	dlpctl run b.bf
	holds planes 9
	shows dots.pgm
}

sends_nothing_if_wrong() {
	echo "WriteExternalImage none.dbi 0" >inner.bf
	batch DLP_Display_ParkDMD "RunBatchFile inner.bf 1"
	refuses 1 "^dlpctl: inner.bf:1: cannot find 'none.dbi'" run b.bf
}

stops_or_goes_on() {
	printf 'DLP_RegIO_InitFromParallelFlashOffset 0x20000 0\nDLP_Display_ParkDMD\n' >inner.bf
	batch DLP_Status_GetMCUversionString "RunBatchFile inner.bf 1"
	says 1 '^\{"values":\[\{"name":"firmware_version","value":"2.1.6"\}\],"error":"inner' --json run b.bf
	batch "RunBatchFile inner.bf 1"
	says 1 "inner.bf:1: .*cannot load the solution: .*; the run stopped there" run b.bf
	holds parked 0
	batch "RunBatchFile inner.bf 0"
	says 1 "ran to its end, but 1 of its steps failed" run b.bf
	holds parked 1
	put "$sim/breaches" 0
}

# A packet that failed could not be resumed in its middle.
keeps_registers_apart() {
	printf 'WriteReg 0x10 1\nWriteReg 0x14 2\n' >inner.bf
	for row in "1 04" "0 01 01 01 01"; do
		batch "WriteReg 0x18 3" "RunBatchFile inner.bf ${row%% *}" "WriteReg 0x1c 4"
		put "$sim/event" clear
		dlpctl run b.bf
		expect_eq "$(awk '/^> 02 00/ { print $4 }' "$sim/log" | xargs)" "${row#* }"
	done
}

resets_by_register() {
	before=$(sim_state resets)
	batch "WriteReg 0x10 1" "WriteReg 0x480 0x4a" "WriteReg 0xcd0 480"
	dlpctl run b.bf
	holds resets $((before + 1))
	expect_file "$sys/sequence/frame_rate_hz" 30
}

writes_flash() {
	seq 40000 | head -c 200001 >image
	seq 70 >small
	refuses 2 "erases bytes 0x0 to 0x3ffff .*add --yes" flash write image
	dlpctl flash write --yes --offset 0x40000 small
	says 0 "this erases bytes 0x0 to 0x3ffff" flash write --yes image
	part "$sim/flash" 0 200001 | cmp - image
	filled 377 1000 >erased
	part "$sim/flash" 200001 1000 | cmp - erased
	part "$sim/flash" 0x40000 "$(wc -c <small)" | cmp - small
}

spares_neighbours() {
	refuses 1 "destroy the data from 0x20000 up to 0x31000" flash write -y --offset 0x31000 small
	refuses 1 "multiple of 256" flash write -y --no-erase --offset 0x31001 small
	refuses 1 "do not fit" flash write -y --offset 0x7fe0000 image
	refuses 1 "sectors have offset 0x20000 and size 0x40000" \
		flash erase -y --offset 0x30000 --size 0x20000
	refuses 1 "is empty, or is not a regular file" flash write -y /dev/null
	refuses 1 "cannot read none" flash write -y none
	says 0 '^\{"crc":[0-9]+\}$' --json flash write -y --no-erase --offset 0x31000 small
	part "$sim/flash" 0x31000 "$(wc -c <small)" | cmp - small
	part "$sim/flash" 0 200001 | cmp - image
}

loads_from_flash() {
	batch "DLP_Img_DownloadBitplanePatternFromFlashToExtMem 0 98304 1" \
		"DLP_Img_DownloadBitplanePatternFromFlashToExtMem 256 1000 2"
	put "$sim/event" clear
	dlpctl run b.bf
	expect_eq "$(packets 7)" "02aa0000160030 "
	part image 256 1000 >wanted
	part "$sim/slots" '2 * 98304' 1000 | cmp - wanted
}

loads_solutions() {
	echo "<M><Record><Type>Solution</Type><StartAddress>131072</StartAddress>" \
		"<Name>Scan 60</Name></Record></M>" >map.xml
	dlpctl solution load --map map.xml "scan 60"
	holds solution 131072
	before=$(sim_state resets)
	dlpctl solution load --reset 0x40000
	holds solution 262144
	holds resets $((before + 1))
	dlpctl solution load --offset 256
	holds solution 256
	refuses 1 "no solution 'x'; it has 'Scan 60'" solution load --map map.xml x
	refuses 2 "without --map" solution load x
	refuses 2 "XML --map" solution list
	refuses 1 "a dlpc200 cannot save a solution" solution save x
}

erases_flash() {
	refuses 2 "0x0 to 0x7ffffff .*add --yes" flash erase
	dlpctl flash erase -y --offset 0x20000 --size 0x20000
	part "$sim/flash" 0x20000 1000 | cmp - erased
	part "$sim/flash" 0x40000 "$(wc -c <small)" | cmp - small
	put "$sim/erase_us" 0
	dlpctl flash erase -y
	part "$sim/flash" 0x40000 1000 | cmp - erased
	put "$sim/fault/flash_broken" 1
	says 1 "cannot (erase|write) the user flash" flash write -y small
	put "$sim/fault/flash_broken" 0
}

writes_edid() {
	edid A >a.edid
	edid B >b.edid
	refuses 2 "replaces the EDID" edid a.edid
	{ head -c 127 a.edid && printf x; } >bad
	refuses 1 "checksum 0x78, and its contents call for 0xc5" edid -y bad
	cat a.edid a.edid >bad
	refuses 1 "has 256 bytes" edid -y bad
	refuses 1 "lacks the header" edid -y small
	dlpctl edid -y a.edid
	cmp "$sim/edid" a.edid
	batch "DLP_Misc_ProgramEDID 0 8 120 b.edid"
	refuses 2 "b.bf:1 replaces the EDID" run b.bf
	dlpctl run -y b.bf
	cmp "$sim/edid" b.edid
}

writes_firmware() {
	filled 0 0x800000 >firmware
	refuses 1 "8 MB image for an external programmer" firmware -y firmware
	truncate -s 5242880 firmware
	refuses 1 "every byte of it is 0x00" firmware -y firmware
	refuses 1 "has 200001 bytes, and .* has 5242880" firmware -y image
	for _ in $(seq 27); do cat image; done | head -c 5242880 >firmware
	refuses 2 "replaces the firmware" firmware firmware

	put "$sim/fault/flash_broken" 1
	says 1 "do not power off" firmware -y firmware
	put "$sim/fault/flash_broken" 0
	says 1 "^firmware_update/state +incomplete  fault: .*do not power off" status
	says 1 "cannot reset" reset

	put "$sim/erase_us" 20000
	dlpctl firmware -y firmware 2>messages &
	wait_for 20 grep -q erasing "$sys/firmware_update/state"
	kill $!
	says 0 "^link +busy  warning: a firmware update is running" status
	wait $!
	expect_match "$(cat messages)" "cannot be interrupted"
	part "$sim/serial_flash" 0x300000 5242880 | cmp - firmware
}

check "a batch file's tables and registers arrive, neighbours in one packet" configures
check "its settings arrive" sets
check "each source, pattern and colour keeps its number" keeps_numbers
check "its order and display commands arrive" acts
check "each of its reads sends the guide's command, and prints the answer" reads
check "a warning about the timing comes first, and the file still runs" warns_first
check "two runs take turns" takes_turns
check "the DLP_PWM_ calls set the period and the duty cycles" sets_pwm
check "without the right to them, nothing is sent" pwm_needs_root
check "its images arrive, at the depth that a DBI file states" stores_images
check "a fault in a nested file stops the whole from being sent" sends_nothing_if_wrong
check "a refused command stops the run, unless the file says to go on" stops_or_goes_on
check "registers share packets, unless the run must outlive their failure" keeps_registers_apart
check "a batch goes on after the reset that it causes" resets_by_register
check "flash write erases and writes a file of odd length" writes_flash
check "flash write and erase never take data before their range" spares_neighbours
check "a batch copies patterns from the flash in one packet" loads_from_flash
check "a solution loads by name or offset" loads_solutions
check "flash erase takes its range alone" erases_flash
check "an EDID is checked, then written" writes_edid
check "a firmware is checked, fails loudly, and outlasts a signal" writes_firmware
done_testing
