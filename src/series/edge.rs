//! The number of independent conditions of one edge, at every degree.

use std::collections::BTreeMap;

use super::top::Top;
use super::transfer::{conditions, divisor, in_lowest_terms, power_rows};
use crate::algebra::{Integer, Polynomial, Rational, Ring, count, sparse};
use crate::bernstein::{EdgeOperator, Shape};
use crate::error::Result;
use crate::limits;
use crate::mesh::Mesh;
use crate::smoothness::Description;

/// c_e(d), from the separating degree on.
#[derive(Clone, Debug)]
pub(crate) struct EdgeCount {
    /// Its value at all high degrees.
    pub polynomial: Polynomial,
    /// The degrees at which there are fewer conditions than that, and how many.
    pub shortfalls: BTreeMap<usize, i64>,
    /// N + r + w: a solution of this degree plus n can be given any n + 1 Hermite data in each row of the second piece.
    pub(super) reach: usize,
}

impl EdgeCount {
    pub(super) fn new(mesh: &Mesh, description: &Description, edge: usize, first: usize) -> Result<Self> {
        let Some(order) = description.facets[edge] else {
            return Ok(Self { polynomial: Polynomial::zero(), shortfalls: BTreeMap::new(), reach: 0 });
        };
        let sides = &mesh.edges()[edge].sides;
        let system = System {
            shapes: [0, sides.len() - 1].map(|l| mesh.shape(sides[l].element)),
            conditions: conditions(mesh, edge, 0, order).into_iter().map(in_lowest_terms).collect(),
        };
        let (top, modulus) = (Top::new(&system.conditions, system.shapes), system.modulus_degree());
        let (finite, complete) = system.finite_conditions(first.saturating_sub(top.width).max(order), modulus + order);
        let shorter = (1 - system.shapes[0].sigma()) * order * (order + 1) / 2;
        let polynomial = Polynomial::from_integers(&[1, 1]).scaled(&count(order + 1))
            + Polynomial::from_i64((finite + top.rank) as i64 - shorter as i64);

        // From here on, the finite conditions have their full rank on coefficients that the top ones do not bind.
        let independent = complete + top.width;
        let shortfall = |degree: usize| {
            let expected = system.columns(0, degree) + finite + top.rank;
            (degree, expected as i64 - system.rank([degree; 2]) as i64)
        };
        let mut shortfalls: BTreeMap<usize, i64> = (first..independent).map(shortfall).collect();
        shortfalls.retain(|_, missing| *missing != 0);
        for (degree, &drop) in top.drops.range(count::<Rational>(independent.max(first))..) {
            let degree = degree.to_i64().unwrap_or(i64::MAX);
            limits::LATE_DEGREE.check(degree).map_err(|error| error.at(format!("a drop in rank on edge {edge}")))?;
            shortfalls.insert(degree as usize, drop as i64);
        }
        Ok(Self { polynomial, shortfalls, reach: modulus + order + top.width })
    }

    pub(super) fn shortfall(&self, degree: usize) -> i64 {
        self.shortfalls.get(&degree).copied().unwrap_or(0)
    }

    /// The degree after the last shortfall.
    pub(super) fn regular_from(&self) -> usize {
        self.shortfalls.last_key_value().map_or(0, |(degree, _)| degree + 1)
    }
}

struct System {
    shapes: [Shape; 2],
    conditions: Vec<EdgeOperator<Integer>>,
}

impl System {
    /// N: whether every `q_k` divides `T_k g_1` depends only on `g_1` modulo a polynomial of this degree.
    fn modulus_degree(&self) -> usize {
        let divisors = self.conditions.iter().map(divisor).filter(|divisor| !divisor.is_constant());
        let multiple = divisors.fold(Polynomial::one(), |multiple: Polynomial, divisor| {
            let divisor = divisor.map(|c| Rational::from_integer(c.clone()));
            multiple.exact_quotient(&multiple.gcd(&divisor)) * divisor
        });
        // Each derivative costs one more power of each factor.
        multiple.deg() as usize + (self.conditions.len() - 1) * multiple.square_free().deg() as usize
    }

    /// F, the rank of the conditions that every `q_k` divides `T_k g_1`, and the least degree of `g_1` from `lowest` on
    /// at which they have it. By Hermite interpolation they have it at the degree `enough`.
    fn finite_conditions(&self, lowest: usize, enough: usize) -> (usize, usize) {
        let most: usize = self.conditions.iter().map(|condition| divisor(condition).deg() as usize).sum();
        if most == 0 {
            return (0, lowest);
        }
        // With this much room in the first piece, no condition on the top coefficients is left.
        let room = self.conditions.iter().map(|condition| {
            let heaviest = condition.terms.iter().map(|term| term.weight.deg()).max().unwrap_or(0);
            (heaviest - divisor(condition).deg()) as usize + condition.terms[0].across
        });
        let room = room.max().unwrap_or(0);
        let rank = |degree: usize| self.rank([degree + room, degree]) - self.columns(0, degree + room);
        let at_lowest = rank(lowest);
        let full = if at_lowest == most || lowest >= enough { at_lowest } else { rank(enough) };
        let complete = if at_lowest == full { Some(lowest) } else { (lowest + 1..enough).find(|&d| rank(d) == full) };
        (full, complete.unwrap_or(enough))
    }

    /// The number of coefficients in the rows of piece l.
    fn columns(&self, l: usize, degree: usize) -> usize {
        (0..self.conditions.len()).map(|row| self.shapes[l].row_length(degree, row)).sum()
    }

    /// The rank of the conditions on two pieces of these degrees.
    fn rank(&self, degrees: [usize; 2]) -> usize {
        let orders = self.conditions.len();
        let columns = |l: usize, row: usize| {
            (0..self.shapes[l].row_length(degrees[l], row)).map(move |power| 2 * (power * orders + row) + l)
        };
        let rows = self.conditions.iter().flat_map(|condition| power_rows(condition, columns));
        sparse::rank(vec![rows.filter(|row| !row.is_empty()).collect()], &[], &())
    }
}
