//! A basis table for people.

use super::{Layout, Matrix, polynomials};
use crate::algebra::{Rational, Ring};
use crate::mesh::Domain;
use crate::report::{align, escape};
use crate::space::{Basis, BasisFunction};

pub(super) fn layout<M: Domain>(basis: &Basis<M>) -> Layout<M> {
    let lines = basis.title.iter().cloned().chain(basis.description()).chain([basis.convention().into()]);
    Layout { head: lines.map(|line| escape::plain(&line) + "\n").collect(), function, separator: "", tail: "" }
}

fn function<M: Domain>(basis: &Basis<M>, number: usize, function: &BasisFunction) -> String {
    let mut text = format!("\nfunction {number}: {}\n", escape::plain(function.label()));
    for (name, polynomial) in
        ["theta", "omega", "eta_1", "eta_2"].iter().zip(function.trace().into_iter().flat_map(polynomials))
    {
        text += &format!("  {name} = {polynomial}\n");
    }
    text + &matrices(basis, function)
}

pub(super) fn matrices<M: Domain>(basis: &Basis<M>, function: &BasisFunction) -> String {
    let mut text = String::new();
    for matrix @ Matrix { owner, number, first, layer, rows } in &basis.matrices(function) {
        let shown = rows.iter().enumerate().filter(|(_, row)| first.is_some() || !row.iter().all(Rational::is_zero));
        let name = |row: usize| match (first, layer) {
            (None, None) => format!("i = {row}:"),
            (None, Some(_)) => format!("j = {row}:"),
            (Some(_), _) => format!("j = {}:", matrix.index(row, 0)[1]),
        };
        let cells: Vec<Vec<String>> = shown
            .map(|(i, row)| std::iter::once(name(i)).chain(row.iter().map(Rational::to_string)).collect())
            .collect();
        let part = match first {
            Some([i, _]) if *owner == "patch" => format!(", from i = {i}"),
            _ if cells.len() < rows.len() => ", nonzero rows".into(),
            _ => String::new(),
        };
        let layer = layer.map(|i| format!(", i = {i}")).unwrap_or_default();
        text += &format!("  {owner} {number}{layer}{part}\n");
        text.extend(align(&cells, |column| column > 0).iter().map(|line| format!("    {line}\n")));
    }
    text
}
