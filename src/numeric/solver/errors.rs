//! The distance of a spline from a function, in four norms.

use rayon::prelude::*;

use super::quadrature::Quadrature;
use crate::error::Result;
use crate::numeric::element::{bernstein_values, chain_rule, combine, inner, lattice};
use crate::numeric::{Function, Spline, in_order};
use crate::space::Jet;

/// Four norms of a function. H1 and H2 are full norms, and the mixed derivative counts twice.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Norms {
    /// The largest size at the sample points.
    pub linf: f64,
    /// The L2 norm.
    pub l2: f64,
    /// The H1 norm.
    pub h1: f64,
    /// The H2 norm.
    pub h2: f64,
}

impl Norms {
    pub(crate) const NAMES: [&str; 4] = ["linf", "l2", "h1", "h2"];

    pub(crate) fn to_array(self) -> [f64; 4] {
        [self.linf, self.l2, self.h1, self.h2]
    }
}

/// The largest size, and the integrals of the squares of the derivatives of order 0, 1 and 2.
#[derive(Clone, Copy, Default)]
struct Sums(f64, [f64; 3]);

impl Sums {
    fn add(self, other: Self) -> Self {
        Self(self.0.max(other.0), std::array::from_fn(|k| self.1[k] + other.1[k]))
    }

    fn of([value, x, y, xx, xy, yy]: [f64; 6], weight: f64) -> Self {
        Self(
            value.abs(),
            [value * value, x * x + y * y, xx * xx + 2.0 * xy * xy + yy * yy].map(|square| weight * square),
        )
    }

    fn norms(self) -> Norms {
        let Self(linf, [zeroth, first, second]) = self;
        Norms { linf, l2: zeroth.sqrt(), h1: (zeroth + first).sqrt(), h2: (zeroth + first + second).sqrt() }
    }
}

impl Spline {
    /// The norms of the difference from a function, and the norms of the function itself.
    ///
    /// # Errors
    /// If the function is not finite on the mesh, or the mesh is a surface.
    pub fn errors(&self, exact: &Function) -> Result<(Norms, Norms)> {
        const SAMPLES: usize = 300_000;
        // Below this, the squares of small errors vanish.
        const LEAST_NORM: f64 = 1e-135;
        self.require_planar()?;
        let quadrature = Quadrature::for_function(self, self.degree + 2);
        // The papers sample each element on a lattice with 50 steps; a fine mesh needs fewer.
        let steps = (SAMPLES / self.elements.len()).isqrt().clamp(self.degree.min(49) + 1, 50);
        let mut tables = std::collections::HashMap::new();
        for element in &self.elements {
            let tabulate = |degree: usize| {
                lattice(element.shape, steps)
                    .into_iter()
                    .map(|at| bernstein_values(element.shape, degree, at))
                    .collect::<Vec<_>>()
            };
            [element.degree, self.degree]
                .into_iter()
                .for_each(|degree| _ = tables.entry((element.shape, degree)).or_insert_with(|| tabulate(degree)));
        }
        let on_element = |number: usize| {
            let (element, coefficients) = (&self.elements[number], &self.coefficients[number]);
            let mut sums = [Sums::default(); 2];
            let mut add = |wanted: [f64; 6], found: [f64; 6], weight: f64| {
                sums = [
                    sums[0].add(Sums::of(std::array::from_fn(|k| wanted[k] - found[k]), weight)),
                    sums[1].add(Sums::of(wanted, weight)),
                ];
            };
            let entries = |jet: Jet<f64>| jet.entries().map(|x| *x);
            for (functions, map, weight) in quadrature.on(number) {
                add(
                    entries(exact.jet(element.position(&map))?),
                    entries(chain_rule(&map, &combine(coefficients, &functions))),
                    weight,
                );
            }
            for (geometry, basis) in
                tables[&(element.shape, element.degree)].iter().zip(&tables[&(element.shape, self.degree)])
            {
                let [x, y, _] = element.point_from(geometry);
                add([exact.value([x, y])?; 6], [inner(coefficients, basis) / element.weight_from(geometry); 6], 0.0);
            }
            Ok(sums)
        };
        let all: Vec<[Sums; 2]> = in_order((0..self.elements.len()).into_par_iter().map(on_element))?;
        let [error, size] = [0, 1].map(|k| all.iter().fold(Sums::default(), |sum, of| sum.add(of[k])).norms());
        let is_in_range = error.h2.is_finite() && size.h2.is_finite() && (size.linf == 0.0 || size.l2 >= LEAST_NORM);
        if is_in_range { Ok((error, size)) } else { Err(crate::numeric::overflow()) }
    }
}
