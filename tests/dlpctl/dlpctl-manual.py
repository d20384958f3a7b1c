# SPDX-License-Identifier: MIT
"""The command line itself, and the help, man page, completion and example that describe it."""

import json
import os
import re
import socket
from pathlib import Path

from crafter import Simulator, package
from tap import check, done_testing, expect_eq, run

TOP = Path(os.environ["DLPC_TEST_TOP"])
BUILD = Path(os.environ["DLPC_TEST_BUILD"])
OVERVIEW = run("dlpctl", "--help").stdout
VERBS = re.findall(r"^  ([a-z][a-z-]*)  ", OVERVIEW, re.M)
HELPS = {verb: run("dlpctl", verb, "--help").stdout for verb in VERBS}
HELP = OVERVIEW + "".join(HELPS.values())
MANUAL = (TOP / "tools/dlpctl/dlpctl.1").read_text().replace("\\-", "-")

COMPLETE = """. "$DLPC_TEST_TOP/tools/dlpctl/dlpctl.bash"
_dlpctl_class=class _dlpctl_drm=drm COMP_WORDS=(dlpctl "$@") COMP_CWORD=$#
_dlpctl dlpctl
echo "${COMPREPLY[@]}"
"""


def documented():
    assert len(VERBS) > 30, VERBS
    page = (TOP / "Documentation/reference/dlpctl.md").read_text()
    for verb in VERBS:
        assert re.search(rf"^\.T[PQ]\n(\.B[IR]? |\\fB){verb}\b", MANUAL, re.M), verb
        assert f"`{verb}`" in page, verb
    expect_eq(set(re.findall(r"--[a-z-]+", MANUAL)), set(re.findall(r"--[a-z-]+", HELP)))
    expect_eq([line for line in HELP.splitlines() if len(line) > 80], [])


def completes(line, wanted):
    got = run("bash", "-c", COMPLETE, "bash", *line.split(" ")).stdout.split()
    expect_eq(sorted(got), sorted(wanted.split()))


def misused(line, cause):
    done = run("dlpctl", "--json", *line.split(), status=2)
    assert cause in done.stderr and "--help'" in done.stderr, done.stderr
    assert cause in json.loads(done.stdout)["error"], done.stdout


def example(simulator):
    page = (TOP / "Documentation/reference/library.md").read_text()
    Path("play.c").write_text(re.search(r"```c\n(.*?)```", page, re.S)[1])
    run("cc", "-Wall", "-Werror", "-fsanitize=address,undefined", "-o", "play", "play.c",
        f"-I{TOP}/include", f"-L{BUILD}", "-ldlpc", f"-Wl,-rpath,{BUILD}")
    simulator("generate", "stripes", "--inverses", "-o", "two")
    run("env", f"DLPC_DEVICE={simulator.address}", "./play", "two")
    expect_eq([simulator("get", f"sequence/{name}") for name in ("count", "running")], ["2", "1"])


def inspects(simulator):
    assert simulator("list").split() == [simulator.address, "lightcrafter"]
    assert simulator("selftest").endswith("4 passed, 0 failed")
    simulator.refuses("reset", "a lightcrafter cannot be reset")
    simulator.refuses("firmware x", "dlpctl install")


def suggests(simulator):
    for line, wanted in [
        ("get flip_verticle", "flip_vertical"), ("set Led_Red/curent_raw 1", "led_red/current_raw"),
        ("get exposure", "sequence/exposure_us"), ("watch flip-vertical", "flip_vertical"),
    ]:
        simulator.refuses(line, f"did you mean '{wanted}'?")
    for name in "sandwich", "x" * 500:
        assert "did you mean" not in simulator("get", name, status=1)
    assert "did you mean" not in run("dlpctl", "jump", status=2).stderr


def gets_several(simulator):
    simulator("set", "flip_vertical", "1")
    expect_eq(simulator("get", "model", "flip_vertical"), "model = lightcrafter\nflip_vertical = 1")
    expect_eq(json.loads(simulator("--json", "get", "model", "flip_vertical")),
              {"model": "lightcrafter", "flip_vertical": "1"})
    expect_eq(run("dlpctl", "-d", simulator.address, "get", "model", "no", status=1).stdout, "")


def lists_named(simulator):
    done = run("env", f"DLPC_DEVICE={simulator.address}", "dlpctl", "list")
    expect_eq(done.stdout.splitlines()[-1].split(), [simulator.address, "lightcrafter"])
    assert "no local controller" not in done.stderr, done.stderr
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"lightcrafter://127.0.0.1:{deaf.getsockname()[1]}"
        done = run("env", f"DLPC_DEVICE={address}", "dlpctl", "list")
    assert address not in done.stdout and "$DLPC_DEVICE is not listed" in done.stderr, done


def options_of(verb):
    return set(re.findall(r"^  (?:-., )?(--[a-z-]+)", HELPS[verb], re.M))


def takes_its_options():
    for verb in VERBS:
        for option in options_of(verb):
            # What follows is never an option, so nothing is run.
            said = run("dlpctl", verb, f"{option}=1", "--no-such", status=2).stderr
            assert f"unknown option '{option}" not in said, (verb, said)
    assert {"--compact", "--add-inverses", "--keep-order"} <= options_of("load")
    expect_eq({"--compact", "--add-inverses", "--keep-order", "--pad"} & options_of("show"), set())


