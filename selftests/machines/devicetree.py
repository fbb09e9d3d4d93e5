# SPDX-License-Identifier: GPL-2.0-only
"""ramdac-mmio from device-tree nodes, on a big-endian machine.

The cards are plain RAM that the guest's kernel is not told about, and the RAM is a
file here. The arguments are the start of a tools/vm/run command.
"""

import os
import signal
import struct
import subprocess
import sys
from pathlib import Path

from machines.tap import report

OUT = Path("build/ppc")
RAM, DTB = OUT / "ram", OUT / "guest.dtb"
RAM_SIZE = 512 << 20
FIRST_CARD = 256 << 20
CARD_SIZE, REGS_SIZE, VRAM_AT, VRAM_SIZE = 1 << 20, 0x8000, 0x10000, 640 * 480
UNTOUCHED = b"\xee"

TIMING = """panel-timing {
    clock-frequency = <25000000 25175000 26000000>;
    hactive = <640>; hfront-porch = <16>; hsync-len = <96>; hback-porch = <48>;
    vactive = <480>; vfront-porch = <10>; vsync-len = <2>; vback-porch = <33>; %s
};"""
MONITOR = "monitor { display-timings { %s }; };" % (
    TIMING.replace("panel-", "").replace("<48>", "<80>") % "hsync-active = <1>;")
CLOCK = "clocks = <&dot_clock>;"
AM8151A = 'dac { compatible = "amd,am8151a"; ramdac,sync = "red+blue"; %s };'
DAC = 'dac { compatible = "%s"; %s };'
USUAL = 'ramdac,start-address; ramdac,latched-signals = "sync";'

# reg-shift, reg-io-width, the byte order's property, and the order that it means here
LAYOUTS = [
    (0, 1, "", "little"),
    (1, 1, "big-endian", "big"),
    (4, 1, "", "little"),
    (1, 2, "", "little"),
    (1, 2, "big-endian", "big"),
    (2, 2, "native-endian", "big"),
    (2, 4, "little-endian", "little"),
    (2, 4, "big-endian", "big"),
    (3, 4, "native-endian", "big"),
]

