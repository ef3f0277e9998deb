//! One interface as the library presents it, and the choice among its routes.

use super::{Branch, Classification, Gluing, Labelled, Products, hermite_basis, parameter_basis, syzygy};
use crate::algebra::{Field, Polynomial, Rational};
use crate::element::Pair;
use crate::error::{Error, Result};
use crate::mesh::Mesh;

/// An edge between two planar elements: its gluing functions and what follows from them, over the field `F`.
#[derive(Clone, Debug)]
pub struct Interface<F = Rational> {
    elements: [usize; 2],
    pub(crate) geometry_degree: usize,
    pub(crate) gluing: Gluing<F>,
    /// `None` above geometry degree 2, which the paper leaves open.
    pub(crate) classification: Option<Classification<F>>,
}

/// A way to construct the functions of one interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    Hermite,
    Parameters,
    Syzygy,
}

/// Classifies every interface of a planar mesh. `F` is [`Rational`] or `num_rational::BigRational`.
///
/// # Errors
/// For a surface or a mesh with weights, whose edges do not have the paper's gluing functions, and for
/// irrational coordinates unless `F` is [`Rational`].
pub fn classify<F: Field>(mesh: &Mesh) -> Result<Vec<Interface<F>>> {
    use rayon::prelude::*;
    if !mesh.is_planar() {
        return Err(Error::new(
            "the paper's cases are for planar elements, and this is a surface",
            "ask for its dimension or basis instead",
        ));
    }
    if mesh.is_rational() {
        return Err(Error::new(
            "the paper's cases are for polynomial elements, and this mesh has weights",
            "ask for its dimension or basis instead",
        ));
    }
    if !F::HAS_IRRATIONALS && !mesh.field().is_rational() {
        return Err(Error::new(
            "the mesh has irrational coordinates, which this type of number cannot hold",
            "classify it over `isoglue::Rational`",
        ));
    }
    Ok(mesh
        .visible_interfaces()
        .par_iter()
        .map(|&edge| Interface::new(&mesh.pair(edge).map(F::from_rational)))
        .collect())
}

impl<F: Field> Interface<F> {
    pub(crate) fn new(pair: &Pair<F>) -> Self {
        Self::from_products(pair, Products::new(pair))
    }

    pub(crate) fn from_products<R: crate::algebra::Ring>(pair: &Pair<R>, products: Products<F>) -> Self {
        let (gluing, geometry_degree) = (Gluing::new(pair.shapes(), products), pair.geometry_degree());
        let classification = (geometry_degree <= 2).then(|| Classification::new(&gluing));
        Self { elements: pair.elements, geometry_degree, gluing, classification }
    }

    /// The numbers of the two elements in the mesh.
    pub fn elements(&self) -> [usize; 2] {
        self.elements
    }

    /// The paper's branch; `None` if an element has a degree above 2.
    pub fn branch(&self) -> Option<Branch> {
        self.classification.as_ref().map(Classification::branch)
    }

    /// det J of each element on the edge, (3).
    pub fn alpha_tilde(&self) -> &[Polynomial<F>; 2] {
        &self.gluing.products.alpha_tilde
    }

    /// Their greatest common divisor, with gamma(0) = 1.
    pub fn gamma(&self) -> &Polynomial<F> {
        &self.gluing.gamma
    }

    /// The squared length of the normal, (6).
    pub fn beta(&self) -> &Polynomial<F> {
        &self.gluing.products.beta
    }

    /// The dimension of the C^1 space on these two elements alone; `None` below their geometry degree.
    pub fn dimension(&self, degree: usize) -> Option<usize> {
        (degree >= self.geometry_degree)
            .then(|| self.paper_dimension(degree).unwrap_or_else(|| self.syzygy_dimension(degree)))
    }

    /// Corollary 11, where it applies.
    pub(crate) fn paper_dimension(&self, degree: usize) -> Option<usize> {
        let classification = self.classification.as_ref().filter(|_| degree >= 2)?;
        Some(self.count(degree, classification.corollary11(&self.gluing)))
    }

    /// The dimension is `D_0 + 2d` plus this. The coordinates x and y give two independent syzygies of weight
    /// below the geometry degree, so both weights are, and the formula holds from that degree on.
    pub(crate) fn excess(&self) -> i64 {
        1 - syzygy::weight_sum(&self.gluing)
    }

    pub(crate) fn syzygy_dimension(&self, degree: usize) -> usize {
        self.count(degree, self.excess())
    }

    pub(crate) fn count(&self, degree: usize, excess: i64) -> usize {
        ((self.gluing.interior_count(degree) + 2 * degree) as i64 + excess) as usize
    }
}

impl Interface {
    /// The routes that apply at this degree, the most telling first.
    pub(crate) fn routes(&self, degree: usize) -> &'static [Route] {
        if self.paper_dimension(degree).is_some() {
            &[Route::Hermite, Route::Parameters, Route::Syzygy]
        } else {
            &[Route::Syzygy]
        }
    }

    pub(crate) fn functions(&self, route: Route, degree: usize) -> Result<Vec<Labelled>> {
        match (route, self.classification.as_ref().filter(|_| degree >= 2)) {
            (Route::Syzygy, _) => Ok(syzygy::syzygy_basis(&self.gluing, degree)),
            (Route::Hermite, Some(classification)) => hermite_basis(&self.gluing, classification, degree),
            (Route::Parameters, Some(classification)) => Ok(parameter_basis(&self.gluing, classification, degree)),
            (_, None) => Err(Error::new(
                "the paper's bases need elements of degree at most 2 and a spline degree of at least 2",
                "pass --basis syzygy",
            )),
        }
    }

    /// Those of a mesh that have the paper's gluing functions: between planar elements without weights.
    pub(crate) fn where_defined(mesh: &Mesh) -> Vec<Option<Self>> {
        use rayon::prelude::*;
        let pairs = mesh.visible_interfaces().into_par_iter().map(|edge| mesh.is_planar().then(|| mesh.pair(edge)));
        pairs.map(|pair| Some(Self::new(&pair.filter(|pair| !pair.is_rational())?))).collect()
    }

    /// The dimension as a polynomial in d, which holds from the geometry degree on.
    pub fn dimension_polynomial(&self) -> Polynomial {
        self.gluing.interior_polynomial() + Polynomial::from_integers(&[self.excess(), 2])
    }
}