def announces_install(simulator):
    Path("package").write_bytes(package((b"FPGA", b"9.9", b"data")))
    said = run("dlpctl", "-d", simulator.address, "--yes", "install", "package").stderr
    assert "this replaces the firmware" in said, said


def names_in_utf8():
    good = "\u00b5\u0800\ud7ff\U00010000\U0010ffff"
    bad = b"\xe9.\xc0\x80\xe0\x9f\xbf\xed\xa0\x80\xf0\x8f\xbf\xbf\xf4\x90\x80\x80\xe2\x82"
    name = os.fsdecode(good.encode() + bad + b".png")
    done = run("dlpctl", "--json", "generate", "solid", "--size", "8x8", "-o", name)
    assert Path(name).exists() and "\ufffd" not in done.stdout, done.stdout
    expect_eq(json.loads(done.stdout), {"files": [good + "\ufffd." + "\ufffd" * 18 + ".png"]})


def fails_part_way(simulator, line, member, wanted, cause):
    done = run("dlpctl", "--json", "-d", simulator.address, *line.split(), status=1)
    lines = [json.loads(text) for text in done.stdout.splitlines()]
    expect_eq(lines[0][member], wanted)
    assert cause in lines[-1]["error"], done.stdout


for path, mode, text in [
    ("dlpc0/label", 0o444, "left"), ("dlpc0/source", 0o640, "dvi"), ("dlpc0/step", 0o200, ""),
    ("dlpc0/source_available", 0o444, "dvi expansion"), ("dlpc0/sync1/enable", 0o640, "0"),
    ("dlpc0/uevent", 0o644, ""), ("dlpc0/power/control", 0o644, ""),
    ("dlpc1/label", 0o444, "right"), ("dlpc1/splash/load", 0o200, ""),
]:
    file = Path("class", path)
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text + "\n")
    file.chmod(mode)

for name in "card0", "card0-HDMI-A-1", "card1-DP-2":
    Path("drm", name).mkdir(parents=True)

check("the man page has each command and option, and no other", documented)
check("a command's help lists only options that it takes", takes_its_options)
for line, wanted in [
    ("", " ".join(VERBS)), ("help st", "status step stop stream"),
    ("-d ", "dlpc0 left dlpc1 right"),
    ("-d left get ", "label source sync1/enable"), ("--device = /dev/dlpc1 set ", "splash/load"),
    ("set --force source e", "expansion"), ("load --co", "--compact"), ("play --j", "--json"),
    ("-d lightcrafter : //127.0.0.1 : 1 flash ", "write erase"), ("load --slot cl", ""),
    ("load --slot 1 --dither cl", "class"), ("show --fit = c", "center crop"),
    ("generate -o cl", "class"), ("generate --load gr", "gray grid"),
    ("--video ", "HDMI-A-1 DP-2"), ("play --led g", "green"), ("load --gamma cl", "class"),
    ("-d left get label so", "source"),
]:
    check(f"Tab completes 'dlpctl {line}'", completes, line, wanted)
for line, cause in [
    ("", "no command"), ("jump", "unknown command 'jump'"), ("--once play", "after its name"),
    ("load", "needs IMAGE"), ("step 2", "does not expect '2'"), ("load --slot", "needs a value"),
    ("load --slot x a", "--slot must be a number"), ("load --position 1 a", "X,Y"),
    ("order 0-5000", "more than 4096"), ("order 1-", "must be a number"), ("set x", "NAME VALUE"),
    ("flash read", "'write FILE' or 'erase'"), ("flash erase --no-erase", "goes with erase"),
    ("solution copy a", "no 'solution copy'"), ("solution save a --reset", "go with"),
    ("laod a", "did you mean 'load'?"), ("self", "did you mean 'selftest'?"),
    ("load --slto=1 a", "did you mean '--slot'?"), ("--jsno list", "did you mean '--json'?"),
    ("play --once=1", "--once takes no value"),
]:
    check(f"'dlpctl {line}' is wrong usage", misused, line, cause)
check("JSON is UTF-8, whatever a file is called", names_in_utf8)
with Simulator() as lightcrafter:
    check("the library's example builds, and plays", example, lightcrafter)
    check("list and selftest take a LightCrafter, and other verbs say no", inspects, lightcrafter)
    check("a mistyped setting gets the nearest name, and nonsense none", suggests, lightcrafter)
    check("get prints several settings, or none", gets_several, lightcrafter)
    check("list shows the LightCrafter in $DLPC_DEVICE, if it answers", lists_named, lightcrafter)
    Path("blocked/0001-a.png").mkdir(parents=True)
    for line, *wanted in [
        ("readback 0 a.png none/b.png", "files", ["a.png"], "none/b.png"),
        ("capture c.png none/d.png", "files", ["c.png"], "none/d.png"),
        ("convert a.png a.png blocked", "files", ["blocked/0000-a.png"], "0001-a.png"),
        ("watch model nonsense", "value", "lightcrafter", "nonsense"),
    ]:
        check(f"'dlpctl --json {line}' gives what was done, and the error", fails_part_way,
              lightcrafter, line, *wanted)
    check("install --yes says what it replaces", announces_install, lightcrafter)
done_testing()
