//! Exact values as JSON.

use serde_json::{Value as Json, json};

use crate::algebra::{Polynomial, Rational};
use crate::complex::Grid;
use crate::element::{Net, Point, SolidNet};
use crate::mesh::View;

pub(crate) fn numbers(values: &[Rational]) -> Json {
    values.iter().map(Rational::to_string).collect()
}

/// Whether exact data has an irrational number. Only those are written with a bracket.
pub(crate) fn has_irrational(data: &Json) -> bool {
    match data {
        Json::String(text) => text.contains('('),
        Json::Array(items) => items.iter().any(has_irrational),
        Json::Object(entries) => entries.values().any(has_irrational),
        _ => false,
    }
}

pub(crate) fn polynomial(polynomial: &Polynomial) -> Json {
    numbers(polynomial.coefficients())
}

pub(crate) fn polynomials(all: &[Polynomial]) -> Json {
    all.iter().map(polynomial).collect()
}

pub(crate) fn element(net: &Net) -> Json {
    let row = |row: &[Point]| row.iter().map(|point| numbers(&point.0)).collect::<Json>();
    let mut entry = json!({ "points": net.points().rows().map(row).collect::<Json>() });
    net.weight().iter().for_each(|weight| entry["weights"] = weight.rows().map(numbers).collect());
    entry
}

pub(crate) fn elements(domain: View) -> Vec<Json> {
    match domain {
        View::Mesh(mesh) => mesh.nets().iter().map(element).collect(),
        View::Volume(volume) => volume.nets.iter().map(cell).collect(),
    }
}

fn cell(net: &SolidNet) -> Json {
    json!({ "points": net.solid.layers(net.degree, net.points.iter().map(|point| numbers(&point.0))) })
}

pub(crate) fn grid(grid: &Grid) -> Json {
    let breaks: Json = grid.breaks.iter().map(|breaks| numbers(breaks)).collect();
    let mut elements: Vec<Json> = grid.elements.iter().map(|&element| element.into()).collect();
    for breaks in grid.breaks[1..].iter().rev() {
        elements = elements.chunks(breaks.len() - 1).map(Json::from).collect();
    }
    json!({ "breaks": breaks, "elements": elements })
}

/// JSON for people and scripts: a key or an item on each line, and short or flat values on one.
pub(crate) fn pretty(value: &Json) -> String {
    fn write(value: &Json, indent: &str, out: &mut String) {
        const WIDEST: usize = 100;
        let (open, close, items): (_, _, Vec<(String, &Json)>) = match value {
            Json::Array(items) if items.iter().any(|item| item.is_array() || item.is_object()) => {
                ('[', ']', items.iter().map(|item| (String::new(), item)).collect())
            }
            Json::Object(entries) => {
                ('{', '}', entries.iter().map(|(key, item)| (format!("{}: ", json!(key)), item)).collect())
            }
            _ => return out.push_str(&value.to_string()),
        };
        if !indent.is_empty() && items.len() < 16 && value.to_string().len() <= WIDEST {
            return out.push_str(&value.to_string());
        }
        let inner = format!("{indent}  ");
        out.push(open);
        for (k, (key, item)) in items.into_iter().enumerate() {
            *out += &format!("{}\n{inner}{key}", if k > 0 { "," } else { "" });
            write(item, &inner, out);
        }
        *out += &format!("\n{indent}{close}");
    }
    let mut out = String::new();
    write(value, "", &mut out);
    out + "\n"
}
