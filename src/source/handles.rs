//! A source whose control points can be moved, and the numbers of vertices and edges that a move does not change.

use std::collections::HashMap;

use super::{Block, BlockSide, Coordinate, Design, Form, Geometry, Joints, Located};
use crate::algebra::expression::Expression;
use crate::algebra::{Partition, Rational};
use crate::bernstein::Shape;
use crate::element::{Net, Point};
use crate::error::{Error, Result};
use crate::mesh::{Mesh, Readings, Rounding, View};
use crate::notice::Notice;
use crate::smoothness::Order;

/// A source in which every point is a control point. A handle is a point with its copies across the interfaces.
#[derive(Clone, Debug)]
pub(crate) struct Handles {
    geometry: Geometry,
    slits: bool,
    rounding: Option<Rounding>,
    /// For each handle, its points in the geometry.
    members: Vec<Vec<usize>>,
}

impl<T> Block<T> {
    /// The points on a side of the net.
    fn rim(&self, side: usize) -> impl Iterator<Item = usize> {
        let (indices, shape) = (self.form.indices(), self.form.shape());
        let (rows, columns) = indices[indices.len() - 1];
        let is_on_side = move |(i, j): (usize, usize)| match (side, shape) {
            (0, _) => i == 0,
            (1, _) => j == 0,
            (2, Shape::Triangle) => i + j == rows,
            (2, Shape::Quad) => i == rows,
            _ => j == columns,
        };
        indices.into_iter().zip(&self.points).filter(move |found| is_on_side(found.0)).map(|found| *found.1)
    }
}

impl Geometry {
    /// Replaces nodes by control points. Neighbours that shared a node share its control point.
    fn replace_nodes(&mut self, mesh: &Mesh) {
        let mut added = HashMap::new();
        for (block, first) in self.first_elements().into_iter().enumerate().take(self.blocks.len()) {
            let (old, net) = (self.blocks[block].clone(), &mesh.nets()[first]);
            if !matches!(old.form, Form::Lagrange(..) | Form::Serendipity) {
                continue;
            }
            let nodes: HashMap<_, _> = old.form.indices().into_iter().zip(old.points).collect();
            let number = |index: (usize, usize)| match (nodes.get(&index).copied(), net.point(index).0) {
                (Some(node), point) if self.points[node] == point => node,
                (Some(node), point) => {
                    *added.entry((node, point.clone())).or_insert_with(|| self.add_points([point])[0])
                }
                (None, point) => self.add_points([point])[0],
            };
            let points = net.shape().indices(net.degree()).map(number).collect();
            self.blocks[block] = Block { form: Form::Bezier(net.shape(), net.degree()), points, ..old };
        }
    }
}

impl Handles {
    /// `mesh` is the mesh of `geometry`.
    pub fn new(mut geometry: Geometry, mesh: &Mesh, slits: bool) -> Self {
        geometry.replace_nodes(mesh);
        let firsts = geometry.first_elements();
        let mut classes = Partition::new(geometry.points.len());
        for edge in mesh.edges().iter().filter(|edge| edge.is_interface()) {
            let rim = |l: usize| {
                let (element, turn) = (edge.sides[l].element, edge.sides[l].turn);
                let block = firsts.partition_point(|&first| first <= element) - 1;
                let side = turn.number(mesh.shape(element));
                let is_outer = geometry.elements_along(&firsts, BlockSide { block, side }).contains(&element);
                geometry.blocks[block].rim(side).filter(move |_| is_outer)
            };
            for (a, b) in rim(0).flat_map(|a| rim(1).map(move |b| (a, b))) {
                if geometry.points[a] == geometry.points[b] {
                    classes.join(a, b);
                }
            }
        }
        let (mut numbers, mut members) = (HashMap::new(), Vec::<Vec<usize>>::new());
        let mut used: Vec<usize> = geometry.blocks.iter().flat_map(|block| block.points.clone()).collect();
        used.sort_unstable();
        used.dedup();
        for point in used {
            let handle = *numbers.entry(classes.root(point)).or_insert(members.len());
            members.resize(members.len().max(handle + 1), Vec::new());
            members[handle].push(point);
        }
        Self { geometry, slits, rounding: View::from(mesh).rounding().cloned(), members }
    }

