//! Moves of a file's points that keep its straight sides straight, its degrees low and its patches as smooth as they are.

use rayon::prelude::*;

use super::shapes;
use super::skeleton::Skeleton;
use super::system::System;
use super::volume::middle_nodes;
use crate::algebra::{Rational, Ring};
use crate::element::Point;
use crate::source::Geometry;

impl Geometry {
    /// Gives moved copies of this geometry the shapes that it has exactly. Those are no matter of rounding, and a copy
    /// without them has other conditions, which would drown the small true ones.
    pub(crate) fn restore_shapes(&self, copies: &mut [Self]) {
        for middle in middle_nodes(self).filter(|middle| middle.mean(&self.points) == self.points[middle.node]) {
            copies.iter_mut().for_each(|copy| copy.points[middle.node] = middle.mean(&copy.points));
        }
        // Straight triangles have no shape to lose.
        if self.blocks.iter().all(|block| block.points.len() == 3) {
            return;
        }
        let exactly = Rational::zero();
        let skeleton = Skeleton::new(self, self, &exactly);
        let combinations = [skeleton.side_joins(), shapes::combinations(&skeleton)].concat();
        let relations: Vec<_> = combinations.par_iter().filter_map(|each| skeleton.weighted_relation(each)).collect();
        let mut system = System::new(self.points.iter().cloned().map(Point).collect(), &skeleton);
        for relation in skeleton.corner_joins().iter().chain(&relations).filter(|relation| relation.is_exact) {
            system.impose(&relation.terms, |_| true);
        }
        copies.iter_mut().for_each(|copy| copy.points = system.solution_from(&copy.points));
    }
}
