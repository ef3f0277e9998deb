//! The two nets of a pair, proved regular.

use std::collections::BTreeMap;

use malachite_base::num::logic::traits::SignificantBits;
use rayon::prelude::*;

use super::draw::Draw;
use super::filter::Filter;
use super::nets;
use super::recipe::{Frame, Recipe, factored_frame};
use super::sample::Flavour;
use crate::algebra::{Integer, Polynomial, Rational, Ring, count};
use crate::bernstein::{Patch, Shape};
use crate::element::{Net, Pair};
use crate::interface::{Interface, Products, Stratum};

const ATTEMPTS: usize = 24;

/// The second derivative of an element across the edge. C^1 does not depend on it, but higher orders do.
#[derive(Clone, Copy)]
pub(super) enum Bend {
    Free,
    /// Parallel to the edge at its start.
    Along,
    None,
}

/// The kind of a pair, apart from its numbers.
#[derive(Clone, Copy)]
pub(super) struct PairPlan<'a> {
    pub shapes: [Shape; 2],
    pub degrees: [usize; 2],
    pub recipe: Option<&'a Recipe>,
    pub bends: [Bend; 2],
}

pub(super) fn interface_of(pair: &Pair<Integer>) -> Interface {
    Interface::from_products(pair, Products::new(pair).map(|c| Rational::from_integer(c.clone())))
}

/// Sorts the recipes by the stratum that they give with large random numbers.
pub(super) fn survey(filter: &Filter, degree: usize) -> Vec<Vec<Recipe>> {
    const GENERIC_SIZE: u64 = 1 << 10;
    let recipes: Vec<Recipe> =
        filter.ordered_shapes().into_iter().flat_map(|shapes| Recipe::all(shapes, degree)).collect();
    let classify = |recipe: Recipe| {
        let mut draw = Draw::new(0, 0, GENERIC_SIZE);
        let frame = (0..ATTEMPTS).find_map(|_| recipe.frame(&mut draw))?;
        let nets = extrude(&frame, recipe.shapes, [degree; 2], 0);
        Some((Stratum::of(&interface_of(&Pair { elements: [0, 1], degrees: [degree; 2], nets })), recipe))
    };
    let mut strata: BTreeMap<Stratum, Vec<Recipe>> = BTreeMap::new();
    for (stratum, recipe) in recipes.into_par_iter().filter_map(classify).collect::<Vec<_>>() {
        strata.entry(stratum).or_default().push(recipe);
    }
    strata.into_iter().filter(|(stratum, _)| filter.admits(stratum.branch())).map(|(_, recipes)| recipes).collect()
}

impl PairPlan<'_> {
    pub fn realize(&self, flavour: Flavour, draw: &mut Draw) -> Option<Pair<Integer>> {
        if flavour == Flavour::Generic {
            return (0..ATTEMPTS).find_map(|_| Pair::quickly_validated(self.generic_nets(draw)));
        }
        let frame = (0..ATTEMPTS).find_map(|_| match self.recipe {
            Some(recipe) => recipe.frame(draw),
            None => factored_frame(self.shapes, self.degrees, draw),
        })?;
        // Stretching the edge keeps the stratum, and a thin enough strip along it is regular.
        let needed = bits(frame.across.iter().flatten()).saturating_sub(bits(&frame.tangent));
        let mut stretched = |attempt: u64| {
            let mut nets = extrude(&frame, self.shapes, self.degrees, needed + 1 + 3 * attempt);
            let room = bits(frame.across.iter().flatten()).saturating_sub(3 + 4 * attempt);
            for (net, bend) in nets.iter_mut().zip(self.bends) {
                match bend {
                    Bend::Free => roughen(net, room, draw),
                    Bend::Along => slide(net, &frame.tangent, draw),
                    Bend::None => {}
                }
            }
            if flavour == Flavour::Near { self.nudged(nets, draw) } else { nets }
        };
        (0..ATTEMPTS as u64).find_map(|attempt| Pair::quickly_validated(stretched(attempt)))
    }

    /// Moves one coordinate that the interface sees.
    fn nudged(&self, nets: [Net<Integer>; 2], draw: &mut Draw) -> [Net<Integer>; 2] {
        let mut nets = nets.map(|net| nets::magnified(&net));
        let on_edge = self.degrees[0] == self.degrees[1] && draw.coin();
        let (l, axis, j) = (draw.up_to(1), draw.up_to(1), draw.up_to(self.degrees[0].min(self.degrees[1]) - 1));
        for net in &mut nets[if on_edge { 0..2 } else { l..l + 1 }] {
            net.coordinates_mut()[axis][(usize::from(!on_edge), j)] += Integer::one();
        }
        nets
    }

    /// A lattice on each side of the edge, with every point moved at random.
    fn generic_nets(&self, draw: &mut Draw) -> [Net<Integer>; 2] {
        let (step, lowest) = (6 * draw.size as i64, self.degrees[0].min(self.degrees[1]));
        let tangent = [draw.polynomial(lowest), draw.polynomial(lowest) + Polynomial::from_i64(step)];
        let across = [0, 1].map(|l| {
            let terms = self.degrees[l] + self.shapes[l].sigma();
            let mut noise = || Polynomial::from_bernstein((0..terms).map(|_| draw.integer()).collect::<Vec<_>>());
            [noise() + Polynomial::from_i64([step, -step][l]), noise()]
        });
        let mut nets = extrude(&Frame { tangent, across }, self.shapes, self.degrees, 0);
        nets.iter_mut().for_each(|net| roughen(net, draw.size.significant_bits(), draw));
        nets
    }
}

