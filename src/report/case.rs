//! A mesh as a case file with plain numbers.

use std::collections::HashMap;

use serde_json::{Value as Json, json};

use super::{escape, json};
use crate::algebra::Rational;
use crate::element::{Net, Point};
use crate::mesh::{Mesh, View};
use crate::smoothness::{KnotRegularity, Placed, Rule};
use crate::space::{Functional, Space};
use crate::verify::Expectation;

/// A case with plain numbers, ready to be written.
pub(crate) struct PlainCase<'a> {
    title: Option<&'a str>,
    elements: Vec<Json>,
    /// Whether the elements are polynomial triangles and quadrilaterals.
    has_plain_elements: bool,
    /// The keys that say more of the elements than their nets do.
    structure: Vec<(&'static str, Json)>,
    expectations: &'a [Expectation],
}

pub(super) fn regularity(regularity: KnotRegularity) -> Json {
    match regularity {
        KnotRegularity::Order(order) => json!(order),
        KnotRegularity::Max => json!("max"),
    }
}

/// The keys of a case or a table that say more of the pieces than their nets do. A table has a degree.
pub(super) fn structure(domain: View, degree: Option<usize>) -> Vec<(&'static str, Json)> {
    let interfaces = domain.mesh().and_then(Mesh::interface_list).map(|list| json!(list));
    let grids = tables(domain.complex().grids.iter().map(json::grid));
    [present([("interfaces", interfaces), ("grid", grids)]), rules(&domain.named_rules(degree))].concat()
}

/// Whether the first version of the formats has such elements.
pub(super) fn has_plain_elements(domain: View) -> bool {
    domain.mesh().is_some_and(|mesh| !mesh.is_rational())
}

/// `smooth` and `vanish`.
fn rules(rules: &[Placed]) -> Vec<(&'static str, Json)> {
    let (mut smooth, mut vanish) = (Vec::new(), Vec::new());
    let edges = |all: &[[Vec<Rational>; 2]]| all.iter().map(|ends| points(ends)).collect::<Json>();
    for Placed { rule, elements, .. } in rules {
        let (list, key, value) = match rule {
            Rule::Edges(_, all) => (&mut smooth, "edges", edges(all)),
            Rule::Vertices(_, all) => (&mut smooth, "vertices", points(all)),
            Rule::AllVertices(_) => (&mut smooth, "vertices", json!("all")),
            Rule::InteriorVertices(_) => (&mut smooth, "vertices", json!("interior")),
            Rule::Vanish(_, all) => (&mut vanish, "edges", edges(all)),
            Rule::VanishOnBoundary(_) => (&mut vanish, "edges", json!("boundary")),
        };
        let mut table = json!({ "order": rule.order().map_or(-1, |order| order as i64), key: value });
        if !elements.is_empty() {
            table["elements"] = json!(elements);
        }
        list.push(table);
    }
    present([("smooth", tables(smooth)), ("vanish", tables(vanish))])
}

fn points(all: &[Vec<Rational>]) -> Json {
    all.iter().map(|point| json::numbers(point)).collect()
}

fn tables(all: impl IntoIterator<Item = Json>) -> Option<Json> {
    Some(all.into_iter().collect::<Vec<_>>()).filter(|all| !all.is_empty()).map(Json::from)
}

/// `vertices` and `polygons`.
fn polygons(mesh: &Mesh) -> Vec<(&'static str, Json)> {
    let (mut numbers, mut vertices) = (HashMap::new(), Vec::new());
    let mut number = |point| {
        *numbers.entry(point).or_insert_with_key(|point: &&Point| {
            vertices.push(json::numbers(&point.0));
            vertices.len() - 1
        })
    };
    let polygons = tables(mesh.polygons.iter().map(|corners| corners.iter().map(&mut number).collect()));
    present([("vertices", tables(vertices)), ("polygons", polygons)])
}

fn functional(functional: &Functional) -> Json {
    let along = tables(functional.directions().iter().map(|along| json::numbers(&along.0)));
    present([("at", Some(json::numbers(functional.point()))), ("along", along)]).into_iter().collect()
}

