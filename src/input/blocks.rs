//! The keys that state geometry, in cases, tables and reports: nets, patches, faces, and their topology.

use super::builder::coordinate;
use super::document::Fields;
use super::{Node, Value, pasted_net, volume};
use crate::algebra::Rational;
use crate::bernstein::{Knots, Turn};
use crate::complex::Grid;
use crate::element::check_layout_of_weights;
use crate::error::{Error, Result};
use crate::limits;
use crate::source::{Block, BlockSide, Coordinate, Form, Geometry, Joints, Rows};

/// A number of a file: a plain one in a table, or one that may be an expression in a case.
pub(super) trait Entry: Sized {
    fn read(node: &Node) -> Result<Self>;
    /// A coordinate of a net that is given as one text.
    fn pasted(text: &str, place: impl Fn() -> String) -> Result<Self>;
}

impl Entry for Rational {
    fn read(node: &Node) -> Result<Self> {
        node.real_number(limits::TABLE_DIGITS)
    }

    fn pasted(text: &str, place: impl Fn() -> String) -> Result<Self> {
        text.parse().map_err(|error: Error| error.at(place()))
    }
}

impl Entry for Coordinate {
    fn read(node: &Node) -> Result<Self> {
        let text = node.scalar("a number, or an expression in quotes")?;
        coordinate(text, matches!(node.value, Value::Text(_)), || node.place())
    }

    fn pasted(text: &str, place: impl Fn() -> String) -> Result<Self> {
        coordinate(text, true, place)
    }
}

pub(super) fn point<T: Entry>(node: &Node) -> Result<Vec<T>> {
    let coordinates = node.list("a point such as [0, \"1/2\"]")?;
    if matches!(coordinates, [Node { value: Value::List(_), .. }, ..]) {
        return Err(volumes(node));
    }
    coordinates.iter().map(T::read).collect()
}

fn volumes(node: &Node) -> Error {
    node.error("this is nested as for a volume", "only `cells`, and the `points` of an element as lists, make a volume")
}

fn rows<T: Entry>(node: &Node) -> Result<Rows<T>> {
    if let Value::Text(text) = &node.value {
        let point = |i: usize, j: usize, texts: &[String]| {
            texts.iter().map(|text| T::pasted(text, || format!("{}, points[{i}][{j}]", node.place()))).collect()
        };
        let row = |(i, row): (usize, &Vec<Vec<String>>)| {
            row.iter().enumerate().map(|(j, texts)| point(i, j, texts)).collect()
        };
        return node.locate(pasted_net::parse(text))?.iter().enumerate().map(row).collect();
    }
    let row = |row: &Node| row.list("a row of points such as [[0, 0], [0, 1]]")?.iter().map(point).collect();
    node.list("the rows of the net, as lists or as one text")?.iter().map(row).collect()
}

/// The points, and the weights row after row.
fn weighted_rows<T: Entry>(fields: &Fields) -> Result<(Rows<T>, Option<Vec<T>>)> {
    let points = rows(fields.require("points")?)?;
    let weights = fields.optional("weights", |node| {
        let row = |row: &Node| row.list("a row of weights such as [1, \"1/2\", 1]")?.iter().map(T::read).collect();
        let weights: Vec<Vec<T>> = node.list("the rows of the weights")?.iter().map(row).collect::<Result<_>>()?;
        node.locate(check_layout_of_weights(&points, &weights))?;
        Ok(weights.into_iter().flatten().collect())
    })?;
    Ok((points, weights))
}

pub(super) const ELEMENT_KEYS: &[&str] = &["points", "weights"];

/// Adds an element, given the [`ELEMENT_KEYS`] of its table.
pub(super) fn add_element<T: Entry>(geometry: &mut Geometry<T>, fields: &Fields) -> Result<()> {
    let number = geometry.blocks.len() + geometry.cells.len();
    if volume::is_cell(fields) {
        return volume::add_cell(geometry, fields).map_err(|error| error.at(format!("element {number}")));
    }
    let add = |(points, weights)| fields.require("points")?.locate(geometry.add_net(points, weights));
    weighted_rows(fields).and_then(add).map_err(|error| error.at(format!("element {number}")))
}