fn bits<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial<Integer>>) -> u64 {
    polynomials.into_iter().flat_map(Polynomial::coefficients).map(Integer::bits).max().unwrap_or(0)
}

/// Nets for `F_l = 2^stretch C(v) + u w_l(v)`, up to a positive factor on each term that makes them integers.
fn extrude(frame: &Frame, shapes: [Shape; 2], degrees: [usize; 2], stretch: u64) -> [Net<Integer>; 2] {
    const PASCAL: [&[usize]; 5] = [&[1], &[1, 1], &[1, 2, 1], &[1, 3, 3, 1], &[1, 4, 6, 4, 1]];
    // The least common multiple of each of those rows.
    const CLEARS: [usize; 5] = [1, 1, 2, 3, 12];
    let bernstein = |p: &Polynomial<Integer>, degree: usize, multiple: usize| {
        let mut row = p.to_scaled_bernstein(degree);
        row.iter_mut().zip(PASCAL[degree]).for_each(|(c, weight)| *c *= count::<Integer>(multiple / weight));
        row
    };
    [0, 1].map(|l| {
        let (n, top) = (degrees[l], degrees[l] - 1 + shapes[l].sigma());
        let edge_multiple = if degrees[0] == degrees[1] { CLEARS[n - 1] } else { 12 / n };
        let coordinate = |c: usize| {
            let mut edge = vec![Integer::zero()];
            bernstein(&frame.tangent[c], n - 1, edge_multiple)
                .into_iter()
                .for_each(|step| edge.push(&edge[edge.len() - 1] + (&step << stretch)));
            let across = bernstein(&frame.across[l][c], top, CLEARS[top]);
            Patch::from_fn(shapes[l], n, |i, j| {
                if i == 0 { edge[j].clone() } else { &edge[j] + &across[j] * count::<Integer>(i) }
            })
        };
        Net::from_coordinates(vec![coordinate(0), coordinate(1)])
    })
}

/// Moves the points that C^1 does not see by numbers of up to this many bits.
fn roughen(net: &mut Net<Integer>, bits: u64, draw: &mut Draw) {
    for patch in net.coordinates_mut() {
        for index in patch.shape().indices(patch.degree()).filter(|&(i, _)| i >= 2) {
            patch[index] += draw.within((1 << bits.min(60)) / 2);
        }
    }
}

/// Moves the same points along the edge's first tangent.
fn slide(net: &mut Net<Integer>, tangent: &[Polynomial<Integer>; 2], draw: &mut Draw) {
    for index in net.shape().indices(net.degree()).filter(|&(i, _)| i >= 2) {
        let steps = draw.within(2);
        for (patch, along) in net.coordinates_mut().iter_mut().zip(tangent) {
            patch[index] += along.coefficient(0) * &steps;
        }
    }
}