# A node's contents, and what the log must say of it
FAULTS = [
    (CLOCK + "reg-shift = <5>;" + AM8151A % "", "reg-shift: needs a number from 0 to 4"),
    (CLOCK + "reg-shift = <2>; reg-io-width = <3>;" + AM8151A % "", "reg-io-width: needs 1, 2"),
    (CLOCK + "reg-io-width = <4>;" + AM8151A % "", "reg-io-width: 4 needs a reg-shift of 2"),
    (CLOCK + "big-endian; little-endian;" + AM8151A % "", "big-endian, little-endian"),
    (CLOCK + 'reg-names = "regs", "other";' + AM8151A % "", 'reg: needs "vram"'),
    (CLOCK + 'reg-names = "other", "vram";' + AM8151A % "", 'reg: needs "regs"'),
    (CLOCK + "reg = <0 {at} 0 0x7ff>, <0 {vram} 0 0x1000>;" + AM8151A % "", "of 0x800 bytes"),
    (CLOCK + "reg = <0 {at} 0 0x800>, <0 {vram} 0 0x1000001>;" + AM8151A % "", "exceeds 16 MiB"),
    (CLOCK + "reg = <0 {at} 0 0x800>, <0 {vram} 1 0>;" + AM8151A % "", "exceeds 16 MiB"),
    (TIMING.replace("<640>", "<4096>") % "" + AM8151A % "", "hactive: needs a number from 1 to"),
    (TIMING.replace("<480>", "<0>") % "" + AM8151A % "", "vactive: needs a number from 1 to 4095"),
    (TIMING.replace("<48>", "<4095>") % "" + AM8151A % "", "has a refresh rate of 10 Hz"),
    (TIMING.replace("25175000", "0xffffffff") % "" + AM8151A % "", "clock-frequency: needs a"),
    (AM8151A % "", "needs either clocks or panel-timing"),
    (CLOCK + TIMING % "" + AM8151A % "", "needs either clocks or panel-timing"),
    (TIMING % "doubleclk;" + AM8151A % "", "doubleclk: "),
    (CLOCK + AM8151A % "" + "monitor { };", "monitor: "),
    (CLOCK + AM8151A % "" + "monitor { ramdac,line-rate-hz = <16000 15000>; };",
     "ramdac,line-rate-hz: needs the least rate and the greatest"),
    (CLOCK + AM8151A % "" + "monitor { ramdac,line-rate-hz = <15000 16000>; };",
     "ramdac,field-rate-hz: needs the least rate and the greatest"),
    (CLOCK + AM8151A % "" + "monitor { ramdac,line-rate-hz = <15000 16000>; "
     "ramdac,field-rate-hz = <49 51>, <59 61>; };", "ramdac,field-rate-hz: needs one range"),
    (TIMING.replace("hsync-len", "hsync") % "" + AM8151A % "", "hsync-len: needs a number"),
    (CLOCK + "interrupts = <3 1>; interrupt-parent = <&{/soc@fe0000000/pic@40000}>;"
     + AM8151A % "", "interrupts: needs ramdac,retrace-status"),
    (CLOCK + "ramdac,access-time-ns = <99>;" + AM8151A % "", "ramdac,access-time-ns: "),
    (CLOCK + "ramdac,bits-per-pixel = <16>;" + AM8151A % "", "cannot take 16 bits per pixel"),
    (CLOCK + 'ramdac,latched-signals = "hue";' + AM8151A % "", "ramdac,latched-signals: "),
    (CLOCK, "needs a dac node"),
    (CLOCK + 'dac { compatible = "brooktree,bt999"; };', "compatible: "),
    (CLOCK + AM8151A % 'ramdac,wiring = "crossed";', "ramdac,wiring: "),
    (CLOCK + AM8151A % 'ramdac,pedestal = "0 IRE";', "ramdac,pedestal: "),
    (CLOCK + AM8151A % "ramdac,bright;", "ramdac,bright: "),
    (CLOCK + AM8151A % "ramdac,pixel-mask = <256>;", "ramdac,pixel-mask: "),
    (CLOCK + 'dac { compatible = "usc,usc1852"; usc,sync-trim-lsb = <1>; };', "usc,sync-trim-lsb"),
    (CLOCK + AM8151A % "ramdac,dac-bits = <6>;", "amd,am8151a has no such choice"),
    (CLOCK + DAC % ("brooktree,bt478", "ramdac,dac-bits = <7>;"), "bt478 has no such choice"),
    (CLOCK + DAC % ("ramdac,resistor", ""), "ramdac,dac-bits: ramdac,resistor needs it"),
    (CLOCK + "ramdac,bits-per-pixel = <8>;" + DAC % ("ramdac,resistor", "ramdac,dac-bits = <3>;"),
     "cannot take 8 bits per pixel"),
    (CLOCK + AM8151A % "ramdac,max-clock-mhz = <50>;", "the limit of amd,am8151a is fixed"),
    (CLOCK + DAC % ("inmos,imsg171", "ramdac,max-clock-mhz = <51>;"), "must be from 26 to 50"),
    (CLOCK + 'dac { compatible = "hit,hd153109fs"; };', "no hit,hd153109fs answers"),
]


def address(card):
    return FIRST_CARD + card * CARD_SIZE


def node(card, contents):
    names = "" if "reg-names" in contents else 'reg-names = "regs", "vram";'
    if "reg = " not in contents:
        contents = f"reg = <0 {{at}} 0 {REGS_SIZE}>, <0 {{vram}} 0 {VRAM_SIZE}>;" + contents
    contents = contents.replace("{at}", str(address(card)))
    contents = contents.replace("{vram}", str(address(card) + VRAM_AT))
    return f"""display@{address(card):x} {{
        compatible = "ramdac,mmio-bridge";
        {names} {contents}
    }};"""


