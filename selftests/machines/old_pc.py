# SPDX-License-Identifier: GPL-2.0-only
"""Judge an emulator's screenshots, by what the programs in old-pc/ expect of them.

The arguments are the emulator, the job, a test's name or "", and the start of a tools/vm/run
command. old-pc/lib/shots.h describes the guest's output.
"""

import re
import shutil
import subprocess
import sys
import zlib
from collections import defaultdict
from itertools import islice
from pathlib import Path

import numpy

from machines.screenshots import dac_codes, screenshots_in
from machines.tap import report

VGA_JOBS = {
    "vga": [],
    "quick": ["console_mask", "console", "console_ring", "mask_200", "flips_with_palettes_200"],
    "console": ["console_mask", "console", "console_ring", "console_flood"],
}
FIRMWARE = ["-a", "vga=0x303"]
TRIO64 = ["-v", "svga_s3trio64", "-q", "vmemsize=2"]
VISION = ["-v", "svga_s3vision864"]
TAKEOVER = ["starts", "second_load"]
SOME_MODES = ["starts", "depths_640x480@60", "depths_320x200@70", "depths_800x600@72",
              "depths_1024x768@75", "scrolling", "depths_1280x1024@60"]
# Each SVGA job has the card's name in old-pc/lib/cards.c, how that is fitted, and its tests if
# it does not run them all.
CARDS = {
    "qemu/cirrus": ("cirrus", ["-v", "cirrus"], []),
    "qemu/cirrus-vesa": ("cirrus", ["-v", "cirrus", "-a", "vga=0x314"], TAKEOVER),
    "qemu/isa-cirrus": ("isa-cirrus", ["-v", "none", "-q", "-device",
                                       "-q", "isa-cirrus-vga,vgamem_mb=4"], []),
    "qemu/firmware": ("firmware", ["-v", "std", *FIRMWARE], []),
    "qemu/std": ("std", ["-v", "std"], []),
    "bochs/cirrus": ("cirrus", ["-v", "cirrus", "-q", "ddc=disabled"], []),
    "bochs/isa-cirrus": ("isa-cirrus", ["-v", "isa-cirrus", "-q", "ddc=disabled"], []),
    "bochs/ddc": ("cirrus", ["-v", "cirrus", "-a", "video=1024x768"], ["edid"]),
    "bochs/firmware-edid": ("isa-cirrus", ["-v", "isa-cirrus", "-a", "video=1024x768"], ["edid"]),
    "dosbox/et4000": ("et4000", ["-v", "svga_et4000", "-q", "vmemsize=1"], []),
    "dosbox/et4000-512k": ("et4000-512k", ["-v", "svga_et4000", "-q", "vmemsize=0",
                                           "-q", "vmemsizekb=512",
                                           "-q", "sierra ramdac=false"], []),
    "dosbox/et4000-256k": ("et4000-256k", ["-v", "svga_et4000", "-q", "vmemsize=0",
                                           "-q", "vmemsizekb=256"], []),
    "dosbox/et3000": ("et3000", ["-v", "svga_et3000"], []),
    "dosbox/trio32": ("trio32", ["-v", "svga_s3trio32", "-q", "vmemsize=1"], SOME_MODES[:-1]),
    "dosbox/trio64": ("trio64", TRIO64, []),
    "dosbox/trio64-grub": ("trio64", [*TRIO64, "-g", "800x600x16"], TAKEOVER),
    "dosbox/vlb-trio64": ("vlb-trio64", [*TRIO64, "-a", "pci=off"], SOME_MODES),
    "dosbox/trio64v": ("trio64v", ["-v", "svga_s3trio64v+", "-q", "vmemsize=4"], SOME_MODES),
    "dosbox/virge": ("virge", ["-v", "svga_s3virge", "-q", "vmemsize=4"], SOME_MODES),
    "dosbox/vision864": ("vision864", VISION, []),
    "dosbox/s3-firmware": ("s3-firmware", [*VISION, *FIRMWARE], []),
    "dosbox/grub-firmware": ("grub-firmware", [*VISION, "-g", "800x600x8",
                                               "-q", "enable 8-bit dac=false"], []),
}
# Bochs's window has a tool bar above the picture, and a status bar below.
BOCHS_BARS = slice(32, -18)


