# SPDX-License-Identifier: MIT
"""Files that change under a job, options given twice, names that would control a terminal, and
settings files that would give light."""

import io
import json
import shutil
import zipfile
from pathlib import Path

import numpy
from crafter import SIZE, Simulator
from PIL import Image
from tap import check, done_testing, expect_eq, run

# More than are read ahead.
COUNT = 40
UNSAFE = "\x1b", "\x07", "\x9b", "\u202e", "\u2067", "\u200f", "\u2028"
# libzip takes no name in UTF-8 that has the first two.
NAME = "a\nb" + "x".join(UNSAFE[2:])


def layers(width):
    pixels = numpy.zeros((COUNT, *SIZE[::-1]), numpy.uint8)
    pixels[:, :, :width] = 255
    return pixels


def save(name, pixels):
    images = [Image.fromarray(layer) for layer in pixels]
    if name.endswith(".npy"):
        numpy.save(name, pixels)
    elif name.endswith(".tif"):
        images[0].save(name, save_all=True, append_images=images[1:])
    else:
        shutil.rmtree(name, ignore_errors=True)
        Path(name).mkdir()
        for number, image in enumerate(images):
            image.save(f"{name}/{number}.bmp")


def stops_when_changed(suffix, command):
    save(f"job{suffix}", layers(100))
    save(f"new{suffix}", layers(200))
    said = sim("expose", "--time", "10ms", "--between", f"[ -e new{suffix} ] || exit 0; {command}",
               f"job{suffix}", status=1)
    assert "changed or replaced after it had been checked" in said, said
    assert f"of {COUNT} images were exposed" in said, said
    expect_eq(numpy.asarray(Image.open(sim.mirrors).convert("L"))[0].nonzero()[0].size, 100)


def warns_of_two_times():
    Image.new("1", SIZE).save("a.png")
    said = sim.says("expose --time 10ms a.png --time 30ms a.png")
    assert "--time is given more than once; 30ms holds for all, and not 10ms" in said, said
    assert "more than once" not in sim.says("expose --time 10ms a.png --time 10ms a.png")


def expect_safe(done):
    assert not any(mark in done.stdout + done.stderr for mark in UNSAFE), done
    assert "a\nb" not in done.stdout + done.stderr, done


def zip_of(contents):
    with zipfile.ZipFile("names.zip", "w") as archive:
        archive.writestr(f"{NAME}.png", contents)
    return "names.zip"


def prints_members_safely():
    picture = io.BytesIO()
    Image.new("1", SIZE).save(picture, "PNG")
    expose = "dlpctl", "-d", sim.address, "expose", "--time", "10ms"
    done = run(*expose, zip_of(picture.getvalue()))
    expect_safe(done)
    assert done.stdout.count("\n") == 1 and "a?b?x?x?x?x?.png" in done.stdout, done

    done = run(*expose, "--json", "names.zip")
    expect_safe(done)
    assert json.loads(done.stdout)["exposures"][0]["image"].endswith(f"{NAME}.png")

    done = run(*expose, zip_of(picture.getvalue()[:50]), status=1)
    expect_safe(done)
    assert "a?b" in done.stderr, done


def prints_files_safely():
    Image.new("1", SIZE).save("a\x1b[2J\x07.png")
    done = run("dlpctl", "-d", sim.address, "expose", "--time", "10ms", "a\x1b[2J\x07.png")
    assert done.stdout.startswith("1/1 a?[2J?.png: "), done


def prints_solutions_safely():
    name = "a&#10;b&#x9b;&#x202e;&#x2067;c"
    Path("map.xml").write_text(
        "<FlashImage><Records><Record><Type>Solution</Type><StartAddress>131072</StartAddress>"
        f"<Name>{name}</Name></Record></Records></FlashImage>")
    done = run("dlpctl", "solution", "list", "--map", "map.xml")
    expect_safe(done)
    assert "b???c" in done.stdout, done


def restores():
    sim("on")
    sim("set", "led_red/current_raw", 123)
    Path("lit").write_text(sim("get") + "\n")
    sim("set", "led_red/current_raw", 20)
    sim("off")
    spells = sim.spells()
    assert "switched the light on" not in sim.says("set --from lit --dark")
    expect_eq((sim.state("lit"), sim.spells()), ("0", spells))
    sim("on")
    expect_eq((sim.state("lit"), sim("get", "led_red/current_raw")), ("1", "123"))
    sim.says("set --from lit --dark")
    expect_eq(sim.state("lit"), "0")
    sim.refuses("set --dark rotate 1", "--dark needs --from", status=2)


with Simulator("--mirrors=mirrors.bmp") as sim:
    check("a job stops when its folder is replaced", stops_when_changed, "",
          "rm -r job; mv new job")
    for kind in ".tif", ".npy":
        check(f"or its {kind} file", stops_when_changed, kind, f"mv new{kind} job{kind}")
        check("or that is written anew in place", stops_when_changed, kind,
              f"cat new{kind} 1<>job{kind}; rm new{kind}")
    check("an option that is given two values warns", warns_of_two_times)
    check("the names in a ZIP stay text, on one line", prints_members_safely)
    check("so do the names of files", prints_files_safely)
    check("and those of a solution map", prints_solutions_safely)
    check("--dark restores a LightCrafter's currents for the next light", restores)
done_testing()
