//! A draft as JSON, for a front end that draws it.

use std::collections::HashMap;
use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::{Format, Output, json, svg};
use crate::algebra::Rational;
use crate::command::Scene;
use crate::numeric::bounds;
use crate::smoothness::Order;

fn place(point: &[Rational]) -> Json {
    point.iter().map(Rational::to_f64).collect()
}

/// As a case file writes it.
fn order(order: Order) -> i64 {
    order.map_or(-1, |order| order as i64)
}

impl Output for Scene<'_> {
    const FORMATS: &'static [Format] = &[Format::Json];

    fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        Self::check_format(format)?;
        Ok(serde_json::to_writer(out, &self.to_json())?)
    }
}

impl Scene<'_> {
    fn to_json(&self) -> Json {
        let (Self { draft, plot, orders }, mesh) = (self, &self.plot.mesh);
        let interfaces: HashMap<usize, usize> = mesh.visible_interfaces().into_iter().zip(0..).collect();
        let point = |(point, name): ([Rational; 2], String)| json!({ "exact": json::numbers(&point), "at": place(&point), "name": name });
        let element = |(k, element): (usize, &crate::numeric::Element)| {
            let is_piece = k < mesh.polygon_pieces();
            json!({
                "outline": element.outline(), "label": (!is_piece).then(|| element.label_position()),
                "shape": if is_piece { "polygon" } else { ["triangle", "quadrilateral"][element.shape.sigma()] },
            })
        };
        let edge = |&number: &usize| {
            let (edge, interface) = (&mesh.edges()[number], interfaces.get(&number).copied());
            let (ends, side) = (edge.ends().map(|end| &mesh.points[end].0), edge.sides[0]);
            let line = match edge.part(0) {
                Some(_) => ends.iter().map(|end| place(end)).collect(),
                None => json!(plot.elements[side.element].side(side.turn)),
            };
            let branch = interface.map(|k| svg::legend(plot.branches[k], mesh));
            json!({
                "line": line, "ends": ends.map(|end| json::numbers(end)), "interface": interface,
                "branch": branch.map(|found| found.1), "colour": branch.map(|found| found.0),
                "order": order(orders.facets[number]), "rule": mesh.edge_rule(number).map(order),
            })
        };
        let vertex = |&number: &usize| {
            let point = &mesh.points[number].0;
            json!({
                "exact": json::numbers(point), "at": place(point),
                "order": orders.vertices[number], "rule": mesh.vertex_rule(number),
            })
        };
        json!({
            "title": plot.title, "warnings": draft.warnings(), "bounds": bounds(&plot.elements),
            "geometry_degree": mesh.geometry_degree(), "has_knots": mesh.has_knots(), "has_rules": mesh.has_rules(),
            "has_weights": mesh.is_rational(),
            "points": draft.points().into_iter().zip(draft.handles.names()).map(point).collect::<Json>(),
            "links": draft.handles.links(),
            "elements": plot.elements.iter().enumerate().map(element).collect::<Json>(),
            "edges": draft.incidence.edges.iter().map(edge).collect::<Json>(),
            "vertices": draft.incidence.vertices.iter().map(vertex).collect::<Json>(),
        })
    }
}