    pub fn count(&self) -> usize {
        self.members.len()
    }

    pub fn position(&self, handle: usize) -> [Rational; 2] {
        [0, 1].map(|c| self.geometry.points[self.members[handle][0]][c].clone())
    }

    pub fn place(&mut self, handle: usize, to: &[Rational; 2]) {
        self.members[handle].iter().for_each(|&point| self.geometry.points[point] = to.to_vec());
    }

    fn handle_of_points(&self) -> HashMap<usize, usize> {
        self.members.iter().enumerate().flat_map(|(k, all)| all.iter().map(move |&point| (point, k))).collect()
    }

    /// For each handle, what the first net that has it calls it.
    pub fn names(&self) -> Vec<String> {
        let (mut names, handles) = (vec![String::new(); self.count()], self.handle_of_points());
        let mut name = |point: &usize, text: String| {
            Some(&mut names[handles[point]])
                .into_iter()
                .filter(|name| name.is_empty())
                .for_each(|name| name.clone_from(&text));
        };
        for (number, polygon) in self.geometry.polygons.iter().enumerate() {
            polygon.iter().enumerate().for_each(|(k, point)| name(point, format!("polygon {number}, corner {k}")));
        }
        for (block, first) in self.geometry.blocks.iter().zip(self.geometry.first_elements()) {
            let is_patch = matches!(block.form, Form::Spline(_));
            let owner = block.name.clone().filter(|_| is_patch).unwrap_or_else(|| format!("element {first}"));
            for ((i, j), point) in block.form.indices().into_iter().zip(&block.points) {
                name(point, format!("{owner}, points[{i}][{j}]"));
            }
        }
        names
    }

    /// The handles that are neighbours in a net with inner points.
    pub fn links(&self) -> Vec<[usize; 2]> {
        let (handles, mut links) = (self.handle_of_points(), Vec::new());
        for block in self.geometry.blocks.iter().filter(|block| block.points.len() > 4) {
            let at: HashMap<_, _> = block.form.indices().into_iter().zip(&block.points).collect();
            for &(i, j) in at.keys() {
                let diagonal = (block.form.shape() == Shape::Triangle).then_some([(i + 1, j), (i, j + 1)]);
                for ends in [[(i, j), (i + 1, j)], [(i, j), (i, j + 1)]].into_iter().chain(diagonal) {
                    if let [Some(a), Some(b)] = ends.map(|end| at.get(&end).map(|&point| handles[point])) {
                        links.push([a.min(b), a.max(b)]);
                    }
                }
            }
        }
        links.sort_unstable();
        links.dedup();
        links
    }

    /// The elements, unchecked. Polygons keep the triangles that they had.
    pub fn nets(&self) -> Vec<Net> {
        self.geometry.nets()
    }

    pub fn mesh(&mut self) -> Result<(Mesh, Vec<Notice>)> {
        self.geometry.triangulate()?;
        let (mesh, notices) = self.geometry.mesh(self.slits)?;
        Ok((Mesh { readings: Readings::new(None, &self.geometry, self.rounding.clone()), ..mesh }, notices))
    }

    /// The geometry in which the coordinates of one handle are these two parameters.
    pub fn freed(&self, handle: usize, names: [&str; 2]) -> Result<Design> {
        let mut design = Design::from(&self.geometry);
        design.geometry.joints = Joints::Unstated;
        for (c, (name, value)) in names.into_iter().zip(self.position(handle)).enumerate() {
            let located = |expression| Located { expression, place: name.into() };
            design.parameters.insert(name.into(), located(value.into()));
            let coordinate = Coordinate::Formula(located(Expression::parse(name)?).into());
            self.members[handle].iter().for_each(|&point| design.geometry.points[point][c] = coordinate.clone());
        }
        Ok(design)
    }
}

