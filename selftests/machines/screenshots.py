# SPDX-License-Identifier: GPL-2.0-only
"""Reading the screenshots that tools/vm/run leaves for DOSBox-X and Bochs, and QEMU's."""

import numpy
from PIL import Image


def screenshots_in(folder):
    """Return their paths, in the order in which they were taken."""
    paths = [*folder.glob("*.png"), *folder.glob("*.bmp"), *folder.glob("*.ppm")]
    return sorted(paths, key=lambda path: (len(path.name), path.name))


def dac_codes(path, bits=(6, 6, 6)):
    """Return an array of lines, columns and channels, with the bits that the DAC has."""
    with Image.open(path) as image:
        return numpy.asarray(image.convert("RGB")) >> (8 - numpy.array(bits, "uint8"))
