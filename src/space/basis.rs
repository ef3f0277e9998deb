//! What every construction produces: labelled functions with sparse exact Bernstein coefficients on Bézier pieces.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::tensor::Tensors;
use super::{Functional, Jet, Space};
use crate::algebra::sparse::Sparse;
use crate::algebra::{
    Integer, NumberField, Rational, Ring, clear_denominators, over_common_denominator, primitive_integers,
};
use crate::bernstein::{Patch, Shape};
use crate::complex::Complex;
use crate::error::{Error, Result};
use crate::interface::{EdgeFunction, Trace};
use crate::mesh::{Domain, Mesh};
use crate::smoothness::{KnotRegularity, Smoothness};

/// A basis of a spline space: a table that stands alone. Its pieces are a [`Mesh`] or any other [`Domain`].
#[derive(Clone, Debug)]
pub struct Basis<M: Domain = Mesh> {
    pub(crate) title: Option<String>,
    /// `None` for a table that does not say which space it spans.
    pub(crate) space: Option<Space>,
    pub(crate) degree: usize,
    pub(crate) smoothness: usize,
    pub(crate) regularity: Option<KnotRegularity>,
    /// The k of a quadrilateral macro-element.
    pub(crate) split: usize,
    pub(crate) mesh: M,
    pub(crate) functions: Vec<BasisFunction>,
    /// How many interior functions were left out on request.
    pub(crate) omitted: usize,
    /// Conventions that a reader of the table needs.
    pub(crate) notes: Vec<String>,
    /// Choices that differ from the paper's.
    pub(crate) warnings: Vec<String>,
    /// For a basis that is dual to domain points, the element and the index of each, one after another.
    pub(crate) determining_set: Option<Vec<usize>>,
    pub(crate) tensors: OnceLock<Tensors>,
}

/// One function of a basis, or a combination of them.
#[derive(Clone, Debug)]
pub struct BasisFunction {
    pub(crate) label: String,
    /// Whether it is one of those inside an element or a patch, which no condition at a facet involves.
    pub(crate) is_interior: bool,
    /// By increasing element.
    pub(crate) pieces: Vec<Piece>,
    pub(crate) on_edge: Option<Box<EdgeFunction>>,
    pub(crate) functional: Option<Functional>,
}

/// A function on one polynomial piece on which it is not zero.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub element: usize,
    /// Congruent elements share these.
    pub coefficients: Arc<Coefficients>,
}

/// The nonzero Bernstein coefficients by their position in the patch, over one denominator.
#[derive(Debug)]
pub(crate) struct Coefficients {
    pub numerators: Vec<(usize, Integer)>,
    pub denominator: Integer,
}

impl Coefficients {
    /// `None` if all are zero.
    pub fn new(values: &[Rational]) -> Option<Arc<Self>> {
        let positions: Vec<usize> = (0..values.len()).filter(|&k| !values[k].is_zero()).collect();
        let (numerators, denominator) = clear_denominators(positions.iter().map(|&k| &values[k]));
        (!positions.is_empty())
            .then(|| Arc::new(Self { numerators: positions.into_iter().zip(numerators).collect(), denominator }))
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, Rational)> {
        let values = over_common_denominator(self.numerators.iter().map(|term| &term.1), &self.denominator);
        self.numerators.iter().map(|term| term.0).zip(values)
    }

    /// All of so many coefficients, the zeros too.
    pub fn values(&self, size: usize) -> Vec<Rational> {
        let mut values = vec![Rational::zero(); size];
        self.terms().for_each(|(position, value)| values[position] = value);
        values
    }

    pub fn to_patch(&self, shape: Shape, degree: usize) -> Patch {
        Patch::new(shape, degree, self.values(shape.size(degree)))
    }
}

impl Piece {
    pub fn new(element: usize, values: &[Rational]) -> Option<Self> {
        Some(Self { element, coefficients: Coefficients::new(values)? })
    }

    /// One Bernstein polynomial.
    pub fn unit(element: usize, position: usize) -> Self {
        let coefficients = Coefficients { numerators: vec![(position, Integer::one())], denominator: Integer::one() };
        Self { element, coefficients: Arc::new(coefficients) }
    }
}

impl BasisFunction {
    pub(crate) fn new(label: String, mut pieces: Vec<Piece>) -> Self {
        pieces.sort_by_key(|piece| piece.element);
        Self { label, is_interior: false, pieces, on_edge: None, functional: None }
    }

