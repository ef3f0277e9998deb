//! Rules: orders of smoothness for single edges and vertices, as users name them.

use super::Order;
use crate::algebra::Rational;
use crate::error::Result;

/// A demand on the functions at some edges or vertices of a mesh. An edge is named by its two ends, and a vertex by its
/// point. The ends of an element's or a patch's side name all its edges.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rule<T = Rational> {
    /// The order across these interfaces, in place of r; `None` cuts them. A later rule wins.
    Edges(Option<usize>, Vec<[Vec<T>; 2]>),
    /// All pieces at these vertices have the same derivatives up to this order.
    Vertices(usize, Vec<Vec<T>>),
    /// The same at every vertex, also after refinement.
    AllVertices(usize),
    /// The same at every vertex that is not on the boundary.
    InteriorVertices(usize),
    /// The derivatives up to this order are zero along these boundary edges.
    Vanish(usize, Vec<[Vec<T>; 2]>),
    /// The same along the whole boundary.
    VanishOnBoundary(usize),
}

impl<T> Rule<T> {
    pub(crate) fn try_map<S>(&self, image: impl Fn(&T) -> Result<S>) -> Result<Rule<S>> {
        let point = |point: &Vec<T>| point.iter().map(&image).collect::<Result<Vec<S>>>();
        let edges =
            |edges: &[[Vec<T>; 2]]| edges.iter().map(|[a, b]| Ok([point(a)?, point(b)?])).collect::<Result<_>>();
        Ok(match self {
            Self::Edges(order, all) => Rule::Edges(*order, edges(all)?),
            Self::Vertices(order, all) => Rule::Vertices(*order, all.iter().map(point).collect::<Result<_>>()?),
            Self::AllVertices(order) => Rule::AllVertices(*order),
            Self::InteriorVertices(order) => Rule::InteriorVertices(*order),
            Self::Vanish(order, all) => Rule::Vanish(*order, edges(all)?),
            Self::VanishOnBoundary(order) => Rule::VanishOnBoundary(*order),
        })
    }

    pub(crate) fn order(&self) -> Order {
        match self {
            Self::Edges(order, _) => *order,
            Self::Vertices(order, _) | Self::Vanish(order, _) => Some(*order),
            Self::AllVertices(order) | Self::InteriorVertices(order) | Self::VanishOnBoundary(order) => Some(*order),
        }
    }
}

/// A rule as a file has it.
#[derive(Clone, Debug)]
pub(crate) struct Placed<T = Rational> {
    pub rule: Rule<T>,
    /// Where several vertices or edges have one name, as on the lips of a slit, it means that of these elements.
    pub elements: Vec<usize>,
    /// Where it was written.
    pub place: String,
}

impl<T> From<Rule<T>> for Placed<T> {
    fn from(rule: Rule<T>) -> Self {
        Self { rule, elements: Vec::new(), place: String::new() }
    }
}
