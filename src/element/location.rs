//! The parameters of a point of the plane on an element, exactly.

use super::{Net, Point};
use crate::algebra::{Polynomial, Rational, Ring};
use crate::bernstein::{Shape, Turn};
use crate::complex::{Region, quarters};

pub(crate) enum Location {
    Outside,
    At([Rational; 2]),
    /// On the element, or so near that no subdivision tells, and not at parameters with short denominators.
    Irrational,
}

impl Net {
    fn may_hold(&self, point: &Point) -> bool {
        let points = self.points();
        (0..2).all(|c| {
            let coordinates = || points.values().iter().map(|control| &control.0[c]);
            coordinates().any(|x| *x <= point.0[c]) && coordinates().any(|x| *x >= point.0[c])
        })
    }

    /// On a side the parameter is a common root, whatever its length.
    fn locate_on_side(&self, turn: Turn, point: &Point) -> Option<[Rational; 2]> {
        let turned = self.turned(turn);
        let offsets =
            turned.across(0).into_iter().zip(&point.0).map(|(x, target)| x - turned.side_weight().scaled(target));
        let common = offsets.fold(Polynomial::zero(), |common, offset| common.gcd(&offset));
        let roots = match common.square_free().coefficients() {
            [constant, _] => vec![constant.negated()],
            _ => common.rational_roots(),
        };
        let t = roots.into_iter().find(|t| !t.is_negative() && *t <= Rational::one())?;
        let [from, to] = [turn.from, turn.to].map(|corner| Region::whole(self.shape()).corners[corner].clone());
        Some([0, 1].map(|c| &from[c] + &t * (&to[c] - &from[c])))
    }

    pub(crate) fn locate(&self, point: &Point) -> Location {
        // This finds denominators of up to half as many bits.
        const DEEPEST: usize = 80;
        const MOST_CELLS: usize = 256;
        if !self.may_hold(point) {
            return Location::Outside;
        }
        if self.shape() == Shape::Triangle && self.weight().is_none() && self.true_degree() == 1 {
            let [along_u, along_v, offset] =
                [&self.corner(1), &self.corner(2), point].map(|end| self.corner(0).to(end));
            let [u, v] = [offset.cross(&along_v), along_u.cross(&offset)].map(|area| area / along_u.cross(&along_v));
            let is_inside = !u.is_negative() && !v.is_negative() && &u + &v <= Rational::one();
            return if is_inside { Location::At([u, v]) } else { Location::Outside };
        }
        if let Some(at) = Turn::sides(self.shape()).iter().find_map(|&turn| self.locate_on_side(turn, point)) {
            return Location::At(at);
        }
        let mut open = vec![(Region::whole(self.shape()), self.clone())];
        for _ in 0..DEEPEST {
            if let Some(at) =
                open.iter().filter_map(|(cell, _)| cell.simplest_point()).find(|at| self.evaluate(at) == *point)
            {
                return Location::At(at);
            }
            let parts = open.iter().flat_map(|(cell, net)| {
                quarters(self.shape()).into_iter().map(move |part| (cell.part(&part), net.restricted(&part.corners)))
            });
            open = parts.filter(|(_, net)| net.may_hold(point)).collect();
            match open.len() {
                0 => return Location::Outside,
                1..=MOST_CELLS => {}
                _ => break,
            }
        }
        Location::Irrational
    }
}
