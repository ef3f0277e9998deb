//! Factoring in two variables, by putting a large integer for the second and reading its powers back as digits.

use super::Multivariate;
use crate::algebra::number::{Integer, Rational, Ring};
use crate::algebra::polynomial::Polynomial;

/// The polynomial in y with small coefficients whose value at `base` is `number`.
fn digits(number: Integer, base: &Integer) -> Multivariate {
    Multivariate::from_powers_of(1, &Polynomial::from_digits(number, base).map(|c| Multivariate::constant(c.clone())))
}

impl Multivariate {
    /// With `y + k x` for y.
    fn sheared(&self, k: i64) -> Self {
        let [x, y] = [0, 1].map(Self::variable);
        self.evaluate(&[x.clone(), y.plus(&x.times(&Self::from_i64(k)))], |c| Self::constant(c.clone()))
    }

    /// The distinct irreducible factors over Q of a polynomial in the first two variables that is not constant.
    pub fn factors_in_the_plane(&self) -> Vec<Self> {
        // After this shear every factor has a constant leading coefficient in x.
        let whole = self.square_free();
        let (degree, mut shears) = (whole.total_degree(), (0..).map(|k| (k, whole.sheared(k))));
        let (shear, mut rest) = shears.find(|(_, p)| p.degree_in(0) == degree).expect("few shears lower the degree");
        // Twice Mignotte's bound on a factor that is scaled to the leading coefficient of the whole.
        let norm: Integer = rest.coefficients().map(Integer::abs).sum();
        let bases = (1..).map(|k| (&norm << (2 * degree as u64 + 1)) + Integer::from(k));
        let (base, image) = bases
            .map(|base| (base.clone(), rest.substituted(1, &base).to_univariate()))
            .find(|(_, image)| image.square_free().degree() == Some(degree))
            .expect("few values are roots of the discriminant");
        // A factor's image is a product of some of these. Small products come first, so each that divides is irreducible.
        let parts = image.irreducible_factors();
        let mut subsets: Vec<usize> = (1..1 << parts.len()).collect();
        subsets.sort_by_key(|subset| subset.count_ones());
        let (mut used, mut factors) = (0, Vec::new());
        for subset in subsets {
            if subset & used != 0 {
                continue;
            }
            let chosen = (0..parts.len()).filter(|k| subset >> k & 1 == 1);
            let product = chosen.fold(Polynomial::constant(image.leading()), |product, k| product * parts[k].monic());
            let lifted = product.map(|c| digits(Rational::numerator(c), &base));
            let candidate = Self::from_powers_of(0, &lifted).primitive();
            if let Some(quotient) = rest.checked_quotient(&candidate) {
                (rest, used) = (quotient, used | subset);
                factors.push(candidate.sheared(-shear).primitive());
            }
        }
        factors
    }
}
