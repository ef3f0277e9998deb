//! A basis table as JSON, with a line for each function.

use std::fmt::Write;

use serde_json::json;

use super::Layout;
use crate::mesh::Domain;
use crate::report::{case, json};
use crate::space::{Basis, BasisFunction, Piece, Space, SplineBlock};
use crate::workers::checkpoint;

pub(super) fn layout<M: Domain>(basis: &Basis<M>) -> Layout<M> {
    let domain = basis.mesh.as_either();
    let mut structure = case::structure(domain, Some(basis.degree));
    for grids in structure.iter_mut().filter(|entry| entry.0 == "grid").filter_map(|entry| entry.1.as_array_mut()) {
        for (grid, knots) in grids.iter_mut().zip(&basis.tensors().knots) {
            grid["knots"] = knots.iter().map(|knots| json::numbers(knots.all())).collect();
        }
    }
    structure.extend(basis.domain_points().map(|points| ("determining_set", points.collect())));
    let format = match structure.is_empty() && case::has_plain_elements(domain) {
        _ if !basis.field().is_rational() || basis.functions.iter().any(has_irrational_functional) => 3,
        true => 1,
        false => 2,
    };
    let entries = [
        ("format", Some(json!(format))),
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
    let elements: Vec<String> = json::elements(domain).iter().map(|element| format!("    {element}")).collect();
    let head = format!("{{\n{entries}  \"element\": [\n{}\n  ],\n  \"functions\": [\n", elements.join(",\n"));
    Layout { head, function, separator: ",\n", tail: "\n  ]\n}\n" }
}

fn has_irrational_functional(function: &BasisFunction) -> bool {
    function.functional().is_some_and(|functional| !functional.is_rational())
}

pub(super) fn function<M: Domain>(basis: &Basis<M>, _: usize, function: &BasisFunction) -> String {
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
    if !basis.complex().spline_patches().is_empty() {
        let block = |block: &SplineBlock| {
            let rows: Vec<_> = block.rows.iter().map(|row| json::numbers(row)).collect();
            json!({ "patch": block.patch, "first": block.first, "coefficients": rows })
        };
        _ = write!(
            text,
            ",\"splines\":{}",
            json!(basis.spline_coefficients(function).iter().map(block).collect::<Vec<_>>())
        );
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
    let (mut terms, depth) = (piece.coefficients.terms().peekable(), basis.complex().dimension());
    for (position, index) in basis.complex().reference(piece.element).indices(basis.degree).enumerate() {
        // A list begins for each zero at the end of the index.
        *text += match index[..depth].iter().rev().take_while(|&&index| index == 0).count() {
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
