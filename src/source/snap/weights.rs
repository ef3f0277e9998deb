//! Rational elements. They are polynomial in homogeneous coordinates, so a relation among their control points holds
//! for the weights by themselves, which are solved first, and then for the weighted points.

use std::collections::HashMap;

use super::numbers::fraction;
use super::skeleton::{Combination, Node, Relation, Skeleton};
use super::system::System;
use crate::algebra::{Rational, Ring, sparse};
use crate::complex::Side;
use crate::element::Point;

/// For two blocks, the factor between their weights where they first meet.
pub(super) type Scales = HashMap<[usize; 2], Rational>;

impl Skeleton<'_> {
    pub fn is_rational(&self, element: usize) -> bool {
        self.nets[element].weight().is_some()
    }

    fn weight(&self, (element, index): Node) -> Rational {
        self.nets[element].weight().map_or_else(Rational::one, |weight| weight[index].clone())
    }

    fn own_scale(&self, both: [Side; 2]) -> Rational {
        let [first, second] = both.map(|side| self.weight(self.node(side, (0, 0))));
        let ratio = first / second;
        fraction(&ratio, &(&ratio * self.tolerance), self.tolerance).unwrap_or(ratio)
    }

    pub fn find_scales(&self) -> Scales {
        let mut scales = Scales::new();
        for both in self.sides.iter().filter_map(|side| <[Side; 2]>::try_from(&side.users[..]).ok()) {
            if both.iter().any(|side| self.is_rational(side.element)) {
                scales.entry(both.map(|side| self.origins[side.element].0)).or_insert_with(|| self.own_scale(both));
            }
        }
        scales
    }

    /// What brings the second element's weights to the first's. Factors that were rounded apart would contradict each
    /// other where two spans of a patch share a weight.
    pub fn scale(&self, both: [Side; 2]) -> Rational {
        let Some(common) = self.scales.get(&both.map(|side| self.origins[side.element].0)) else {
            return Rational::one();
        };
        let own = self.own_scale(both);
        if (common - &own).abs() <= &own * self.tolerance { common.clone() } else { own }
    }

    /// A combination of homogeneous points as one of points, in units of its first weight, and the sum of its factors.
    fn weighted(&self, combination: &[(Node, Rational)]) -> Option<(Combination, Rational)> {
        let unit = self.weight(combination.iter().find(|term| self.is_rational(term.0.0))?.0);
        let terms: Combination =
            combination.iter().map(|(node, factor)| (*node, factor * self.weight(*node) / &unit)).collect();
        let sum = terms.iter().fold(Rational::zero(), |sum, term| sum + &term.1);
        Some((terms, sum))
    }

    /// As [`Skeleton::is_near`], for a combination of homogeneous points.
    pub fn nearly_vanishes(&self, combination: &[(Node, Rational)], reach: &Rational) -> bool {
        let Some((mut terms, sum)) = self.weighted(combination) else { return self.is_near(combination, reach) };
        let spread = terms.iter().fold(Rational::zero(), |spread, term| spread + term.1.abs());
        let fits = sum.abs() * super::local_size(&self.nets[terms[0].0.0]) <= spread * reach;
        terms[0].1 = &terms[0].1 - sum;
        fits && self.is_near(&terms, reach)
    }

    /// What makes a combination of homogeneous points zero, if it is so for the weights.
    pub fn weighted_relation(&self, combination: &[(Node, Rational)]) -> Option<Relation> {
        match self.weighted(combination) {
            Some((terms, sum)) => sum.is_zero().then(|| self.relation(&terms))?,
            None => self.relation(combination),
        }
    }

    /// The differences of neighbouring weights that agree to their last digits. Along a side where all do, the
    /// relations of straight lines hold too.
    fn level_weights(&self) -> Vec<Combination> {
        let of_element = |element: usize| {
            let (shape, degree) = (self.nets[element].shape(), self.nets[element].degree());
            let steps = shape.indices(degree).flat_map(|(i, j)| [[(i, j), (i + 1, j)], [(i, j), (i, j + 1)]]);
            let inside = steps.filter(move |&[_, (i, j)]| i <= degree && j < shape.row_length(degree, i));
            inside.map(move |both| both.map(|index| (element, index)))
        };
        let is_level =
            |&[a, b]: &[Node; 2]| (self.weight(a) - self.weight(b)).abs() <= self.weight(a) * &self.fine_tolerance;
        let pairs = (0..self.nets.len()).filter(|&element| self.is_rational(element)).flat_map(of_element);
        pairs.filter(is_level).map(|[a, b]| vec![(a, Rational::one()), (b, Rational::from(-1))]).collect()
    }

    /// The weights of all blocks, one after another, for which these combinations vanish; `None` if they do already.
    pub fn solve_weights(&self, combinations: &[Combination]) -> Option<Vec<Rational>> {
        let level = self.level_weights();
        let mut sums: Vec<(bool, &Combination)> = level
            .iter()
            .chain(combinations)
            .filter_map(|each| Some((self.weighted(each)?.1.is_zero(), each)))
            .collect();
        if sums.iter().all(|found| found.0) {
            return None;
        }
        sums.sort_by_key(|found| !found.0);
        // The first unknown is the weight 1 of the polynomial elements.
        let (mut values, mut firsts) = (vec![vec![Rational::one()]], Vec::new());
        for block in &self.geometry.blocks {
            firsts.push(values.len());
            values.extend(block.weights.iter().flatten().map(|weight| vec![weight.clone()]));
        }
        let reaches: Vec<Rational> =
            values.iter().map(|weight| super::numbers::short(&(&weight[0] * self.tolerance))).collect();
        let mut system = System::without_corners(values.iter().cloned().map(Point).collect(), &reaches, 1);
        let terms = |(node, factor): &(Node, Rational)| {
            if !self.is_rational(node.0) {
                return vec![(0, factor.clone())];
            }
            let first = firsts[self.origins[node.0].0];
            self.stencil(*node).into_iter().map(|(k, share)| (first + k, share * factor)).collect()
        };
        sums.iter().for_each(|(_, each)| system.impose(&sparse::collect(each.iter().flat_map(terms)), |_| true));
        Some(system.solution(&values)?.into_iter().skip(1).flatten().collect())
    }
}
