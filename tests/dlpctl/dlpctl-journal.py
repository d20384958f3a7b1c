# SPDX-License-Identifier: MIT
"""Running plans on a LightCrafter: settings, rests, pauses, the journal, and going on."""

import json
import os
import pty
import re
import resource
import shutil
import signal
import subprocess
import time
from datetime import datetime, timezone
from pathlib import Path

from crafter import wait_for, watched
from pictures import expect_picture
from plans import bar, write_layers, write_plan, write_sl1
from tap import check, done_testing, expect_eq

write_layers(3)
write_sl1("part.sl1")
JOB = "expose", "--journal", "journal", "part.sl1"
NOTE_LAYER = "echo $DLPC_LAYER >>moves"
CURRENT = "led_green/current_raw"
journal, moves = Path("journal"), Path("moves")


def fresh(test):
    global before
    journal.unlink(missing_ok=True)
    moves.write_text("")
    crafter("off")
    before = len(crafter.spells())
    test()
    expect_eq(crafter("get", "light"), "0")


def lights():
    return len(crafter.spells()) - before


def exposed(*arguments, status=0):
    job = crafter.start("--json", *arguments)
    out, said = job.communicate()
    assert job.returncode == status, said
    return [(row["layer"], row["time_us"]) for row in json.loads(out)["exposures"]]


def stop_after(layer):
    crafter(*JOB, "--between", f"test $DLPC_LAYER != {layer}", status=1)


def events():
    lines = [line.split() for line in journal.read_text().splitlines()[1:]]
    return [(words[0], int(words[2].removeprefix("row="))) for words in lines]


def runs_layers_of_several():
    write_plan(f"layer,image,time_ms,{CURRENT}\n1,1.png,20,100\n1,2.png,30,200\n2,3.png,20,\n"
               "2,1.png,20,50\n3,2.png,20,\n")
    between = f"echo $DLPC_LAYER $DLPC_EXPOSED $(dlpctl get {CURRENT}) >>moves; " \
              f"cp {crafter.mirrors} seen$DLPC_LAYER.bmp"
    crafter.writes()
    said = crafter.start("expose", "--plan", "plan.csv", "--between", between).communicate()[1]
    expect_eq(said, "")
    expect_eq(moves.read_text(), "1 2 200\n2 4 50\n")
    expect_eq(lights(), 5)
    greens = [bytes.fromhex(data)[2] for code, _, data in crafter.writes() if code.endswith("104")]
    expect_eq([green for green in greens if green], [100, 200, 200, 50, 50])
    expect_picture("seen1.bmp", bar(2))
    expect_picture("seen2.bmp", bar(1))


def catches_up_on_settings():
    crafter("set", CURRENT, 10)
    write_plan(f"image,time_ms,{CURRENT}\n1.png,20,100\n2.png,20,120\n3.png,20,\n")
    expect_eq(exposed("expose", "--plan", "plan.csv", "--start", 3), [(3, 20000)])
    expect_eq(crafter("get", CURRENT), "120")


def checks_every_row_first():
    crafter("set", CURRENT, 10)
    for name, good, bad, cause in ((CURRENT, 20, 5000, "5000"), (CURRENT, 20, 500, "--force"),
                                   ("rest_befor", "", 1, "neither a column"),
                                   ("model", "", "x", "only be read"),
                                   ("static_color", "", "ffffff", "may give light")):
        write_plan(f"image,time_ms,{name}\n1.png,20,{good}\n2.png,20,{bad}\n")
        crafter.refuses("expose --plan plan.csv", "plan.csv: row 3", cause)
    write_plan("image,time_ms\n1.png,20\n2.png,1\n")
    crafter.refuses("expose --plan plan.csv", "plan.csv: row 3")
    expect_eq((lights(), crafter("get", CURRENT)), (0, "10"))
    crafter("expose", "--force", "--plan", write_plan(f"image,time_ms,{CURRENT}\n1.png,20,500\n"))
    expect_eq(crafter("get", CURRENT), "500")
    crafter("set", CURRENT, 10)


def moment(line):
    return datetime.strptime(line.split()[1], "%Y-%m-%dT%H:%M:%S.%f%z").timestamp()


