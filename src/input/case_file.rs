//! The case format: the same keys in TOML and JSON.

use std::collections::BTreeMap;

use super::blocks::{self, ELEMENT_KEYS};
use super::{Case, Node, Value, rules, volume};
use crate::algebra::expression::Expression;
use crate::error::{Error, Result, excerpt};
use crate::interface::{Branch, EdgeCase};
use crate::limits;
use crate::notice::Notice;
use crate::source::{Coordinate, Design, Form, Geometry, Joints, Located};
use crate::space::{Space, SpaceChoice};
use crate::verify::Expectation;

const KEYS: &[&str] = &[
    "format",
    "title",
    "parameters",
    "element",
    "patch",
    "vertices",
    "faces",
    "polygons",
    "cells",
    "interfaces",
    "grid",
    "smooth",
    "vanish",
    "functional",
    "expect",
];

pub(super) fn read(root: &Node) -> Result<Case> {
    if root.entries()?.iter().any(|(key, _)| key == "functions") {
        return Err(Error::new("this is a basis table, not a case", "give it to `isoglue check`, `eval` or `plot`"));
    }
    let fields = root.fields(KEYS)?;
    let mut case = Case::new(Design::default());
    case.title = fields.optional("title", |node| node.scalar("a title in quotes").map(String::from))?;
    let parameters = fields.optional("parameters", Node::entries)?.unwrap_or_default();
    limits::PARAMETERS.check(parameters.len())?;
    for (name, node) in parameters {
        if ["title", "vertices", "faces", "polygons", "cells", "interfaces"].contains(&name.to_lowercase().as_str()) {
            return Err(node.error(format!("`{name}` stands among the parameters"), "move it above [parameters]"));
        }
        if !Expression::parse(name).is_ok_and(|expression| expression.names().eq([name.as_str()])) {
            return Err(node.error(
                format!("`{}` cannot be the name of a parameter", excerpt(name)),
                "use letters, digits and _, beginning with a letter",
            ));
        }
        let expression = parameter(node)?;
        case.design.parameters.insert(name.clone(), Located { expression, place: node.place() });
    }
    let geometry = &mut case.design.geometry;
    if ["vertices", "faces", "polygons", "cells"].iter().any(|key| fields.get(key).is_some()) {
        geometry.points =
            fields.require("vertices")?.list("a list of points")?.iter().map(blocks::point).collect::<Result<_>>()?;
        // Vertices alone only give rules their numbers.
        if !["polygons", "cells", "smooth", "vanish", "functional"].iter().any(|key| fields.get(key).is_some()) {
            fields.require("faces")?;
        }
        fields.optional("polygons", |polygons| blocks::add_polygons(geometry, polygons))?;
        fields.optional("faces", |faces| blocks::add_faces(geometry, faces))?;
        fields.optional("cells", |cells| volume::add_cells(geometry, cells))?;
        geometry.joints = Joints::Numbered(geometry.blocks.len());
        let warnings = [numbering_warning(geometry), tetrahedra_warning(geometry)];
        case.notices.extend(warnings.into_iter().flatten().map(Notice::Warning));
    }
    case.design.rules = rules::read(&fields, geometry, limits::SMOOTHNESS)?;
    case.design.functionals = rules::functionals(&fields, &geometry.points)?;
    for element in fields.optional("element", Node::tables)?.unwrap_or_default() {
        let number = geometry.blocks.len();
        blocks::add_element(geometry, &element.fields(ELEMENT_KEYS)?)?;
        if let Some(Form::Spline(knots)) = geometry.blocks.get(number).map(|block| &block.form) {
            let [in_u, in_v] = [0, 1].map(|axis| knots[axis].degree);
            case.notices.push(Notice::Warning(format!("element {number} has the degrees {in_u} and {in_v}, and is raised to the higher one; check that no row is missing")));
        }
    }
    for (number, patch) in fields.optional("patch", Node::tables)?.unwrap_or_default().iter().enumerate() {
        let name = format!("patch {number}");
        blocks::add_patch(geometry, patch, name.clone()).map_err(|error| error.at(name))?;
    }
    volume::check_alone(geometry, &fields)?;
    if geometry.blocks.is_empty() && geometry.cells.is_empty() {
        return Err(Error::new("there are no elements", "add an [[element]] with its points, or vertices and faces"));
    }
    blocks::read_topology(geometry, &fields)?;
    case.expectations =
        fields.optional("expect", Node::tables)?.unwrap_or_default().iter().map(expectation).collect::<Result<_>>()?;
    Ok(case)
}

