//! A basis table as input for Mathematica or SymPy.

use super::{Layout, heads, polynomials};
use crate::algebra::Rational;
use crate::bernstein::Reference;
use crate::mesh::{Domain, View};
use crate::report::code::{Language, MATHEMATICA, PYTHON};
use crate::space::{Basis, BasisFunction, Piece};

fn array(language: &Language, reference: Reference, degree: usize, values: &[Rational]) -> String {
    reference.nested(degree, values.iter().map(|x| language.notation.number(x)), |items| language.list(items))
}

fn geometry(language: &Language, domain: View) -> String {
    let (complex, elements) = (domain.complex(), 0..domain.complex().cells.len());
    let net = |element: usize| {
        let points = domain.control_points(element).into_iter().map(|point| language.numbers(&point.0));
        complex.reference(element).nested(domain.degrees(element)[1], points, |items| language.list(items))
    };
    let weights = |k: usize| Some((k, array(language, complex.reference(k), domain.degrees(k)[1], domain.weights(k)?)));
    let weights =
        domain.mesh().map(|_| language.assign("weights", &language.map(elements.clone().filter_map(weights))));
    language.assign("elements", &language.lines(elements.map(net))) + &weights.unwrap_or_default()
}

/// Assignments of everything but the functions, and the start of theirs.
fn head<M: Domain>(language: &Language, basis: &Basis<M>) -> String {
    [
        language.title(basis.title.as_deref()),
        language.assign("notes", &language.list(basis.description().iter().map(|line| (language.string)(line)))),
        language.assign("degree", &basis.degree.to_string()),
        language.assign("smoothness", &basis.smoothness.to_string()),
        geometry(language, basis.mesh.as_either()),
        format!("functions = {}\n", language.list[0]),
    ]
    .concat()
}

fn function<M: Domain>(language: &Language, basis: &Basis<M>, function: &BasisFunction) -> String {
    let mut entries = vec![("label", (language.string)(function.label()))];
    let traces =
        function.trace().into_iter().flat_map(polynomials).map(|polynomial| language.polynomial(polynomial, "v"));
    entries.extend(["theta", "omega", "eta1", "eta2"].into_iter().zip(traces));
    let piece = |piece: &Piece| {
        (piece.element, array(language, basis.complex().reference(piece.element), basis.degree, &basis.all_of(piece)))
    };
    entries.push(("pieces", language.map(function.pieces.iter().map(piece))));
    format!("  {}", language.record(entries))
}

pub(super) fn mathematica<M: Domain>(basis: &Basis<M>) -> Layout<M> {
    let definitions = [heads::MATHEMATICA_ON_MESH, heads::MATHEMATICA_ON_VOLUME][basis.complex().dimension() - 2];
    let head = format!("{definitions}\n{}", head(&MATHEMATICA, basis));
    Layout { head, function: |basis, _, each| function(&MATHEMATICA, basis, each), separator: ",\n", tail: "\n};\n" }
}

pub(super) fn sympy<M: Domain>(basis: &Basis<M>) -> Layout<M> {
    let definitions = [heads::PYTHON_ON_MESH, heads::PYTHON_ON_VOLUME][basis.complex().dimension() - 2];
    let head = format!("{}{definitions}\n{}", PYTHON.irrational_preamble(basis.field()), head(&PYTHON, basis));
    Layout { head, function: |basis, _, each| function(&PYTHON, basis, each), separator: ",\n", tail: "\n]\n" }
}
