//! A basis table as JSON, with a line for each function.

use std::fmt::Write;

use serde_json::json;

use super::{Layout, Tabulated};
use crate::geometry::Domain;
use crate::report::{case, json};
use crate::space::{Basis, BasisFunction, Piece, Space};
use crate::workers::checkpoint;

pub(super) fn layout<M: Tabulated>(basis: &Basis<M>) -> Layout<M> {
    let mut structure = M::structure(basis);
    structure.extend(
        basis
            .determining_set
            .as_ref()
            .map(|points| ("determining_set", points.iter().map(|point| json!(point.as_ref())).collect())),
    );
    let entries = [
        ("format", Some(json!(if structure.is_empty() && basis.mesh.has_plain_elements() { 1 } else { 2 }))),
        ("title", basis.title.as_ref().map(|title| json!(title))),
        ("space", basis.space.map(|space| json!(space.to_string()))),
        ("split", (basis.space == Some(Space::BrennerSung)).then(|| json!(basis.split))),
        ("degree", Some(json!(basis.degree))),
        ("smoothness", Some(json!(basis.smoothness))),
        (
            "regularity",
            basis.regularity.filter(|_| structure.iter().any(|entry| entry.0 == "grid")).map(case::regularity),
        ),
        ("dimension", Some(json!(basis.functions.len()))),
        ("omitted", (basis.omitted > 0).then(|| json!(basis.omitted))),
        ("notes", Some(json!([&basis.notes[..], &basis.warnings].concat()))),
    ];
    let entries: String = case::present(entries)
        .iter()
        .chain(&structure)
        .map(|(key, value)| format!("  \"{key}\": {value},\n"))
        .collect();
    let elements: Vec<String> = basis.mesh.elements().iter().map(|element| format!("    {element}")).collect();
    let head = format!("{{\n{entries}  \"element\": [\n{}\n  ],\n  \"functions\": [\n", elements.join(",\n"));
    Layout { head, function, separator: ",\n", tail: "\n  ]\n}\n" }
}

pub(super) fn function<M: Tabulated>(basis: &Basis<M>, _: usize, function: &BasisFunction) -> String {
    let mut text = format!("    {{\"label\":{}", json!(function.label()));
    if let Some(trace) = function.trace() {
        _ = write!(
            text,
            ",\"theta\":{},\"omega\":{},\"eta\":{}",
            json::polynomial(&trace.theta),
            json::polynomial(&trace.omega),
            json::polynomials(&trace.eta)
        );
    }
    if let Some(functional) = function.functional() {
        let (part, number) = functional.owner().parts();
        let mut entry = json!({ "kind": functional.kind(), part: number, "point": json::numbers(functional.point()) });
        match functional.named_directions() {
            [] => {}
            [only] if functional.kind() != "derivative" => entry["direction"] = json::numbers(&only.0),
            all => entry["along"] = all.iter().map(|along| json::numbers(&along.0)).collect(),
        }
        _ = write!(text, ",\"functional\":{entry}");
    }
    if let Some(splines) = M::splines(basis, function) {
        _ = write!(text, ",\"splines\":{splines}");
    }
    text += ",\"pieces\":[";
    for (k, piece) in function.pieces.iter().enumerate() {
        _ = write!(text, "{}{{\"element\":{},\"coefficients\":", if k > 0 { "," } else { "" }, piece.element);
        coefficients(basis, piece, &mut text);
        text += "}";
    }
    text + "]}"
}

/// Most entries of a large table are zeros, so they are written without making numbers of them.
fn coefficients<M: Domain>(basis: &Basis<M>, piece: &Piece, text: &mut String) {
    checkpoint();
    let (mut terms, depth) = (piece.coefficients.terms().peekable(), M::AXES.len());
    for (position, point) in basis.mesh.domain_points(piece.element, basis.degree).enumerate() {
        // A list begins for each zero at the end of the index.
        *text += match point.as_ref()[1..].iter().rev().take_while(|&&index| index == 0).count() {
            0 => ",",
            _ if position == 0 => &"[[["[..depth],
            1 => "],[",
            _ => "]],[[",
        };
        match terms.next_if(|term| term.0 == position) {
            Some((_, value)) => _ = write!(text, "\"{value}\""),
            None => *text += "\"0\"",
        }
    }
    *text += &"]]]"[..depth];
}
