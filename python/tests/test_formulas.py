"""`verify` and `fuzz`, with formulas as text and as functions."""

import threading
from fractions import Fraction
from typing import Any

import pytest

import isoglue
from isoglue import Mesh

COROLLARY_11 = "D0 + 2*d + min(sigma1 - deg_alpha1, sigma2 - deg_alpha2) + kappa"
QUICK: dict[str, Any] = {"d": [3, 4], "check": "dimension"}


def corollary_11(d: int, D0: int, sigma1: int, sigma2: int, deg_alpha1: int, deg_alpha2: int, kappa: int) -> int:
    assert threading.current_thread() is threading.main_thread()
    return D0 + 2 * d + min(sigma1 - deg_alpha1, sigma2 - deg_alpha2) + kappa


def test_a_true_formula_passes_as_text_and_as_a_function(pair: Mesh) -> None:
    moved = pair.with_parameters(x2="11/180", y2="809/1800")
    for formula in COROLLARY_11, corollary_11:
        verification = isoglue.verify("paper/example2-generic", moved, d=3, formula=formula)
        assert verification and verification.formula_cases == len(verification) == 2
        assert isoglue.fuzz(40, formula=formula, **QUICK).ok


def test_a_false_function_fails_where_its_text_does() -> None:
    text, function = (isoglue.fuzz(30, formula=each, **QUICK) for each in ("D0 + 2*d", lambda d, /, *, D0: D0 + 2 * d))
    found = function.counterexample
    assert found and not function and (function.failures, found) == (text.failures, text.counterexample)
    assert found.mesh.dim(found.degree, by_definition=True) == found.dimension
    assert not isoglue.verify(found.mesh, d=found.degree, formula="D0 + 2*d")


def test_a_function_of_dim_is_a_claim() -> None:
    mesh = isoglue.load("meshes/morgan-scott")
    assert isoglue.verify(mesh, d=2, formula=lambda dim, schumaker: dim >= schumaker)
    (verdict,) = isoglue.verify(mesh, d=2, formula=lambda dim, schumaker: dim == schumaker)
    assert "the definition gives 7" in verdict.mismatches[0]


def test_a_formula_for_every_degree() -> None:
    verdicts = isoglue.verify("meshes/morgan-scott", "meshes/morgan-scott-moved", formula="schumaker", from_degree=2)
    assert [(each.proved_from, each.first_failure) for each in verdicts] == [(None, 2), (2, None)]
    with pytest.raises(isoglue.Error, match="cannot be proved"):
        isoglue.verify("meshes/morgan-scott", formula=lambda schumaker: schumaker, from_degree=2)


def test_an_exception_of_the_function_comes_through(pair: Mesh) -> None:
    with pytest.raises(ZeroDivisionError):
        isoglue.fuzz(10**9, formula=lambda d: Fraction(1, d - 3), **QUICK)
    assert isoglue.verify(pair, d=3, formula=lambda d: pair.dim(d))


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        (lambda d, kapa: d, "did you mean `kappa`"),
        (lambda d: d > 0, "returns True"),
        (lambda dim: dim, "returns"),
        (lambda d: None, "found None"),
        (lambda d: (d + 0.1) * 10 % 7 * 0.1 * 10 + 1e-12, "rounded"),
        (lambda **invariants: 1, "name its arguments"),
        (lambda d, r=1: d, "has a default"),
        (lambda d, schumaker: d, "schumaker"),
    ],
)
def test_a_function_that_cannot_be_meant_is_refused(formula: Any, message: str) -> None:
    with pytest.raises(isoglue.Error, match=message):
        isoglue.fuzz(3, formula=formula, **QUICK)


def test_a_bad_case_is_a_failure(pair: Mesh) -> None:
    wrong = Mesh(pair.nets, expect=[{"dimension": {3: 17}}])
    first, second = isoglue.verify(wrong, "no/such-case", d=3)
    assert "expects 17" in first.mismatches[0] and "no such file" in (second.error or "")


def test_shards_merge_into_the_campaign() -> None:
    shards = [isoglue.fuzz(12, shard=(k, 2), formula=corollary_11, **QUICK) for k in (1, 2)]
    assert isoglue.merge(shards).json() == isoglue.fuzz(12, formula=corollary_11, **QUICK).json()
    with pytest.warns(isoglue.MeshWarning, match="1 of the campaign's 2"):
        assert isoglue.merge(shards[0]).pairs == 6
    others = [isoglue.fuzz(2, shard=(k, 2), formula=lambda dim, k=k: dim > k, **QUICK) for k in (1, 2)]
    with pytest.raises(isoglue.Error, match="formula"):
        isoglue.merge(*others)


def test_filters_and_tabulated_polynomials() -> None:
    report = isoglue.fuzz(4, kinds="tt", branches=["lemma8"], tabulate=True, **QUICK)
    assert sum(report.strata.values()) == sum(each.samples for each in report.observations) == 4
    for each in report.observations:
        assert each.mesh.classify()[0].branch == "lemma8"
        assert each.polynomial(4) == each.mesh.dim(4, by_definition=True)
    assert isoglue.fuzz(2, meshes="stars", straight=True, d=4, formula=lambda schumaker: schumaker)


def calling(helper: Any) -> Any:
    return lambda dim: helper(dim)


@pytest.mark.parametrize(
    "formulas",
    [
        [lambda dim, k=Fraction(1, n): dim > k for n in (2, 3)],
        [lambda dim, k=[n]: dim > k[0] for n in (2, 3)],
        [lambda dim: dim not in {0, 1}, lambda dim: dim not in {0, 2}],
        [calling(lambda dim: dim > 1), calling(lambda dim: dim > 2)],
    ],
    ids=["fraction", "list", "set", "helper"],
)
def test_shards_of_formulas_that_differ_in_their_data_do_not_merge(formulas: list[Any]) -> None:
    first, other = (isoglue.fuzz(2, shard=(k + 1, 2), formula=formulas[k], **QUICK) for k in (0, 1))
    with pytest.raises(isoglue.Error, match="formula"):
        isoglue.merge(first, other)
    assert isoglue.merge(first, isoglue.fuzz(2, shard=(2, 2), formula=formulas[0], **QUICK)).pairs == 2
