//! The keys that state a volume, in cases and tables: `cells`, and `points` that are nested one level deeper.

use super::blocks::{Entry, corners};
use super::document::Fields;
use super::{Node, Value};
use crate::bernstein::{Reference, Shape};
use crate::error::{Error, Result};
use crate::limits;
use crate::source::{CellBlock, CellForm, Geometry};

/// How many lists begin at a node, each as the first item of the one before.
fn depth(node: &Node) -> usize {
    match &node.value {
        Value::List(items) => 1 + items.first().map_or(0, depth),
        _ => 0,
    }
}

/// Whether the table of an element has the points of a cell.
pub(super) fn is_cell(fields: &Fields) -> bool {
    fields.get("points").is_some_and(|points| depth(points) > 3)
}

/// The entries of some rows one after another, if they are laid out as the coefficients of this shape and degree.
pub(super) fn in_rows<'n, 'a>(rows: &'n [Node<'a>], shape: Shape, degree: usize) -> Result<Option<Vec<&'n Node<'a>>>> {
    let rows: Vec<&[Node]> = rows.iter().map(|row| row.list("a row of coefficients")).collect::<Result<_>>()?;
    let fits = rows.iter().map(|row| row.len()).eq((0..=degree).map(|i| shape.row_length(degree, i)));
    Ok(fits.then(|| rows.into_iter().flatten().collect()))
}

/// The entries `[i][j][k]` one after another, if they are laid out as the coefficients of this solid and degree.
pub(super) fn layered<'n, 'a>(
    node: &'n Node<'a>,
    solid: Reference,
    degree: usize,
) -> Result<Option<Vec<&'n Node<'a>>>> {
    let mut entries = Vec::new();
    let layers = node.list("a list of layers")?;
    for (i, layer) in layers.iter().enumerate() {
        let rows = layer.list("a layer of rows")?;
        let own = (i <= degree).then(|| in_rows(rows, solid.shape(), solid.layer(degree, i))).transpose()?.flatten();
        let Some(own) = own else { return Ok(None) };
        entries.extend(own);
    }
    Ok((layers.len() == degree + 1).then_some(entries))
}

pub(super) fn add_cell<T: Entry>(geometry: &mut Geometry<T>, fields: &Fields) -> Result<()> {
    if let Some(weights) = fields.get("weights") {
        return Err(weights.error("the cell has weights, and volumes are polynomial only", "leave them out"));
    }
    let node = fields.require("points")?;
    let degree = node.list("a list of layers")?.len().saturating_sub(1).max(1);
    node.locate(limits::CELL_DEGREE.check(degree))?;
    for solid in Reference::SOLIDS {
        if let Some(entries) = layered(node, solid, degree)? {
            let point = |node: &Node| node.list("a point such as [0, 1, \"1/2\"]")?.iter().map(T::read).collect();
            let points = geometry.add_points(entries.into_iter().map(point).collect::<Result<Vec<_>>>()?);
            geometry.cells.push(CellBlock::new(CellForm::Bezier(solid, degree), points));
            return Ok(());
        }
    }
    Err(node.error(
        format!("the points are those of neither a tetrahedron nor a hexahedron of degree {degree}"),
        "give points[i][j][k] for i + j + k <= n, or for i, j, k <= n; a prism or a pyramid is no cell",
    ))
}

/// Adds straight cells, each by the numbers of its corners.
pub(super) fn add_cells<T>(geometry: &mut Geometry<T>, cells: &Node) -> Result<()> {
    let cells = cells.list("a list of cells")?;
    limits::CELLS.check(cells.len())?;
    for cell in cells {
        let corners = corners(cell, "a cell such as [0, 1, 2, 3]", geometry.points.len())?;
        geometry.cells.push(cell.locate(CellBlock::straight(&corners))?);
    }
    Ok(())
}

/// Refuses a file that has cells, and also what only meshes of triangles and quadrilaterals have.
pub(super) fn check_alone<T>(geometry: &Geometry<T>, fields: &Fields) -> Result<()> {
    const KEYS: [&str; 5] = ["faces", "polygons", "patch", "interfaces", "functional"];
    if geometry.cells.is_empty() {
        return Ok(());
    }
    if let Some((key, node)) = KEYS.iter().find_map(|key| fields.get(key).map(|node| (key, node))) {
        return Err(node.error(format!("the file has a volume, which takes no `{key}`"), "remove one of the two"));
    }
    match geometry.blocks.is_empty() {
        true => Ok(()),
        false => Err(Error::new(
            "it has cells of a volume beside triangles or quadrilaterals",
            "nest the points of all elements equally deep",
        )),
    }
}
