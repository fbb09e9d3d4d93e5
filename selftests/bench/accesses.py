# SPDX-License-Identifier: GPL-2.0-only
"""Hold ramdac-vga to its bus cycles. The arguments are the start of a tools/vm/run command."""

import sys

from bench.trace import count_jobs
from machines.tap import report

# The least and the most, for each repeat. Without the least, doing nothing would pass.
LIMITS = {
    "scroll": (300, 2000),
    "type": (5, 16),
    "set_16": (49, 49),
    "same_16": (0, 0),
    "change_1": (4, 4),
    "idle": (0, 0),
    "same_frame": (0, 0),
}
# Before 6.12 the driver cannot choose when vblanks stop, and by default they go on for 5 s.
LOAD = ("modprobe ramdac-vga && case $(uname -r) in 6.?.* | 6.1[01].*) "
        "echo 250 >/sys/module/drm/parameters/vblankoffdelay; esac")


def main():
    jobs = count_jobs(sys.argv[1:], LOAD)
    results = []
    for name, (least, most) in LIMITS.items():
        count = jobs[name]["accesses"]
        results.append((name, [count], [min(max(count, least), most)]))
    results.append(("idle_does_not_poll", [jobs["idle"]["polls"]], [0]))
    results.append(("typing_does_not_poll", [jobs["type"]["polls"]], [0]))
    results.append(("memory_is_never_read", [sum(j["memory_reads"] for j in jobs.values())], [0]))
    report("accesses", results)


main()
