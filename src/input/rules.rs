//! The keys that design a space: `[[smooth]]`, `[[vanish]]` and `[[functional]]`.

use super::blocks::{Entry, point};
use super::document::{Fields, choose};
use super::{Node, Value};
use crate::error::Result;
use crate::limits::{self, Limit};
use crate::smoothness::{Placed, Rule};
use crate::source::{Coordinate, Geometry, Rows};

/// A point, or its number in `vertices`.
fn place<T: Entry + Clone>(node: &Node, vertices: &[Vec<T>]) -> Result<Vec<T>> {
    if matches!(node.value, Value::List(_)) {
        return point(node);
    }
    let number: usize = node.count().map_err(|_| node.expected("a point, or its number in `vertices`"))?;
    vertices.get(number).cloned().ok_or_else(|| match vertices.len() {
        0 => node.error(
            format!("the vertex {number} is given by a number, and there are no `vertices` beside it"),
            "write the point itself",
        ),
        count => {
            node.error(format!("there is no vertex {number}"), format!("the {count} vertices are numbered from 0"))
        }
    })
}

/// Reads the names in rules, and knows which faces and polygons have each of the file's `vertices`.
struct Reader<'a, T> {
    vertices: &'a [Vec<T>],
    cells: Vec<Vec<usize>>,
    rules: Vec<Placed<T>>,
}

impl<T: Entry + Clone> Reader<'_, T> {
    /// Adds a rule for one name. Numbers tell apart vertices that have the same point.
    fn add(&mut self, table: &Fields, list: &Node, names: &[&Node], rule: Rule<T>) -> Result<()> {
        let cells = |node: &&Node| node.count().ok().and_then(|number: usize| self.cells.get(number));
        let cells: Vec<&Vec<usize>> = names.iter().filter_map(cells).collect();
        let is_common = |element: &usize| cells.iter().all(|others| others.contains(element));
        let common = || cells.first().into_iter().copied().flatten().copied().filter(is_common).collect();
        let stated =
            table.optional("elements", |node| node.list("a list of elements")?.iter().map(Node::count).collect())?;
        self.rules.push(Placed { rule, elements: stated.unwrap_or_else(common), place: list.place() });
        Ok(())
    }

    fn add_edges(&mut self, table: &Fields, list: &Node, rule: impl Fn(Vec<[Vec<T>; 2]>) -> Rule<T>) -> Result<()> {
        const EDGE: &str = "the two ends of an edge, as in [0, 3] or [[0, 0], [9, 0]]";
        list.list("a list of edges")?.iter().try_for_each(|node| match node.list(EDGE)? {
            [from, to] => {
                let ends = [place(from, self.vertices)?, place(to, self.vertices)?];
                self.add(table, list, &[from, to], rule(vec![ends]))
            }
            _ => Err(node.expected(EDGE)),
        })
    }
}

/// The rules of a file, whose `vertices`, faces and polygons are those of `numbered`. `highest` bounds their orders.
pub(super) fn read<T: Entry + Clone>(
    fields: &Fields,
    numbered: &Geometry<T>,
    highest: Limit,
) -> Result<Vec<Placed<T>>> {
    let order = |node: &Node| node.count().and_then(|order: usize| node.locate(highest.check(order)).map(|()| order));
    let word = |node: &Node, what: &str, words: &[&'static str]| match &node.value {
        Value::Text(text) => node.locate(choose(what, text, words)).map(Some),
        _ => Ok(None),
    };
    let mut reader = Reader { vertices: &numbered.points, cells: numbered.blocks_at_points(), rules: Vec::new() };
    for table in fields.optional("smooth", Node::tables)?.unwrap_or_default() {
        let fields = table.fields(&["order", "edges", "vertices", "elements"])?;
        let given = fields.require("order")?;
        if let Some(node) = fields.get("edges") {
            let across = (given.scalar("an order")?.trim() != "-1").then(|| order(given)).transpose()?;
            reader.add_edges(&fields, node, |ends| Rule::Edges(across, ends))?;
        }
        if let Some(node) = fields.get("vertices") {
            let order = order(given)?;
            match word(node, "choice of vertices", &["all", "interior"])? {
                Some("all") => reader.rules.push(Rule::AllVertices(order).into()),
                Some(_) => reader.rules.push(Rule::InteriorVertices(order).into()),
                None => {
                    for name in node.list("\"all\", \"interior\" or a list")? {
                        reader.add(
                            &fields,
                            node,
                            &[name],
                            Rule::Vertices(order, vec![place(name, &numbered.points)?]),
                        )?;
                    }
                }
            }
        } else if fields.get("edges").is_none() {
            return Err(table.error("the rule names nothing", "give it `edges` or `vertices`"));
        }
        check_elements_choose(&fields)?;
    }
    for table in fields.optional("vanish", Node::tables)?.unwrap_or_default() {
        let fields = table.fields(&["order", "edges", "elements"])?;
        let (order, node) = (order(fields.require("order")?)?, fields.require("edges")?);
        match word(node, "choice of edges", &["boundary"])? {
            Some(_) => reader.rules.push(Rule::VanishOnBoundary(order).into()),
            None => reader.add_edges(&fields, node, |ends| Rule::Vanish(order, ends))?,
        }
        check_elements_choose(&fields)?;
    }
    Ok(reader.rules)
}

/// Beside a word such as "all", `elements` would be taken to narrow it.
fn check_elements_choose(table: &Fields) -> Result<()> {
    let has_word =
        ["edges", "vertices"].iter().filter_map(|key| table.get(key)).any(|node| matches!(node.value, Value::Text(_)));
    match table.get("elements").filter(|_| has_word) {
        Some(node) => Err(node.error("`elements` only chooses among edges or vertices of one name", "list those")),
        None => Ok(()),
    }
}

/// For each functional, its point and then its vectors.
pub(super) fn functionals(fields: &Fields, vertices: &[Vec<Coordinate>]) -> Result<Rows<Coordinate>> {
    let in_plane = |node: &Node, coordinates: Vec<Coordinate>| match coordinates.len() {
        2 => Ok(coordinates),
        count => Err(node.error(format!("it has {count} coordinates"), "functionals are taken in the plane: give two")),
    };
    let functional = |table: &Node| {
        let fields = table.fields(&["at", "along"])?;
        let along =
            fields.optional("along", |node| node.list("a list of vectors, as in [[1, 0]]"))?.unwrap_or_default();
        table.locate(limits::SMOOTHNESS.check(along.len()))?;
        let at = fields.require("at").and_then(|node| in_plane(node, place(node, vertices)?));
        std::iter::once(at).chain(along.iter().map(|node| in_plane(node, point(node)?))).collect()
    };
    fields.optional("functional", Node::tables)?.unwrap_or_default().iter().map(functional).collect()
}
