# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx settings. "make docs" sets the environment."""

import os
import sys
from pathlib import Path

kernel: Path = Path(os.environ["KERNEL_SOURCE"])
sys.path.insert(0, str(kernel / "Documentation" / "sphinx"))

project: str = "ramdac"
html_show_copyright: bool = False
highlight_language: str = "none"
primary_domain: str = "c"
extensions: list[str] = ["kerneldoc"]
kerneldoc_bin: str = str(kernel / "scripts" / "kernel-doc")
kerneldoc_srctree: str = os.environ["srctree"]
