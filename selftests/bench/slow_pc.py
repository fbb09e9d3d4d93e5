# SPDX-License-Identifier: GPL-2.0-only
"""Time the driver on the slow PC, beside vga16fb, text mode and the bare bus.

Run by itself with the names of jobs in old-pc/bench.c, it prints their profiles.
"""

import sys
from collections import Counter, defaultdict
from pathlib import Path
from statistics import median

from bench.table import table
from bench.trace import output_of
from machines.screenshots import dac_codes, screenshots_in

SHOTS = Path("build/bench/slow-pc")
RUN = ["tools/vm/run", "-m", "dosbox", "-t", "1800", "-o", SHOTS, "-i", "build/i686/old-pc/bench",
       "-i", "/usr/share/common-licenses/GPL-3"]
CONSOLES = ("text", "vga16fb", "ramdac")
# The jobs that write one line at a time, with their titles and how many lines they write
LINE_JOBS = {"lines_100": ("100 lines", 100), "lines_300": ("300 lines", 300),
             "backwards": ("Backwards", 100), "region": ("In a region", 100),
             "fb0_open": ("With /dev/fb0 open", 100)}
CONSOLE_JOBS = f"idle flood {' '.join(LINE_JOBS)} scroll type blink"
CONSOLE_ROWS = ("100 lines at once, lines a second",
                *(f"{title}, lines a second" for title, _ in LINE_JOBS.values()),
                "One scrolled line, ms of CPU", "One keystroke, ms of CPU",
                "A blinking cursor, % of the CPU")
MODES = {480: "640x480", 400: "640x400", 350: "640x350", 240: "320x240", 200: "320x200"}
FRAME_JOBS = {"frame_c8": "C8", "frame_rgb": "XRGB8888, 256 colours",
              "frame_video": "XRGB8888, more"}
TRIO64 = ("-v", "svga_s3trio64", "-q", "vmemsize=2", "-q", "lfb vmemdelay=true")
FLOOD_LINES = 100
# The visible part of a frame, at most
SCAN_S = 0.0153


def run_guest(*commands, options=()):
    """Return the lists of fields that the guest printed, by driver, job and kind."""
    results = defaultdict(list)
    # The kernel prints to a serial console with interrupts off.
    script = " && ".join(("dmesg -n 1", *commands)) + "; status=$?; dmesg -n 7; exit $status"
    for line in output_of([*RUN, *options, script]).splitlines():
        driver, job, kind, *fields = line.split("\t")
        results[driver, job, kind].append(fields)
    return results


def flood_rates(results):
    """The text is shown when the first frame that equals the last one begins."""
    shots = iter(screenshots_in(SHOTS))
    rates = defaultdict(list)
    for (driver, _, kind), rounds in results.items():
        for written, *times in (map(float, row) for row in rounds if kind == "shots"):
            frames = [dac_codes(next(shots)).tobytes() for _ in times]
            first = frames.index(frames[-1])
            assert first < len(frames) // 2, f"the screen of {driver} did not come to rest"
            rates[driver].append(FLOOD_LINES / max(written, times[first] - SCAN_S))
    return {driver: median(rate) for driver, rate in rates.items()}


def console_column(results, driver):
    def cpu(job):
        return float(results[driver, job, "time"][0][1])

    blink_s = float(results[driver, "blink", "time"][0][0])
    return (f"{flood_rates(results)[driver]:.0f}",
            *(f"{lines / (cpu(job) - cpu('idle')):.0f}" for job, (_, lines) in LINE_JOBS.items()),
            f"{1000 * (cpu('scroll') - cpu('idle')):.2f}",
            f"{1000 * (cpu('type') - cpu('idle')):.2f}", f"{100 * cpu('blink') / blink_s:.1f}")


def print_times(results):
    def wall(job):
        return float(results["ramdac", job, "time"][0][0])

    def cpu(job):
        return float(results["ramdac", job, "time"][0][1])

    def client(title, job, bus):
        return (title, f"{1000 * cpu(bus):.1f}", f"{1 / wall(job):.1f}",
                f"{100 * cpu(job) / wall(job):.1f}")

    table("The console on the slow PC", ("Job", "Text mode", "vga16fb", "ramdac"),
          *zip(CONSOLE_ROWS, *(console_column(results, name) for name in CONSOLES)))
    table("A DRM client on the slow PC", ("Job", "Bare bus, ms", "A second", "% of the CPU"),
          *(client(f"A new palette at {MODES[lines]}", f"palette_{lines}", "bus_palette")
            for lines in (200, 240)))
    table("Vblanks on the slow PC",
          ("Mode", "Vblanks a second", "Flips a second", "% of the CPU to wait"),
          *((name, f"{60 / wall(f'wait_{lines}'):.1f}", f"{1 / wall(f'flip_{lines}'):.1f}",
             f"{100 * cpu(f'wait_{lines}') / wall(f'wait_{lines}'):.1f}")
            for lines, name in MODES.items()))


