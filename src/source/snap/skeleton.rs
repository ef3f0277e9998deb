//! The elements of a source with the corners and sides that they nearly share, each point as a combination of the
//! file's own.

use std::collections::HashMap;

use rayon::prelude::*;

use super::weights::Scales;
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Polynomial, Rational, Ring, dense, dot};
use crate::bernstein::{Knots, Turn};
use crate::complex::Side;
use crate::element::{Curve, Net, Point, Vector};
use crate::source::{Extractor, Geometry};

/// A control point: an element, and an index in its net.
pub(super) type Node = (usize, (usize, usize));

pub(super) type Combination = Vec<(Node, Rational)>;

/// The breaks and the knots of a patch.
type Spans = ([Vec<Rational>; 2], [Knots; 2]);

/// A combination of the file's points that is to be zero.
pub(super) struct Relation {
    pub terms: Sparse<Rational>,
    /// Whether it is zero as the file stands.
    pub is_exact: bool,
}

pub(super) struct Corner {
    pub point: Point,
    pub reach: Rational,
    pub nodes: Vec<Node>,
}

/// Sides that run from the corner with the lower number.
pub(super) struct SharedSide {
    pub ends: [usize; 2],
    pub curve: Curve,
    pub reach: Rational,
    pub users: Vec<Side>,
}

pub(super) struct Skeleton<'a> {
    pub geometry: &'a Geometry,
    pub tolerance: &'a Rational,
    /// The part of the tolerance that the last digits of the file explain.
    pub fine_tolerance: Rational,
    pub nets: Vec<Net>,
    /// Of each element.
    pub reaches: Vec<Rational>,
    /// Of each of the file's points.
    pub point_reaches: Vec<Rational>,
    pub corners: Vec<Corner>,
    pub sides: Vec<SharedSide>,
    /// The block of each element, and the element's number in it.
    pub origins: Vec<(usize, usize)>,
    /// Of each block that is a patch.
    pub patches: Vec<Option<Spans>>,
    pub scales: Scales,
    extractors: Vec<Extractor>,
}

impl Geometry {
    fn origins(&self) -> Vec<(usize, usize)> {
        let counts = self.blocks.iter().map(|block| block.spans().iter().product::<usize>());
        counts.enumerate().flat_map(|(block, count)| (0..count).map(move |k| (block, k))).collect()
    }
}

impl<'a> Skeleton<'a> {
    /// `source` is the same geometry before anything moved.
    pub fn new(geometry: &'a Geometry, source: &Geometry, tolerance: &'a Rational) -> Self {
        let (nets, origins) = (geometry.nets(), geometry.origins());
        let reaches: Vec<Rational> = nets.par_iter().map(|net| super::reach(net, tolerance)).collect();
        let extractors: Vec<Extractor> = geometry.blocks.par_iter().map(|block| block.extractor()).collect();
        let mut least: Vec<Option<&Rational>> = vec![None; geometry.points.len()];
        for (&(number, element), reach) in origins.iter().zip(&reaches) {
            let points = &geometry.blocks[number].points;
            for point in extractors[number].support(element, points.len()).into_iter().map(|k| points[k]) {
                least[point] = Some(least[point].map_or(reach, |other| other.min(reach)));
            }
        }
        let point_reaches = least.into_iter().map(|reach| reach.cloned().unwrap_or_default()).collect();
        let (corners, corners_of) = merge_corners(&nets, &reaches);
        let sides = merge_sides(&nets, &corners, &corners_of);
        let patches = geometry.blocks.iter().map(|block| Some((block.breaks()?, block.knots()?))).collect();
        let last_digits = super::numbers::last_digits(source);
        let (fine_tolerance, scales) =
            (last_digits.clamp(tolerance / Rational::from(10_000), tolerance.clone()), Scales::new());
        let skeleton = Self {
            geometry,
            tolerance,
            fine_tolerance,
            nets,
            reaches,
            point_reaches,
            corners,
            sides,
            origins,
            patches,
            scales,
            extractors,
        };
        Self { scales: skeleton.find_scales(), ..skeleton }
    }

