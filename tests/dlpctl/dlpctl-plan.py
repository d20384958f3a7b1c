# SPDX-License-Identifier: MIT
"""expose --dry-run prints a plan, and --plan reads it however a spreadsheet has saved it."""

import csv
import io
import json
import os
import shutil
from pathlib import Path

from plans import bar, write_layers, write_plan, write_sl1
from tap import check, done_testing, expect_eq, run

os.environ["DLPC_DEVICE"] = "nonesuch"
write_layers(3)
write_sl1("part.sl1")
HEADER = "layer,image,time_us\n"


def dry(*arguments, status=0):
    return run("dlpctl", "expose", "--dry-run", *arguments, status=status)


def column(key, *arguments):
    return [row[key] for row in json.loads(dry("--json", *arguments).stdout)["exposures"]]


def refuses(text, *words):
    said = dry("--plan", write_plan(text), status=1).stderr
    assert all(word in said for word in ("plan.csv", *words)), said


def prints_a_job():
    done = dry("--rest-before", "1s", "part.sl1")
    expect_eq(done.stdout.splitlines()[:2],
              ["layer,image,time_us,rest_before_us,rest_after_us,version",
               "1,part.sl1/part00000.png,90000,1000000,0,1"])
    assert "4 exposures" in done.stderr and "total time is 4.21s" in done.stderr, done.stderr
    expect_eq(dry("--plan", write_plan(done.stdout)).stdout, done.stdout)
    reply = json.loads(dry("--json", "part.sl1").stdout)
    expect_eq(reply["total_us"], 210000)
    expect_eq([(row["layer"], row["time_us"]) for row in reply["exposures"]],
              [(1, 90000), (2, 60000), (3, 30000), (4, 30000)])


def starts_late():
    expect_eq(column("time_us", "--start", 2, "part.sl1"), [60000, 30000, 30000])
    expect_eq(column("time_us", "--start", 2, "--first", 2, "--first-time", "5s", "--time", "1s",
                     "part.sl1"), [5000000, 1000000, 1000000])
    assert "the layers are 1 to 4" in dry("--start", 5, "part.sl1", status=1).stderr
    write_plan("image,time_s,flip_vertical\n1.png,1,1\n2.png,1,\n3.png,1,\n")
    expect_eq(column("settings", "--start", 2, "--plan", "plan.csv"), [{"flip_vertical": "1"}, {}])
    expect_eq(dry("--start", 3, "--plan", "plan.csv").stdout.splitlines()[1],
              "3,3.png,1000000,0,0,1,1")


def rests_around_layers():
    write_plan(HEADER + "1,1.png,9\n1,2.png,9\n2,3.png,9\n")
    arguments = "--rest-before", "1ms", "--rest-after", "2ms", "--plan", "plan.csv"
    expect_eq(column("rest_before_us", *arguments), [1000, 0, 1000])
    expect_eq(column("rest_after_us", *arguments), [0, 2000, 2000])


def checks_sizes():
    bar(1, (700, 700)).save("large.png")
    arguments = "--time", "1s", "1.png", "large.png"
    assert "large.png" in dry(*arguments, status=1).stderr
    dry("--fit", "center", *arguments)
    assert "large.png" in dry("--fit", "center", "--size", "608x684", *arguments, status=1).stderr


PLAIN = "layer,image,time_s,led_red/intensity\n1,1.png,2.5,12.5\n1,2.png,0.25,\n2,1.png,3,7\n"
SAME = {
    "semicolons, decimal commas": PLAIN.replace(",", ";").replace(".5", ",5").replace(".2", ",2"),
    "tabs in UTF-16": PLAIN.replace(",", "\t").encode("utf-16"),
    "a byte order mark and CRLF": "\ufeff" + PLAIN.replace("\n", "\r\n"),
    "quoted decimal commas": PLAIN.replace(",2.5,12.5", ',"2,5","12,5"'),
    "a title and empty rows": 'My 5" part; v2\n,,,\n\n' + PLAIN.replace("\n2,", "\n\n,,,\n# x\n2,"),
    "another order and case": "LED_Red/Intensity, Time (ms), IMAGE, Layer\n12.50,2500, 1.png, 1.0\n"
                              ",250,2.png,1\n7.0,3E+03,1.png,2",
    "units in the cells, and notes": "layer,image,time,led_red/intensity,Notes,#,\n"
                                     '1,1.png,2.5s,12.5,"two\nlines",1,\n1,2.png,250 ms\n'
                                     "2,1.png,3s,7\n",
}


def reads_alike(text):
    expect_eq(dry("--plan", write_plan(text)).stdout.splitlines()[1:],
              ["1,1.png,2500000,0,0,1,12.5", "1,2.png,250000,0,0,1,", "2,1.png,3000000,0,0,1,7"])


