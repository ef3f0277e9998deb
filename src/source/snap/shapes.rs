//! What elements nearly are: of a lower degree, parallelograms, or parts of one smoother patch.

use rayon::prelude::*;

use super::numbers::fraction;
use super::skeleton::{Combination, Node, SharedSide, Skeleton};
use crate::algebra::{Rational, Ring};
use crate::bernstein::{Shape, difference_weights};
use crate::complex::Side;
use crate::element::Vector;

/// The combinations of homogeneous points that nearly vanish.
pub(super) fn combinations(skeleton: &Skeleton) -> Vec<Combination> {
    let of_side = |side: &SharedSide| [side_degree(skeleton, side.users[0]), smoothness(skeleton, side)].concat();
    let elements = (0..skeleton.nets.len()).into_par_iter().flat_map_iter(|element| element_degree(skeleton, element));
    skeleton.sides.par_iter().flat_map_iter(of_side).chain(elements).collect()
}

/// On a fine smooth mesh, higher differences are small by nature. So from the third on only the last digits count.
fn reach(skeleton: &Skeleton, element: usize, order: usize) -> Rational {
    match order {
        ..=2 => skeleton.reaches[element].clone(),
        _ => super::reach(&skeleton.nets[element], &skeleton.fine_tolerance),
    }
}

/// The forward difference of these orders in both directions, from an index on.
fn difference([a, b]: [usize; 2], (i, j): (usize, usize), node: impl Fn((usize, usize)) -> Node) -> Combination {
    let (down, right) = (difference_weights::<Rational>(a), difference_weights::<Rational>(b));
    (0..=a)
        .flat_map(|k| (0..=b).map(move |l| (k, l)))
        .map(|(k, l)| (node((i + k, j + l)), &down[k] * &right[l]))
        .collect()
}

/// The differences of the lowest order from 2 on that all nearly vanish.
fn lowest(skeleton: &Skeleton, element: usize, differences: impl Fn(usize) -> Vec<Combination>) -> Vec<Combination> {
    let vanishing = |order: usize| {
        let reach = reach(skeleton, element, order);
        Some(differences(order)).filter(|all| all.iter().all(|each| skeleton.nearly_vanishes(each, &reach)))
    };
    (2..=skeleton.nets[element].degree()).find_map(vanishing).unwrap_or_default()
}

fn side_degree(skeleton: &Skeleton, side: Side) -> Vec<Combination> {
    let degree = skeleton.nets[side.element].degree();
    let along = |order: usize, j: usize| difference([0, order], (0, j), |index| skeleton.node(side, index));
    lowest(skeleton, side.element, |order| (0..=degree - order).map(|j| along(order, j)).collect())
}

fn element_degree(skeleton: &Skeleton, element: usize) -> Vec<Combination> {
    let (shape, degree) = (skeleton.nets[element].shape(), skeleton.nets[element].degree());
    let everywhere = |orders @ [a, b]: [usize; 2]| {
        let fits = move |&(i, j): &(usize, usize)| i + a <= degree && j + b < shape.row_length(degree, i + a);
        shape.indices(degree).filter(fits).map(move |index| difference(orders, index, |index| (element, index)))
    };
    if shape == Shape::Triangle {
        return lowest(skeleton, element, |order| (0..=order).flat_map(|a| everywhere([a, order - a])).collect());
    }
    let mut all = lowest(skeleton, element, |order| everywhere([order, 0]).collect());
    all.extend(lowest(skeleton, element, |order| everywhere([0, order]).collect()));
    let twists: Vec<Combination> = everywhere([1, 1]).collect();
    if twists.iter().all(|twist| skeleton.nearly_vanishes(twist, &skeleton.reaches[element])) {
        all.extend(twists);
    }
    all
}

/// The derivatives across a side that two quadrilaterals nearly share, once the second's parameter is scaled.
fn smoothness(skeleton: &Skeleton, side: &SharedSide) -> Vec<Combination> {
    let [a, b] = side.users[..] else { return Vec::new() };
    let (degree, nets) = (side.curve.degree(), [a, b].map(|user| &skeleton.nets[user.element]));
    if nets.iter().any(|net| (net.shape(), net.degree()) != (Shape::Quad, degree)) {
        return Vec::new();
    }
    let from_lengths = || {
        let step = |user: Side| -> Vector {
            let [from, to] = [0, 1].map(|i| skeleton.nets[user.element].point(skeleton.node(user, (i, 0)).1));
            from.to(&to)
        };
        let length = Some(step(a).extent()).filter(Rational::is_positive)?;
        Some((fraction(&(step(b).extent() / &length), &(&side.reach / length), skeleton.tolerance)?, 0))
    };
    let Some((stretch, built_in)) = at_knot(skeleton, [a, b]).or_else(from_lengths) else { return Vec::new() };
    let scale = skeleton.scale([a, b]);
    let jumps = |order: usize| {
        let (factor, reach) = (stretch.negated().power(order).negated(), reach(skeleton, a.element, order + 1));
        let jump = |j: usize| {
            let [first, second] = [a, b].map(|user| difference([order, 0], (0, j), |index| skeleton.node(user, index)));
            let second = second.into_iter().map(|(node, weight)| (node, weight * &scale));
            first.into_iter().map(|(node, weight)| (node, weight * &factor)).chain(second).collect::<Combination>()
        };
        (0..=degree)
            .map(jump)
            .map(|jump| skeleton.nearly_vanishes(&jump, &reach).then_some(jump))
            .collect::<Option<Vec<_>>>()
    };
    (built_in + 1..=degree).map_while(jumps).flatten().collect()
}

/// For neighbours inside a patch: the second's span over the first's, and the order that the knot itself keeps.
fn at_knot(skeleton: &Skeleton, both: [Side; 2]) -> Option<(Rational, usize)> {
    let [(block, first), (other, second)] = both.map(|side| skeleton.origins[side.element]);
    let (breaks, knots) = skeleton.patches[block].as_ref().filter(|_| block == other)?;
    let axis = both[0].turn.number(Shape::Quad) % 2;
    let [a, b] = [first, second].map(|k| [k % (breaks[0].len() - 1), k / (breaks[0].len() - 1)][axis]);
    let goes_on = (both[0].turn.number(Shape::Quad) >= 2) == (a < b) && a.abs_diff(b) == 1;
    let span = |k: usize| &breaks[axis][k + 1] - &breaks[axis][k];
    let repeats = knots[axis].all().iter().filter(|&knot| *knot == breaks[axis][a.max(b)]).count();
    goes_on.then(|| (span(b) / span(a), knots[axis].degree.saturating_sub(repeats)))
}