    /// The point with this index next to a side.
    pub fn node(&self, Side { element, turn }: Side, index: (usize, usize)) -> Node {
        (element, turn.original(self.nets[element].shape(), self.nets[element].degree(), index))
    }

    /// A homogeneous control point in terms of those of its block.
    pub fn stencil(&self, (element, index): Node) -> Vec<(usize, Rational)> {
        let (number, within) = self.origins[element];
        self.extractors[number].stencil(within, index)
    }

    /// A control point in terms of the file's points.
    pub fn terms(&self, (element, index): Node) -> Sparse<Rational> {
        let block = &self.geometry.blocks[self.origins[element].0];
        let weights = self.geometry.weights_of(block).zip(self.nets[element].weight());
        let term = |(k, factor): (usize, Rational)| {
            (block.points[k], weights.iter().fold(factor, |factor, (own, sum)| factor * &own[k] / &sum[index]))
        };
        sparse::collect(self.stencil((element, index)).into_iter().map(term))
    }

    fn value(&self, combination: &[(Node, Rational)]) -> Vector {
        let points: Vec<Point> =
            combination.iter().map(|&((element, index), _)| self.nets[element].point(index)).collect();
        let coordinate = |c: usize| dot(combination.iter().map(|term| &term.1), points.iter().map(|point| &point.0[c]));
        Vector((0..points[0].0.len()).map(coordinate).collect())
    }

    /// Whether a combination of control points would be zero if each of the file's points moved within `reach`.
    pub fn is_near(&self, combination: &[(Node, Rational)], reach: &Rational) -> bool {
        let share = |&((element, _), ref factor): &(Node, Rational)| {
            let is_nodal = matches!(self.extractors[self.origins[element].0], Extractor::Nodes(_));
            factor.abs() * Rational::from(if is_nodal { 1 << (self.nets[element].degree() - 1) } else { 1 })
        };
        let spread = || combination.iter().fold(Rational::zero(), |sum, term| sum + share(term)) / Rational::from(2);
        let miss = self.value(combination).extent();
        miss.is_zero() || miss <= spread() * reach
    }

    /// `None` if it holds whatever the file's points are.
    pub fn relation(&self, combination: &[(Node, Rational)]) -> Option<Relation> {
        let scaled = |(node, factor): &(Node, Rational)| {
            self.terms(*node).into_iter().map(|(point, share)| (point, share * factor)).collect::<Vec<_>>()
        };
        let terms = sparse::collect(combination.iter().flat_map(scaled));
        (!terms.is_empty()).then(|| Relation { terms, is_exact: self.value(combination).extent().is_zero() })
    }

    /// What makes shared corners coincide.
    pub fn corner_joins(&self) -> Vec<Relation> {
        let at_corner = |corner: &Corner| {
            let difference = |&node: &Node| [(node, Rational::one()), (corner.nodes[0], Rational::from(-1))];
            corner.nodes[1..].iter().filter_map(|node| self.relation(&difference(node))).collect::<Vec<_>>()
        };
        self.corners.par_iter().flat_map_iter(at_corner).collect()
    }

    /// The combinations of homogeneous points that are zero if shared sides coincide.
    pub fn side_joins(&self) -> Vec<Combination> {
        let with_first = |side: &SharedSide, other: Side| {
            let (first, low, degree) = (side.users[0], side.curve.degree(), self.nets[other.element].degree());
            let unit = |k: usize| dense::unit::<Rational>(low + 1, k);
            let raised = |k: usize| {
                if low == degree { unit(k) } else { Polynomial::from_bernstein(unit(k)).to_bernstein(degree) }
            };
            let (raised, scale): (Vec<_>, _) = ((0..=low).map(raised).collect(), self.scale([first, other]));
            let difference = |j: usize| {
                let shares = (0..=low).map(|k| (self.node(first, (0, k)), raised[k][j].negated()));
                shares.filter(|term| !term.1.is_zero()).chain([(self.node(other, (0, j)), scale.clone())]).collect()
            };
            if !self.is_rational(first.element) && !self.is_rational(other.element) {
                return (1..degree).map(difference).collect();
            }
            // One curve can also have weights that are not proportional, and then its control points differ.
            let all: Vec<Combination> = (0..=degree).map(difference).collect();
            if all.iter().all(|each| self.nearly_vanishes(each, &side.reach)) { all } else { Vec::new() }
        };
        let along_side =
            |side: &SharedSide| side.users[1..].iter().flat_map(|&other| with_first(side, other)).collect::<Vec<_>>();
        self.sides.par_iter().flat_map_iter(along_side).collect()
    }
}

