#!/usr/bin/env python3
"""Times a Python loop that builds pairs from nets of Fractions and takes dim(6) of each, on one thread.

Usage: benches/python_pairs.py [PAIRS]. It needs the package, built in release mode. The pairs are the 132 built-in
strata in turn, moved by one unit in each round, so that no two are equal.
"""

import sys
import time

import isoglue


def main(pairs: str = "10000") -> None:
    isoglue.configure(jobs=1)
    strata = [isoglue.load(case.name) for case in isoglue.cases("strata/")]
    dimensions = [mesh.dim(6, by_definition=True) for mesh in strata]
    all_nets = [
        [[[(x + k // len(strata), y) for x, y in row] for row in net.points] for net in strata[k % len(strata)].nets]
        for k in range(int(pairs))
    ]
    started, processor = time.perf_counter(), time.process_time()
    found = [isoglue.Mesh(nets).dim(6) for nets in all_nets]
    wall, processor = time.perf_counter() - started, time.process_time() - processor
    assert found == [dimensions[k % len(strata)] for k in range(len(found))]
    print(f"{len(found)} pairs in {wall:.2f} s, of which {processor:.2f} s on a processor")
    print(f"{len(found) / wall:.0f} pairs a second")


if __name__ == "__main__":
    main(*sys.argv[1:])
