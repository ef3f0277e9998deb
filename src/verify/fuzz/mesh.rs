//! The nets of a star or a patch.

use super::draw::Draw;
use super::filter::{Filter, Meshes};
use super::layout::Layout;
use super::pair::PairPlan;
use super::sample::Flavour;
use super::{curving, nets};
use crate::algebra::{Integer, Ring};
use crate::bernstein::Turn;
use crate::element::{Net, Point};
use crate::mesh::Mesh;
use crate::verify::Census;

#[derive(Clone, Copy)]
enum Method {
    /// A straight mesh with moved control points.
    Bent(Layout),
    /// A straight mesh under one polynomial map.
    Image(Layout),
    /// Elements around one or both ends of a special interface.
    Around { both_ends: bool },
}

/// The kind of a mesh, apart from its numbers.
#[derive(Clone, Copy)]
pub(super) struct MeshPlan<'a> {
    /// It gives the shapes and the geometry degree, and the special interface if there is one.
    pair: PairPlan<'a>,
    method: Method,
}

impl<'a> MeshPlan<'a> {
    pub fn new(filter: &Filter, pair: PairPlan<'a>, draw: &mut Draw) -> Self {
        use Layout::{Grid, Grown, MorganScott, Star, Tohaneanu};
        let is_patch = filter.meshes == Meshes::Patches;
        let layout = if is_patch { *draw.choose(&[Grid, Grid, Grown, Grown, MorganScott, Tohaneanu]) } else { Star };
        let around = Method::Around { both_ends: is_patch };
        let method = match pair.degrees {
            [1, 1] if pair.shapes.iter().all(|shape| shape.sigma() == 0) || !draw.one_in(6) => Method::Bent(layout),
            [1, 1] => around,
            _ if !filter.admits(None) => around,
            _ => *draw.choose(&[Method::Bent(layout), Method::Bent(layout), Method::Image(layout), around]),
        };
        Self { pair, method }
    }

    /// The nets are not validated yet.
    pub fn realize(&self, flavour: Flavour, draw: &mut Draw) -> Option<Vec<Net<Integer>>> {
        let (degree, is_generic) = (self.pair.degrees[0].max(self.pair.degrees[1]), flavour == Flavour::Generic);
        let made = match self.method {
            Method::Around { both_ends } => {
                draw.extra_bits = 0;
                let pair = self.pair.realize(if is_generic { flavour } else { Flavour::Special }, draw)?;
                curving::around(&pair, both_ends, draw)
            }
            Method::Bent(layout) | Method::Image(layout) => {
                const ATTEMPTS: usize = 8;
                let mut sketch = (0..ATTEMPTS).find_map(|_| layout.sketch(self.pair.shapes, draw))?;
                if is_generic {
                    sketch.points = sketch.points.iter().map(|point| point.moved(&sketch.jitter(8, draw))).collect();
                }
                if flavour == Flavour::Large {
                    // The numbers of the sketch are long enough, and curving multiplies them.
                    (draw.size, draw.extra_bits) = (4, 0);
                }
                match self.method {
                    _ if degree == 1 => sketch.nets(),
                    Method::Image(_) if !is_generic && flavour != Flavour::Large => {
                        curving::image(&sketch, degree, draw)
                    }
                    _ => curving::bent(&sketch, degree, is_generic, draw),
                }
            }
        };
        // Any side may come first, in either direction.
        let turned = |net: &Net| {
            let turn = *draw.choose(Turn::sides(net.shape()));
            net.turned(if draw.coin() { turn } else { turn.reversed() })
        };
        let made = nets::primitive(&made.iter().map(turned).collect::<Vec<Net>>());
        if flavour != Flavour::Near {
            return Some(made);
        }
        let made: Vec<Net<Integer>> = made.iter().map(nets::magnified).collect();
        let from = draw.choose(&nets::spots(&made)).clone();
        let mut to = from.clone();
        to[draw.up_to(1)] += Integer::one();
        Some(nets::moved(&made, &from, &to))
    }
}

/// Whether it is connected, has no hole, hanging vertex or flat corner, and the control polygon of its boundary does
/// not cross itself.
pub(super) fn is_disc(mesh: &Mesh) -> bool {
    let census = Census::of_mesh(mesh);
    let boundary = mesh.edges().iter().filter(|edge| !edge.is_interface());
    let curves: Vec<Vec<Point>> = boundary.map(|edge| mesh.curve(edge.sides[0]).points).collect();
    let segments: Vec<&[Point]> = curves.iter().flat_map(|curve| curve.windows(2)).collect();
    let separates = |line: &[Point], ends: &[Point]| {
        let [a, b] = [0, 1].map(|k| line[0].to(&line[1]).cross(&line[0].to(&ends[k])).sign());
        a.is_ne() && a == b.reverse()
    };
    let are_apart = |a: &[Point], b: &[Point]| {
        let is_before = |a: &[Point], b: &[Point], c: usize| a.iter().all(|p| b.iter().all(|q| p.0[c] <= q.0[c]));
        (0..2).any(|c| is_before(a, b, c) || is_before(b, a, c)) || !separates(a, b) || !separates(b, a)
    };
    (census.components, census.holes) == (1, 0)
        && !mesh.has_hanging_vertices()
        && mesh.elements.iter().all(|element| element.flat_corners.is_empty())
        && segments.iter().enumerate().all(|(k, a)| segments[..k].iter().all(|b| are_apart(a, b)))
}
