//! Finds the poles of a function that fall between the sample points, by interval arithmetic and bisection.

use rayon::prelude::*;

use super::function::Op;
use super::{Element, Function};
use crate::bernstein::Shape;
use crate::error::Result;
use crate::workers::checkpoint;

type Interval = [f64; 2];

fn hull(values: impl IntoIterator<Item = f64>) -> Interval {
    values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
}

/// Bounds on a program over a box; `None` if a divisor or the argument of a logarithm may be zero there.
fn bounds(program: &[Op], area: [Interval; 2]) -> Option<Interval> {
    let mut stack: Vec<Interval> = Vec::new();
    for &op in program {
        let [low, high] = match op {
            Op::Constant(c) => [c, c],
            Op::Variable(axis) => area[axis],
            _ => stack.pop()?,
        };
        let has_zero = low <= 0.0 && 0.0 <= high;
        let result = match op {
            Op::Constant(_) | Op::Variable(_) => [low, high],
            Op::Add => stack.pop().map(|[a, b]| [a + low, b + high])?,
            Op::Multiply => stack.pop().map(|[a, b]| hull([a * low, a * high, b * low, b * high]))?,
            Op::Scale(factor) => hull([low * factor, high * factor]),
            Op::Power(exponent) if exponent < 0.0 && has_zero => return None,
            Op::Log if has_zero => return None,
            // Where a root is not real the samples say so; a box that sticks out of the domain should not.
            Op::Power(exponent) => {
                hull([low, high].into_iter().chain(has_zero.then_some(0.0)).map(|x| x.powf(exponent)))
            }
            Op::Sin | Op::Cos => {
                let (middle, radius) = (low.midpoint(high), (high - low) / 2.0);
                let (value, slope) = if op == Op::Sin { middle.sin_cos() } else { (middle.cos(), middle.sin()) };
                let reach = slope.abs() * radius + radius * radius / 2.0 + f64::EPSILON * middle.abs();
                [(value - reach).max(-1.0), (value + reach).min(1.0)]
            }
            Op::Exp => [low.exp(), high.exp()],
            Op::Log => [low.ln(), high.ln()],
        };
        stack.push(result);
    }
    stack.pop()
}

impl Function {
    /// Refuses a function whose divisor or logarithm meets zero on one of the elements.
    pub(super) fn check_poles(&self, elements: &[Element]) -> Result<()> {
        if !self.program.iter().any(|&op| op == Op::Log || matches!(op, Op::Power(exponent) if exponent < 0.0)) {
            return Ok(());
        }
        // Bounds can be too wide along a whole curve. Then the search gives up, and only the samples speak.
        let budget = (2_000_000 / elements.len()).clamp(2_000, 50_000);
        elements
            .par_iter()
            .find_map_first(|element| self.pole(element, budget))
            .map_or(Ok(()), |point| Err(self.not_finite("is not finite near", point)))
    }

    fn pole(&self, element: &Element, budget: usize) -> Option<[f64; 2]> {
        checkpoint();
        const SMALLEST: f64 = 1e-12;
        let mut open = vec![([0.0, 0.0], 1.0)];
        for _ in 0..budget {
            let ([u, v], size) = open.pop()?;
            let at = |k: usize| {
                let (s, t) = (u + size * (k / 3) as f64 / 2.0, v + size * (k % 3) as f64 / 2.0);
                element.point(if element.shape == Shape::Triangle { [s, t * (1.0 - s)] } else { [s, t] })
            };
            let points: [[f64; 3]; 9] = std::array::from_fn(at);
            // A curved side bulges a little beyond its samples.
            let area = [0, 1]
                .map(|c| hull(points.map(|point| point[c])))
                .map(|[low, high]| [low - (high - low) / 8.0, high + (high - low) / 8.0]);
            if bounds(&self.program, area).is_none() {
                if size < SMALLEST {
                    return Some([points[4][0], points[4][1]]);
                }
                let half = size / 2.0;
                open.extend([[u, v], [u + half, v], [u, v + half], [u + half, v + half]].map(|corner| (corner, half)));
            }
        }
        None
    }
}