pub(super) fn present(entries: impl IntoIterator<Item = (&'static str, Option<Json>)>) -> Vec<(&'static str, Json)> {
    entries.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
}

fn expectation(expectation: &Expectation) -> Json {
    let Expectation { setting, knots, case, branch, kappa, dimensions, .. } = expectation;
    let entries = [
        ("space", (setting.space != Space::Full).then(|| json!(setting.space.to_string()))),
        ("smoothness", (setting.smoothness != 1).then(|| json!(setting.smoothness))),
        ("knots", (*knots > 0).then(|| json!(knots))),
        ("regularity", setting.regularity.map(regularity)),
        ("pieces", setting.pieces.map(|k| json!(k))),
        ("case", case.map(|case| json!(case.to_string()))),
        ("branch", branch.map(|branch| json!(branch.to_string()))),
        ("kappa", kappa.map(|kappa| json!(kappa))),
        ("dimension", (!dimensions.is_empty()).then(|| json!(dimensions))),
    ];
    present(entries).into_iter().collect()
}

/// A value on one line of TOML.
fn inline(value: &Json) -> String {
    match value {
        Json::String(text) => escape::quoted(text),
        Json::Array(items) => format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", ")),
        Json::Object(entries) => {
            let entries: Vec<String> = entries.iter().map(|(key, item)| format!("{key} = {}", inline(item))).collect();
            format!("{{ {} }}", entries.join(", "))
        }
        _ => value.to_string(),
    }
}

fn assignment((key, value): (&String, &Json)) -> String {
    match value.as_array().filter(|items| items.iter().any(Json::is_array)) {
        Some(rows) => {
            format!("{key} = [\n{}]\n", rows.iter().map(|row| format!("  {},\n", inline(row))).collect::<String>())
        }
        None => format!("{key} = {}\n", inline(value)),
    }
}

impl<'a> PlainCase<'a> {
    pub fn of_nets(title: Option<&'a str>, nets: &'a [Net], expectations: &'a [Expectation]) -> Self {
        let (elements, has_plain_elements) =
            (nets.iter().map(json::element).collect(), nets.iter().all(|net| net.weight().is_none()));
        Self { title, elements, has_plain_elements, structure: Vec::new(), expectations }
    }

    pub fn new(
        title: Option<&'a str>,
        domain: View,
        functionals: &[Functional],
        expectations: &'a [Expectation],
    ) -> Self {
        let functionals = present([("functional", tables(functionals.iter().map(functional)))]);
        let structure =
            [domain.mesh().map(polygons).unwrap_or_default(), structure(domain, None), functionals].concat();
        let elements = json::elements(domain).split_off(domain.mesh().map_or(0, Mesh::polygon_pieces));
        Self { title, elements, has_plain_elements: has_plain_elements(domain), structure, expectations }
    }

    pub fn to_json(&self) -> Json {
        let is_format1 = self.structure.is_empty()
            && self.has_plain_elements
            && self.expectations.iter().all(|each| each.knots == 0 && each.setting.regularity.is_none());
        let mut numbers = self.elements.iter().chain(self.structure.iter().map(|entry| &entry.1));
        let format = match is_format1 {
            _ if numbers.any(json::has_irrational) => 3,
            true => 1,
            false => 2,
        };
        let head = present([
            ("format", Some(json!(format))),
            ("title", self.title.map(|title| json!(title))),
            ("element", tables(self.elements.iter().cloned())),
        ]);
        let expect =
            (!self.expectations.is_empty()).then(|| ("expect", self.expectations.iter().map(expectation).collect()));
        head.into_iter().chain(self.structure.iter().cloned()).chain(expect).collect()
    }

    pub fn to_toml(&self) -> String {
        let case = self.to_json();
        let entries = || case.as_object().into_iter().flatten();
        let is_tables = |value: &Json| value.get(0).is_some_and(Json::is_object);
        let mut text: String = entries().filter(|entry| !is_tables(entry.1)).map(assignment).collect();
        for (key, tables) in entries().filter(|entry| is_tables(entry.1)) {
            for table in tables.as_array().into_iter().flatten().filter_map(Json::as_object) {
                text += &format!("\n[[{key}]]\n{}", table.iter().map(assignment).collect::<String>());
            }
        }
        text
    }
}
