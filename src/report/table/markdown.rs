//! A basis table in Markdown.

use super::latex::{cells, equations, symbol};
use super::{Layout, Tabulated};
use crate::report::markdown;
use crate::space::{Basis, BasisFunction};

pub(super) fn layout<M: Tabulated>(basis: &Basis<M>) -> Layout<M> {
    let mut head = markdown::title(basis.title.as_deref().unwrap_or("Basis table"));
    for sentence in basis.description().iter().map(String::as_str).chain([M::convention(basis)]) {
        head += &(markdown::prose(sentence) + "\n");
    }
    Layout { head, function, separator: "", tail: "" }
}

fn function<M: Tabulated>(basis: &Basis<M>, number: usize, function: &BasisFunction) -> String {
    let mut text = markdown::heading(&format!("Function {number}: {}", markdown::prose(function.label())));
    text.extend(function.trace().map(|trace| markdown::equations(&equations(trace))));
    text.extend(M::matrices(basis, function).iter().map(|matrix| markdown::matrix(&symbol(matrix), &cells(matrix))));
    text
}