    /// The parameter or functional that the function belongs to, and where.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The pieces on which the function is not zero, in increasing order.
    pub fn support(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().map(|piece| piece.element)
    }

    /// theta, omega and eta_l, for an interface function of a pair.
    pub fn trace(&self) -> Option<&Trace> {
        self.on_edge.as_deref().map(EdgeFunction::trace)
    }

    /// The functional to which the function is dual, in a nodal basis.
    pub fn functional(&self) -> Option<&Functional> {
        self.functional.as_ref()
    }

    /// The nonzero Bernstein coefficients, each with its piece and its place among all of that piece, row after row.
    pub fn nonzero_coefficients(&self) -> impl Iterator<Item = (usize, usize, Rational)> {
        let pieces = self.pieces.iter();
        pieces.flat_map(|piece| piece.coefficients.terms().map(|(position, value)| (piece.element, position, value)))
    }

    /// The nonzero coefficients as one vector, with `stride` positions for each piece.
    pub(crate) fn terms(&self, stride: usize) -> impl Iterator<Item = (usize, Rational)> {
        self.nonzero_coefficients().map(move |(element, position, value)| (element * stride + position, value))
    }

    pub(crate) fn largest_coefficient(&self) -> Rational {
        self.terms(0).map(|term| term.1.abs()).max().unwrap_or_default()
    }

    /// An integer multiple of [`BasisFunction::terms`].
    pub(crate) fn integer_vector(&self, stride: usize) -> Sparse {
        let denominators = self.pieces.iter().map(|piece| &piece.coefficients.denominator);
        let are_equal = denominators.clone().zip(denominators.clone().skip(1)).all(|(a, b)| a == b);
        let factors = if are_equal {
            vec![Integer::one(); self.pieces.len()]
        } else {
            let reciprocal = |denominator: &Integer| Rational::from_integers(Integer::one(), denominator.clone());
            primitive_integers(&denominators.map(reciprocal).collect::<Vec<_>>())
        };
        let mut vector = Vec::with_capacity(self.pieces.iter().map(|piece| piece.coefficients.numerators.len()).sum());
        for (piece, factor) in self.pieces.iter().zip(&factors) {
            let (start, numerators) = (piece.element * stride, piece.coefficients.numerators.iter());
            vector.extend(numerators.map(|(position, numerator)| (start + position, numerator * factor)));
        }
        vector
    }

    pub(crate) fn piece(&self, element: usize) -> Option<&Coefficients> {
        let found = self.pieces.binary_search_by_key(&element, |piece| piece.element).ok()?;
        Some(&self.pieces[found].coefficients)
    }
}

impl<M: Domain> Basis<M> {
    pub(crate) fn new(
        mesh: M,
        space: Option<Space>,
        degree: usize,
        smoothness: usize,
        functions: Vec<BasisFunction>,
    ) -> Self {
        Self {
            title: None,
            space,
            degree,
            smoothness,
            regularity: None,
            split: 1,
            mesh,
            functions,
            omitted: 0,
            notes: Vec::new(),
            warnings: Vec::new(),
            determining_set: None,
            tensors: OnceLock::new(),
        }
    }

    /// The same table with another type of pieces, such as a `Basis<Either>` for a `Basis<Mesh>` or the reverse.
    ///
    /// # Errors
    /// If the pieces are not of that kind.
    pub fn into_basis<N: Domain>(self) -> Result<Basis<N>> {
        let Self { title, space, degree, smoothness, regularity, split, mesh, functions, .. } = self;
        let Self { omitted, notes, warnings, determining_set, tensors, .. } = self;
        let table = Basis::new(N::from_either(mesh.into_either())?, space, degree, smoothness, functions);
        Ok(Basis { title, regularity, split, omitted, notes, warnings, determining_set, tensors, ..table })
    }

    pub(crate) fn complex(&self) -> &Complex {
        self.mesh.as_either().complex()
    }

