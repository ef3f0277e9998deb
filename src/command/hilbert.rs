//! `hilbert`

use std::collections::BTreeMap;

use super::Model;
use super::nearby::Counted;
use crate::algebra::{Polynomial, Ring};
use crate::bernstein::Shape;
use crate::element::Point;
use crate::error::Result;
use crate::limits;
use crate::mesh::Mesh;
use crate::progress::Progress;
use crate::series::{Series, size};
use crate::space::SpaceChoice;

/// Which spaces [`Model::hilbert`] treats: by default the full C^1 space.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct HilbertOptions {
    /// The space.
    pub space: SpaceChoice,
    /// Orders r that replace that of `space` in turn.
    pub orders: Vec<usize>,
}

/// The dimension at every degree, for each order, with what the parts of the mesh contribute to it.
///
/// ```
/// use isoglue::{Case, HilbertOptions, Model, Polynomial};
/// let model = Model::from(Case::builtin("published/clough-tocher")?.mesh()?);
/// let hilbert = model.hilbert(&HilbertOptions::default(), &())?;
/// assert_eq!(hilbert.series()[0].numerator(), Polynomial::new([1, 0, 0, 2].map(Into::into).into()));
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hilbert {
    pub(crate) title: Option<String>,
    pub(crate) space: SpaceChoice,
    series: Vec<Series>,
    /// For each series.
    pub(crate) contributions: Vec<Vec<Contribution>>,
    pub(crate) points: Vec<Point>,
    /// The two vertices of each edge.
    pub(crate) ends: Vec<[usize; 2]>,
}

/// A kind of part of a mesh, whose members are compared with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Triangle,
    Quad,
    /// With the number of quadrilaterals at it.
    Interface(usize),
    /// The same.
    BoundaryEdge(usize),
    InteriorVertex,
    BoundaryVertex,
}

/// The parts of one kind that add the same to the polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Contribution {
    pub part: Part,
    pub each: Polynomial,
    /// Their numbers as elements, edges or vertices.
    pub members: Vec<usize>,
    /// Whether they differ from the rest of their kind, which is its largest group.
    pub differs: bool,
}

impl Model {
    /// The dimension as a polynomial in d, the values before it holds, and the series, all proved.
    ///
    /// # Errors
    /// As for [`Splines::series`](crate::Splines::series).
    pub fn hilbert(&self, options: &HilbertOptions, progress: &dyn Progress) -> Result<Hilbert> {
        let (mesh, space) = (&self.mesh, options.space);
        let orders = if options.orders.is_empty() { &vec![space.smoothness] } else { &options.orders };
        space.check_all_degrees()?;
        orders.iter().try_for_each(|&order| limits::SMOOTHNESS.check(order))?;
        let splines = |&smoothness: &usize| {
            SpaceChoice { smoothness, ..space }.on(mesh, limits::DEGREE.most as usize).progress(progress)
        };
        let low =
            |&smoothness: &usize| (1..=3).map(move |more| (SpaceChoice { smoothness, ..space }, smoothness + more));
        self.admit_surface(&orders.iter().flat_map(low).collect::<Vec<_>>(), progress)?;
        let series: Vec<Series> = self.named(orders.iter().map(|order| splines(order).series()).collect())?;
        self.estimate(&series.iter().flat_map(|series| telling_degrees(series, space)).collect::<Vec<_>>(), progress)?;
        orders.iter().find_map(|order| splines(order).warning()).iter().for_each(|warning| progress.warn(warning));
        Ok(Hilbert {
            title: self.title.clone(),
            space,
            contributions: series.iter().map(|series| contributions(mesh, series)).collect(),
            series,
            points: mesh.points.clone(),
            ends: mesh.complex.edges(),
        })
    }
}

impl Hilbert {
    /// One for each order, as they were given.
    pub fn series(&self) -> &[Series] {
        &self.series
    }
}

/// The degrees that were counted, and the first two of the polynomial, at which a change of its last terms shows.
pub(super) fn telling_degrees(series: &Series, space: SpaceChoice) -> impl Iterator<Item = Counted> {
    let choice = SpaceChoice { smoothness: series.smoothness(), ..space };
    let last = series.counted().max(series.from() + 1).min(limits::DEGREE.most as usize);
    (0..=last).filter_map(move |degree| {
        Some(Counted { choice, degree, dimension: series.dimension(degree).to_i64()? as usize })
    })
}

/// Kinds of which no member adds anything are left out.
fn contributions(mesh: &Mesh, series: &Series) -> Vec<Contribution> {
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    let mut add = |part: Part, each: &Polynomial, member: usize| {
        groups.entry((part, each.coefficients().to_vec())).or_default().push(member);
    };
    for (shape, part) in [(Shape::Triangle, Part::Triangle), (Shape::Quad, Part::Quad)] {
        let each = size(shape);
        (0..mesh.nets().len()).filter(|&k| mesh.shape(k) == shape).for_each(|k| add(part, &each, k));
    }
    for (k, (edge, count)) in mesh.edges().iter().zip(&series.edges).enumerate() {
        let quads = edge.sides.iter().map(|side| mesh.shape(side.element).sigma()).sum();
        let part = if edge.is_interface() { Part::Interface(quads) } else { Part::BoundaryEdge(quads) };
        add(part, &count.polynomial.negated(), k);
    }
    for (k, &each) in series.vertices.iter().enumerate() {
        let part = if mesh.complex.is_boundary_vertex(k) { Part::BoundaryVertex } else { Part::InteriorVertex };
        add(part, &Polynomial::from_i64(each), k);
    }
    let contribution =
        |((part, each), members)| Contribution { part, each: Polynomial::new(each), members, differs: false };
    let mut all: Vec<Contribution> = groups.into_iter().map(contribution).collect();
    // Among groups of one size, the rest is that which adds the least, because special positions add.
    all.sort_by_key(|group| (group.part, std::cmp::Reverse(group.members.len()), group.each.coefficient(0)));
    (1..all.len()).for_each(|k| all[k].differs = all[k].part == all[k - 1].part);
    let kinds = all.chunk_by(|a, b| a.part == b.part);
    kinds.filter(|kind| kind.iter().any(|group| !group.each.is_zero())).flatten().cloned().collect()
}
