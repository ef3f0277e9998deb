//! Solves in the full space without a basis, however nearly dependent its conditions are.
//!
//! With the exact conditions C and the form A on the weights of a larger space, the minimum of `C^T C + t A` tends to
//! the Galerkin solution as t tends to 0. A fit of the boundary data comes between the two: `C^T C + t B + t^2 A`.
//! Until t is small enough, a condition that nearly follows from the others is not felt, and the minimum rests at the
//! solution in a larger space. The determinant tells the two apart. It is a polynomial in t without negative
//! coefficients, whose lowest power is the dimension of the space, plus that of its clamped part if there is a fit.
//! These are proved over Q. So t is small enough just if halving it divides the determinant by 2 to that power.

use rayon::prelude::*;

use super::dissection::{Block, Front, Lower, Solution};
use super::fixed::{DIGIT, Fixed};
use super::forms::{Forms, Operator, Task, nothing_is_clamped};
use super::span::{Span, largest};
use super::{Coefficients, Solved};
use crate::algebra::sparse::Sparse;
use crate::error::{Error, Result};
use crate::limits;
use crate::numeric::overflow;
use crate::progress::Progress;
use crate::space::{Splines, sorted_set};

/// Entries of conditions and operators are scaled to stay this many bits below 1, so that sums of squares stay below 1.
const HEADROOM: i64 = 8;

/// The lengths of numbers that are tried, in digits, each with the solve that is compiled for it.
type Attempt = fn(&System, i64, &dyn Progress) -> Option<Solution>;
const PRECISIONS: [(u64, Attempt); 6] = [
    (4, System::solve::<4>),
    (6, System::solve::<6>),
    (10, System::solve::<10>),
    (16, System::solve::<16>),
    (32, System::solve::<32>),
    (64, System::solve::<64>),
];

/// The matrix of one block.
enum Term {
    Conditions(Vec<Sparse>),
    /// One element's share of a form, which gets this power of t.
    Form {
        power: i64,
        share: Share,
    },
}

/// A Gram matrix times `2^exponent`, and right-hand sides.
struct Share {
    gram: Lower<2>,
    exponent: i64,
    sides: Vec<Side>,
}

/// Numbers below 1, times `2^exponent`.
struct Side {
    entries: Vec<Fixed<2>>,
    exponent: i64,
}

/// A right-hand side on each element.
enum Load {
    /// On the Bernstein coefficients.
    Covectors(Coefficients),
    /// What the rows of the operator are to give.
    Data(Vec<Vec<f64>>),
}

/// A form on each element: the rows of its operator, and right-hand sides.
type Form<'a> = (Operator<'a>, Vec<Load>);

struct System {
    blocks: Vec<Block>,
    terms: Vec<Term>,
    front: Front,
    unknowns: usize,
    /// For each form, the greatest exponent of its shares.
    exponents: Vec<i64>,
    /// The exponent of the right-hand sides, over those of their forms.
    side_exponent: i64,
}

