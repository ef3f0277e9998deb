"""Exact dimensions and bases of smooth splines on meshes of curved Bézier elements.

>>> import isoglue
>>> mesh = isoglue.load("paper/example1-generic", x2="11/180", y2="809/1800")
>>> mesh.dim(6)
63
>>> mesh.basis(6)[0].coefficients(0)[0][0]
Fraction(1, 1)

A number may be an int, a Fraction, a Decimal, a string such as "7/30", or a rational of SymPy or Sage. A float means
its shortest decimal: 0.1 is 1/10, but 1/3 is 0.3333333333333333. It may also be algebraic, like "sqrt(3)/2" or
the same in SymPy. Exact results are Fractions, and `Algebraic` where they are irrational. Every refusal is an `Error`.
"""

from ._algebraic import Algebraic
from ._arguments import Element, Functional, Patch, Rule
from ._basis import Basis, Check, Function, NotUnisolvent, Trace, check, load_basis
from ._calls import configure
from ._classification import Classification, Face, Interface, Quotient
from ._dimensions import Dimension, Dimensions, Hilbert, Series
from ._errors import Error, MeshWarning
from ._families import Loci, Locus, SpecialValue, Sweep
from ._fuzz import Counterexample, FuzzReport, Interrupted, Observation, fuzz, merge
from ._mesh import Case, Catalog, Mesh, cases, load, loads
from ._native import VERSION
from ._net import Net
from ._numbers import Number
from ._options import SpaceOptions
from ._polynomial import Polynomial
from ._study import Level, Norms, Study
from ._values import Jets, Value, Values
from ._verify import Verdict, Verification, verify
from ._written import Plot, Result, Written

__version__ = VERSION

__all__ = [
    "Algebraic",
    "Basis", "Case", "Catalog", "Check", "Classification", "Counterexample", "Dimension", "Dimensions", "Element",
    "Error", "Face", "Function", "Functional", "FuzzReport", "Hilbert", "Interface", "Interrupted", "Jets", "Level",
    "Loci", "Locus", "Mesh", "MeshWarning", "Net", "Norms", "NotUnisolvent", "Number", "Observation", "Patch", "Plot",
    "Polynomial", "Quotient", "Result", "Rule", "Series", "SpaceOptions", "SpecialValue", "Study", "Sweep", "Trace",
    "Value", "Values", "Verdict", "Verification", "Written", "cases", "check", "configure", "fuzz", "load",
    "load_basis", "loads", "merge", "verify",
]  # fmt: skip

# Tracebacks, help and pickles then use the public names, which stay when the files are rearranged.
for _name in set(__all__) - {"Number"}:
    globals()[_name].__module__ = __name__
