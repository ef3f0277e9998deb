//! What rounding may have done to the topology or the regularity, which no rank shows.

use rayon::prelude::*;

use crate::algebra::{Rational, dot};
use crate::bernstein::Turn;
use crate::element::describe_length;
use crate::error::{Error, Result};
use crate::mesh::{Mesh, Volume};
use crate::source::{Block, Geometry};

/// Nobody means an angle, a span or a gap that is this small a share of its surroundings.
fn unintended() -> Rational {
    Rational::new(1, 1_000_000)
}

/// A gap up to this share cannot be seen in a picture.
fn invisible() -> Rational {
    Rational::new(1, 1_000)
}

/// A corner at which det J vanishes is refused if an interface ends there, and rounding hides that.
pub(super) fn nearly_flat_corner(mesh: &Mesh) -> Option<String> {
    let at_corner = |element: usize, from: usize| {
        let (net, own) = (&mesh.nets()[element], &mesh.complex.cells[element].vertices);
        let point = (mesh.vertices()[own[from]].corners.len() > 1).then(|| &mesh.points[own[from]])?;
        let turn = Turn::along(from, (from + 1) % own.len());
        let [along, across] =
            [(0, 1), (1, 0)].map(|index| point.to(&net.point(turn.original(net.shape(), net.degree(), index))));
        let sine = Some(along.squared_sine(&across)).filter(|sine| *sine <= unintended() * unintended())?;
        Some(format!(
            "det J of element {element} vanishes to within {} at its corner {}, where an interface ends; if it is meant to vanish, smoothness has no meaning there, and no dimension of this mesh is that of the geometry",
            describe_length(&sine),
            point.approximately()
        ))
    };
    let of_element =
        |element: usize| (0..mesh.complex.cells[element].vertices.len()).find_map(|k| at_corner(element, k));
    (0..mesh.nets().len()).into_par_iter().find_map_first(of_element)
}

/// A knot that came from a neighbour and nearly agrees with another makes slivers, which count as elements.
pub(super) fn near_knots(read: &Geometry) -> Option<String> {
    let near = |(block, axis): (&Block, usize)| {
        let breaks = &block.breaks().filter(|_| !block.cuts[axis].is_empty())?[axis];
        let range = &breaks[breaks.len() - 1] - &breaks[0];
        let beside_cut = breaks.windows(2).filter(|two| two.iter().any(|knot| block.cuts[axis].contains(knot)));
        let (distance, knot) = beside_cut.map(|two| ((&two[1] - &two[0]) / &range, &two[1])).min()?;
        let distance = Some(distance).filter(|distance| *distance <= unintended())?.to_f64();
        Some(format!(
            "with its neighbour's, {} has two knots near {} that are only {distance:.0e} apart; if they are meant to be one, try --snap 1e{}",
            block.name.as_deref().unwrap_or("a patch"),
            knot.to_f64(),
            distance.log10().ceil() + 1.0
        ))
    };
    read.blocks.iter().flat_map(|block| [(block, 0), (block, 1)]).find_map(near)
}

/// As on a mesh: vertices that are apart by less than 1e-6 of their shortest edge are refused, and up to 1e-3 warned of.
pub(super) fn gap(volume: &Volume) -> Result<Option<String>> {
    let point = |vertex: usize| &volume.points[vertex];
    let mut sizes: Vec<Option<Rational>> = vec![None; volume.points.len()];
    for edge @ [a, b] in volume.complex.edges().into_iter().filter(|[a, b]| a != b) {
        let length = point(a).to(point(b)).extent();
        edge.into_iter().for_each(|end| sizes[end] = sizes[end].take().into_iter().chain([length.clone()]).min());
    }
    let skew = super::skew();
    let mut sorted: Vec<(Rational, usize)> =
        (0..sizes.len()).map(|vertex| (dot(&point(vertex).0, &skew), vertex)).collect();
    sorted.par_sort();
    let near = |(position, (key, a)): (usize, &(Rational, usize))| {
        let reach = sizes[*a].as_ref()? * invisible();
        let window = sorted[position + 1..].iter().take_while(|other| &other.0 - key <= reach);
        let relative = |&(_, b): &(Rational, usize)| {
            Some((point(*a).to(point(b)).extent() / (&sizes[*a]).min(&sizes[b]).as_ref()?, *a))
        };
        window.filter_map(relative).filter(|found| found.0.is_positive() && found.0 <= invisible()).min()
    };
    let Some((distance, vertex)) = sorted.par_iter().enumerate().filter_map(near).min() else { return Ok(None) };
    let place = point(vertex).approximately();
    let cause = format!(
        "two vertices near {place} are apart by only {:.2e} of their edges, and are not joined",
        distance.to_f64()
    );
    let remedy = "give them exactly the same point, or try a --snap TOL above that";
    if distance <= unintended() { Err(Error::new(cause, remedy)) } else { Ok(Some(format!("{cause}; {remedy}"))) }
}