fn merge_corners(nets: &[Net], reaches: &[Rational]) -> (Vec<Corner>, Vec<Vec<usize>>) {
    let (mut corners, mut numbers) = (Vec::<Corner>::new(), HashMap::new());
    let mut number = |element: usize, corner: usize| {
        let (net, reach) = (&nets[element], &reaches[element]);
        let k = *numbers.entry(net.corner(corner)).or_insert_with_key(|point| {
            corners.push(Corner { point: point.clone(), reach: reach.clone(), nodes: Vec::new() });
            corners.len() - 1
        });
        let [i, j] = net.shape().corners()[corner];
        corners[k].reach = reach.min(&corners[k].reach).clone();
        corners[k].nodes.push((element, (i * net.degree(), j * net.degree())));
        k
    };
    let mut corners_of: Vec<Vec<usize>> = (0..nets.len())
        .map(|element| (0..nets[element].shape().corners().len()).map(|k| number(element, k)).collect())
        .collect();
    let skew = super::skew();
    let mut sorted: Vec<(Rational, usize)> =
        corners.par_iter().enumerate().map(|(k, corner)| (dot(&corner.point.0, &skew), k)).collect();
    sorted.par_sort();
    let mut merged_into: Vec<usize> = (0..corners.len()).collect();
    for (position, &(ref key, k)) in sorted.iter().enumerate() {
        let lowest = key - &corners[k].reach;
        let window = sorted[..position].iter().rev().take_while(|(key, _)| *key >= lowest).map(|entry| entry.1);
        let is_close = |&other: &usize| {
            corners[k].point.to(&corners[other].point).extent() <= *(&corners[k].reach).min(&corners[other].reach)
        };
        if let Some(other) = window.filter(|&other| merged_into[other] == other).find(is_close) {
            merged_into[k] = other;
            let nodes = std::mem::take(&mut corners[k].nodes);
            corners[other].nodes.extend(nodes);
        }
    }
    let mut renumbered = vec![0; corners.len()];
    (0..corners.len()).filter(|&k| merged_into[k] == k).enumerate().for_each(|(new, old)| renumbered[old] = new);
    corners.retain(|corner| !corner.nodes.is_empty());
    corners_of.iter_mut().flatten().for_each(|corner| *corner = renumbered[merged_into[*corner]]);
    (corners, corners_of)
}

fn merge_sides(nets: &[Net], corners: &[Corner], corners_of: &[Vec<usize>]) -> Vec<SharedSide> {
    let (mut sides, mut between) = (Vec::<SharedSide>::new(), HashMap::<[usize; 2], Vec<usize>>::new());
    // Lower degrees come first, so that a shared curve fits every net that uses it.
    let mut order: Vec<usize> = (0..nets.len()).collect();
    order.sort_by_key(|&element| nets[element].degree());
    for element in order {
        for &turn in Turn::sides(nets[element].shape()) {
            let at = &corners_of[element];
            let turn = if at[turn.from] <= at[turn.to] { turn } else { turn.reversed() };
            let (ends, curve) = ([at[turn.from], at[turn.to]], nets[element].side(turn));
            let reach = (&corners[ends[0]].reach).min(&corners[ends[1]].reach).clone();
            let is_same = |other: &Curve| {
                *other == curve || other.gap(&curve).distance_squared <= reach.power(2) * Rational::from(3)
            };
            let known = between.entry(ends).or_default();
            if let Some(&same) = known.iter().find(|&&k| is_same(&sides[k].curve)) {
                sides[same].users.push(Side { element, turn });
            } else {
                known.push(sides.len());
                sides.push(SharedSide { ends, curve, users: vec![Side { element, turn }], reach });
            }
        }
    }
    sides
}
