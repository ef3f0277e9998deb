//! The definitions that evaluate a table in Mathematica and in SymPy.

// Mathematica takes 0^0 for indeterminate, and it would be met on every side of an element.
pub(super) const MATHEMATICA_ON_MESH: &str =
    "(* bernstein[rows, u, v] is the polynomial, or the map, that a matrix of this table stands for. *)
bernstein[rows_, u_, v_] := With[{n = Length[rows] - 1},
  Total[Flatten[Table[rows[[i + 1, j + 1]] Binomial[n, i] Binomial[Length[rows[[i + 1]]] - 1, j] raised[u, i] raised[v, j] *
      If[Length[Last[rows]] == 1, raised[1 - u - v, n - i - j], raised[1 - u, n - i] raised[1 - v, n - j]],
    {i, 0, n}, {j, 0, Length[rows[[i + 1]]] - 1}], 1]]];
raised[base_, exponent_] := If[exponent == 0, 1, base^exponent];

(* The geometry map of element k, counted from 0, and a function on that element, in u and v. *)
geometry[k_, u_, v_] := If[MemberQ[Keys[weights], k],
  bernstein[weights[k] elements[[k + 1]], u, v]/bernstein[weights[k], u, v], bernstein[elements[[k + 1]], u, v]];
pullback[function_, k_, u_, v_] := With[{pieces = function[\"pieces\"]},
  If[MemberQ[Keys[pieces], k], bernstein[pieces[k], u, v], 0]/If[MemberQ[Keys[weights], k], bernstein[weights[k], u, v], 1]];
";

pub(super) const PYTHON_ON_MESH: &str = r#"from sympy import Add, Matrix, Rational as R, binomial, symbols

u, v = symbols("u v")


def bernstein(rows):
    """The polynomial, or the map, in u and v that a matrix of this table stands for."""
    n, is_triangle = len(rows) - 1, len(rows[-1]) == 1
    terms = [
        (Matrix(b) if isinstance(b, list) else b) * binomial(n, i) * binomial(len(row) - 1, j) * u**i * v**j
        * ((1 - u - v) ** (n - i - j) if is_triangle else (1 - u) ** (n - i) * (1 - v) ** (n - j))
        for i, row in enumerate(rows) for j, b in enumerate(row)
    ]
    return sum(terms[1:], terms[0])


def geometry(k):
    """The geometry map of element k."""
    if k not in weights:
        return bernstein(elements[k])
    rows = [[[w * x for x in point] for w, point in zip(*both)] for both in zip(weights[k], elements[k])]
    return bernstein(rows) / bernstein(weights[k])


def pullback(function, k):
    """A function of this table on element k."""
    return bernstein(function["pieces"].get(k, [[0]])) / bernstein(weights.get(k, [[1]]))

"#;

pub(super) const MATHEMATICA_ON_VOLUME: &str =
    "(* bernstein[layers, u, v, w] is the polynomial, or the map, that an array of this table stands for. *)
bernstein[layers_, u_, v_, w_] := With[{n = Length[layers] - 1},
  Sum[layers[[i + 1, j + 1, k + 1]] Binomial[n, i] Binomial[Length[layers[[i + 1]]] - 1, j] *
      Binomial[Length[layers[[i + 1, j + 1]]] - 1, k] raised[u, i] raised[v, j] raised[w, k] *
      If[Length[Last[layers]] == 1, raised[1 - u - v - w, n - i - j - k],
        raised[1 - u, n - i] raised[1 - v, n - j] raised[1 - w, n - k]],
    {i, 0, n}, {j, 0, Length[layers[[i + 1]]] - 1}, {k, 0, Length[layers[[i + 1, j + 1]]] - 1}]];
raised[base_, exponent_] := If[exponent == 0, 1, base^exponent];

(* The geometry map of element e, counted from 0, and a function on that element, in u, v and w. *)
geometry[e_, u_, v_, w_] := bernstein[elements[[e + 1]], u, v, w];
pullback[function_, e_, u_, v_, w_] := With[{pieces = function[\"pieces\"]},
  If[MemberQ[Keys[pieces], e], bernstein[pieces[e], u, v, w], 0]];
";

pub(super) const PYTHON_ON_VOLUME: &str = r#"from sympy import Add, Matrix, Rational as R, binomial, symbols

u, v, w = symbols("u v w")


def bernstein(layers):
    """The polynomial, or the map, in u, v and w that an array of this table stands for."""
    n, is_tetrahedron = len(layers) - 1, len(layers[-1]) == 1
    terms = [
        (Matrix(b) if isinstance(b, list) else b) * binomial(n, i) * binomial(len(rows) - 1, j) * binomial(len(row) - 1, k)
        * u**i * v**j * w**k
        * ((1 - u - v - w) ** (n - i - j - k) if is_tetrahedron else (1 - u) ** (n - i) * (1 - v) ** (n - j) * (1 - w) ** (n - k))
        for i, rows in enumerate(layers) for j, row in enumerate(rows) for k, b in enumerate(row)
    ]
    return sum(terms[1:], terms[0])


def geometry(k):
    """The geometry map of element k."""
    return bernstein(elements[k])


def pullback(function, k):
    """A function of this table on element k."""
    return bernstein(function["pieces"].get(k, [[[0]]]))

"#;
