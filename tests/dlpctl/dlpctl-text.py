# SPDX-License-Identifier: MIT
"""Batch files, XML maps and settings files, as people save them and get them wrong."""

import json
import os
from pathlib import Path

from crafter import Simulator
from PIL import Image
from pictures import dbi
from tap import check, done_testing, expect_eq, run

SAVED = {
    "UTF-8 with a BOM": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "a DOS end mark": lambda text: text.encode() + b"\x1a",
    "a Windows code page in comments":
        lambda text: text.replace("\u00a0", " ").encode("cp1252", "replace"),
    **{f"{name}{' with a BOM' * len(mark)}":
       lambda text, name=name, mark=mark: (mark + text.replace("\n", "\r\n")).encode(name)
       for name in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be") for mark in ("", "\ufeff")},
}

BATCH = """# 25 \u00b5s, caf\u00e9 \U0001f4a1
$L2.5 WriteReg 0xCC8, 960 # planes
$l2.5\tdlp_led_setledintensity\t1\u00a012.50

$L2.5 RunBatchFile "my files\\Inner.BF" TRUE
"""
STEPS = ["t:2: write 0x000003c0 to register 0x0cc8", "t:3: set led_green/intensity to 12.5",
         "My Files/inner.bf:1: park"]

MAP = """<?xml version="1.0" encoding="utf-8"?>
<!-- 25 \u00b5s -->
<FlashImage xmlns:x="urn:x"><Records>
  <Record><Type>ActiveSolution</Type><StartAddress>98304</StartAddress></Record>
  <Record><Type>Solution</Type><StartAddress>0131072</StartAddress><Name>A &amp; B</Name></Record>
  <RECORD><x:name> Scan\t60 </x:name><type>solution</type>
    <startaddress>0x40000</startaddress></RECORD>
</Records></FlashImage>
"""
SOLUTIONS = [{"name": "A & B", "offset": 131072}, {"name": "Scan 60", "offset": 262144}]

# Users keep such files, so this one is never brought up to date.
SAVED_BY_1_0 = """# Settings of a lightcrafter. Lines that start with # are not restored.
# model = lightcrafter
display_mode = test_pattern
test_pattern = green
# static_color can only be written
flip_horizontal = 1
flip_vertical = 0
rotate = 0
led_red/current_raw = 120
# led_red/current_ma = 359
led_green/current_raw = 121
led_blue/current_raw = 122
video/resolution = 608x684
video/crop = 0 0 608 684
video/frame_rate_hz = 60
video/depth = 4
video/led = red
sequence/period_us = 20000
sequence/exposure_us = 10000
sequence/trigger = command
sequence/trigger_delay_us = 7
sequence/led = blue
sequence/repeat = 1
trigger_out/source_raw = 0
trigger_out/polarity = negative
trigger_out/delay_us = 5
trigger_out/width_raw = 20
trigger_out/enable = 1
"""


def write(content, name="t"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def steps(content):
    return run("dlpctl", "run", "--dry-run", write(content)).stdout.splitlines()


def does(line, *wanted):
    expect_eq(steps(line), [f"t:1: {text}" for text in wanted])


def refused(command, content, *words):
    done = run("dlpctl", *command.split(), write(content), status=1)
    assert not done.stdout and all(word in done.stderr for word in words), done.stderr


def solutions(content):
    return json.loads(run("dlpctl", "--json", "solution", "list", "--map", write(content)).stdout)


def record(name="a", address="256"):
    return (f"<R><Type>Solution</Type>\n<StartAddress>{address}</StartAddress>\n"
            f"<Name>{name}</Name></R>")


def reads_all(save, simulator):
    expect_eq(steps(save(BATCH)), STEPS)
    expect_eq(solutions(save(MAP)), SOLUTIONS)
    simulator("set", "flip_vertical", "0")
    simulator("set", "--from", write(save("# caf\u00e9\n\tFlip_Vertical = \u0022on\u0022\n")))
    expect_eq(simulator("get", "flip_vertical"), "1")


def restores(simulator):
    simulator("set", "--from", write(SAVED_BY_1_0))
    wanted = {line for line in SAVED_BY_1_0.splitlines() if line[0] != "#"}
    expect_eq(wanted - set(simulator("get").splitlines()), set())


def names_files():
    write("DLP_Display_DisplayStop", "caf\u00e9 #1 \U0001f4a1.bf")
    for name in '"caf\u00e9 #1 \U0001f4a1.bf"', "\u201ccaf\u00e9 #1 \U0001f4a1.bf\u201d":
        expect_eq(steps(f"RunBatchFile {name} 1".encode("utf-16")),
                  ["caf\u00e9 #1 \U0001f4a1.bf:1: stop"])
    expect_eq(steps(r'RunBatchFile "C:\Users\x\my files\inner.bf" 1'), STEPS[2:])
    expect_eq(steps(r'RunBatchFile "C:\t\my files\inner.bf" 1'), STEPS[2:])
    inner = Path("My Files/inner.bf").resolve()
    expect_eq(steps(f'RunBatchFile "{inner}" 1'), [f"{inner}:1: park"])


def images():
    Image.new("1", (1024, 768)).save("dark.png")
    Image.new("RGB", (1024, 768), "red").save("red.png")
    write(dbi([[0] * 1024] * 768, 8), "dark.dbi")
    does("WriteExternalImage dark.png 959", "store dark.png as 1-bit image 959")
    does("WriteExternalImage dark.dbi 119", "store dark.dbi as 8-bit image 119")
    expect_eq(steps("WriteReg 0xccc 8\nWriteExternalImage dark.png 0")[1],
              "t:2: store dark.png as 8-bit image 0")
    assert "warning: red.png" in steps("WriteExternalImage red.png 0")[0]
    refused("run -n", "WriteExternalImage dark.dbi 120", "t:1:", "last image is 119")
    Image.new("1", (8, 8)).save("small.png")
    refused("run -n", "WriteExternalImage small.png 0", "t:1:", "8x8")
    page = Image.new("1", (1024, 768))
    page.save("two.tif", save_all=True, append_images=[page])
    refused("run -n", "WriteExternalImage two.tif 0", "t:1:", "2 images")


def nesting():
    for level in range(17):
        write(f"RunBatchFile n{level + 1} 1", f"n{level}")
    write("DLP_Display_DisplayStop", "n17")
    expect_eq(steps("RunBatchFile n2 1"), ["n17:1: stop"])
    refused("run -n", "RunBatchFile n1 1", "n16:1:", "more than 16 deep")
    write("\nRunBatchFile ../T 1", "sub/back")
    refused("run -n", "RunBatchFile sub/back 1", "dlpctl: sub/back:2:", "cycle")
    for level in range(9):
        write(f"RunBatchFile n{level + 1} 1\n" * 10, f"n{level}")
    refused("run -n", "RunBatchFile n2 1", "more than 4096 files")


def limits():
    refused("run -n", "\n" * 1000001, "t:1000001:", "lines")
    for end in "", "\n":
        expect_eq(steps("\n" * 999999 + "DLP_Display_ParkDMD" + end), ["t:1000000: park"])
    refused("run -n", "\n" * 1000000 + "#", "t:1000001:", "more than 1000000 lines")
    write("DLP_Display_ParkDMD\n", "one")
    expect_eq(len(steps("RunBatchFile one 1\n" * 4096)), 4096)
    refused("run -n", "RunBatchFile one 1\n" * 4097, "t:4097:", "more than 4096 files")
    write("#" * (15 << 20), "long")
    refused("run -n", "RunBatchFile long 1\n" * 5, "t:5:", "64 MiB")
    os.truncate("long", 1 << 40)
    for path in "long", "/dev/zero":
        assert "larger than 16777216" in run("dlpctl", "run", "-n", path, status=1).stderr


def by_name(command, names):
    """The names are in the order of their numbers."""
    numbers = steps("\n".join(command.format(number) for number in range(len(names.split()))))
    for spelling in names, names.lower():
        expect_eq(steps("\n".join(command.format(name) for name in spelling.split())), numbers)


def as_json():
    done = run("dlpctl", "--json", "run", "-n", write("ReadReg 4\nDLP_Display_ParkDMD"))
    expect_eq(json.loads(done.stdout), [
        {"file": "t", "line": 1, "text": "ReadReg has no SPI equivalent, and is left out",
         "warning": True},
        {"file": "t", "line": 2, "text": "park", "warning": False}])


def declared_code_page():
    text = '<?xml version="1.0" encoding="windows-1252"?>' + record("caf\u00e9 \u20ac")
    expect_eq(solutions(text.encode("cp1252")), [{"name": "caf\u00e9 \u20ac", "offset": 256}])
    for wrong in "nonesuch", "ASCII":
        expect_eq(solutions(text.replace("windows-1252", wrong))[0]["name"], "caf\u00e9 \u20ac")


write("DLP_Display_ParkDMD", "My Files/inner.bf")
write(b"\0" + b"\xff" * 6 + b"\0" * 120 + b"\x06", "good.edid")
write("ab", "part.edid")
for twin in "Twin", "twiN":
    write("DLP_Display_ParkDMD", twin)
os.mkfifo("pipe")

with Simulator() as lightcrafter:
    for form, how in SAVED.items():
        check(f"all three kinds of file are read as {form}", reads_all, how, lightcrafter)
    for content, cause in [
        ('{"flip_vertical":"1"}', "JSON"), ("flip_vertical = '1", "not closed"),
        ("x = " + "1" * 5000, "too long"), ("ip_address = 127.0.0.1", "never restored"),
    ]:
        check(f"a settings file is refused: {cause}", refused,
              f"-d {lightcrafter.address} set --from", "\n" + content, "t:2:", cause)
    check("an empty settings file is refused", refused, f"-d {lightcrafter.address} set --from",
          "", "t holds no setting")
    check("a LightCrafter's settings file of version 1.0 is restored", restores, lightcrafter)

BEGIN, END = "DLP_RegIO_BeginLUTdata ", "DLP_RegIO_EndLUTdata "
for line, *wanted in [
    ("WriteReg 07 0xFFFFFFFF#x", "write 0xffffffff to register 0x0007"),
    ("DLP_LED_SetLEDintensity 3,100", "set led_ir/intensity to 100"),
    ("DLP_LED_SetLEDintensity 0 .00390625", "set led_red/intensity to 0.003906"),
    ("DLP_LED_SetLEDintensity 0 010", "set led_red/intensity to 10"),
    ("DLP_LED_SetLEDintensity 0 0", "set led_red/intensity to 0"),
    ("DLP_RegIO_WriteImageOrderLut 8, 119,0,0", "set the 8-bit order to 119 0 0"),
    ("DLP_RegIO_InitFromParallelFlashOffset 131072 1",
     "load the solution at 0x20000, with a reset"),
    ("DLP_Img_DownloadBitplanePatternFromFlashToExtMem 0x100 98304 7",
     "copy 98304 bytes from the flash at 0x100 to plane 7"),
    ("DLP_Display_DisplayPatternAutoStepForSinglePass", "play once"),
    ("WriteSYNC 2 0 5 6 1", "set sync2/enable to 0", "set sync2/polarity to positive",
     "set sync2/delay_us to 5", "set sync2/width_us to 6"),
    ("WriteSYNC 1 1 5 6 0", "set sync1/enable to 0", "set sync1/polarity to negative",
     "set sync1/delay_us to 5", "set sync1/width_us to 6", "set sync1/enable to 1"),
    ("ExecutePassthroughDLPAPI DLP_Status_GetLEDdriverLitState 2", "get led_blue/lit"),
    ('RunBatchCommand "$L2.5 DLP_Display_VerticalFlip 1" # x', "set flip_vertical to 1"),
    ("DLP_Misc_ProgramEDID 0 0 128 good.edid", "write bytes 0 to 127 of the EDID from good.edid"),
    ("DLP_Misc_ProgramEDID 0 9 2 part.edid", "write bytes 9 to 10 of the EDID from part.edid"),
    ("DLP_Source_SetDataSource SL_AUTO", "set source to internal_trigger"),
    ("DLP_PWM_SetPeriod 0x100", "set the PWM period to 10240 ns"),
    ("DLP_PWM_SetDutyCycle 3, 2047", "set the duty cycle of PWM port 3 to 81880 ns"),
    ("DLP_PWM_SetDutyCycle 4 0", "set the duty cycle of all PWM ports to 0 ns"),
    ("DLP_Misc_SetUSBDeviceNumber 1",
     "warning: DLP_Misc_SetUSBDeviceNumber has no SPI equivalent, and is left out"),
]:
    check(f"a batch takes {line.split('#')[0]}", does, line, *wanted)
for command, names in [
    ("DLP_Source_SetDataSource {}", "DVI EXP TPG SL_AUTO SL_EXT3P3 SL_EXT1P8 SL_SW"),
    ("DLP_TPG_SetTestPattern 0 {} 0 1", "SOLID HORIZ_RAMP VERT_RAMP HORIZ_LINES DIAG_LINES "
     "VERT_LINES HORIZ_STRIPES VERT_STRIPES GRID CHECKERBOARD"),
    ("DLP_TPG_SetTestPattern XGA 0 {} 1",
     "TPG_BLACK TPG_RED TPG_GREEN TPG_BLUE TPG_YELLOW TPG_CYAN TPG_MAGENTA TPG_WHITE"),
    ("DLP_LED_SetLEDEnable {} 1", "RED GREEN BLUE IR"),
    ("DLP_Trigger_SetExternalTriggerEdge {}", "FALLING RISING"),
]:
    check(f"'{command}' takes its choices by name", by_name, command, names)

for content, line, cause in [
    ("Frobnicate 1", 1, "unknown command 'Frobnicate'"),
    ("$L3 WriteReg 1 2", 1, "starts with $L2.5"),
    ("\r\n\rWriteReg 1", 3, "has 1 argument, and takes 2: the address, the value"),
    ("WriteReg 0x10000 0", 1, "the address must be"),
    ("WriteReg 0 4294967296", 1, "the value must be"),
    ("WriteReg 0 -1", 1, "the value must be"),
    ("WriteReg 0 0x", 1, "the value must be"),
    ("WriteReg 0 010", 1, "leading zero"),
    ("DLP_LED_SetLEDintensity 0 12,5", 1, "a fraction needs a point"),
    ("DLP_LED_SetLEDintensity 0 100.1", 1, "from 0 to 100"),
    ("DLP_LED_SetLEDintensity 0 1.2.3", 1, "from 0 to 100"),
    ("DLP_LED_SetLEDEnable 4 1", 1, "the LED must be"),
    ("DLP_Source_SetDataSource GRID", 1, "or write its name: DVI, EXP, TPG, SL_AUTO, "),
    ("DLP_PWM_SetPeriod 0", 1, "the period must be a whole number from 1 to 2047"),
    ("DLP_PWM_SetDutyCycle 5 1", 1, "the port must be a whole number from 0 to 4"),
    ("DLP_PWM_SetDutyCycle 0 2048", 1, "the duty cycle must be a whole number from 0 to 2047"),
    ("DLP_TPG_SetTestPattern 0 0 0 3", 1, "power of two"),
    ("DLP_TPG_SetTestPattern 1 0 0 1", 1, "the DMD must be"),
    ("DLP_RegIO_WriteImageOrderLut 4 0", 1, "1 or 8"),
    ("DLP_RegIO_WriteImageOrderLut 8 120", 1, "last image is 119"),
    ("DLP_RegIO_WriteImageOrderLut 8" + " 0" * 121, 1, "takes 120 images"),
    ("DLP_RegIO_WriteImageOrderLut 1" + " 0" * 961, 1, "more than 961 arguments"),
    ("DLP_RegIO_WriteImageOrderLut 1" + " 0" * 2000, 1, "more than 961 arguments"),
    ("DLP_Img_DownloadBitplanePatternFromFlashToExtMem 0x7ffffff 2 0", 1, "past the end"),
    (f"{BEGIN}X_LUT", 1, "is not RWC_LUT"),
    (f"\n{BEGIN}SEQ_LUT\nWriteReg 0 0\n", 2, "has no DLP_RegIO_EndLUTdata"),
    (f"{BEGIN}SEQ_LUT\nWriteReg 0 0\n{END}CMT_LUT", 3, "line 1 began SEQ_LUT"),
    (f"{BEGIN}SEQ_LUT\n{END}SEQ_LUT", 2, "is empty"),
    (f"{BEGIN}SEQ_LUT\nDLP_Display_ParkDMD", 2, "only WriteReg"),
    (f"{BEGIN}SEQ_LUT\n" + "WriteReg 0 0\n" * 16385, 16386, "more than 16384 words"),
    (f"{END}SEQ_LUT", 1, "ends without"),
    ("RunBatchCommand", 1, "needs a command"),
    ('RunBatchCommand "WriteReg 1" 2', 1, "nothing may follow"),
    ('RunBatchFile "a"b 1', 1, "must follow the closing quote"),
    ("RunBatchFile elsewhere/t 1", 1, "cannot find 'elsewhere/t' beside"),
    ("RunBatchFile twin 1", 1, "letter case alone"),
    ("RunBatchFile pipe 1", 1, "not a regular file"),
    (b"RunBatchFile caf\xe9.bf 1", 1, "unknown code page"),
    (b"# x\n\x89PNG\r\n\x1a\n", 3, "no text"),
    ("DLP_Misc_ProgramEDID 0 0 128 part.edid", 1, "header"),
    ("DLP_Misc_ProgramEDID 0 1 128 good.edid", 1, "do not fit"),
]:
    check(f"a batch is refused at line {line}: {cause}", refused, "run -n", content,
          f"dlpctl: t:{line}: ", cause)
check("an empty batch is refused", refused, "run -n", "# nothing\n", "holds no command")
check("UTF-16 that is cut short is refused", refused, "run -n", BATCH.encode("utf-16")[:-1], "cut")
check("files are found as Windows would find them", names_files)
check("images are checked, and get the depth of the file or the sequence", images)
check("cycles and excessive nesting are refused", nesting)
check("a batch beyond the limits is refused", limits)
check("a dry run prints JSON", as_json)

check("a map's declared code page is honoured, unless it cannot be right", declared_code_page)
for content, place, cause in [
    (record("caf\u00e9").encode("cp1252"), "t:3:", "unknown code page"),
    (record(address="131.072"), "t:2:", "whole number"),
    (record(address="134217728"), "t:2:", "whole number"),
    (record(name=""), "t:1:", "no <Name>"),
    (record(name="x" * 256), "t:3:", "longer than 255"),
    (record(name="a</Name><Name>b"), "t:3:", "second <Name>"),
    (record()[:-2], "t:3:", "not well-formed"),
    ("<a>" * 17, "t:1:", "nested"),
    ("<m>" + record() * 4097 + "</m>", "t:", "more than 4096"),
    ('<!DOCTYPE a [<!ENTITY b "c">]><a/>', "t:1:", "DOCTYPE"),
    ("<html/>", "t ", "no <StartAddress>"),
]:
    check(f"a map is refused: {cause}", refused, "solution list --map", content, place, cause)
check("a name that two solutions share is refused", refused, "solution load aa --map",
      f"<m>{record('Aa')}{record('aA')}</m>", "several solutions")
done_testing()
