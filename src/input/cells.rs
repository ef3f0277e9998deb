//! What the formats with numbered nodes share: Gmsh, OFF and OBJ.

use std::collections::HashSet;

use crate::algebra::Rational;
use crate::error::{Error, Result, counted};
use crate::limits;
use crate::notice::Notice;
use crate::source::{Block, CellBlock, Geometry, Joints};

/// All nodes of a file, and the cells that use some of them.
#[derive(Default)]
pub(super) struct Cells {
    nodes: Vec<Vec<Rational>>,
    blocks: Vec<Block>,
    /// If there are any, the blocks are their boundary.
    solids: Vec<CellBlock>,
    seen: HashSet<Vec<usize>>,
    /// The cells that were passed over because an earlier one has the same nodes.
    pub repeated: usize,
}

impl Cells {
    pub fn nodes(&self) -> &[Vec<Rational>] {
        &self.nodes
    }

    pub fn add_node(&mut self, point: Vec<Rational>) -> Result<()> {
        self.nodes.push(point);
        limits::NODES.check(self.nodes.len())
    }

    /// Adds a cell, whose nodes must be there by the end.
    pub fn add(&mut self, block: Block) -> Result<()> {
        if self.is_new(&block.points) {
            self.blocks.push(block);
        }
        limits::ELEMENTS.check(self.blocks.len())
    }

    /// The same for a cell of a volume.
    pub fn add_solid(&mut self, block: CellBlock) -> Result<()> {
        if self.is_new(&block.points) {
            self.solids.push(block);
        }
        limits::CELLS.check(self.solids.len())
    }

    fn is_new(&mut self, nodes: &[usize]) -> bool {
        let mut sorted = nodes.to_vec();
        sorted.sort_unstable();
        let is_new = self.seen.insert(sorted);
        self.repeated += usize::from(!is_new);
        is_new
    }

    /// Drops the triangles and quadrilaterals of a file that has a volume, and returns their number.
    pub fn drop_faces_of_volume(&mut self) -> usize {
        if self.solids.is_empty() { 0 } else { std::mem::take(&mut self.blocks).len() }
    }

    /// Adds the polygon that is written on this line.
    pub fn add_face(&mut self, corners: &[usize], line: usize) -> Result<()> {
        let block = Block::straight(corners).ok_or_else(|| {
            Error::new(
                format!("the face is a polygon with {}", counted(corners.len(), "corner")),
                "only triangles and quadrilaterals are elements: split it, or export the mesh triangulated",
            )
        })?;
        self.add(Block { name: Some(format!("the face in line {line}")), ..block })
    }

    /// The geometry of a polygon file, in which so many points and lines stood beside the faces.
    pub fn faces(self, others: usize) -> Result<(Geometry, Vec<Notice>)> {
        let passed = format!("passed over {} with fewer than two dimensions", counted(others, "element"));
        let repeated = format!("passed over {} with the vertices of an earlier one", counted(self.repeated, "face"));
        let notices = [(others, Notice::Note(passed)), (self.repeated, Notice::Warning(repeated))];
        let notices = notices.into_iter().filter(|(count, _)| *count > 0).map(|(_, notice)| notice).collect();
        Ok((self.geometry("export the mesh with its faces")?, notices))
    }

    /// The cells, and the nodes that they use. The remedy is for a file without cells.
    pub fn geometry(mut self, remedy: &str) -> Result<Geometry> {
        if self.blocks.is_empty() && self.solids.is_empty() {
            return Err(Error::new("it has no 2D elements: no triangles and no quadrilaterals", remedy));
        }
        let (mut points, mut numbers) = (Vec::new(), vec![None; self.nodes.len()]);
        let of_solids = self.solids.iter_mut().flat_map(|block| &mut block.points);
        for node in self.blocks.iter_mut().flat_map(|block| &mut block.points).chain(of_solids) {
            *node = *numbers[*node].get_or_insert_with(|| {
                points.push(std::mem::take(&mut self.nodes[*node]));
                points.len() - 1
            });
        }
        Ok(Geometry {
            points,
            joints: Joints::Numbered(self.blocks.len()),
            blocks: self.blocks,
            cells: self.solids,
            ..Geometry::default()
        })
    }
}
