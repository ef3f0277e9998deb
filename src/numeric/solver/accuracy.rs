//! How far rounding errors grow in a solution, and what is then said.

use super::forms::{Forms, laplacian};
use crate::bernstein::Shape;
use crate::error::{Error, Result};
use crate::numeric::{Element, bounds};
use crate::progress::Progress;

/// Rounding errors that grow by this much cost a solution three of its digits, and half of them.
pub(super) const HARMLESS_GROWTH: f64 = 1e3;
pub(super) const WORST_GROWTH: f64 = 1e8;

fn judge(growth: f64, cause: String, remedy: &str, progress: &dyn Progress) -> Result<()> {
    if growth > WORST_GROWTH {
        return Err(Error::new(cause, remedy));
    }
    if growth > HARMLESS_GROWTH {
        progress.warn(&format!("{cause}; {remedy}"));
    }
    Ok(())
}

/// A function that is nearly clamped, but not exactly, takes part in the fit of the boundary data with a huge weight.
pub(super) fn check_fit(growth: f64, progress: &dyn Progress) -> Result<()> {
    let cause = format!(
        "an error in the boundary data grows {growth:.0e} times inside, since some functions of the space are nearly clamped, but not exactly, or elements on the boundary are thin"
    );
    let remedy = "use a higher degree or a named space, let --snap straighten the boundary, or solve with --load";
    judge(growth, cause, remedy, progress)
}

/// The Laplacians on a thin element are huge. Their rounding gives every function some energy there, which stiffens the
/// plate by its share of the energy of a smooth function.
pub(super) fn check_thinness(forms: &Forms, progress: &dyn Progress) -> Result<()> {
    let centre = |element: &Element| {
        let (at, share) = if element.shape == Shape::Triangle { (1.0 / 3.0, 0.5) } else { (0.5, 1.0) };
        let map @ [x, y] = element.map_at([at; 2]);
        (element.position(&map), share * (x[1] * y[2] - x[2] * y[1]).abs(), laplacian(&map).map(f64::abs).iter().sum())
    };
    let centres: Vec<([f64; 2], f64, f64)> = forms.elements().iter().map(centre).collect();
    let (area, [[left, right], [bottom, top]]) = (centres.iter().map(|it| it.1).sum::<f64>(), bounds(forms.elements()));
    // A function of size 1 has Laplacians of about 1 over the square of the domain's width. Second derivatives of the
    // Bernstein polynomials sum to at most 4 d^2 in size.
    let scale = (2.0 * forms.degree() as f64 * area / (right - left).max(top - bottom)).powi(2);
    let growth = |(_, own, factors): &([f64; 2], f64, f64)| f64::EPSILON * (factors * scale).powi(2) * own / area;
    let Some(([x, y], ..)) = centres.iter().max_by(|a, b| growth(a).total_cmp(&growth(b))) else { return Ok(()) };
    let total: f64 = centres.iter().map(growth).sum();
    let cause = format!(
        "the element around ({x:.6e}, {y:.6e}) is so thin that rounding errors grow {total:.0e} times in the biharmonic equation"
    );
    judge(total, cause, "widen the thin elements, or merge them with their neighbours", progress)
}