pub(super) fn numbers(node: &Node, what: &str) -> Result<Vec<Rational>> {
    let number = |node: &Node| match node.value {
        Value::Number(_) => node.number(limits::DIGITS),
        _ => match node.locate(node.scalar("a number")?.parse::<Rational>())? {
            knot if knot.is_rational() => Ok(knot),
            knot => Err(node.error(
                format!("the knot {knot} is irrational"),
                "give rational knots; only coordinates and weights may be irrational",
            )),
        },
    };
    node.list(what)?.iter().map(number).collect()
}

fn both<'n, 'a>(node: &'n Node<'a>, what: &str) -> Result<[&'n Node<'a>; 2]> {
    match node.list(what)? {
        [first, second] => Ok([first, second]),
        [_, _, _] => Err(volumes(node)),
        _ => Err(node.expected(what)),
    }
}

pub(super) fn add_patch<T: Entry>(geometry: &mut Geometry<T>, node: &Node, name: String) -> Result<()> {
    let fields = node.fields(&["knots", "points", "weights"])?;
    let vectors = both(fields.require("knots")?, "two knot vectors, as in [[0, 0, 1, 1], [0, 0, 1, 1]]")?;
    let (points, weights): (Rows<T>, _) = weighted_rows(&fields)?;
    let width = points.first().map_or(0, Vec::len);
    if points.iter().any(|row| row.len() != width) {
        return Err(fields
            .require("points")?
            .error("the rows of the patch differ in length", "give all as many points"));
    }
    let knots = |(vector, count): (&Node, usize)| {
        let all = numbers(vector, "a list of knots")?;
        let cause = format!("{} knots make no B-splines of a positive degree for {count} points", all.len());
        let degree = all.len().saturating_sub(count + 1);
        vector.locate(limits::GEOMETRY_DEGREE.check(degree))?;
        Knots::new(degree, all).filter(|_| degree > 0).ok_or_else(|| {
            vector.error(
                cause,
                "n points of degree p < n take n + p + 1 knots, in increasing order and with their repetitions",
            )
        })
    };
    let form = Form::Spline(Box::new([knots((vectors[0], points.len()))?, knots((vectors[1], width))?]));
    let points = geometry.add_points(points.into_iter().flatten());
    geometry.blocks.push(Block { weights, name: Some(name), ..Block::new(form, points) });
    Ok(())
}

/// The numbers of some of the first `count` points.
pub(super) fn corners(node: &Node, what: &str, count: usize) -> Result<Vec<usize>> {
    let corner = |node: &Node| match node.count()? {
        number if number < count => Ok(number),
        number => {
            Err(node.error(format!("there is no vertex {number}"), format!("the {count} vertices are numbered from 0")))
        }
    };
    node.list(what)?.iter().map(corner).collect()
}

pub(super) fn add_polygons<T>(geometry: &mut Geometry<T>, polygons: &Node) -> Result<()> {
    for polygon in polygons.list("a list of polygons")? {
        let corners = corners(polygon, "a polygon such as [0, 1, 2, 3, 4]", geometry.points.len())?;
        if corners.len() < 3 {
            return Err(polygon.error(format!("the polygon has {} corners", corners.len()), "give it at least three"));
        }
        polygon.locate(limits::POLYGON_CORNERS.check(corners.len()))?;
        geometry.add_polygon(corners);
        limits::ELEMENTS.check(geometry.blocks.len())?;
    }
    Ok(())
}