def keeps_a_journal():
    began = datetime.now(timezone.utc).timestamp()
    reply = json.loads(crafter("--json", *JOB, "--start", 3, "--rest-before", "300ms",
                               "--rest-after", "200ms", "--between", "date +%s.%N >moves"))
    expect_eq((reply["exposed"], reply["count"], reply["skipped"]), (2, 2, 2))
    header, *lines = journal.read_text().splitlines()
    expect_eq(header, "dlpc journal 1")
    expect_eq(events(), [("job", 3), ("begin", 3), ("end", 3), ("between", 3), ("begin", 4),
                         ("end", 4)])
    expect_eq([int(length) for length in re.findall(r"lit_us=(\d+)", "\n".join(lines))],
              [row["lit_us"] for row in reply["exposures"]])
    moved = float(moves.read_text())
    assert began + 0.3 < moment(lines[1]) < time.time()
    assert moment(lines[2]) + 0.2 < moved < moment(lines[4]) - 0.3, (lines, moved)


def resumes():
    stop_after(1)
    crafter.refuses(" ".join(JOB), "stopped at layer 1", "--resume", "--start 1")
    expect_eq(exposed(*JOB, "--resume", "--dry-run"), [(2, 60000), (3, 30000), (4, 30000)])
    shutil.copy("part.sl1", "moved.sl1")
    expect_eq(exposed("expose", "--journal", "journal", "--resume", "--between", NOTE_LAYER,
                      "moved.sl1"), [(2, 60000), (3, 30000), (4, 30000)])
    expect_eq(moves.read_text().split(), ["1", "2", "3"])
    assert "nothing is left" in crafter.says(" ".join(JOB) + " --resume")
    expect_eq(lights(), 4)
    expect_eq(len(exposed(*JOB)), 4)


def moves_once():
    job = crafter.start(*JOB, "--between", f"{NOTE_LAYER}; kill -USR1 $DLPC_PID")
    wait_for(lambda: "paused before layer 2" in job.stderr.readline())
    crafter.refuses(" ".join(JOB) + " --resume", "a job that is running")
    job.kill()
    job.communicate()
    expect_eq(len(exposed(*JOB, "--resume", "--between", NOTE_LAYER)), 3)
    expect_eq(moves.read_text().split(), ["1", "2", "3"])


def doubts_an_exposure(number):
    long_job = *JOB, "--time", "1000s", "--first-time", "20ms"
    job = crafter.start(*long_job)
    wait_for(lambda: int(crafter.state("lit_count")) == before + 2)
    job.send_signal(number)
    job.communicate()
    wait_for(lambda: lights() == 2)
    expect_eq(events()[-1], ("begin" if number == signal.SIGKILL else "cut", 2))
    crafter.refuses(" ".join(long_job) + " --resume", "layer 2 began and did not end",
                    "--start 2", "--start 3")
    expect_eq(exposed(*long_job, "--resume", "--start", 4, "--dry-run"), [(4, 1000000000)])
    expect_eq(exposed(*JOB, "--start", 4), [(4, 30000)])


def refuses_another_job():
    stop_after(2)
    kept = journal.read_bytes()
    write_sl1("other.sl1", (1, 2, 3, 5))
    for arguments, what in (("other.sl1", "pictures"), ("--invert part.sl1", "pictures"),
                            ("--start 3 other.sl1", "pictures"), ("--time 1s part.sl1", "times")):
        crafter.refuses(f"expose --journal journal --resume {arguments}", "another job", what)
    expect_eq((journal.read_bytes(), lights()), (kept, 2))


def survives_a_power_cut():
    stop_after(2)
    whole = journal.read_bytes()
    ends = [match.end() for match in re.finditer(b"\n", whole)]
    # After each line: the header, the job, begin, end and between of 1, begin and end of 2.
    for end, following, first in zip(ends, ends[1:] + [len(whole)], (None, 1, None, 2, 2, None, 3)):
        for tail in b"", whole[end:following][:-1], whole[end:following][:9] + bytes(900):
            journal.write_bytes(whole[:end] + tail)
            reply = crafter("--json", *JOB, "--resume", "--dry-run", status=0 if first else 1)
            assert not first or json.loads(reply)["exposures"][0]["layer"] == first, reply
    expect_eq(len(exposed(*JOB, "--resume")), 2)
    expect_eq(events()[-5:], [("end", 2), ("begin", 3), ("end", 3), ("begin", 4), ("end", 4)])
    assert b"\0" not in journal.read_bytes()
    journal.write_bytes(whole.replace(b"between", b"\0" * 7))
    crafter.refuses(" ".join(JOB) + " --resume", "journal:5", "damaged")


