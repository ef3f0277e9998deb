//! The checks that elements meet properly, each refusal naming the elements and its true cause.

use rayon::prelude::*;

use super::Mesh;
use crate::algebra::{Partition, Rational, Ring};
use crate::complex::Side;
use crate::element::{Curve, Gap, Orientation, Vector, describe_length};
use crate::error::{Error, Result};

pub(crate) fn check(mesh: &Mesh) -> Result<()> {
    first_fault(mesh.edges().len(), |edge| check_edge(mesh, edge))?;
    // Where a list says what is joined, a gap is meant.
    if !mesh.is_inherited {
        check_gaps(mesh)?;
    }
    first_fault(mesh.vertices().len(), |vertex| check_fan(mesh, vertex))
}

/// Refuses sides that look as if they were meant to be joined.
pub(super) fn check_gaps(mesh: &Mesh) -> Result<()> {
    if mesh.cells().last() == Some(&1) && mesh.visible_interfaces().is_empty() {
        return Err(no_shared_side(mesh));
    }
    first_fault(mesh.vertices().len(), |vertex| check_twin_sides(mesh, vertex))?;
    near_miss(mesh, &Rational::new(1, 1_000_000)).map_or(Ok(()), |miss| Err(miss.refusal(mesh)))
}

fn first_fault(count: usize, check: impl Fn(usize) -> Result<()> + Sync) -> Result<()> {
    (0..count).into_par_iter().find_map_first(|k| check(k).err()).map_or(Ok(()), Err)
}

fn elements(numbers: impl IntoIterator<Item = usize>) -> String {
    let numbers: Vec<String> = numbers.into_iter().map(|number| number.to_string()).collect();
    match numbers.split_last() {
        Some((last, others)) if !others.is_empty() => format!("elements {} and {last}", others.join(", ")),
        _ => format!("element {}", numbers.concat()),
    }
}

/// Whether an element of the plane lies to the left of its side.
fn lies_left(mesh: &Mesh, side: &Side) -> bool {
    (mesh.elements[side.element].orientation == Orientation::Positive) == side.turn.is_mirror(mesh.shape(side.element))
}

fn check_edge(mesh: &Mesh, edge: usize) -> Result<()> {
    let edge = &mesh.edges()[edge];
    let [from, to] = edge.ends().map(|vertex| &mesh.points[vertex]);
    let (cause, remedy) = match &edge.sides[..] {
        _ if from == to => {
            (format!("a side starts and ends at {from}"), "split the element, so that its corners differ")
        }
        [a, b] if mesh.is_planar() && lies_left(mesh, a) == lies_left(mesh, b) => (
            format!("they overlap: both lie on the same side of their edge from {from} to {to}"),
            "check the signs of the coordinates, and that no element is listed twice",
        ),
        [_] | [_, _] => return Ok(()),
        more => (
            format!("{} elements share the edge from {from} to {to}", more.len()),
            "an edge may have at most two elements; remove the others",
        ),
    };
    Err(Error::new(cause, remedy).at(elements(edge.sides.iter().map(|side| side.element))))
}

/// Explains the two sides that come closest to being shared.
fn no_shared_side(mesh: &Mesh) -> Error {
    let cells = &mesh.cells();
    let boundary = mesh.edges().iter().filter(|edge| !edge.is_interface()).map(|edge| edge.sides[0]);
    let sides = |cell: usize| boundary.clone().filter(move |side| cells[side.element] == cell);
    let both_ways = || sides(1).flat_map(|side| [side, Side { turn: side.turn.reversed(), ..side }]);
    let pairs = sides(0).flat_map(|a| both_ways().map(move |b| [a, b]));
    let misfit = |&[a, b]: &[Side; 2]| {
        let (a, b) = (mesh.curve(a), mesh.curve(b));
        (a.start() != b.start() || a.end() != b.end(), a.gap(&b).distance_squared)
    };
    mismatch(mesh, pairs.min_by_key(misfit).expect("elements have sides"))
}

fn is_reparameterized(a: &Curve, b: &Curve) -> bool {
    a.start() == b.start() && a.end() == b.end() && a.covers(b)
}

