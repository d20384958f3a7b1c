# SPDX-License-Identifier: MIT
"""Small print jobs of each kind, as the names and contents of their files."""

import io
import json
import tempfile
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy
from numpy.typing import NDArray
from PIL import Image

Files = dict[str, bytes]
HEIGHT, WIDTH = 8, 24
# No two are alike, and none is like its mirror image.
LAYERS = numpy.random.default_rng(0).integers(2, 256, (4, HEIGHT, WIDTH), numpy.uint8)
MILLISECONDS = 200, 200, 50, 70


def picture(array: NDArray[Any]) -> bytes:
    file = io.BytesIO()
    Image.fromarray(array).save(file, "PNG")
    return file.getvalue()


def pictures(pattern: str, first: int = 0, layers: Sequence[Any] = (*LAYERS,)) -> Files:
    return {pattern.format(number): picture(layer) for number, layer in enumerate(layers, first)}


def dumped(**members: object) -> bytes:
    return json.dumps(members, indent=1).encode()


def prusa(name: str = "part", **changes: object) -> Files:
    keys = {"jobDir": name, "expTime": 0.05, "expTimeFirst": 0.2, "numFade": 3, "numFast": 3,
            "numSlow": 1, **changes}
    return {"config.ini": "".join(f"{key} = {value}\n" for key, value in keys.items()).encode(),
            **pictures(name + "{:05}.png")}


def chitubox(order: Sequence[int] = (1, 2, 3, 4), total: int = 4) -> Files:
    layers = "".join(f';LAYER_START\nM6054 "{number}.png";show\nG0 Z5 F60\nG4 P10;\nM106 S255;\n'
                     f"G4 P{time};\nM106 S0;\n;<Slice> Blank\n;LAYER_END\n"
                     for number, time in zip(order, MILLISECONDS))
    return {"run.gcode": f";totalLayer:{total}\nM106 S0\nG4 P900\n{layers}G4 P900\n".encode(),
            **pictures("{}.png", 1)}


def workshop(name: str = "part", header: str = "") -> Files:
    layers = "".join(f";<Slice> {number}\n;<Delay> {time}\n;<Slice> Blank\nG1 Z1\n;<Delay> 500\n"
                     for number, time in enumerate(MILLISECONDS))
    return {f"{name}.gcode": f"{header};Number of Slices = 4\n{layers}".encode(),
            **pictures(name + "{:04}.png")}


def nanodlp(**changes: object) -> Files:
    profile = {"CureTime": 0.05, "SupportCureTime": 0.2, "SupportLayerNumber": 2,
               "WaitBeforePrint": 0.001, "WaitAfterPrint": 0.002, "SupportWaitBeforePrint": 0.003,
               "SupportWaitAfterPrint": 0.004, "TransitionalLayer": 0, "DynamicCureTime": ""}
    return {"plate.json": dumped(LayersCount=4, CureTimes=None, MultiCure=""),
            "profile.json": dumped(**{**profile, **changes}),
            "slicer.json": dumped(PWidth=WIDTH, PHeight=HEIGHT), **pictures("{}.png", 1)}


def uvj(**last: object) -> Files:
    properties = {"Size": {"X": WIDTH, "Y": HEIGHT, "Layers": 4},
                  "Bottom": {"Count": 2, "LightOnTime": 0.2, "LightPWM": 255},
                  "Exposure": {"LightOnTime": 0.05, "LightOffTime": 0.003}}
    layers = [*[{"Z": 0.05}] * 3, dict(Exposure=dict[str, object](LightOnTime=0.07) | last)]
    return {"config.json": dumped(Properties=properties, Layers=layers),
            **pictures("slice/{:08}.png")}


KINDS = prusa, chitubox, workshop, nanodlp, uvj


def unpacked(files: Files) -> str:
    folder = Path(tempfile.mkdtemp(dir=".")).name
    for name, data in files.items():
        Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
        Path(folder, name).write_bytes(data)
    return folder


def zipped(files: Files) -> str:
    path = f"{unpacked({})}/job.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as job:
        for name, data in reversed(files.items()):
            job.writestr(name, data)
    return path


def zipped_again(files: Files) -> str:
    return zipped({f"again/{name}": data for name, data in files.items()})