def reads_a_kept_journal():
    """The checksums are part of the format."""
    journal.write_text("dlpc journal 1\n"
                       "job 2026-12-25T09:00:00.000000Z row=1 layer=1 rows=4 "
                       "plan=32a2d91e pixels=c9241387\n"
                       "end 2026-12-25T09:00:01.000000Z row=3 layer=3 lit_us=30000 later=1\n")
    expect_eq(exposed(*JOB, "--resume"), [(4, 30000)])


def spares_other_files():
    kept = Path("part.sl1").read_bytes()
    crafter.refuses("expose --journal part.sl1 part.sl1", "is no journal")
    expect_eq(Path("part.sl1").read_bytes(), kept)
    crafter.refuses(" ".join(JOB) + " --resume", "cannot open the journal")
    crafter.refuses("expose --journal . part.sl1", "cannot open the journal")
    journal.write_text("dlpc journal 2\n")
    crafter.refuses(" ".join(JOB), "version")
    expect_eq(lights(), 0)


def stops_when_the_disk_is_full():
    """The journal is long already, so that the limit on a file's size spares all others."""
    crafter(*JOB)
    header, *lines = journal.read_text().splitlines(keepends=True)
    old = header + "".join(lines) * 2000
    for count, lit in (1, 0), (2, 1), (3, 1):
        journal.write_text(old)
        limit, already = len(old) + len("".join(lines[:count])) + 20, lights()
        done = subprocess.run(
            ["dlpctl", "-d", crafter.address, *JOB], capture_output=True, text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        assert done.returncode == 1 and "cannot write the journal" in done.stderr, done
        expect_eq((lights() - already, done.stdout.count("lit for")), (lit, lit))
        expect_eq(journal.read_text().count("\n"), old.count("\n") + count)


def pauses():
    write_plan("layer,image,time_ms\n1,1.png,1500\n1,2.png,20\n2,3.png,20\n")
    job = crafter.start("expose", "--plan", "plan.csv", "--between", f"{NOTE_LAYER}; dlpctl on")
    wait_for(lambda: crafter.state("lit") == "1")
    job.send_signal(signal.SIGUSR1)
    assert "paused before layer 2" in job.stderr.readline()
    time.sleep(0.5)
    expect_eq((lights(), moves.read_text(), crafter.state("lit")), (3, "1\n", "0"))
    job.send_signal(signal.SIGUSR2)
    job.communicate()
    expect_eq((job.returncode, lights()), (0, 4))


def ends_a_wait():
    for arguments in ("--rest-after", "1000s"), ("--between", "kill -USR1 $DLPC_PID"):
        job = crafter.start("expose", *arguments, "part.sl1")
        job.stdout.readline()
        job.terminate()
        assert "interrupted; 1 of 4 images" in job.communicate()[1]
    expect_eq(lights(), 2)


def shows_progress():
    master, slave = pty.openpty()
    job = subprocess.Popen(["dlpctl", "-d", crafter.address, "expose", "--rest-before", "3600s",
                            "part.sl1"], stderr=slave)
    shown = b""
    while b"left" not in shown.partition(b"Exposing")[2]:
        shown += os.read(master, 4096)
    job.terminate()
    job.wait()
    assert re.search(rb"Checking \[-+\] 0/4.*Exposing \[-+\] 0/4, 4:00:01 left", shown, re.S), shown


with watched() as crafter:
    check("a layer has several exposures, each with its settings", fresh, runs_layers_of_several)
    check("--start gets the settings of the rows before it", fresh, catches_up_on_settings)
    check("every row is checked before the first is lit", fresh, checks_every_row_first)
    check("the journal has each start and length, and shows the rests", fresh, keeps_a_journal)
    check("--resume goes on, and first makes the move that failed", fresh, resumes)
    check("a move that was made is not repeated after SIGKILL", fresh, moves_once)
    for number in signal.SIGKILL, signal.SIGINT:
        check(f"an exposure that {number.name} cut short needs --start", fresh,
              lambda: doubts_an_exposure(number))
    check("another job's journal is refused", fresh, refuses_another_job)
    check("a journal that ends anywhere is read rightly", fresh, survives_a_power_cut)
    check("a journal of version 1 stays readable", fresh, reads_a_kept_journal)
    check("a file that is no journal is left alone", fresh, spares_other_files)
    check("a full disk stops the job before the next light", fresh, stops_when_the_disk_is_full)
    check("SIGUSR1 pauses in the dark at a layer's end, until SIGUSR2", fresh, pauses)
    check("a signal ends a rest and a pause", fresh, ends_a_wait)
    check("a terminal shows the check, and the time left", fresh, shows_progress)
done_testing()