fn mismatch(mesh: &Mesh, sides: [Side; 2]) -> Error {
    let [a, b] = sides.map(|side| mesh.curve(side));
    let [first, second] =
        sides.map(|side| format!("the {} of element {}", side.turn.describe(mesh.shape(side.element)), side.element));
    let Gap { points: [p, q], distance_squared } = a.gap(&b);
    let is_rational = a.weights.is_some() || b.weights.is_some();
    let kind = if is_rational { "points" } else { "control points" };
    let apart = format!("their {kind} {p} and {q} are at distance {}", describe_length(&distance_squared));
    let cause = if is_reparameterized(&a, &b) {
        format!("{first} and {second} are the same curve with another parameterization: {apart}")
    } else {
        format!("no shared side; the nearest are {first} and {second}, but {apart}")
    };
    let remedy = format!(
        "a shared side needs exactly the same control points{} in both nets; --snap TOL merges points that differ by rounding",
        if is_rational { " and proportional weights" } else { "" }
    );
    Error::new(cause, remedy).at(elements(sides.map(|side| side.element)))
}

/// Two boundary sides between the same vertices enclose a hole. A thin or pinching one is a mistyped interface.
fn check_twin_sides(mesh: &Mesh, vertex: usize) -> Result<()> {
    let thinnest_hole_squared = Rational::new(1, 100);
    let boundary: Vec<_> = mesh.vertices()[vertex]
        .facets
        .iter()
        .map(|&edge| &mesh.edges()[edge])
        .filter(|edge| !edge.is_interface() && edge.parts.is_empty())
        .collect();
    for (k, a) in boundary.iter().enumerate() {
        for b in boundary[..k].iter().filter(|b| b.other_end(vertex) == a.other_end(vertex)) {
            let turn = if a.vertices == b.vertices { a.sides[0].turn } else { a.sides[0].turn.reversed() };
            let sides = [b.sides[0], Side { turn, ..a.sides[0] }];
            let [first, second] = sides.map(|side| mesh.curve(side));
            let thin = first.gap(&second).distance_squared < first.chord_squared() * &thinnest_hole_squared;
            if thin || boundary.len() > 2 || is_reparameterized(&first, &second) {
                return Err(mismatch(mesh, sides));
            }
        }
    }
    Ok(())
}

/// A boundary vertex on or near a boundary edge that does not end there.
struct Miss {
    vertex: usize,
    edge: usize,
    /// The end of the edge that it is near.
    end: Option<usize>,
    distance_squared: Rational,
}

impl Miss {
    fn elements(&self, mesh: &Mesh) -> [usize; 2] {
        [mesh.edges()[self.edge].sides[0].element, mesh.vertices()[self.vertex].corners[0].0]
    }

    fn refusal(&self, mesh: &Mesh) -> Error {
        let ([own, other], here) = (self.elements(mesh), &mesh.points[self.vertex]);
        let side = mesh.edges()[self.edge].sides[0].turn.describe(mesh.shape(own));
        match self.end {
            Some(end) => Error::new(
                format!(
                    "their corners {} and {here} nearly agree: they are at distance {}",
                    mesh.points[end],
                    describe_length(&self.distance_squared)
                ),
                "make them equal, or pass --snap TOL to merge points that differ by rounding",
            ),
            None => Error::new(
                format!("hanging vertex: the corner {here} of element {other} lies inside the {side} of element {own}"),
                match self.distance_squared.is_zero() {
                    true => format!("split element {own} there; sides may share a part only if both are straight and uniformly parameterized"),
                    false => format!("it is {} off that side: put it on exactly, or pass --snap TOL", describe_length(&self.distance_squared)),
                },
            ),
        }
        .at(elements([own.min(other), own.max(other)]))
    }
}