/// The Galerkin solution in the full space, which has this dimension.
pub(super) fn solve(forms: &Forms, space: Splines, dimension: usize) -> Result<Solved> {
    // Relative to the solution. Its error is as large as its change when t is halved.
    const TOLERANCE: f64 = 1e-14;
    // A condition that is not felt adds 1 to the exponent that is measured.
    const EXPONENT_TOLERANCE: f64 = 1e-3;
    let (clamped, progress) = (space.vanish(space.vanish.unwrap_or(1).max(1)), space.progress);
    let constrained = if let Task::Plate(_) = forms.task { clamped } else { space }.constrained();
    let span = Span::new(&constrained.functions.iter().collect::<Vec<_>>(), forms.elements().len())?;
    let (blocks, conditions) = lay_out(forms, &span, constrained.conditions);
    let front = Front::new(&blocks, span.len());
    let (entries, products) = (front.entries(), front.products());
    let check_size = |digits: u64| {
        limits::FACTOR_BYTES.check(entries * digits * 8)?;
        limits::SOLVER_WORK.check(products.saturating_mul(digits * (digits + 1)))
    };
    // Each form needs its own gap below the one before it, so two take longer numbers.
    let gaps = 1 + usize::from(forms.boundary.is_some());
    let precisions = &PRECISIONS[gaps - 1..];
    check_size(precisions[0].0)?;
    let lowest_power = match forms.task {
        Task::Projection(_) => dimension,
        Task::Biharmonic(_) => dimension + clamped.dimension()?,
        Task::Plate(_) => clamped.dimension()?,
    };
    let solved = |coefficients, inwards| Solved { coefficients, cancellation: 1.0, inwards };
    if lowest_power == 0 {
        return if let Task::Plate(_) = forms.task { Err(nothing_is_clamped()) } else { Ok(solved(forms.zero(), 0.0)) };
    }
    let system = System::new(forms, &span, blocks, conditions, front, progress)?;

    for &(digits, attempt) in precisions {
        check_size(digits)?;
        let bits = DIGIT * digits as i64;
        // What is left below the last form goes to the headroom, its own condition number and the solution's digits.
        let gap = (bits - 100 - bits / 16) / gaps as i64;
        progress.begin(&format!("solving with {bits} bits"), 2 * products as usize);
        let Some(first) = attempt(&system, gap - 1, progress) else { continue };
        let Some(second) = attempt(&system, gap, progress) else { continue };
        let (x, size) = (&second.vectors[0], largest(second.vectors[0].iter().copied()));
        if !size.is_finite() {
            return Err(overflow());
        }
        let change = largest(x.iter().zip(&first.vectors[0]).map(|(a, b)| a - b));
        let excess = first.log_determinant - second.log_determinant - lowest_power as f64;
        if excess.abs() <= EXPONENT_TOLERANCE && change <= TOLERANCE * size {
            let coefficients = |x: &[f64]| {
                let mut all = forms.zero();
                span.add(x, &mut all);
                all
            };
            let inwards = forms.boundary.as_ref().map(|fit| fit.growth_inwards(&coefficients(&second.vectors[1])));
            return Ok(solved(coefficients(x), inwards.unwrap_or(0.0)));
        }
    }
    Err(Error::new(
        "the conditions of the space are too nearly dependent, even for numbers of 1,000 digits",
        "use a higher degree or a named space, or let --snap restore what rounding has moved",
    ))
}

/// The blocks of the conditions, of the boundary fit and of the form inside, in this order; and those conditions.
fn lay_out(forms: &Forms, span: &Span, mut conditions: Vec<(usize, Vec<Sparse>)>) -> (Vec<Block>, Vec<Term>) {
    conditions.retain(|(_, rows)| !rows.is_empty());
    let centre = |element: usize| forms.elements()[element].bounds().map(|[low, high]| low.midpoint(high));
    let of_conditions = |(element, rows): &(usize, Vec<Sparse>)| Block {
        centre: centre(*element),
        unknowns: sorted_set(rows.iter().flatten().map(|term| term.0)),
    };
    let sides = span.len()..span.len() + 1 + usize::from(forms.boundary.is_some());
    let of_form = |(_, element): (usize, usize)| Block {
        centre: centre(element),
        unknowns: span.on(element).chain(sides.clone()).collect(),
    };
    let blocks = conditions.iter().map(of_conditions).chain(shares(forms).into_iter().map(of_form)).collect();
    (blocks, conditions.into_iter().map(|(_, rows)| Term::Conditions(rows)).collect())
}

/// Each form, by its number, with each element on which it is not zero.
fn shares(forms: &Forms) -> Vec<(usize, usize)> {
    let (elements, inside) = (0..forms.elements().len(), usize::from(forms.boundary.is_some()));
    let is_fitted = |&element: &usize| forms.boundary.as_ref().is_some_and(|fit| !fit.rows[element].is_empty());
    elements.clone().filter(is_fitted).map(|k| (0, k)).chain(elements.map(|k| (inside, k))).collect()
}

/// The inner products of some vectors.
fn gram<const N: usize>(vectors: &[Vec<Fixed<N>>]) -> Lower<N> {
    let row = |(k, own): (usize, &Vec<_>)| vectors[..=k].iter().map(|other| Fixed::dot(own, other)).collect();
    vectors.iter().enumerate().map(row).collect()
}

impl Side {
    fn new(values: &[f64]) -> Result<Self> {
        if !values.iter().all(|x| x.is_finite()) {
            return Err(overflow());
        }
        let exponent = largest(values.iter().copied()).max(f64::MIN_POSITIVE).log2().floor() as i64 + 1 + HEADROOM;
        Ok(Self { entries: values.iter().map(|&x| Fixed::from_float(x, -exponent)).collect(), exponent })
    }
}

impl Share {
    /// The products are exact to twice the digits of floats, so only the operator is rounded, and not its square.
    fn new(span: &Span, element: usize, width: usize, (operator, loads): &Form) -> Result<Self> {
        let rows = operator(element);
        let Side { entries, exponent } = Side::new(&span.images(element, &rows, width))?;
        let images: Vec<_> = entries.chunks(rows.len() / width).map(<[_]>::to_vec).collect();
        let side = |load: &Load| match load {
            Load::Covectors(all) => Side::new(&span.images(element, &all[element], width)),
            Load::Data(all) => Side::new(&all[element]).map(|data| Side {
                entries: images.iter().map(|image| Fixed::dot(image, &data.entries)).collect(),
                exponent: exponent + data.exponent,
            }),
        };
        Ok(Self { gram: gram(&images), exponent: 2 * exponent, sides: loads.iter().map(side).collect::<Result<_>>()? })
    }
}