    /// The domain points that it is dual to, each as its element and then its index.
    pub(crate) fn domain_points(&self) -> Option<std::slice::Chunks<'_, usize>> {
        Some(self.determining_set.as_ref()?.chunks(1 + self.complex().dimension()))
    }

    /// All coefficients of a piece.
    pub(crate) fn all_of(&self, piece: &Piece) -> Vec<Rational> {
        piece.coefficients.values(self.complex().reference(piece.element).size(self.degree))
    }

    pub(crate) fn demands(&self) -> Smoothness {
        Smoothness { regularity: self.regularity, ..Smoothness::uniform(self.smoothness) }
    }

    /// The degree of the polynomial pieces.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The order r of the C^r space.
    pub fn smoothness(&self) -> usize {
        self.smoothness
    }

    /// The polynomial pieces: the input's elements or, for a split space, their parts.
    pub fn mesh(&self) -> &M {
        &self.mesh
    }

    /// The sum of the basis functions times these weights.
    ///
    /// # Errors
    /// Unless there is one weight for each function.
    pub fn combination(&self, weights: &[Rational]) -> Result<BasisFunction> {
        if weights.len() != self.functions.len() {
            let cause = format!("there are {} weights for {} functions", weights.len(), self.functions.len());
            return Err(Error::new(cause, "give one weight for each function"));
        }
        let mut weights = weights.to_vec();
        if !weights.iter().all(Rational::is_rational) {
            self.field().adopt_all(&mut weights)?;
        }
        Ok(self.sum(self.functions.iter().zip(weights)))
    }

    /// The least field that has the numbers of the mesh and of the functions.
    pub(crate) fn field(&self) -> NumberField {
        let pieces = self.functions.iter().flat_map(|function| &function.pieces).map(|piece| &piece.coefficients);
        let numbers = pieces.flat_map(|own| own.numerators.iter().map(|term| &term.1).chain([&own.denominator]));
        self.mesh.as_either().field().or_larger(NumberField::of(numbers))
    }

    /// A table of this function alone, on the same pieces. It is the basis of no space.
    #[must_use]
    pub fn table_of(&self, function: BasisFunction) -> Self {
        let table = Self::new(self.mesh.clone(), None, self.degree, self.smoothness, vec![function]);
        Self { title: self.title.clone(), regularity: self.regularity, ..table }
    }

    /// How many Bernstein coefficients each piece has.
    pub fn piece_sizes(&self) -> impl Iterator<Item = usize> {
        self.complex().cells.iter().map(|cell| cell.reference.size(self.degree))
    }

    pub(crate) fn sum<'a>(&self, terms: impl IntoIterator<Item = (&'a BasisFunction, Rational)>) -> BasisFunction {
        let mut sums: BTreeMap<usize, Vec<Rational>> = BTreeMap::new();
        for (function, weight) in terms.into_iter().filter(|(_, weight)| !weight.is_zero()) {
            for piece in &function.pieces {
                let sum = sums.entry(piece.element).or_insert_with(|| {
                    vec![Rational::zero(); self.complex().reference(piece.element).size(self.degree)]
                });
                piece.coefficients.terms().for_each(|(position, value)| sum[position].add_product(&weight, &value));
            }
        }
        BasisFunction::new(
            "combination".into(),
            sums.iter().filter_map(|(&element, sum)| Piece::new(element, sum)).collect(),
        )
    }

    /// The basis functions.
    pub fn functions(&self) -> &[BasisFunction] {
        &self.functions
    }
}

impl Basis {
    /// For [`BasisKind::Mds`](crate::BasisKind::Mds), the domain point `[element, i, j]` of each function.
    pub fn determining_set(&self) -> Option<&[[usize; 3]]> {
        Some(self.determining_set.as_ref()?.as_chunks().0)
    }

    /// Choices of the construction that differ from the paper's, such as moved interpolation points.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The Bernstein coefficients of a function of this basis on a piece; `None` where it is zero. On a rational
    /// piece, the function is their polynomial over the weight function.
    pub fn coefficients(&self, function: &BasisFunction, piece: usize) -> Option<Patch> {
        Some(function.piece(piece)?.to_patch(self.mesh.shape(piece), self.degree))
    }

    /// The weights of the spline that interpolates exact data, given as the jet at each point `[x, y]`.
    ///
    /// # Errors
    /// Unless this is the nodal basis of a named space.
    pub fn interpolate(&self, data: impl Fn(&[Rational; 2]) -> Jet<Rational>) -> Result<Vec<Rational>> {
        let weight =
            |function| self.nodal_functional(function).map(|functional| functional.apply(&data(functional.point())));
        self.functions.iter().map(weight).collect()
    }

    pub(crate) fn nodal_functional<'a>(&self, function: &'a BasisFunction) -> Result<&'a Functional> {
        function
            .functional
            .as_ref()
            .filter(|functional| self.omitted == 0 && functional.directions().len() <= 2)
            .ok_or_else(|| {
                Error::new(
                    "only a whole nodal basis with derivatives up to order 2 has an interpolation operator",
                    "choose argyris, bell, brenner-sung or clough-tocher with the nodal basis, or project instead",
                )
            })
    }
}
