# SPDX-License-Identifier: GPL-2.0-only
"""A 486 with an ISA VGA shows what the bochs driver shows, and then that under a ramp.

The arguments are the start of a tools/vm/run command.
"""

import struct
import subprocess
import sys
from pathlib import Path

from machines.tap import report

OUT = Path("build/i486")
GAMMAS = (2.2, 1.0, 0.5)


def ramp(channel, value):
    return round(65535 * (value / 255) ** (1 / GAMMAS[channel]))


def write_inputs():
    rows = ("".join(f"\033[{fore // 8};3{fore % 8};4{back}m486 {back}{fore:x} ~!"
                    for back in range(8)) + "\033[0m\r\n" for fore in range(16))
    (OUT / "text").write_text("\033[?25l\033[H\033[2J" + "".join(rows))
    (OUT / "ramp").write_bytes(struct.pack("<768H", *(ramp(i // 256, i % 256) for i in range(768))))


def read_ppm(name):
    header = b"P6\n640 480\n255\n"
    data = (OUT / f"{name}.ppm").read_bytes()
    assert data.startswith(header), f"{name} is not 640x480"
    return data[len(header):]


def dac_codes(picture):
    return bytes(value >> 2 for value in picture)


def main():
    run = sys.argv[1:]
    for old in OUT.glob("*.ppm"):
        old.unlink()
    write_inputs()

    subprocess.run([*run, "-v", "std", "-a", "video=640x480",
                    f"modprobe bochs && cat {OUT}/text >/dev/tty1 && "
                    f"tools/demo/guest snap {OUT}/bochs"], check=True)
    bochs = read_ppm("bochs")
    assert len({bochs[i:i + 3] for i in range(0, len(bochs), 3)}) == 16
    graded = bytes(round(ramp(i % 3, value) * 63 / 65535) for i, value in enumerate(bochs))

    results = []
    files = [word for name in ("show", "text", "ramp") for word in ("-i", OUT / name)]
    # With more than the least memory, /dev/fb0 gets many pages before it is refused one.
    for vga, more in (("std", []), ("std,retrace=precise", []), ("cirrus", ["-q-m", "-q8M"])):
        subprocess.run([*run, "-m", "i486", "-v", vga, *more, *files, "show"], check=True)
        results += [(f"{vga}.console", dac_codes(read_ppm("console")), dac_codes(bochs)),
                    (f"{vga}.gamma", dac_codes(read_ppm("gamma")), graded)]
    report("i486", results)


main()
