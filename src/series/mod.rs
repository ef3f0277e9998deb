//! The dimension at every degree at once. `docs/all-degrees-proof.md` has the proof, whose letters are used here.

mod edge;
mod top;
mod transfer;
mod vertex;

use rayon::prelude::*;

use edge::EdgeCount;

use crate::algebra::{Polynomial, Rational, Ring, Sequence, count};
use crate::bernstein::Shape;
use crate::complex::Cell;
use crate::error::{Error, Result};
use crate::limits;
use crate::mesh::Mesh;
use crate::progress::check_stop;
use crate::smoothness::{Description, KnotRegularity};
use crate::space::{Space, SpaceChoice, Splines};

/// The dimensions of a space at all degrees d: its Hilbert function, polynomial and series, proved over Q.
///
/// ```
/// use isoglue::{Case, Splines};
/// let mesh = Case::builtin("meshes/morgan-scott")?.mesh()?;
/// let series = Splines::new(&mesh, 0).series()?;
/// assert_eq!((series.from(), series.below()), (3, vec![1, 3, 7]));
/// assert_eq!(series.dimension(1000), 3_492_507.into());
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Series {
    smoothness: usize,
    pub(crate) dimensions: Sequence,
    counted: usize,
    bound: usize,
    pub(crate) edges: Vec<EdgeCount>,
    /// h_v: the dependencies among the conditions of the edges at each vertex, less the vertex's own conditions.
    pub(crate) vertices: Vec<i64>,
}

impl Series {
    /// The order r.
    pub fn smoothness(&self) -> usize {
        self.smoothness
    }

    /// The dimension as a polynomial in d.
    pub fn polynomial(&self) -> &Polynomial {
        self.dimensions.polynomial()
    }

    /// The least degree from which the polynomial holds.
    pub fn from(&self) -> usize {
        self.dimensions.below().len()
    }

    /// The dimensions at the degrees before that, from 0.
    pub fn below(&self) -> Vec<usize> {
        self.dimensions.below().iter().filter_map(Rational::to_i64).map(|dimension| dimension as usize).collect()
    }

    /// The dimension at any degree.
    pub fn dimension(&self, degree: usize) -> Rational {
        self.dimensions.at(&Rational::from_integer(degree.into()))
    }

    /// The numerator over `(1 - t)^3` of the sum of `dimension(d) t^d`.
    pub fn numerator(&self) -> Polynomial {
        let last = self.from() + 2;
        let start = Polynomial::new((0..=last).map(|degree| self.dimension(degree)).collect());
        start.times_truncated(&Polynomial::from_integers(&[1, -3, 3, -1]), last)
    }

    /// The highest degree at which the whole mesh was counted. The edges and vertices give all later dimensions.
    pub fn counted(&self) -> usize {
        self.counted
    }

    /// The degree from which the proof gives the polynomial without any count of the whole mesh.
    pub fn bound(&self) -> usize {
        self.bound
    }
}

impl SpaceChoice {
    /// Refuses a space whose conditions change with the degree.
    pub(crate) fn check_all_degrees(&self) -> Result<()> {
        let cause =
            |what: &str| format!("the proof for all degrees does not cover {what}, whose conditions depend on d");
        if self.space != Space::Full {
            let remedy = "choose --space full, or take the degrees one by one, as in -d 5..9";
            return Err(Error::new(cause(&format!("the space {}", self.space)), remedy));
        }
        if self.regularity == Some(KnotRegularity::Max) {
            let remedy = "give the regularity as a number, or take the degrees one by one, as in -d 3..9";
            return Err(Error::new(cause("--regularity max"), remedy));
        }
        Ok(())
    }
}