/// The vertices and edges of a mesh, in an order that does not depend on how its polygons are cut into triangles.
#[derive(Clone, Debug)]
pub(crate) struct Incidence {
    pub vertices: Vec<usize>,
    /// Without the diagonals of polygons.
    pub edges: Vec<usize>,
    /// For each of those, its ends by their places in `vertices`, and its cells.
    joints: Vec<([usize; 2], Vec<usize>)>,
}

impl Incidence {
    pub fn new(mesh: &Mesh) -> Self {
        let (cells, pieces) = (mesh.cells(), mesh.polygon_pieces());
        let of_pieces = (0..pieces).flat_map(|k| mesh.complex.cells[k].vertices.iter().map(move |&vertex| (k, vertex)));
        let corners: HashMap<(usize, &Point), usize> =
            of_pieces.map(|(k, vertex)| ((cells[k], &mesh.points[vertex]), vertex)).collect();
        let of_polygons = mesh.polygons.iter().enumerate().flat_map(|(k, all)| all.iter().map(move |point| (k, point)));
        let met = of_polygons
            .filter_map(|corner| corners.get(&corner).copied())
            .chain(mesh.complex.cells.iter().flat_map(|cell| cell.vertices.clone()));
        let (mut places, mut vertices) = (HashMap::new(), Vec::new());
        for vertex in met {
            places.entry(vertex).or_insert_with(|| {
                vertices.push(vertex);
                vertices.len() - 1
            });
        }
        let joint = |edge: usize| {
            let mut ends = mesh.edges()[edge].ends().map(|vertex| places[&vertex]);
            let mut beside: Vec<usize> = mesh.edges()[edge].sides.iter().map(|side| cells[side.element]).collect();
            ends.sort_unstable();
            beside.sort_unstable();
            ((ends, beside), edge)
        };
        let mut all: Vec<_> =
            (0..mesh.edges().len()).filter(|&edge| !mesh.edges()[edge].is_diagonal).map(joint).collect();
        all.sort();
        let (joints, edges) = all.into_iter().unzip();
        Self { vertices, edges, joints }
    }
}

impl Mesh {
    /// Takes over the rules of the mesh that it was before its points moved.
    pub(crate) fn follow(&mut self, before: &Mesh, [old, new]: [&Incidence; 2]) -> Result<()> {
        if old.joints != new.joints {
            return Err(Error::new(
                "the move would join sides that are apart, or part sides that are joined",
                "a hanging vertex must stay on its side, and two neighbours move together only if they have the same control points there; change the file itself for another topology",
            ));
        }
        let [edges, vertices]: [HashMap<_, _>; 2] = [(&old.edges, &new.edges), (&old.vertices, &new.vertices)]
            .map(|(old, new)| old.iter().copied().zip(new.iter().copied()).collect());
        self.rules = before.rules.clone();
        self.rules.facets = before.rules.facets.iter().map(|(edge, &order)| (edges[edge], order)).collect();
        self.rules.vertices = before.rules.vertices.iter().map(|(vertex, &order)| (vertices[vertex], order)).collect();
        Ok(())
    }

    /// The order that the rule of this one edge demands, if it has one.
    pub(crate) fn edge_rule(&self, edge: usize) -> Option<Order> {
        self.rules.facets.get(&edge).copied()
    }

    pub(crate) fn set_edge_rule(&mut self, edge: usize, rule: Option<Order>) {
        self.readings = self.readings.renewed();
        self.rules.facets.remove(&edge);
        self.rules.facets.extend(rule.map(|order| (edge, order)));
    }

    pub(crate) fn vertex_rule(&self, vertex: usize) -> Order {
        self.rules.vertices.get(&vertex).copied()
    }

    pub(crate) fn set_vertex_rule(&mut self, vertex: usize, rule: Order) {
        self.readings = self.readings.renewed();
        self.rules.vertices.remove(&vertex);
        self.rules.vertices.extend(rule.map(|order| (vertex, order)));
    }
}
