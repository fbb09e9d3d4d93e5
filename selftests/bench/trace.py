# SPDX-License-Identifier: GPL-2.0-only
"""Count a guest's accesses to its VGA, from QEMU's trace."""

import os
import re
import subprocess
from collections import Counter
from pathlib import Path

OUT = Path("build/bench")
PROGRAMS = "build/selftests/bench"
MARKER_PORT, STATUS_PORT = 0x3b8, 0x3da
ACCESS = re.compile(r"memory_region_ops_(read|write) .* addr (\w+) value (\w+) .* name '(.*)'")


def output_of(command):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def read_trace(path):
    """Yield the counts between each pair of markers."""
    counts = None
    with path.open() as trace:
        for match in filter(None, map(ACCESS.search, trace)):
            direction, address, value, region = match.groups()
            if int(address, 16) == MARKER_PORT and direction == "write":
                if counts is not None:
                    yield counts
                counts = Counter() if int(value, 16) else None
            elif counts is not None and region == "vga-lowmem":
                counts.update(("accesses", f"memory_{direction}s"))
            elif counts is not None and region == "vga":
                counts["polls" if int(address, 16) == STATUS_PORT else "accesses"] += 1


def count_jobs(run, load):
    """Return each job's mean counts. RUN is the start of a tools/vm/run command."""
    OUT.mkdir(exist_ok=True)
    path = OUT / f"trace-{os.getpid()}"
    # KVM would gather writes to video memory, and deliver them after their marker.
    jobs = output_of(["env", "RAMDAC_ACCEL=tcg", *run, "-v", "std,retrace=precise",
                      "-q", "-trace", "-q", "memory_region_ops_*", "-q", "-D", "-q", path,
                      f"{load} && {PROGRAMS}/console count"]).splitlines()
    results = {name: Counter({kind: count / int(repeats) for kind, count in counts.items()})
               for (name, repeats), counts in zip(map(str.split, jobs), read_trace(path),
                                                  strict=True)}
    path.unlink()
    return results
