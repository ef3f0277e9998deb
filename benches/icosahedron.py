#!/usr/bin/env python3
"""Times the C^2 splines on the regular icosahedron against Macaulay2 over Q(sqrt 5), and compares their dimensions.

Usage: benches/icosahedron.py ISOGLUE. It needs M2 with the package AlgebraicSplines.
"""

import json
import statistics
import sys
import tempfile
from itertools import combinations
from pathlib import Path

import tomllib
from macaulay2 import timed

# The splines are the kernel of M, so their dimension is that of the source, less the target's, plus the cokernel's.
PEER = """
needsPackage "AlgebraicSplines";
K = toField(QQ[a]/(a^2 - 5));
R = K[x, y, z, w];
M = splineMatrix(apply({vertices}, point -> apply(point, c -> sub(c, K))), {cells}, {faces}, 2, BaseRing => R);
C = coker M;
free = d -> ({cell_count} - {face_count}) * binomial(d + 3, 3) + {face_count} * binomial(d, 3);
print toString apply({{4, 5, 6}}, d -> free d + hilbertFunction(d, C));
"""


def main(isoglue: str) -> None:
    case = tomllib.loads((Path(__file__).parents[1] / "cases/algebraic/icosahedron.toml").read_text())
    sides = [side for cell in case["cells"] for side in combinations(sorted(cell), 3)]
    faces = [list(side) for side in sorted(set(sides)) if sides.count(side) == 2]
    lists = {"vertices": case["vertices"], "cells": case["cells"], "faces": faces}
    braces = str.maketrans("[]", "{}", "'")
    braced = {name: str(value).translate(braces).replace("sqrt(5)", "a") for name, value in lists.items()}
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "icosahedron.m2")
        script.write_text(PEER.format(**braced, cell_count=len(case["cells"]), face_count=len(faces)))
        peer, peer_wall, peer_processor = timed("M2", "--script", script)
    command = [isoglue, "dim", "algebraic/icosahedron", "-r", "2", "-d", "4..6", "--format", "json"]
    runs = [timed(*command) for _ in range(5)]
    ours = [result["dimension"] for result in json.loads(runs[0][0])["results"]]
    if ours != [int(each) for each in peer.strip().strip("{}").split(",")]:
        sys.exit(f"the dimensions differ: {ours} against {peer}")
    wall, processor = statistics.median(run[1] for run in runs), statistics.median(run[2] for run in runs)
    print(f"dimensions      {ours}")
    print(f"wall time       {wall:.3f} s against {peer_wall:.1f} s, ratio {peer_wall / wall:.0f}")
    print(f"processor time  {processor:.3f} s against {peer_processor:.1f} s, ratio {peer_processor / processor:.0f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
