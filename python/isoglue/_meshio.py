"""A meshio mesh as the text of a Gmsh file, whose reader knows Lagrange elements."""

from typing import Any

from ._errors import Error, unexpected
from ._numbers import count, items, text

# Gmsh's numbers of the types, and how many nodes each has.
_TYPES = {
    "triangle": (2, 3), "triangle6": (9, 6), "triangle10": (21, 10), "triangle15": (23, 15), "triangle21": (25, 21),
    "quad": (3, 4), "quad8": (16, 8), "quad9": (10, 9), "quad16": (36, 16), "quad25": (37, 25), "quad36": (38, 36),
    "tetra": (4, 4), "tetra10": (11, 10), "hexahedron": (5, 8), "hexahedron27": (12, 27),
}  # fmt: skip
# Where meshio follows VTK and not Gmsh: its place for each of Gmsh's nodes.
_ORDERS = {
    "tetra10": [*range(8), 9, 8],
    "hexahedron27": [*range(8), 8, 11, 16, 9, 17, 10, 18, 19, 12, 15, 13, 14, 24, 22, 20, 21, 23, 25, 26],
}


def gmsh_text(mesh: Any) -> bytes:
    blocks = getattr(mesh, "cells", None)
    if not (hasattr(mesh, "points") and isinstance(blocks, list) and all(hasattr(each, "type") for each in blocks)):
        raise unexpected(mesh, "a meshio.Mesh")
    nodes: list[str] = []
    cells: list[str] = []
    for k, point in enumerate(items(mesh.points, "points")):
        place = f"points[{k}]"
        coordinates = [text(each, place) for each in items(point, place, "a point")]
        if len(coordinates) not in (2, 3) or any(len(each.split()) != 1 for each in coordinates):
            raise unexpected(point, "two or three coordinates", place)
        nodes.append(" ".join([str(k), *coordinates, "0"][:4]))
    for block in blocks:
        if block.type == "vertex" or block.type.startswith("line"):
            continue
        if block.type not in _TYPES:
            remedy = f"use {', '.join(_TYPES)}; or for polygons Mesh(vertices=..., polygons=...)"
            raise Error(f"it has cells of the type `{block.type}`", remedy)
        code, size = _TYPES[block.type]
        for k, cell in enumerate(block.data):
            place = f"{block.type}[{k}]"
            if len(cell) != size:
                raise unexpected(cell, f"{size} nodes", place)
            numbers = (count(cell[at], place) for at in _ORDERS.get(block.type, range(size)))
            cells.append(f"{len(cells)} {code} 0 {' '.join(map(str, numbers))}")
    sections = {"MeshFormat": ["2.2 0 8"], "Nodes": [str(len(nodes)), *nodes], "Elements": [str(len(cells)), *cells]}
    return "".join("\n".join([f"${name}", *lines, f"$End{name}\n"]) for name, lines in sections.items()).encode()
