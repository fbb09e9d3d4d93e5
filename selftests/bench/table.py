# SPDX-License-Identifier: GPL-2.0-only
"""Printing a table in the form that the manual uses."""


def table(title, *rows):
    rows = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows)]
    rule = ["=" * width for width in widths]
    print(f"\n{title}\n")
    for row in (rule, rows[0], rule, *rows[1:], rule):
        print(" ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip(), flush=True)