/// Adds straight elements, each by the numbers of its corners in order around it.
pub(super) fn add_faces<T>(geometry: &mut Geometry<T>, faces: &Node) -> Result<()> {
    let faces = faces.list("a list of faces")?;
    limits::ELEMENTS.check(faces.len())?;
    for face in faces {
        let corners = corners(face, "a face such as [0, 1, 2]", geometry.points.len())?;
        let misfit = || face.error(format!("the face has {} corners", corners.len()), "give it three or four");
        geometry.blocks.push(Block::straight(&corners).ok_or_else(misfit)?);
    }
    Ok(())
}

/// Reads `interfaces` and `grid`, which say of a list of elements what their coordinates do not.
pub(super) fn read_topology<T>(geometry: &mut Geometry<T>, fields: &Fields) -> Result<()> {
    if !geometry.cells.is_empty() {
        return read_grids(geometry, fields, 3);
    }
    let count = geometry.blocks.len();
    if let Some(node) =
        ["interfaces", "grid"].iter().find_map(|key| fields.get(key)).filter(|_| geometry.element_count() > count)
    {
        return Err(
            node.error("this key numbers elements, and the file has patches", "write it with `isoglue convert`")
        );
    }
    let side = |block: &Node, side: &Node| {
        let block = element(block, count)?;
        let sides = Turn::sides(geometry.blocks[block].form.shape()).len();
        Some(BlockSide { block, side: side.count()? })
            .filter(|found| found.side < sides)
            .ok_or_else(|| side.error("there is no such side", format!("its {sides} sides are numbered from 0")))
    };
    const INTERFACE: &str = "an element, its side, another element and its side, as in [0, 2, 1, 0]";
    let interface = |node: &Node| match node.list(INTERFACE)? {
        [a, s, b, t] => Ok([side(a, s)?, side(b, t)?]),
        _ => Err(node.expected(INTERFACE)),
    };
    if let Some(list) =
        fields.optional("interfaces", |node| node.list("a list of interfaces")?.iter().map(interface).collect())?
    {
        geometry.joints = Joints::Binding(list);
    }
    read_grids(geometry, fields, 2)
}

/// Reads `grid`, which says of a list of Bézier elements which patches they were cut from.
fn read_grids<T>(geometry: &mut Geometry<T>, fields: &Fields, dimension: usize) -> Result<()> {
    let count = geometry.blocks.len() + geometry.cells.len();
    let mut is_taken = vec![false; count];
    for node in fields.optional("grid", Node::tables)?.unwrap_or_default() {
        let fields = node.fields(&["breaks", "elements", "knots"])?;
        let misfit = || {
            let remedy = format!(
                "give {dimension} lists of increasing breaks, and between each two of all directions an element that is in no other grid"
            );
            node.error("the breaks and elements make no grid", remedy)
        };
        let lists = fields.require("breaks")?.list("lists of knots")?.iter();
        let breaks: Vec<_> = lists.map(|list| numbers(list, "a list of knots")).collect::<Result<_>>()?;
        if breaks.len() != dimension || !breaks.iter().all(|own| own.len() > 1 && own.is_sorted_by(|a, b| a < b)) {
            return Err(misfit());
        }
        let mut level = vec![fields.require("elements")?];
        for own in &breaks {
            let lists = level.into_iter().map(|list| list.list("a list of elements")).collect::<Result<Vec<_>>>()?;
            if lists.iter().any(|list| list.len() + 1 != own.len()) {
                return Err(misfit());
            }
            level = lists.into_iter().flatten().collect();
        }
        let elements: Vec<usize> = level.into_iter().map(|node| element(node, count)).collect::<Result<_>>()?;
        if elements.iter().any(|&element| std::mem::replace(&mut is_taken[element], true)) {
            return Err(misfit());
        }
        geometry.grids.push(Grid::new(breaks, elements));
        geometry.keeps_equal_weights = true;
    }
    Ok(())
}

/// The number of one of so many elements.
fn element(node: &Node, count: usize) -> Result<usize> {
    match node.count::<usize>()? {
        number if number < count => Ok(number),
        number => {
            Err(node
                .error(format!("there is no element {number}"), format!("the {count} elements are numbered from 0")))
        }
    }
}