/// The first miss by at most this fraction of the shortest edge nearby.
fn near_miss(mesh: &Mesh, tolerance: &Rational) -> Option<Miss> {
    let point = |vertex: usize| &mesh.points[vertex];
    let shortest_edge_squared = |vertex: usize| {
        let lengths = mesh.vertices()[vertex]
            .facets
            .iter()
            .map(|&edge| point(vertex).distance_squared(point(mesh.edges()[edge].other_end(vertex))));
        lengths.min().unwrap_or_default()
    };
    let mut by_x: Vec<usize> =
        (0..mesh.vertices().len()).filter(|&vertex| mesh.complex.is_boundary_vertex(vertex)).collect();
    by_x.sort_by_key(|&vertex| point(vertex));
    (0..mesh.edges().len()).into_par_iter().filter(|&edge| !mesh.edges()[edge].is_interface()).find_map_first(
        |number| {
            let edge = &mesh.edges()[number];
            let curve = mesh.edge_curve(number);
            let margin =
                curve.start().to(curve.end()).0.iter().fold(Rational::zero(), |sum, x| sum + x.abs()) * tolerance;
            let bounds = |c: usize| {
                let values = || curve.points.iter().map(|control| &control.0[c]);
                (values().min().unwrap_or(&margin) - &margin, values().max().unwrap_or(&margin) + &margin)
            };
            let bounds: Vec<(Rational, Rational)> = (0..curve.start().0.len()).map(bounds).collect();
            let from = by_x.partition_point(|&vertex| point(vertex).0[0] < bounds[0].0);
            let to = by_x.partition_point(|&vertex| point(vertex).0[0] <= bounds[0].1);
            let inside = |vertex: usize| {
                point(vertex).0.iter().zip(&bounds).skip(1).all(|(x, (low, high))| low <= x && x <= high)
            };
            let is_near = |vertex: usize| inside(vertex) && !curve.is_surely_farther(point(vertex), &margin);
            by_x[from..to].iter().filter(|&&vertex| !edge.vertices.contains(&vertex) && is_near(vertex)).find_map(
                |&vertex| {
                    let size = edge.vertices.iter().chain([&vertex]).map(|&end| shortest_edge_squared(end)).min()?;
                    let (reach, here) = (size * tolerance * tolerance, point(vertex));
                    let end = edge.ends().into_iter().find(|&end| point(end).distance_squared(here) <= reach);
                    let distance_squared = match end {
                        Some(end) => point(end).distance_squared(here),
                        None if edge.sides[0].element == mesh.vertices()[vertex].corners[0].0 => return None,
                        None if curve.contains(here) => Rational::zero(),
                        None => curve.distance_squared_at_most(here),
                    };
                    (distance_squared <= reach).then_some(Miss { vertex, edge: number, end, distance_squared })
                },
            )
        },
    )
}

/// The elements around a vertex must form one fan, which covers no direction twice.
fn check_fan(mesh: &Mesh, vertex: usize) -> Result<()> {
    let around = &mesh.vertices()[vertex];
    // Each element there, with its edges: the one that it lies to the left of comes first. A corner gives two.
    let mut meetings: Vec<(usize, bool, usize)> = Vec::new();
    for (number, edge) in around.facets.iter().map(|&edge| (edge, &mesh.edges()[edge])) {
        meetings.extend(
            edge.sides.iter().map(|side| (side.element, lies_left(mesh, side) != (edge.vertices[0] == vertex), number)),
        );
    }
    meetings.sort_unstable();
    let by_element: Vec<&[(usize, bool, usize)]> = meetings.chunk_by(|a, b| a.0 == b.0).collect();
    let mut fans = Partition::new(by_element.len());
    for sides in around.facets.iter().map(|&edge| &mesh.edges()[edge].sides) {
        let [a, b] = [0, sides.len() - 1].map(|l| by_element.partition_point(|of| of[0].0 < sides[l].element));
        fans.join(a, b);
    }
    if let Some(apart) = fans.into_roots().iter().position(|&root| root > 0) {
        let cause = format!(
            "they touch at the vertex {} only, with no chain of shared sides between them there",
            mesh.points[vertex]
        );
        let remedy = "join them by a side, or move them apart and treat them as separate components";
        return Err(Error::new(cause, remedy).at(elements([by_element[0][0].0, by_element[apart][0].0])));
    }
    if !mesh.is_planar() || by_element.len() < 3 {
        return Ok(());
    }
    // Each sector runs counterclockwise from its first direction, and is at most a half turn.
    let sector =
        |of: &&[(usize, bool, usize)]| (of[0].0, of[0].2, [0, of.len() - 1].map(|k| mesh.direction(of[k].2, vertex)));
    let sectors: Vec<(usize, usize, [Vector; 2])> = by_element.iter().map(sector).collect();
    let first = sectors.iter().find(|sector| !mesh.edges()[sector.1].is_interface()).unwrap_or(&sectors[0]);
    let covers = |[start, end]: &[Vector; 2]| match start.cross(&first.2[0]).sign() {
        std::cmp::Ordering::Equal => start.dot(&first.2[0]).is_positive(),
        sign => sign.is_gt() && first.2[0].cross(end).is_positive(),
    };
    match sectors.iter().find(|sector| sector.0 != first.0 && covers(&sector.2)) {
        None => Ok(()),
        Some(other) => Err(Error::new(
            format!("they overlap: the elements around the vertex {} cover more than a full turn", mesh.points[vertex]),
            "move the neighbouring vertices so that the elements go around it once",
        )
        .at(elements([first.0.min(other.0), first.0.max(other.0)]))),
    }
}

