//! How smooth the geometry of a patch of quadrilaterals is across its knots.

use crate::algebra::{Rational, Ring, dot};
use crate::bernstein::{Shape, difference_weights};
use crate::complex::Grid;
use crate::element::Net;
use crate::error::{Error, Result};

impl Grid {
    /// The grids that are left between the knot lines across which the geometry jumps.
    pub(crate) fn continuous_parts(self, nets: &[Net]) -> Vec<Self> {
        let jumps = |axis: usize, line: usize| {
            self.across_knot(axis, line).any(|[a, b]| !agree([&nets[a], &nets[b]], axis, 0, &Rational::one()))
        };
        let [in_u, in_v] = [0, 1].map(|axis| {
            let spans = self.spans()[axis];
            (0..=spans).filter(|&line| line % spans == 0 || jumps(axis, line)).collect::<Vec<_>>()
        });
        let part = |rows: &[usize], columns: &[usize]| {
            let breaks = [(0, rows), (1, columns)].map(|(axis, ends)| self.breaks[axis][ends[0]..=ends[1]].to_vec());
            let cells = (rows[0]..rows[1]).flat_map(|a| (columns[0]..columns[1]).map(move |b| [a, b]));
            Self::new(breaks.into(), cells.map(|cell| self.at([cell[0], cell[1], 0])).collect())
        };
        let parts = in_u.windows(2).flat_map(|rows| in_v.windows(2).map(|columns| part(rows, columns)));
        parts.filter(|part| part.elements.len() > 1).collect()
    }

    /// Finds how smooth the geometry is across each knot line, and refuses elements that make no patch.
    pub(crate) fn measured(self, nets: &[Net]) -> Result<Self> {
        let first = &nets[self.elements[0]];
        let kind = |net: &Net| (net.shape(), net.degree(), net.weight().is_some());
        if let Some(k) = self.elements.iter().find(|&&k| kind(&nets[k]) != (Shape::Quad, first.degree(), kind(first).2))
        {
            return Err(Error::new(
                "it is not like the other elements of its patch",
                "a patch has quadrilaterals of one degree, all with weights or all without",
            )
            .at(format!("element {k}")));
        }
        let mut continuity = self.smooth_continuity();
        for (axis, line) in self.knots() {
            let at = &self.breaks[axis][line - 1..];
            let stretch = (&at[2] - &at[1]) / (&at[1] - &at[0]);
            let mut equal = first.degree() + 1;
            for [a, b] in self.across_knot(axis, line) {
                equal = (0..equal).take_while(|&order| agree([&nets[a], &nets[b]], axis, order, &stretch)).count();
                if equal == 0 {
                    return Err(Error::new(
                        format!("their patch is not continuous across its knot {}", at[1]),
                        "make two grids of it",
                    )
                    .at(format!("elements {a} and {b}")));
                }
            }
            continuity[axis][line] = if equal > first.degree() { Self::SMOOTH } else { equal - 1 };
        }
        Ok(Self { continuity, ..self })
    }
}

/// Whether two elements, the second of which has a span `stretch` times as long, have the same derivative of an order.
fn agree([before, after]: [&Net; 2], axis: usize, order: usize, stretch: &Rational) -> bool {
    let (n, weights, factor) = (before.degree(), difference_weights::<Rational>(order), stretch.power(order));
    before.homogeneous().zip(after.homogeneous()).all(|(before, after)| {
        (0..=n).all(|along| {
            let index = |across: usize| if axis == 0 { (across, along) } else { (along, across) };
            dot(&weights, (n - order..=n).map(|k| &before[index(k)])) * &factor
                == dot(&weights, (0..=order).map(|k| &after[index(k)]))
        })
    })
}