/// Rules and functionals for a finished mesh, whose vertices have no numbers.
pub(super) fn read_additions(root: &Node) -> Result<Design> {
    let fields = root.fields(&["smooth", "vanish", "functional"])?;
    let rules = rules::read(&fields, &Geometry::default(), limits::SMOOTHNESS)?;
    Ok(Design { rules, functionals: rules::functionals(&fields, &[])?, ..Design::default() })
}

/// An expression, or `{ root = "x^3 - x - 1", near = 1.3 }`.
fn parameter(node: &Node) -> Result<Expression> {
    let expression = |node: &Node| node.locate(Expression::parse(node.scalar("a number or an expression")?));
    if !matches!(node.value, Value::Table(_)) {
        return expression(node);
    }
    let fields = node.fields(&["root", "near"])?;
    node.locate(Expression::root(&expression(fields.require("root")?)?, &expression(fields.require("near")?)?))
}

/// Corners that count from 1 are in range if the last vertex is spare, and may then make another valid mesh.
fn numbering_warning(geometry: &Geometry<Coordinate>) -> Option<String> {
    let of_cells = geometry.cells.iter().flat_map(|cell| &cell.points);
    let lowest = *geometry.blocks.iter().flat_map(|block| &block.points).chain(of_cells).min()?;
    (lowest > 0).then(|| {
        "no corner is vertex 0, and vertices are numbered from 0: if your numbers begin at 1, subtract 1 from each"
            .into()
    })
}

/// Neighbouring tetrahedra share three corners, which quadrilaterals hardly ever do.
fn tetrahedra_warning(geometry: &Geometry<Coordinate>) -> Option<String> {
    let is_suspect = geometry.points.iter().all(|point| point.len() == 3)
        && geometry.blocks.iter().all(|block| block.points.len() == 4);
    let mut triples = std::collections::HashMap::new();
    let mut neighbour = |(number, block): (usize, &crate::source::Block<Coordinate>)| {
        (0..4).find_map(|left_out| {
            let triple = crate::space::sorted_set((0..4).filter(|&k| k != left_out).map(|k| block.points[k]));
            triples.insert(triple, number).filter(|&other| other != number).map(|other| [other, number])
        })
    };
    let [a, b] = geometry.blocks.iter().enumerate().filter(|_| is_suspect).find_map(&mut neighbour)?;
    Some(format!(
        "faces {a} and {b} share three corners, as tetrahedra do, but `faces` are read as skew quadrilaterals of a surface; tetrahedra are `cells`"
    ))
}

fn expectation(node: &Node) -> Result<Expectation> {
    let fields =
        node.fields(&["space", "smoothness", "knots", "regularity", "pieces", "case", "branch", "kappa", "dimension"])?;
    let mut dimensions = BTreeMap::new();
    for (key, value) in fields.optional("dimension", Node::entries)?.unwrap_or_default() {
        let degree = key.trim().parse().ok().filter(|degree| !dimensions.contains_key(degree));
        let degree = degree.ok_or_else(|| {
            value.error(format!("`{}` is not a new degree", excerpt(key)), "write dimension = { 5 = 43, 6 = 61 }")
        })?;
        dimensions.insert(degree, value.count()?);
    }
    Ok(Expectation {
        place: node.place(),
        setting: SpaceChoice {
            space: fields.optional("space", |node| node.choice("space", Space::ALL))?.unwrap_or_default(),
            smoothness: fields.optional("smoothness", Node::count)?.unwrap_or(1),
            regularity: fields.optional("regularity", Node::regularity)?,
            pieces: fields.optional("pieces", Node::count)?,
            ..SpaceChoice::default()
        },
        knots: fields.optional("knots", Node::count)?.unwrap_or(0),
        case: fields.optional("case", |node| node.choice("case", EdgeCase::ALL))?,
        branch: fields.optional("branch", |node| node.choice("branch", Branch::ALL))?,
        kappa: fields.optional("kappa", Node::count)?,
        dimensions,
    })
}
