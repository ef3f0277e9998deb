//! A basis table in Markdown.

use super::Layout;
use super::latex::{cells, equations, symbol};
use crate::mesh::Domain;
use crate::report::markdown;
use crate::space::{Basis, BasisFunction};

pub(super) fn layout<M: Domain>(basis: &Basis<M>) -> Layout<M> {
    let mut head = markdown::title(basis.title.as_deref().unwrap_or("Basis table"));
    for sentence in basis.description().iter().map(String::as_str).chain([basis.convention()]) {
        head += &(markdown::prose(sentence) + "\n");
    }
    Layout { head, function, separator: "", tail: "" }
}

fn function<M: Domain>(basis: &Basis<M>, number: usize, function: &BasisFunction) -> String {
    let mut text = markdown::heading(&format!("Function {number}: {}", markdown::prose(function.label())));
    text.extend(function.trace().map(|trace| markdown::equations(&equations(trace))));
    text.extend(basis.matrices(function).iter().map(|matrix| markdown::matrix(&symbol(matrix), &cells(matrix))));
    text
}
