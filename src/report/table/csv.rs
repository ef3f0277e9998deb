//! A basis table as one line for each nonzero coefficient.

use std::fmt::Write;

use super::Layout;
use crate::mesh::Domain;
use crate::report::escape;
use crate::space::{Basis, BasisFunction};

pub(super) fn layout<M: Domain>(basis: &Basis<M>) -> Layout<M> {
    let head =
        format!("function,label,element,{},coefficient\n", ["i", "j", "k"][..basis.complex().dimension()].join(","));
    Layout { head, function, separator: "", tail: "" }
}

fn function<M: Domain>(basis: &Basis<M>, number: usize, function: &BasisFunction) -> String {
    let (label, mut text) = (escape::csv(function.label()), String::new());
    for piece in &function.pieces {
        let reference = basis.complex().reference(piece.element);
        let indices: Vec<_> = reference.indices(basis.degree).collect();
        for (position, value) in piece.coefficients.terms() {
            _ = write!(text, "{number},{label},{}", piece.element);
            indices[position][..reference.dimension()].iter().for_each(|index| _ = write!(text, ",{index}"));
            // The name of a root has a comma.
            let quote = if value.is_rational() { "" } else { "\"" };
            _ = writeln!(text, ",{quote}{value}{quote}");
        }
    }
    text
}