def make_tree(boot, cards):
    """Add the cards to the tree that QEMU would have made."""
    subprocess.run([*boot, "-q", "-machine", "-q", f"dumpdtb={DTB}", "devicetree"],
                   stderr=subprocess.DEVNULL)
    source = subprocess.check_output(["dtc", "-q", "-O", "dts", DTB], text=True) + f"""/ {{
        memory {{ reg = <0 0 0 {FIRST_CARD}>; }};
        dot_clock: clock {{
            compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <25175000>;
        }};
        bus {{
            compatible = "simple-bus"; #address-cells = <2>; #size-cells = <2>; ranges;
            {"".join(node(*card) for card in enumerate(cards))}
        }};
    }};"""
    subprocess.run(["dtc", "-q", "-O", "dtb", "-o", DTB], input=source, text=True, check=True)


def run_guest(boot, count):
    """Return each card's memory while the guest shows its picture."""
    with RAM.open("wb+") as ram:
        ram.truncate(RAM_SIZE)
        ram.seek(FIRST_CARD)
        ram.write(UNTOUCHED * CARD_SIZE * count)
        ram.flush()
        words = ("-dtb", DTB, "-machine", "memory-backend=ram", "-object",
                 f"memory-backend-file,id=ram,size={RAM_SIZE},mem-path={RAM},share=on")
        with subprocess.Popen([*boot, *(w for word in words for w in ("-q", word)), "devicetree"],
                              stdout=subprocess.PIPE, text=True, start_new_session=True) as guest:
            said = guest.stdout.readline()
            ram.seek(FIRST_CARD)
            cards = [ram.read(CARD_SIZE) for _ in range(count)]
            os.killpg(guest.pid, signal.SIGTERM)
    RAM.unlink()
    assert said == "showing\n", said
    return cards


def expected_card(shift, width, order, generator=True, control=1, htotal=800):
    """Documentation/bridge.rst, for what devicetree.c shows."""
    registers = {0x400 + 256 * channel + index: (index * 7 + channel * 85) % 256
                 for channel in range(3) for index in range(256)}
    if generator:
        timing = struct.pack("<8H", 640, 656, 752, htotal, 480, 490, 492, 525)
        registers.update({2: 0b101, 3: control, 4: 0, 5: 0, 6: 0, **dict(enumerate(timing, 0x10))})

    card = bytearray(UNTOUCHED * CARD_SIZE)
    for register, value in registers.items():
        card[register << shift:(register << shift) + width] = value.to_bytes(width, order)
    card[VRAM_AT:VRAM_AT + VRAM_SIZE] = ((x + 3 * y) % 256 for y in range(480) for x in range(640))
    return bytes(card)


def main():
    boot = [*sys.argv[1:], "-m", "ppc", "-i", OUT / "selftests/machines/devicetree"]
    good = [(f"shift_{shift}_width_{width}_{flag or 'default'}",
             f"reg-shift = <{shift}>; reg-io-width = <{width}>; {flag and flag + ';'}"
             + CLOCK + USUAL + AM8151A % "", expected_card(shift, width, order))
            for shift, width, flag, order in LAYOUTS]
    good.append(("smallest_card", TIMING % "" + AM8151A % "", expected_card(0, 1, "big", False)))
    good.append(("monitors_own_timing", CLOCK + USUAL + AM8151A % "" + MONITOR,
                 expected_card(0, 1, "big", control=0b11, htotal=832)))
    cards = [contents for _, contents, _ in good] + [contents for contents, _ in FAULTS]

    make_tree(boot, cards)
    memories = run_guest(boot, len(cards))
    log = Path(boot[boot.index("-l") + 1]).read_text().splitlines()

    results = [(name, memory, wanted) for (name, _, wanted), memory in zip(good, memories)]
    for card, (_, message) in enumerate(FAULTS, len(good)):
        said = " ".join(line for line in log if f" {address(card):x}.display: " in line)
        refused = message in said and "failed with error" in said
        results.append((f"refuses: {message}", message if refused else said, message))
    report("devicetree", results)


main()