impl Mesh {
    /// A warning of a gap that is too wide to be refused, and too narrow to be seen in a picture.
    pub(crate) fn gap_warning(&self) -> Option<String> {
        let miss = near_miss(self, &Rational::new(1, 1_000)).filter(|_| !self.is_inherited)?;
        let [own, other] = miss.elements(self);
        Some(format!(
            "the corner {} of element {other} is only {} away from element {own}, and they are not joined there; a --snap TOL above that, relative to their size, joins sides",
            self.points[miss.vertex].approximately(),
            describe_length(&miss.distance_squared)
        ))
    }

    /// Each corner at which det J vanishes, with its element.
    fn flat_corners(&self) -> impl Iterator<Item = (usize, usize)> {
        self.elements
            .iter()
            .enumerate()
            .flat_map(|(k, element)| element.flat_corners.iter().map(move |&corner| (k, corner)))
    }

    fn describe_flat_corner(&self, element: usize, corner: usize) -> String {
        let ([u, v], what) =
            (self.shape(element).corners()[corner], if self.is_planar() { "det J" } else { "the surface normal" });
        format!("{what} vanishes at (u, v) = ({u}, {v})")
    }

    /// Smoothness has no meaning at such a corner, so no interface may end there.
    pub(crate) fn check_flat_corners(&self, place: impl Fn(usize) -> String) -> Result<()> {
        let vertex = |(element, corner): (usize, usize)| self.complex.cells[element].vertices[corner];
        let Some(found @ (element, corner)) = self
            .flat_corners()
            .find(|&found| self.vertices()[vertex(found)].facets.iter().any(|&edge| self.edges()[edge].is_interface()))
        else {
            return Ok(());
        };
        let cause = format!(
            "the element is not regular: {}, and an interface or a knot line ends at that corner, {}",
            self.describe_flat_corner(element, corner),
            self.points[vertex(found)].approximately()
        );
        Err(Error::new(cause, crate::element::REMEDY).at(place(element)))
    }

    pub(crate) fn flat_corner_warning(&self) -> Option<String> {
        let (element, corner) = self.flat_corners().next()?;
        Some(format!(
            "on element {element}, {}, a boundary corner that no interface touches ({} such in all); derivatives by x and y may be unbounded there",
            self.describe_flat_corner(element, corner),
            self.flat_corners().count()
        ))
    }

    /// The direction in which an edge leaves one of its ends.
    pub(crate) fn direction(&self, edge: usize, end: usize) -> Vector {
        let (side, from_start) = (self.edges()[edge].sides[0], self.edges()[edge].vertices[0] == end);
        if self.edges()[edge].part(0).is_some() {
            return self.points[end].to(&self.points[self.edges()[edge].other_end(end)]);
        }
        let net = &self.nets()[side.element];
        let turn = if from_start { side.turn } else { side.turn.reversed() };
        self.points[end].to(&net.point(turn.original(net.shape(), net.degree(), (0, 1))))
    }

    /// Whether the vertex is interior, with four edges whose tangents lie on two lines.
    pub(crate) fn is_singular_vertex(&self, vertex: usize) -> bool {
        let is_crossing = self.visible_edges_at(vertex).count() == 4 && !self.complex.is_boundary_vertex(vertex);
        is_crossing && self.squared_sines(vertex).iter().filter(|sine| sine.is_zero()).count() == 2
    }

    /// The edges at a vertex, without the diagonals of polygons.
    pub(crate) fn visible_edges_at(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.vertices()[vertex].facets.iter().copied().filter(|&edge| !self.edges()[edge].is_diagonal)
    }

    /// The tangents of those edges.
    pub(crate) fn directions(&self, vertex: usize) -> Vec<Vector> {
        self.visible_edges_at(vertex).map(|edge| self.direction(edge, vertex)).collect()
    }

    /// The number of lines on which they lie, in the plane.
    pub(crate) fn slopes(&self, vertex: usize) -> usize {
        let all = self.directions(vertex);
        (0..all.len()).filter(|&k| all[..k].iter().all(|other| !other.cross(&all[k]).is_zero())).count()
    }

    /// For each two edges at a vertex, the square of the sine of the angle between their tangents.
    pub(super) fn squared_sines(&self, vertex: usize) -> Vec<Rational> {
        let directions = self.directions(vertex);
        let pairs = directions.iter().enumerate().flat_map(|(k, a)| directions[..k].iter().map(move |b| (a, b)));
        pairs.map(|(a, b)| a.squared_sine(b)).collect()
    }
}