def print_delays(results):
    worst = defaultdict(int)
    for (_, job, kind), rows in results.items():
        if kind == "delay":
            worst[job.split("_")[0]] = max(worst[job.split("_")[0]], int(rows[0][0]))
    table("The worst delay of an interrupt on the slow PC", ("Job", *worst),
          ("Microseconds", *worst.values()))


def print_tables():
    results = run_guest("bench time text", "modprobe ramdac-vga", "bench time ramdac",
                        "modprobe irq-sampler", "bench sample ramdac | grep delay",
                        "rmmod ramdac_vga", "modprobe vga16fb-device", "modprobe vga16fb",
                        "bench time vga16fb")
    print_times(results)
    print_delays(results)


def free_kib(*load):
    """MemFree leaves out the free pages on the CPU's own lists, which vary by a megabyte."""
    count = ("awk '/^MemFree/ { kib += $2 } / count:/ { kib += 4 * $2 } "
             r"""END { print "any\tmemory\tfree\t" kib }' /proc/meminfo /proc/zoneinfo""")
    results = run_guest("modprobe -r ramdac-mmio vgastate", "! grep -E 'drm|^sys' /proc/modules",
                        *load, "cat /bin/GPL-3 >/dev/tty1", "sleep 3",
                        "echo 3 >/proc/sys/vm/drop_caches", "sleep 3", count)
    return int(results["any", "memory", "free"][0][0])


def print_memory_table():
    text = free_kib()
    table("Memory on the slow PC", ("", "vga16fb", "ramdac"),
          ("KiB more than text mode",
           text - free_kib("modprobe vga16fb-device", "modprobe vga16fb"),
           text - free_kib("modprobe ramdac-vga")))


def svga_column(driver, load, *options):
    return console_column(run_guest(*load, f"bench time {driver} {CONSOLE_JOBS}", options=options),
                          driver)


def print_svga_table():
    ours = ("ramdac", ["modprobe ramdac-svga"])
    slow_memory = ("-q", "vmemsize=2", "-q", "lfb vmemdelay=true")
    table("The console at 640x480 in 256 colours on the slow PC",
          ("Job", "S3, s3fb", "S3, ramdac", "ET4000, ramdac", "Firmware's, ramdac"),
          *zip(CONSOLE_ROWS, svga_column("s3fb", ["modprobe s3fb"], *TRIO64),
               svga_column(*ours, *TRIO64),
               svga_column(*ours, "-v", "svga_et4000", "-q", "vmemsize=1"),
               svga_column(*ours, "-v", "svga_s3vision864", *slow_memory, "-a", "vga=0x301")))


def frame_cell(results, job):
    wall, cpu = map(float, results["ramdac", job, "time"][0])
    return f"{1 / wall:.1f} at {100 * cpu / wall:.0f} %"


def print_frame_table():
    jobs = " ".join(FRAME_JOBS)
    vga = run_guest("modprobe ramdac-vga", f"bench time ramdac {jobs} bus_frame")
    cube = run_guest("modprobe ramdac-vga", f"bench time ramdac {jobs}",
                     options=("-a", "ramdac.exact=0"))
    svga = run_guest("modprobe ramdac-svga", f"bench time ramdac {jobs}", options=TRIO64)
    bus_hz = 1 / float(vga["ramdac", "bus_frame", "time"][0][1])
    table(f"New 320x200 frames a second on the slow PC, where the bare bus takes {bus_hz:.0f}",
          ("Format", "VGA", "VGA, exact=0", "S3"),
          *((title, *(frame_cell(results, job) for results in (vga, cube, svga)))
            for job, title in FRAME_JOBS.items()))


def print_profiles(jobs):
    results = run_guest("modprobe ramdac-vga", f"bench time ramdac {' '.join(jobs)}",
                        "modprobe irq-sampler", f"bench sample ramdac {' '.join(jobs)}")
    for job in jobs:
        samples = Counter()
        for count, function in results["ramdac", job, "profile"]:
            samples[function] += int(count)
        del samples["default_idle"]
        if job == "flood":
            speed = f"{flood_rates(results)['ramdac']:.0f} lines a second"
        else:
            speed = "{:.2f} ms, {:.2f} ms of CPU".format(
                *(1000 * float(time) for time in results["ramdac", job, "time"][0]))
        delay, function = results["ramdac", job, "delay"][0]
        table(f"{job}: {speed}; an interrupt was {delay} us late in {function}",
              ("Function", "% of the samples"),
              *((function, f"{100 * count / samples.total():.1f}")
                for function, count in samples.most_common(16)))


if __name__ == "__main__":
    print_profiles(sys.argv[1:])
