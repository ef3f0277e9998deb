//! What can be counted on a mesh without any space.

use crate::algebra::{Partition, Polynomial, Rational, Ring, Sequence, count};
use crate::bernstein::Shape;
use crate::interface::Interface;
use crate::mesh::Mesh;

/// The counts that every mesh has.
pub(crate) struct Census {
    pub shapes: [usize; 2],
    pub polygons: usize,
    pub interior_edges: usize,
    pub boundary_edges: usize,
    pub vertices: usize,
    pub interior_vertices: usize,
    pub singular_vertices: usize,
    pub geometry_degree: usize,
    pub components: usize,
    /// The first Betti number.
    pub holes: usize,
    /// The inner knots in each direction of each patch, if that is one number.
    pub knots: Option<usize>,
    /// The number of slopes at each interior vertex, if the mesh is a straight triangulation of the plane.
    slopes: Option<Vec<usize>>,
}

impl Census {
    pub fn of_mesh(mesh: &Mesh) -> Self {
        let vertices = mesh.vertices().len();
        let interior: Vec<usize> = (0..vertices).filter(|&vertex| !mesh.complex.is_boundary_vertex(vertex)).collect();
        let shapes = [Shape::Triangle, Shape::Quad].map(|shape| mesh.count_shape(shape));
        let triangular = mesh.polygons.iter().filter(|corners| corners.len() == 3).count();
        let (shapes, polygons) =
            ([shapes[0] + triangular - mesh.polygon_pieces(), shapes[1]], mesh.polygons.len() - triangular);
        let is_triangulation = shapes[1] + polygons == 0 && !mesh.has_hanging_vertices();
        let is_straight = mesh.geometry_degree() == 1 && mesh.is_planar() && !mesh.is_rational();
        let [components, holes] = betti_numbers(mesh);
        Self {
            shapes,
            polygons,
            interior_edges: mesh.visible_interfaces().len(),
            boundary_edges: mesh.edges().iter().filter(|edge| !edge.is_interface()).count(),
            vertices,
            interior_vertices: interior.len(),
            singular_vertices: interior.iter().filter(|&&vertex| mesh.is_singular_vertex(vertex)).count(),
            geometry_degree: mesh.geometry_degree(),
            components,
            holes,
            knots: common_knots(mesh),
            slopes: (is_straight && is_triangulation).then(|| interior.iter().map(|&at| mesh.slopes(at)).collect()),
        }
    }

    pub fn of_pair(interface: &Interface) -> Self {
        let quads = interface.gluing.shapes.iter().map(|shape| shape.sigma()).sum();
        let geometry_degree = interface.geometry_degree;
        Self {
            shapes: [2 - quads, quads],
            polygons: 0,
            interior_edges: 1,
            boundary_edges: 4 + quads,
            vertices: 4 + quads,
            interior_vertices: 0,
            singular_vertices: 0,
            geometry_degree,
            components: 1,
            holes: 0,
            knots: Some(0),
            slopes: (quads == 0 && geometry_degree == 1).then(Vec::new),
        }
    }

    pub fn elements(&self) -> usize {
        self.shapes[0] + self.shapes[1] + self.polygons
    }

    /// Schumaker's lower bound for C^r: the polynomials of the elements, less the conditions of the edges, plus their
    /// dependencies at the vertices. In this form it needs no correction for holes or components.
    pub fn schumaker(&self, order: usize) -> Option<Sequence> {
        let slopes = self.slopes.as_ref()?;
        // Among the forms of degree k: those that are no multiple of a line's power r + 1, for one line or for several.
        let left = |lines: usize, k: usize| (k + 1).saturating_sub(lines * k.saturating_sub(order)) as i64;
        let at_degree = |k: usize| {
            let at_vertices: i64 = slopes.iter().map(|&lines| left(lines, k)).sum();
            (self.elements() * (k + 1)) as i64 - self.interior_edges as i64 * left(1, k) + at_vertices
        };
        // Two slopes leave nothing above the degree 2r, so from there on only the elements and the edges add.
        let last = 2 * order;
        let below: Vec<Rational> = (0..=last).map(|d| (0..=d).map(at_degree).sum::<i64>().into()).collect();
        let growth = Polynomial::from_integers(&[2, 1]).choose(2).scaled(&count(self.elements()))
            - Polynomial::monomial(1).scaled(&count(self.interior_edges * (order + 1)));
        let constant = Polynomial::constant(below[last].minus(&growth.evaluate(&count(last))));
        Some(Sequence::new(below, growth + constant))
    }
}

/// The components and the holes, by Euler's formula, to which a closed surface adds one if it is orientable.
fn betti_numbers(mesh: &Mesh) -> [usize; 2] {
    let mut classes = Partition::new(mesh.vertices().len());
    mesh.edges().iter().for_each(|edge| classes.join(edge.vertices[0], edge.vertices[1]));
    let roots = classes.into_roots();
    let mut is_closed: Vec<bool> = roots.iter().enumerate().map(|(vertex, &root)| vertex == root).collect();
    let how_many = |flags: &[bool]| flags.iter().filter(|&&flag| flag).count();
    let components = how_many(&is_closed);
    mesh.edges().iter().filter(|edge| !edge.is_interface()).for_each(|edge| is_closed[roots[edge.vertices[0]]] = false);
    // Each element has two faces. On a surface that is not orientable, one can walk from the one to the other.
    let mut faces = Partition::new(2 * mesh.nets().len());
    for edge in mesh.edges().iter().filter(|edge| edge.is_interface()) {
        let [a, b] = [edge.sides[0], edge.sides[1]];
        let [a, b] = [a, b].map(|side| 2 * side.element + usize::from(side.turn.is_mirror(mesh.shape(side.element))));
        faces.join(a, b ^ 1);
        faces.join(a ^ 1, b);
    }
    for (element, both) in mesh.complex.cells.iter().zip(faces.into_roots().chunks(2)) {
        is_closed[roots[element.vertices[0]]] &= both[0] != both[1];
    }
    [components, components + how_many(&is_closed) + mesh.edges().len() - mesh.vertices().len() - mesh.nets().len()]
}

fn common_knots(mesh: &Mesh) -> Option<usize> {
    let in_grids: usize = mesh.complex.grids.iter().map(|grid| grid.elements.len()).sum();
    let lone = (mesh.count_shape(Shape::Quad) > in_grids).then_some(0);
    let mut counts = mesh.complex.grids.iter().flat_map(|grid| &grid.breaks).map(|breaks| breaks.len() - 2).chain(lone);
    let first = counts.next().unwrap_or(0);
    counts.all(|knots| knots == first).then_some(first)
}
