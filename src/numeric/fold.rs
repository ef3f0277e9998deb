//! Where an element folds, sampled for a picture.

use super::Element;
use super::sampling::Lattice;

/// Where det J of an element loses the sign that it had. It serves a picture: the refusal itself is exact.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fold {
    /// The number of the element.
    pub element: usize,
    /// The sampled point at which det J is furthest on the wrong side.
    pub at: [f64; 2],
    /// The closed outline of the element.
    pub outline: Vec<[f64; 2]>,
    /// The closed outlines of the parts in which det J has the wrong sign.
    pub regions: Vec<Vec<[f64; 2]>>,
}

impl Fold {
    /// `sign` is that which det J should have.
    pub(crate) fn new(number: usize, element: &Element, sign: f64) -> Self {
        const STEPS: usize = 48;
        let lattice = Lattice::new(element.shape, STEPS);
        let wrongness = |&at: &[f64; 2]| {
            let [x, y] = element.map_at(at);
            sign * (x[2] * y[1] - x[1] * y[2])
        };
        let (values, positions): (Vec<f64>, _) =
            (lattice.points.iter().map(wrongness).collect(), element.sample(&lattice));
        let worst = (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
        Self {
            element: number,
            at: [positions[worst][0], positions[worst][1]],
            outline: element.outline(),
            regions: lattice.outlines(&positions, &values, 0.0),
        }
    }
}
