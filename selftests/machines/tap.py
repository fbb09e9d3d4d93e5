# SPDX-License-Identifier: GPL-2.0-only
"""TAP output, for the tests that judge a guest from outside."""

import sys


def report(suite, results, skipped=()):
    """Print (name, seen, wanted) triples, then (name, reason) pairs, and exit."""
    print(f"1..{len(results) + len(skipped)}")
    for number, (name, seen, wanted) in enumerate(results, 1):
        if seen != wanted:
            at = next((i for i, (a, b) in enumerate(zip(seen, wanted)) if a != b), 0)
            print(f"# at {at} of {len(seen)}: {seen[at:at + 60]!r}, not {wanted[at:at + 60]!r}")
        print(f"{'ok' if seen == wanted else 'not ok'} {number} {suite}.{name}")
    for number, (name, reason) in enumerate(skipped, len(results) + 1):
        print(f"ok {number} {suite}.{name} # SKIP {reason}")
    sys.exit(any(seen != wanted for _, seen, wanted in results))