REFUSED = {
    "no header": ("1,1.png,5\n", "no header"),
    "no rows": (HEADER, "no row"),
    "no times": ("layer,image\n1,1.png\n", "row 1", "time_us"),
    "two times": ("image,time_s,time_ms\n1.png,1,1\n", "row 1", "'time_s' and 'time_ms'"),
    "a strange column": ("image,time_s,my remark\n1.png,1,x\n", "'my remark'", "#"),
    "a later version": ("image,time_s,version\n1.png,1,2\n", "row 2", "version 1"),
    "a bare decimal comma": ("image,time_s,rest_after_s\n1.png,2,5,\n", "row 2", "comma"),
    "thousands": (HEADER + '1,1.png,"200,000"\n', "row 2", "thousands"),
    "thousands with a point": ("image;time_ms\n1.png;2.500\n", "row 2", "thousands"),
    "a time with no unit": ("image,time\n1.png,2\n", "row 2", "unit"),
    "an empty time": (f"title\n\n{HEADER}1,1.png,5\n\n2,2.png,\n", "row 6", "time_us", "empty"),
    "a negative time": (HEADER + "1,1.png,-5\n", "row 2", "'-5'"),
    "a time of 0": (HEADER + "1,1.png,0\n", "row 2", "from 1 us"),
    "a formula's error": (HEADER + "1,1.png,#REF!\n", "row 2", "'#REF!' is not a time"),
    "layers out of order": (HEADER + "2,1.png,5\n1,2.png,5\n", "row 3", "sort"),
    "a missing image": (HEADER + "1,1.png,5\n2,none.png,5\n", "row 3", "none.png"),
    "a whole job as one image": (HEADER + "1,part.sl1,5\n", "row 2", "part.sl1"),
    "a quote left open": ('image,time_s,note\n1.png,1,"x\n2.png,1,\n', "row 2", "quote"),
    "a file cut short": ("image,time_us,version\n1.png,2000,1\n2.png,20", "row 3", "ends"),
    "the light": ("image,time_s,Light\n1.png,1,\n2.png,1,1\n", "row 3", "switch the light on"),
    "an LED's enable": ("image,time_s,led_red/enable\n1.png,1,1\n", "led_red/next_enable"),
    "a workbook": (Path("part.sl1").read_bytes(), "Save As"),
    "a long cell": (HEADER + '1,"' + "x" * 8000000, "row 2", "longer than"),
    "too many rows": ("image,time_s\n" + "a,1\n" * (2 ** 20 + 1), "limited to 1048576"),
    "too many bytes": (HEADER + "\n" * 2 ** 24, "larger than"),
}


def names_a_damaged_image():
    Path("cut.png").write_bytes(Path("1.png").read_bytes()[:-200])
    refuses(HEADER + "1,1.png,5\n\n2,cut.png,5\n", "row 4", "cut.png")


def names_a_hole():
    said = dry("--plan", write_plan(HEADER + "1,1.png,5\n3,2.png,5\n")).stderr
    assert "no row for layer 2" in said, said


def keeps_names():
    names = [b"=1+1.png", b"+a.png", b"-b.png", b"@c.png", b"'=d.png", b"'e.png", b" f.png ",
             b'g,"h";=i.png', b"j\n\x1b[2J.png", b"k\\x41.png", b"caf\xe9.png", "café.png".encode(),
             "l\u202e\u00a0.png".encode(), b"#m.png"]
    names = [os.fsdecode(name) for name in names]
    for name in names:
        shutil.copy("1.png", name)
    arguments = "--time", "1s", "--keep-order", "--", *names
    text = dry(*arguments).stdout
    assert "café.png" in text and text.replace("\n", "").isprintable(), text
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))], cells
    expect_eq(column("image", "--plan", write_plan(text)), column("image", *arguments))
    expect_eq(dry("--plan", "plan.csv").stdout, text)


def finds_images():
    os.mkdir("other")
    bar(5).save("other/5.png")
    write_plan("image,time_s\n5.png,1\n1.png,1\n", "other/plan.csv")
    expect_eq(column("image", "--plan", "other/plan.csv"), ["other/5.png", "1.png"])
    expect_eq(column("image", "--plan", os.path.abspath(write_plan(HEADER + "1,1.png,5\n"))),
              ["1.png"])
    bar(5).save("other/1.png")
    said = dry("--plan", "other/plan.csv", status=1).stderr
    assert "row 3: 1.png is both" in said, said


def wrong_usage():
    for arguments in ("", "--plan plan.csv 1.png", "--plan plan.csv --time 1s", "1.png",
                      "--resume part.sl1", "--start 0 part.sl1"):
        dry(*arguments.split(), status=2)
    run("dlpctl", "expose", "--size", "9x9", "part.sl1", status=2)
    run("dlpctl", "expose", "--time", "1s", "--journal", "journal", status=2)


check("a job's plan is printed, and reads back", prints_a_job)
check("--start keeps the times and settings of the whole job", starts_late)
check("rests go around layers, not exposures", rests_around_layers)
check("sizes are checked as far as they are known", checks_sizes)
for what, text in SAME.items():
    check(f"the same plan with {what}", reads_alike, text)
for what, case in REFUSED.items():
    check(f"refused with the cause: {what}", refuses, *case)
check("a damaged image's row is named", names_a_damaged_image)
check("a layer that is left out is named", names_a_hole)
check("any name stays text, and reads back", keeps_names)
check("images are found beside the plan or here, but not in both", finds_images)
check("wrong usage", wrong_usage)
done_testing()
