//! The rows of a differential operator on a face, by the product rule. The construction takes differences instead.
//!
//! A Bernstein polynomial is a product of powers of the parameters and of their complements, and so is each term of its
//! derivatives. On the face, those products of one degree are a basis, and a row is the coefficient of one.

use std::collections::BTreeMap;

use crate::algebra::multivariate::Multivariate;
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Integer, Ring, binomial};
use crate::bernstein::{Reference, Triple};
use crate::workers::checkpoint;

/// For a side and an order, the polynomial in v and w that multiplies its derivative over the order's factorial.
pub(super) type Terms = BTreeMap<(usize, Triple), Multivariate>;

/// A sum of such products on the face, by their powers of v and w. The complements fill up the degree.
type Form = BTreeMap<[usize; 2], Integer>;

/// The factor before the product in the Bernstein polynomial with this index.
fn multinomial(solid: Reference, degree: usize, index: Triple) -> Integer {
    let taken = |axis: usize| if solid.is_simplex() { index[..axis].iter().sum() } else { 0 };
    (0..3).fold(Integer::one(), |product, axis| product * binomial::<Integer>(degree - taken(axis), index[axis]))
}

/// The derivative of an order, over its factorial, of one Bernstein polynomial on the face u = 0.
fn derivative(solid: Reference, degree: usize, index @ [i, j, k]: Triple, [a, b, c]: Triple) -> Form {
    let mut form = Form::new();
    // All factors u must go, and q factors v and r factors w do. The other derivatives fall on the complements.
    for (q, r) in (0..=b.min(j)).flat_map(|q| (0..=c.min(k)).map(move |r| (q, r))) {
        let others = [a - i, b - q, c - r];
        let on_complements = match solid.is_simplex() {
            true if others.iter().sum::<usize>() <= degree - i - j - k => {
                multinomial(solid, degree - i - j - k, others)
            }
            false if (0..3).all(|axis| others[axis] <= degree - index[axis]) => (0..3)
                .fold(Integer::one(), |product, axis| {
                    product * binomial::<Integer>(degree - index[axis], others[axis])
                }),
            _ => continue,
        };
        let value =
            on_complements * binomial::<Integer>(j, q) * binomial::<Integer>(k, r) * multinomial(solid, degree, index);
        form.insert([j - q, k - r], if others.iter().sum::<usize>() % 2 == 1 { value.negated() } else { value });
    }
    form
}

/// The degrees in v and in w that a power or an order counts for. On a triangle both are the total degree.
fn degrees(solid: Reference, [a, b, c]: Triple) -> [usize; 2] {
    if solid.is_simplex() { [a + b + c; 2] } else { [b, c] }
}

/// A polynomial as a form of these degrees: each power is filled up with sums of a parameter and its complement.
fn homogeneous(solid: Reference, weight: &Multivariate, [m, n]: [usize; 2]) -> Form {
    let mut form = Form::new();
    for (power, coefficient) in weight.powers() {
        let own = degrees(solid, power);
        for p in 0..=m - own[0] {
            let (room, front) =
                (n - own[1] - if solid.is_simplex() { p } else { 0 }, binomial::<Integer>(m - own[0], p) * coefficient);
            (0..=room).for_each(|q| {
                form.entry([power[1] + p, power[2] + q]).or_default().add_product(&front, &binomial(room, q))
            });
        }
    }
    form
}

/// They are all zero exactly if the image is. With a multiplicity for each corner of the face, they make it vanish only so
/// often there.
pub(super) fn rows(
    solid: Reference,
    degree: usize,
    terms: &Terms,
    multiplicities: Option<&[usize]>,
    column: impl Fn(usize, Triple) -> usize,
) -> Vec<Sparse> {
    let alive = || terms.iter().filter(|((_, order), _)| solid.degree_of(*order) <= degree);
    let left = |order: Triple| degrees(solid, order).map(|taken| degree - taken);
    let all =
        || alive().flat_map(|((_, order), weight)| weight.powers().map(|term| (left(*order), degrees(solid, term.0))));
    let [m, n] = [0, 1].map(|axis| all().map(|(rest, own)| rest[axis] + own[axis]).max().unwrap_or(0));
    let is_wanted = |[p, q]: [usize; 2]| {
        // How often the product vanishes at each corner.
        let orders = if solid.is_simplex() {
            vec![p + q, m - p, m - q]
        } else {
            vec![p + q, m - p + q, m - p + n - q, p + n - q]
        };
        multiplicities.is_none_or(|wanted| orders.iter().zip(wanted).any(|(order, wanted)| order < wanted))
    };
    let mut rows = BTreeMap::<[usize; 2], BTreeMap<usize, Integer>>::new();
    for (&(side, order), weight) in alive().filter(|term| !term.1.is_zero()) {
        let weight = homogeneous(solid, weight, [m - left(order)[0], n - left(order)[1]]);
        for index in solid.indices_beside(degree, order[0]) {
            checkpoint();
            let column = column(side, index);
            for ([p, q], factor) in derivative(solid, degree, index, order) {
                for ([s, t], value) in &weight {
                    rows.entry([p + s, q + t]).or_default().entry(column).or_default().add_product(&factor, value);
                }
            }
        }
    }
    let wanted = rows.into_iter().filter(|row| is_wanted(row.0));
    wanted.map(|(_, row)| without_content(sparse::collect(row))).filter(|row| !row.is_empty()).collect()
}

fn without_content(row: Sparse) -> Sparse {
    let (columns, mut values): (Vec<usize>, Vec<Integer>) = row.into_iter().unzip();
    crate::algebra::make_primitive(&mut values);
    columns.into_iter().zip(values).collect()
}
