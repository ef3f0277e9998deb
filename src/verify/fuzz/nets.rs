//! Planar nets with integer coordinates, in which every sample is kept.

use crate::algebra::{Integer, Rational, primitive_integers};
use crate::bernstein::Patch;
use crate::element::Net;

pub(super) type Spot = [Integer; 2];

/// How large an example is: by its elements first, and then by the sum of the sizes of its coordinates.
pub(super) fn size(nets: &[Net<Integer>]) -> (usize, Integer) {
    (nets.len(), nets.iter().flat_map(Net::values).map(Integer::abs).sum())
}

pub(super) fn spot(net: &Net<Integer>, index: (usize, usize)) -> Spot {
    [0, 1].map(|c| net.coordinates()[c][index].clone())
}

/// The control points, each once.
pub(super) fn spots(nets: &[Net<Integer>]) -> Vec<Spot> {
    let mut all = Vec::new();
    for spot in nets.iter().flat_map(|net| net.shape().indices(net.degree()).map(|index| spot(net, index))) {
        if !all.contains(&spot) {
            all.push(spot);
        }
    }
    all
}

pub(super) fn mapped(nets: &[Net<Integer>], image: impl Fn(Spot) -> Spot) -> Vec<Net<Integer>> {
    let of_net = |net: &Net<Integer>| {
        let spots = Patch::from_fn(net.shape(), net.degree(), |i, j| image(spot(net, (i, j))));
        Net::from_coordinates((0..2).map(|c| spots.map(|spot| spot[c].clone())).collect())
    };
    nets.iter().map(of_net).collect()
}

/// Moves a control point in every net that has it.
pub(super) fn moved(nets: &[Net<Integer>], from: &Spot, to: &Spot) -> Vec<Net<Integer>> {
    mapped(nets, |spot| if spot == *from { to.clone() } else { spot })
}

/// So large that a step of 1 is 1e-30 of its size or less.
pub(super) fn magnified(net: &Net<Integer>) -> Net<Integer> {
    net.map(|x| x * Integer::from(10i128.pow(30)))
}

pub(super) fn to_rational(nets: &[Net<Integer>]) -> Vec<Net> {
    nets.iter().map(|net| net.map(|x| Rational::from_integer(x.clone()))).collect()
}

/// The similar nets whose coordinates are coprime integers.
pub(super) fn primitive(nets: &[Net]) -> Vec<Net<Integer>> {
    let mut values = primitive_integers(nets.iter().flat_map(Net::values)).into_iter();
    nets.iter().map(|net| net.map(|_| values.next().unwrap_or_default())).collect()
}