impl System {
    fn new(
        forms: &Forms,
        span: &Span,
        blocks: Vec<Block>,
        mut terms: Vec<Term>,
        front: Front,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let (inside, loads) = (|element| forms.operator(element), Load::Covectors(forms.loads()?));
        let on_boundary = |element: usize| forms.boundary.as_ref().map_or(Vec::new(), |fit| fit.rows[element].clone());
        let all: Vec<Form> = match &forms.boundary {
            None => vec![(&inside, vec![loads])],
            // The second solution shows what errors in the data do.
            Some(fit) => vec![
                (&on_boundary, vec![Load::Data(fit.data.clone()), Load::Data(fit.noise())]),
                (&inside, vec![loads, Load::Covectors(forms.zero())]),
            ],
        };
        let places = shares(forms);
        progress.begin("assembling", places.len());
        let share = |&(form, element): &(usize, usize)| {
            crate::workers::checkpoint();
            progress.advance(1);
            Ok((form, Share::new(span, element, forms.width(element), &all[form])?))
        };
        let shares = crate::numeric::in_order(places.par_iter().map(share))?;
        let mut exponents = vec![i64::MIN; all.len()];
        shares.iter().for_each(|(form, share)| exponents[*form] = exponents[*form].max(share.exponent));
        let of_sides = |(form, share): &(usize, Share)| {
            let nonzero = share.sides.iter().filter(|side| side.entries.iter().any(|x| *x != Fixed::ZERO));
            nonzero.map(|side| side.exponent + HEADROOM - exponents[*form]).max()
        };
        let side_exponent = shares.iter().filter_map(of_sides).max().unwrap_or(0);
        terms.extend(shares.into_iter().map(|(form, share)| Term::Form { power: form as i64 + 1, share }));
        Ok(Self { blocks, terms, front, unknowns: span.len(), exponents, side_exponent })
    }

    /// The minimum for `t = 2^-gap`.
    fn solve<const N: usize>(&self, gap: i64, progress: &dyn Progress) -> Option<Solution> {
        let matrix = |block: usize| match &self.terms[block] {
            Term::Conditions(rows) => {
                let unknowns = &self.blocks[block].unknowns;
                let mut columns = vec![vec![Fixed::<N>::ZERO; rows.len()]; unknowns.len()];
                for (k, row) in rows.iter().enumerate() {
                    let row = &*with_ordinary_integers(row, N as u64 * u64::from(i64::BITS));
                    let bits = row.iter().map(|term| term.1.bits()).max().unwrap_or(0) as i64;
                    for (unknown, value) in row {
                        let column = unknowns.partition_point(|other| other < unknown);
                        columns[column][k] = Fixed::from_integer(&value.long(), -bits - HEADROOM);
                    }
                }
                gram(&columns)
            }
            Term::Form { power, share } => {
                let weight = -power * gap - self.exponents[*power as usize - 1];
                let entry = |x: &Fixed<2>| x.scaled(weight + share.exponent).expect("no share is scaled up");
                let side = |(k, side): (usize, &Side)| {
                    let exponent = weight + side.exponent - self.side_exponent;
                    let entries = side.entries.iter().map(|x| x.scaled(exponent).expect("no side is scaled up"));
                    entries.chain(vec![Fixed::ZERO; k + 1]).collect()
                };
                let rows = share.gram.iter().map(|row| row.iter().map(entry).collect());
                rows.chain(share.sides.iter().enumerate().map(side)).collect()
            }
        };
        self.front.solve(&matrix, self.unknowns, self.side_exponent, progress)
    }
}

/// A multiple of a row, rounded if it is irrational. Its largest entry then has more than so many bits.
fn with_ordinary_integers(row: &Sparse, bits: u64) -> std::borrow::Cow<'_, Sparse> {
    if !row.iter().any(|term| term.1.is_irrational()) {
        return std::borrow::Cow::Borrowed(row);
    }
    let largest = row.iter().map(|term| term.1.abs()).max().unwrap_or_default();
    let share = |value| crate::algebra::Rational::from_integers(value, largest.clone());
    std::borrow::Cow::Owned(
        row.iter().map(|(unknown, value)| (*unknown, share(value << (bits + 1)).floor().numerator())).collect(),
    )
}
