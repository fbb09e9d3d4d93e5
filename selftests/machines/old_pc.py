# SPDX-License-Identifier: GPL-2.0-only
"""Judge the screenshots of DOSBox-X or Bochs, by what old-pc/screens.c expects of them.

The arguments are the emulator, the job, a test's name or "", and the start of a tools/vm/run
command.
"""

import sys
import zlib
from collections import defaultdict
from itertools import islice
from pathlib import Path

from bench.trace import output_of
from machines.screenshots import dac_codes, screenshots_in
from machines.tap import report

JOBS = {
    "screens": [],
    "quick": ["console_mask", "console", "console_ring", "mask_200", "flips_with_palettes_200"],
    "console": ["console_mask", "console", "console_ring", "console_flood"],
}
# Bochs's window has a tool bar above the picture, and a status bar below.
BOCHS_BARS = slice(32, -18)


def crc_of(codes, width, height):
    """Return what picture_crc() gives in the guest, for a picture that may be doubled."""
    down, across = codes.shape[0] // height, codes.shape[1] // width
    pixels = codes[::down or 1, ::across or 1]
    if codes.shape[:2] != (height * down, width * across) or \
            (pixels.repeat(down, 0).repeat(across, 1) != codes).any():
        return f"{codes.shape[1]}x{codes.shape[0]}"
    return f"{zlib.crc32(((pixels.astype(int) * 255 + 31) // 63).astype('uint8').tobytes()):08x}"


def dosbox_faults(paths, shots, size, crcs):
    """DOSBox-X saves the frames that the guest asks for."""
    seen = {path: crc_of(dac_codes(path), *size) for path in islice(paths, shots)}
    return ([f"{path} is {crc}" for path, crc in seen.items() if crc not in crcs] +
            [f"{crc} was never shown" for crc in crcs if crc not in seen.values()])


def bochs_faults(paths, _, size, crcs):
    """Bochs saves every new frame, so the expected ones must come in order among them."""
    seen = (crc_of(dac_codes(path)[BOCHS_BARS], *size) for path in paths)
    return [f"{crc} was never shown" for crc in crcs if crc not in seen]


def main():
    emulator, job, test, *run = sys.argv[1:]
    tests = [test] if test else JOBS[job]
    folder = Path(f"build/selftests/{emulator}-{job}")
    output = output_of([*run, "-m", emulator, "-o", folder, "-i", "build/i686/old-pc/screens",
                        " ".join(("screens", emulator, *tests))])

    paths = iter(screenshots_in(folder))
    judge = dosbox_faults if emulator == "dosbox" else bochs_faults
    faults = defaultdict(list)
    for name, shots, width, height, *crcs in map(str.split, output.splitlines()):
        faults[name] += judge(paths, int(shots), (int(width), int(height)), crcs)
    for name in set(tests) - set(faults):
        faults[name] = ["no such test"]
    report(emulator, [(name, found, []) for name, found in faults.items()])


main()