impl Splines<'_> {
    /// The dimension of this space at every degree, whichever it was given.
    ///
    /// # Errors
    /// For what the proof does not cover: a named space, [`KnotRegularity::Max`], polygons and hanging vertices. Else as for
    /// [`Splines::dimension`].
    pub fn series(&self) -> Result<Series> {
        let snapped = self.series_by(|splines| splines.dimension());
        let Some(literal) = self.any().literal().and_then(|literal| literal.on_mesh()) else { return snapped };
        let Ok(snapped) = snapped else { return literal.series_by(|splines| splines.dimension()).or(snapped) };
        // Where the bounds make a series, it bounds the literal one at every degree.
        let bound = literal.series_by(|splines| Ok(splines.any().dimension_at_most()));
        if bound.is_ok_and(|bound| !bound.dimensions.ever_exceeds(&snapped.dimensions)) {
            return Ok(snapped);
        }
        check_stop(self.progress)?;
        match literal.series_by(|splines| splines.dimension()) {
            Ok(literal) if literal.dimensions.ever_exceeds(&snapped.dimensions) => {
                let order = self.smoothness;
                self.progress.note(&format!(
                    "at r = {order} snapping would lower the dimension at some degree, so the numbers are read as they stand"
                ));
                Ok(literal)
            }
            // The proof does not reach as far on every literal reading.
            _ => check_stop(self.progress).map(|()| snapped),
        }
    }

    /// The series on this reading of the mesh, from such counts at single degrees.
    fn series_by(&self, dimension: impl Fn(Splines) -> Result<usize>) -> Result<Series> {
        let (mesh, progress) = (self.mesh, self.progress);
        SpaceChoice { space: self.space, regularity: self.regularity, ..SpaceChoice::default() }.check_all_degrees()?;
        check_edge_to_edge(mesh)?;
        self.demands().check()?;
        // At the highest degree no order is capped.
        let description = self.demands().describe(&mesh.complex, &mesh.rules, limits::DEGREE.most as usize);
        let first = separating_degree(mesh, &description);
        limits::COUNTED_DEGREE.check(first)?;
        Splines { degree: first, ..*self }.validate()?;

        progress.begin("edges and vertices", mesh.edges().len() + mesh.vertices().len());
        let step = || check_stop(progress).map(|()| progress.advance(1));
        let edge = |edge: usize| step().and_then(|()| EdgeCount::new(mesh, &description, edge, first));
        let vertex = |vertex: usize| step().and_then(|()| vertex::contribution(mesh, &description, vertex));
        let edges: Vec<EdgeCount> = in_order(mesh.edges().len(), edge)?;
        let vertices: Vec<i64> = in_order(mesh.vertices().len(), vertex)?;

        let of_shape = |shape| size(shape).scaled(&count(mesh.count_shape(shape)));
        let gross = of_shape(Shape::Triangle) + of_shape(Shape::Quad) + Polynomial::from_i64(vertices.iter().sum());
        let polynomial = edges.iter().fold(gross, |sum, edge| sum - &edge.polynomial);
        let lower_bound = |degree: usize| {
            let missing: i64 = edges.iter().map(|edge| edge.shortfall(degree)).sum();
            polynomial.evaluate(&count(degree)) + Rational::from(missing)
        };
        let jets = (0..mesh.vertices().len()).filter_map(|vertex| vertex::jet_order(mesh, &description, vertex)).max();
        let reach = edges.iter().map(|edge| edge.reach).max().unwrap_or(0);
        let latest = first.max(reach + 2 * jets.unwrap_or(0) + 1);
        let mut values = self.counts_down_to(first, latest, lower_bound, dimension)?;
        let (counted, regular) = (values.len() - 1, edges.iter().map(EdgeCount::regular_from).max().unwrap_or(0));
        values.extend((counted + 1..regular).map(lower_bound));
        let dimensions = Sequence::new(values, polynomial);
        Ok(Series { smoothness: self.smoothness, dimensions, counted, bound: latest.max(regular), edges, vertices })
    }

    /// The dimensions from degree 0 until one from `first` on meets the lower bound. The excess over that bound never
    /// grows from `first` on, and is zero at `latest`.
    fn counts_down_to(
        &self,
        first: usize,
        latest: usize,
        lower_bound: impl Fn(usize) -> Rational,
        dimension: impl Fn(Splines) -> Result<usize>,
    ) -> Result<Vec<Rational>> {
        let (mut values, mut excess) = (Vec::new(), None);
        for degree in 0..=latest {
            check_stop(self.progress)?;
            limits::COUNTED_DEGREE.check(degree)?;
            values.push(count::<Rational>(dimension(Splines { degree, is_settled: true, ..*self })?));
            if degree >= first {
                let now = &values[degree] - lower_bound(degree);
                if now.is_zero() {
                    return Ok(values);
                }
                if now.is_negative() || excess.replace(now.clone()).is_some_and(|before| now > before) {
                    break;
                }
            }
        }
        let cause = format!("the count at d = {} contradicts the proof for all degrees", values.len() - 1);
        Err(Error::new(cause, "this is a fault of isoglue: please report it with the mesh"))
    }
}

/// Refuses a mesh on which two edges can share conditions away from their ends.
fn check_edge_to_edge(mesh: &Mesh) -> Result<()> {
    let refusal = |what: &str| {
        let cause = format!("the proof for all degrees does not cover {what}");
        Err(Error::new(cause, "take the degrees one by one, as in dim -d 0..12"))
    };
    if mesh.polygons.iter().any(|corners| corners.len() > 3) {
        return refusal("polygons of more than three corners");
    }
    if mesh.has_hanging_vertices() { refusal("hanging vertices") } else { Ok(()) }
}

/// Computes in parallel. Which error is returned does not depend on the threads.
fn in_order<T: Send>(length: usize, item: impl Fn(usize) -> Result<T> + Send + Sync) -> Result<Vec<T>> {
    (0..length).into_par_iter().map(item).collect::<Vec<_>>().into_iter().collect()
}

/// The number of coefficients of an element, as a polynomial in d.
pub(crate) fn size(shape: Shape) -> Polynomial {
    match shape {
        Shape::Triangle => Polynomial::from_integers(&[2, 1]).choose(2),
        Shape::Quad => Polynomial::from_integers(&[1, 2, 1]),
    }
}

/// d_0: from this degree on, the conditions on an element share coefficients at its corners only.
fn separating_degree(mesh: &Mesh, description: &Description) -> usize {
    let of_element = |(k, element): (usize, &Cell)| {
        let across = element.facets.iter().filter_map(|&edge| description.facets[edge]).max().unwrap_or(0);
        let at_corners = element.vertices.iter().filter_map(|&vertex| description.vertices[vertex]).max().unwrap_or(0);
        ((3 - mesh.shape(k).sigma()) * across).max(2 * at_corners) + 1
    };
    mesh.complex.cells.iter().enumerate().map(of_element).max().unwrap_or(1)
}
