//! A basis table in LaTeX.

use super::{Layout, Matrix, polynomials};
use crate::algebra::{Notation, Rational, Ring};
use crate::interface::Trace;
use crate::mesh::Domain;
use crate::report::{Format, latex, math};
use crate::space::{Basis, BasisFunction};

/// A row with more digits than this would be scaled until it is unreadable.
const WIDEST_ROW: usize = 220;
/// A taller matrix would not fit on the page.
const TALLEST: usize = 32;

pub(super) fn layout<M: Domain>(basis: &Basis<M>, format: Format) -> Layout<M> {
    let (mut head, tail) = latex::frame(format, basis.title.as_deref().unwrap_or("Basis table"));
    for sentence in basis.description().iter().map(String::as_str).chain([basis.convention()]) {
        head += &(math::prose(sentence) + "\n");
    }
    head += &(latex::heading("Control nets of the pieces") + &latex::pieces(basis.mesh.as_either()));
    Layout { head, function, separator: "", tail }
}

fn width(row: &[Rational]) -> usize {
    row.iter().map(|x| 2 + x.height() as usize * 3 / 10).sum()
}

pub(super) fn equations(trace: &Trace) -> Vec<Vec<[String; 2]>> {
    let named = ["theta(v)", "omega(v)", "eta_1(v)", "eta_2(v)"].into_iter().zip(polynomials(trace));
    named.map(|(name, value)| vec![[name.into(), value.to_string()]]).collect()
}

pub(super) fn symbol(Matrix { owner, number, first, layer, .. }: &Matrix) -> String {
    match (first, layer) {
        (_, Some(i)) => format!("b^{{({number})}}_{{i = {i}}}"),
        (Some([i, j]), _) if *owner == "patch" => format!("B^{{({number})}}_{{i \\geq {i},\\, j \\geq {j}}}"),
        _ => format!("b^{{({number})}}"),
    }
}

pub(super) fn cells(matrix: &Matrix) -> Vec<Vec<String>> {
    matrix.rows.iter().map(|row| row.iter().map(|x| Notation::Latex.number(x)).collect()).collect()
}

fn function<M: Domain>(basis: &Basis<M>, number: usize, function: &BasisFunction) -> String {
    let mut text = latex::heading(&format!("Function {number}: {}", math::prose(function.label())));
    text.extend(function.trace().map(|trace| latex::equations(&equations(trace))));
    for matrix @ Matrix { layer, rows, .. } in &basis.matrices(function) {
        let name = symbol(matrix);
        if rows.len() <= TALLEST && rows.iter().all(|row| width(row) <= WIDEST_ROW) {
            text += &latex::matrix(&name, &cells(matrix));
            continue;
        }
        let indices = if layer.is_some() { "j and k" } else { "i and j" };
        text += &latex::ragged(&format!("The nonzero entries of ${name}$, by their indices {indices}:"));
        for (k, row) in rows.iter().enumerate() {
            let entries = row.iter().enumerate().filter(|(_, x)| !x.is_zero()).map(|(l, x)| (matrix.index(k, l), x));
            text.extend(
                entries.map(|([i, j], x)| latex::ragged(&format!("${}$", math::formula(&format!("b({i},{j}) = {x}"))))),
            );
        }
    }
    text
}