def crc_of(codes, width, height, bits):
    """Return what picture_crc() gives in the guest, for a picture that may be doubled."""
    down, across = codes.shape[0] // height, codes.shape[1] // width
    pixels = codes[::down or 1, ::across or 1]
    if codes.shape[:2] != (height * down, width * across) or \
            (pixels.repeat(down, 0).repeat(across, 1) != codes).any():
        return f"{codes.shape[1]}x{codes.shape[0]}"
    white = (1 << numpy.array(bits, "uint16")) - 1
    spread = (pixels.astype("uint16") * 255 + white // 2) // white
    return f"{zlib.crc32(spread.astype('uint8').tobytes()):08x}"


def asked_faults(paths, width, height, bits, crcs):
    """DOSBox-X and QEMU save the frames that the guest asks for."""
    seen = {path: crc_of(dac_codes(path, bits), width, height, bits) for path in paths}
    return ([f"{path} is {crc}" for path, crc in seen.items() if crc not in crcs] +
            [f"{crc} was never shown" for crc in crcs if crc not in seen.values()])


def bochs_faults(paths, width, height, bits, crcs):
    """Bochs saves every new frame, so the expected ones must come in order among them."""
    for at, path in enumerate(paths):
        if crc_of(dac_codes(path, bits)[BOCHS_BARS], width, height, bits) in crcs:
            del paths[:at]
            return []
    return [f"{crcs[0]} was never shown"]


def run_guest(emulator, job, tests, run, folder):
    """Return the lines that it printed, and its exit status."""
    card, fitting, _ = CARDS.get(f"{emulator}/{job}", (None, [], []))
    program = ["svga", emulator, card] if card else ["vga", emulator]
    if emulator == "qemu":
        options, program[:2] = [], ("build/selftests/old-pc/svga", str(folder))
    else:
        options = ["-m", emulator, "-o", folder, "-i", f"build/i686/old-pc/{program[0]}"]
    guest = subprocess.run([*run, *options, *fitting, " ".join((*program, *tests))],
                           stdout=subprocess.PIPE, text=True, check=False)
    return guest.stdout.splitlines(), guest.returncode


def main():
    emulator, job, test, *run = sys.argv[1:]
    tests = VGA_JOBS[job] if job in VGA_JOBS else CARDS[f"{emulator}/{job}"][2]
    tests = test.split(",") if test else tests
    folder = Path(f"build/selftests/{emulator}-{job}")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    lines, status = run_guest(emulator, job, tests, run, folder)

    paths = screenshots_in(folder)
    unused = iter(paths)
    faults, same = defaultdict(list), defaultdict(list)
    for line in lines:
        if line.startswith("#"):
            print(line)
            continue
        name, shots, *words = line.split()
        if shots == "wrong":
            faults[name] += [f"wrong {words[0]}"]
            continue
        width, height, bits, *crcs = words
        picture = int(width), int(height), [int(digit) for digit in bits], crcs
        if emulator == "bochs":
            faults[name] += bochs_faults(paths, *picture) if crcs else []
        elif crcs:
            faults[name] += asked_faults(islice(unused, int(shots)), *picture)
        else:
            same[name] += [dac_codes(path) for path in islice(unused, int(shots))]
            right = same[name][0].any() and numpy.array_equal(same[name][0], same[name][-1])
            faults[name] += [] if right else ["the pictures are black, or differ"]
    for name in tests:
        if not any(re.fullmatch(rf"{name}(_\w+@\d+)?", ran) for ran in faults):
            faults[name] = ["it did not run"]
    if status:
        faults["guest"] = [f"exit status {status}"]
    report(f"{emulator}.{job}", [(name, found, []) for name, found in faults.items()])


main()
