# SPDX-License-Identifier: MIT
"""The sequence in a batch file: what a dry run says of it, and the warnings if it is damaged."""

import json
from pathlib import Path

from tap import check, done_testing, expect_eq, run

# The shape of LightCommander's tables: an offset, then two programs that each end in 1.
TABLE = [6 * 4, 8, 0x100004, 0x200004, 0x300004, 1, 0x400004, 0x500004, 1]
# 120 Hz, lit for a quarter of each frame, at depth 8.
REGISTERS = {0x4c4: 833333, 0xcd0: 120 * 16, 0xccc: 8, 0xcd4: 25 * 256}
RATE_LINE = len(TABLE) + 5


def batch(table=TABLE, changed={}, last="_EnablePwmSeq"):
    registers = {**REGISTERS, **changed}
    return "\n".join([
        "_DisablePwmSeq", "DLP_RegIO_BeginLUTdata SEQ_LUT",
        *(f"WriteReg 0x1111 {word}" for word in table), "DLP_RegIO_EndLUTdata SEQ_LUT",
        *(f"WriteReg {address} {value}" for address, value in registers.items()
          if value is not None), last]) + "\n"


def dry_run(text, *options):
    Path("t").write_text(text)
    return run("dlpctl", *options, "run", "--dry-run", "t")


def warnings(text):
    steps = json.loads(dry_run(text, "--json").stdout)
    return [(step["line"], step["text"]) for step in steps if step["warning"]]


def sets(text, wanted):
    expect_eq(warnings(text), [])
    expect_eq(dry_run(text).stdout.splitlines()[-1], "t: the sequence has " + wanted)


def warns(text, line, words):
    (got_line, got), = warnings(text)
    assert words in got, got
    expect_eq(got_line, line)


def as_json():
    expect_eq(json.loads(dry_run(batch(changed={0xccc: None}), "--json").stdout)[-1], {
        "file": "t", "line": 0, "warning": False, "frame_rate_hz": 120, "exposure_us": 2083,
        "depth": None, "text": "the sequence has frame rate 120 Hz, exposure 2083 us"})


def says_nothing(last):
    done = dry_run(batch() + last)
    assert "frame rate" not in done.stdout + done.stderr, done


def part():
    done = dry_run("WriteReg 0xcd0 968\nWriteReg 0xccc 1")
    assert "only part of a sequence: frame rate 60.5 Hz, depth 1\n" in done.stderr, done.stderr


WHOLE = "frame rate 120 Hz, exposure 2083 us, depth 8"
for name, text, wanted in [
    ("a whole sequence", batch(), WHOLE),
    ("the rate alone", batch(changed={0x4c4: None}), WHOLE),
    ("the period alone", batch(changed={0x4c4: 1000000, 0xcd0: None, 0xcd4: 25600}),
     "frame rate 100 Hz, exposure 10000 us, depth 8"),
    ("a rate that its register rounds", batch(changed={0x4c4: 333333333, 0xcd0: 4}),
     "frame rate 0.25 Hz, exposure 833333 us, depth 8"),
    ("the last of two sequences", batch(changed={0x4c4: 1666666, 0xcd0: 960}) + batch(), WHOLE),
    ("a sequence with its order", batch() + "DLP_RegIO_WriteImageOrderLut 8 0", WHOLE),
]:
    check(f"a dry run gives the timing of {name}, and no warning", sets, text, wanted)
check("the timing is the last item of the JSON", as_json)
check("part of a sequence gets a remark", part)
check("the depth alone needs no table", lambda: expect_eq(warnings("WriteReg 0xccc 1"), []))
check("a solution replaces the timing", says_nothing, "DLP_RegIO_InitFromParallelFlashOffset 0 0")
check("and so does a reset", says_nothing, "WriteReg 0x480 0x4a")

for text, line, words in [
    (batch(TABLE[:4]), 2, "cut short: it has 4 words, but its second program starts after 6"),
    (batch(TABLE[:6]), 2, "cut short: it has 6 words"),
    (batch(TABLE[:-1]), 2, "cut short: its second program has no end"),
    (batch(TABLE[:2] + TABLE[3:]), 2, "its first program does not end where the second starts"),
    (batch([25] + TABLE[1:]), 2, "its first word, 0x19, is not the offset"),
    (batch([0] + TABLE[1:]), 2, "its first word, 0x0, is not the offset"),
    (batch(changed={0xcd0: 960}), RATE_LINE, "is 60 Hz, but the frame period in 0x4c4 gives 120"),
    (batch(changed={0xcd0: 1940}) + batch(), RATE_LINE, "is 121.25 Hz"),
    (batch(changed={0xcd0: 0}), RATE_LINE, "the frame rate, register 0xcd0, is 0"),
    (batch(changed={0x4c4: 0}), RATE_LINE - 1, "the frame period, register 0x4c4, is 0"),
    (batch(changed={0xcd4: 150 * 256}), RATE_LINE + 2, "is 150% of the frame"),
    ("WriteReg 0xccc 1\nWriteReg 0xcd0 968", 2, "timing registers are set without a SEQ_LUT"),
    ("WriteReg 0x4c4 833333\nWriteReg 0xcd4 256", 1, "set without a SEQ_LUT"),
    (batch() + "WriteReg 0x480 0x4a\nWriteReg 0xcd4 256", RATE_LINE + 5, "without a SEQ_LUT"),
    (batch(last="#"), RATE_LINE + 3, "ends without _EnablePwmSeq"),
    (batch() + "DLP_RegIO_WriteImageOrderLut 1 0", RATE_LINE + 4, "the order has depth 1, but"),
]:
    check(f"line {line} gets a warning: {words}", warns, text, line, words)
done_testing()
