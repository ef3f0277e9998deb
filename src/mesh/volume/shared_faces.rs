//! Which faces of tetrahedra and hexahedra are one, by their coordinates.

use std::collections::HashMap;

use super::Volume;
use crate::algebra::{Rational, ratio};
use crate::bernstein::Turn;
use crate::complex::{Link, Side, Topology};
use crate::element::SolidNet;
use crate::error::{Error, Result};

/// For each cell, a number for the point at each corner.
pub(super) fn corner_points(nets: &[SolidNet]) -> Vec<Vec<usize>> {
    let mut numbers = HashMap::new();
    let mut number = |point| {
        let next = numbers.len();
        *numbers.entry(point).or_insert(next)
    };
    nets.iter().map(|net| (0..net.solid.corners().len()).map(|k| number(net.corner(k))).collect()).collect()
}

fn coincide(nets: &[SolidNet], sides: [Side; 2]) -> bool {
    let [(first, a), (second, b)] =
        sides.map(|Side { element, turn }| (&nets[element], turn.frame(nets[element].solid)));
    let degree = first.degree.max(second.degree);
    match first.degree == second.degree {
        true => first.face_net(a).eq(second.face_net(b)),
        false => first.on_face(a, degree).eq(second.on_face(b, degree)),
    }
}

/// A face has its corners from the least point towards the lesser of its neighbours, so that both its cells agree however
/// they are turned or mirrored. Faces with the same corners are one if they also coincide between them.
pub(super) fn of_cells(nets: &[SolidNet]) -> Topology {
    let (mut topology, mut known) = (Topology::default(), HashMap::<Vec<usize>, Vec<(usize, Side)>>::new());
    for (element, points) in corner_points(nets).iter().enumerate() {
        let mut links = [Link::default(); 6];
        for (corners, link) in nets[element].solid.facets().iter().zip(&mut links) {
            let own: Vec<usize> = corners.iter().map(|&corner| points[corner]).collect();
            let all = (0..2 * own.len()).map(|k| Link { facet: 0, rotation: k / 2, is_reversed: k % 2 == 1 });
            let ways: Vec<(Link, Vec<usize>)> = all.map(|way| (way, way.ordered(&own))).collect();
            let least = ways.iter().map(|way| &way.1).min().expect("a face has corners");
            // There are several if a cell meets itself, so that corners of the face are at one point.
            let ways: Vec<Link> = ways.iter().filter(|way| way.1 == *least).map(|way| way.0).collect();
            let side = |way: Link| Side { element, turn: Turn::onto(&way.ordered(corners)) };
            let candidates = known.entry(least.clone()).or_default();
            let matching = candidates.iter().find_map(|&(facet, other)| {
                ways.iter().find(|&&way| coincide(nets, [other, side(way)])).map(|&way| Link { facet, ..way })
            });
            *link = matching.unwrap_or_else(|| {
                candidates.push((topology.facets, side(ways[0])));
                topology.facets += 1;
                Link { facet: topology.facets - 1, ..ways[0] }
            });
        }
        topology.links.push(links);
    }
    topology
}

impl Volume {
    /// Refuses a cell that nearly closes on itself, whose seam would pass for boundary.
    pub(super) fn check_seam(&self, element: usize) -> Result<()> {
        // No edge of a lower degree can return to its start.
        let Some(net) = Some(&self.nets[element]).filter(|net| net.degree >= 3) else { return Ok(()) };
        let facets = net.solid.facets().iter();
        for ends in facets.flat_map(|face| (0..face.len()).map(|k| [face[k], face[(k + 1) % face.len()]])) {
            let ([from, to], [a, b]) = (ends.map(|end| net.corner(end)), ends.map(|end| net.solid.corners()[end]));
            let (gap, middle) = (from.to(to).extent(), net.evaluate(&[0, 1, 2].map(|c| ratio(a[c] + b[c], 2))));
            if gap.is_positive() && gap * Rational::from(1_000) <= from.to(&middle).extent() {
                let cause =
                    format!("it nearly closes on itself: its edge from {} ends beside it", from.approximately());
                let remedy = "give both ends the same point, or pass a larger --snap; if a gap is meant, cut it in two";
                return Err(Error::new(cause, remedy).at(format!("element {element}")));
            }
        }
        Ok(())
    }

    pub(super) fn check_face(&self, face: usize) -> Result<()> {
        let refusal = |place: String, cause: &str, remedy: &str| {
            Err(Error::new(format!("{cause} {}", self.describe_face(face)), remedy).at(place))
        };
        let is_mirrored =
            |side: Side| self.elements[side.element].is_mirrored != side.turn.frame(self.solid_at(face)).is_mirrored();
        match self.faces()[face].sides[..] {
            [a, b] if is_mirrored(a) == is_mirrored(b) => {
                let place = format!("elements {} and {}", a.element, b.element);
                refusal(place, "the mesh folds: they lie on the same side of", "move a vertex, or remove a cell")
            }
            [a, b, c, ..] => {
                let place = format!("elements {}, {} and {}", a.element, b.element, c.element);
                refusal(place, "three cells share", "a face has at most two: remove the cell that overlaps")
            }
            _ => Ok(()),
        }
    }
}
