//! Rules: orders of smoothness for single edges and vertices, which stay with them when the mesh is cut.

use std::collections::{BTreeMap, HashMap};

use super::{Mesh, Order, Point, Turn};
use crate::algebra::Rational;
use crate::error::{Error, Result};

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

/// The rules of a mesh, by the numbers of its edges and vertices.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Rules {
    /// Across an interface, or with zero on the boundary.
    pub edges: BTreeMap<usize, Order>,
    pub vertices: BTreeMap<usize, usize>,
    pub all_vertices: Order,
    pub interior_vertices: Order,
    pub boundary: Order,
}

/// Finds what a rule names.
struct Index<'a> {
    mesh: &'a Mesh,
    /// How far, in lengths of its shortest edge, a vertex may have moved from where it was typed.
    slack: &'a Rational,
    vertices: HashMap<&'a Point, Vec<usize>>,
    /// Between two points, which are sorted: each edge, and the edges of each side that has several.
    edges: HashMap<[&'a Point; 2], Vec<Vec<usize>>>,
}

impl<'a> Index<'a> {
    fn new(mesh: &'a Mesh, slack: &'a Rational) -> Self {
        let (mut vertices, mut edges) = (HashMap::<_, Vec<usize>>::new(), HashMap::<_, Vec<Vec<usize>>>::new());
        mesh.vertices.iter().enumerate().for_each(|(k, vertex)| vertices.entry(&vertex.point).or_default().push(k));
        let key = |ends: [usize; 2]| sorted(ends.map(|end| &mesh.vertices[end].point));
        for (k, edge) in mesh.edges.iter().enumerate().filter(|found| !found.1.is_diagonal) {
            edges.entry(key(edge.vertices)).or_default().push(vec![k]);
        }
        let of_patches = mesh.grids.iter().flat_map(|grid| {
            let [rows, columns] = grid.spans();
            let along = move |side: usize, k: usize| grid.at([[0, k], [k, 0], [rows - 1, k], [k, columns - 1]][side]);
            (0..4).map(move |side| ((0..[columns, rows][side % 2]).map(|k| along(side, k)).collect::<Vec<_>>(), side))
        });
        for (elements, side) in mesh.divided.keys().map(|&(element, side)| (vec![element], side)).chain(of_patches) {
            let ([first, last], turn) = (
                [0, elements.len() - 1].map(|k| &mesh.elements[elements[k]]),
                Turn::sides(mesh.shape(elements[0]))[side],
            );
            let mut along: Vec<usize> =
                elements.iter().flat_map(|&element| mesh.edges_along(element, side)).map(|found| found.0).collect();
            along.sort_unstable();
            let known = edges.entry(key([first.vertices[turn.from], last.vertices[turn.to]])).or_default();
            if !known.contains(&along) {
                known.push(along);
            }
        }
        Self { mesh, slack, vertices, edges }
    }

    /// The point of the nearest vertex, and whether that is the one meant.
    fn nearest(&self, point: &Point) -> (&'a Point, bool) {
        if let Some((found, _)) = self.vertices.get_key_value(point) {
            return (found, true);
        }
        let all = self.mesh.vertices.iter().enumerate();
        let (k, vertex) = all.min_by_key(|found| found.1.point.distance_squared(point)).expect("a mesh has vertices");
        let lengths = vertex
            .edges
            .iter()
            .map(|&edge| vertex.point.to(&self.mesh.vertices[self.mesh.edges[edge].other_end(k)].point).extent());
        (&vertex.point, lengths.min().is_some_and(|length| vertex.point.to(point).extent() <= length * self.slack))
    }

    fn point(&self, coordinates: &[Rational]) -> Result<Point> {
        let (point, dimension) = (Point(coordinates.into()), self.mesh.vertices[0].point.0.len());
        if coordinates.len() == dimension {
            return Ok(point);
        }
        Err(Error::new(format!("{point} is no point of the mesh"), format!("give it {dimension} coordinates")))
    }

    fn vertex(&self, coordinates: &[Rational], elements: &[usize]) -> Result<usize> {
        let point = self.point(coordinates)?;
        match self.nearest(&point) {
            (found, true) => {
                let around =
                    |&vertex: &usize| self.mesh.vertices[vertex].corners.iter().map(|corner| corner.0).collect();
                only(self.vertices[found].clone(), around, elements, || format!("vertex at {found}"))
            }
            (found, false) => {
                Err(Error::new(format!("the mesh has no vertex {point}"), format!("the nearest is {found}")))
            }
        }
    }

    /// The interfaces, or else the boundary edges, between two points.
    fn edges(&self, [a, b]: &[Vec<Rational>; 2], is_interface: bool, elements: &[usize]) -> Result<Vec<usize>> {
        let (a, b, mesh) = (self.point(a)?, self.point(b)?, self.mesh);
        let [(from, has_from), (to, has_to)] = [&a, &b].map(|end| self.nearest(end));
        let suits = |edge: &usize| mesh.edges[*edge].is_interface() == is_interface && !mesh.edges[*edge].is_diagonal;
        if let Some(named) = self.edges.get(&sorted([from, to])).filter(|_| has_from && has_to) {
            let (place, remedy) = match is_interface {
                true => ("on the boundary", "leave it out, or make functions vanish there with [[vanish]]"),
                false => ("an interface", "functions can vanish along boundary edges only"),
            };
            let suitable = named.iter().map(|edges| edges.iter().copied().filter(suits).collect::<Vec<_>>());
            let suitable: Vec<_> = suitable.filter(|edges| !edges.is_empty()).collect();
            if suitable.is_empty() {
                return Err(Error::new(format!("the edge from {a} to {b} is {place}"), remedy));
            }
            let beside = |edges: &Vec<usize>| {
                edges.iter().flat_map(|&edge| &mesh.edges[edge].sides).map(|side| side.element).collect()
            };
            return only(suitable, beside, elements, || format!("edge from {a} to {b}"));
        }
        let ends = (0..mesh.edges.len())
            .filter(suits)
            .map(|edge| mesh.edges[edge].vertices.map(|end| &mesh.vertices[end].point));
        let nearest = ends
            .flat_map(|[p, q]| [[p, q], [q, p]])
            .min_by_key(|[p, q]| p.distance_squared(&a) + q.distance_squared(&b));
        let kind = if is_interface { "interface" } else { "boundary edge" };
        Err(Error::new(
            format!("the mesh has no edge from {a} to {b}"),
            nearest.map_or_else(
                || format!("it has no {kind} at all"),
                |[p, q]| format!("the nearest {kind} is from {p} to {q}"),
            ),
        ))
    }

    fn apply(&self, Placed { rule, elements, .. }: &Placed, rules: &mut Rules) -> Result<()> {
        let raise = |slot: &mut Order, order: usize| *slot = Some(order).max(*slot);
        match rule {
            Rule::Edges(order, all) => {
                for ends in all {
                    rules.edges.extend(self.edges(ends, true, elements)?.into_iter().map(|edge| (edge, *order)));
                }
            }
            Rule::Vanish(order, all) => {
                for ends in all {
                    self.edges(ends, false, elements)?
                        .into_iter()
                        .for_each(|edge| raise(rules.edges.entry(edge).or_default(), *order));
                }
            }
            Rule::Vertices(order, all) => {
                for point in all {
                    let known = rules.vertices.entry(self.vertex(point, elements)?).or_default();
                    *known = *order.max(known);
                }
            }
            Rule::AllVertices(order) => raise(&mut rules.all_vertices, *order),
            Rule::InteriorVertices(order) => raise(&mut rules.interior_vertices, *order),
            Rule::VanishOnBoundary(order) => raise(&mut rules.boundary, *order),
        }
        Ok(())
    }
}

/// The one candidate, or the one that touches these elements, or the one that touches no others.
fn only<T>(
    mut all: Vec<T>,
    touched: impl Fn(&T) -> Vec<usize>,
    elements: &[usize],
    name: impl Fn() -> String,
) -> Result<T> {
    let choices: Vec<String> = all.iter().map(|each| format!("elements = {:?}", touched(each))).collect();
    if all.len() > 1 {
        all.retain(|each| touched(each).iter().any(|element| elements.contains(element)));
    }
    if all.len() > 1 {
        all.retain(|each| touched(each).iter().all(|element| elements.contains(element)));
    }
    all.pop().filter(|_| all.is_empty()).ok_or_else(|| {
        let remedy = format!("choose one by adding {} to the rule", choices.join(" or "));
        Error::new(format!("the mesh has more than one {}", name()), remedy)
    })
}

fn sorted(mut ends: [&Point; 2]) -> [&Point; 2] {
    ends.sort();
    ends
}

impl Mesh {
    /// The mesh with these rules too. Every space on it obeys them, and they follow their edges when it is cut.
    ///
    /// ```
    /// use isoglue::{Case, Rule, Splines};
    /// let mesh = Case::builtin("published/clough-tocher")?.mesh()?.with_rules(&[Rule::VanishOnBoundary(1)])?;
    /// assert_eq!(Splines::new(&mesh, 4).dimension()?, 3);
    /// # Ok::<(), isoglue::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a name in a rule fits no edge or vertex of the mesh or several, or its order is beyond the limit.
    pub fn with_rules(self, rules: &[Rule]) -> Result<Self> {
        rules.iter().try_for_each(|rule| crate::limits::SMOOTHNESS.check(rule.order().unwrap_or(0)))?;
        let placed: Vec<_> = rules
            .iter()
            .enumerate()
            .map(|(k, rule)| Placed { place: format!("rule {k}"), ..rule.clone().into() })
            .collect();
        self.with_placed_rules(&placed, &Rational::default())
    }

    /// A named point may be off by `slack` times the length of the edges there.
    pub(crate) fn with_placed_rules(self, placed: &[Placed], slack: &Rational) -> Result<Self> {
        if placed.is_empty() {
            return Ok(self);
        }
        let (index, mut rules) = (Index::new(&self, slack), self.rules.clone());
        placed.iter().try_for_each(|rule| index.apply(rule, &mut rules).map_err(|error| error.at(&rule.place)))?;
        Ok(Self { rules, readings: self.readings.renewed(), ..self })
    }

    /// The vertex that a point is, to within `slack` times the length of the edges there, for each point that is one.
    pub(crate) fn onto_vertices<'a>(&self, points: impl Iterator<Item = &'a mut Vec<Rational>>, slack: &Rational) {
        let index = std::cell::LazyCell::new(|| Index::new(self, slack));
        for point in points.filter(|point| slack.is_positive() && point.len() == self.vertices[0].point.0.len()) {
            if let (vertex, true) = index.nearest(&Point(point.clone())) {
                point.clone_from(&vertex.0);
            }
        }
    }

    pub(crate) fn has_rules(&self) -> bool {
        self.rules != Rules::default()
    }

    /// Its rules, one for each kind and order, and one for each name that needs elements to tell what it means. With a
    /// degree, one more makes polygons of their triangles.
    pub(crate) fn rules(&self, degree: Option<usize>) -> Vec<Placed> {
        let slack = Rational::default();
        let (index, point) =
            (std::cell::LazyCell::new(|| Index::new(self, &slack)), |k: usize| self.vertices[k].point.0.clone());
        let diagonals = (0..self.edges.len()).filter(|&edge| self.edges[edge].is_diagonal && degree.is_some());
        let (mut edges, mut vertices) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (number, order) in self.rules.edges.clone().into_iter().chain(diagonals.map(|edge| (edge, degree))) {
            let (edge, ends) = (&self.edges[number], self.edges[number].vertices.map(point));
            let namesakes = index.edges.get(&sorted(edge.vertices.map(|end| &self.vertices[end].point)));
            let is_ambiguous = namesakes.is_some_and(|all| all.iter().any(|other| *other != [number]));
            let elements: Vec<usize> = edge.sides.iter().filter(|_| is_ambiguous).map(|side| side.element).collect();
            edges.entry((!edge.is_interface(), order, elements)).or_default().push(ends);
        }
        for (&number, &order) in &self.rules.vertices {
            let vertex = &self.vertices[number];
            let element = (index.vertices[&vertex.point].len() > 1).then(|| vertex.corners[0].0);
            vertices.entry((order, Vec::from_iter(element))).or_default().push(point(number));
        }
        let of_edges = edges.into_iter().map(|(key, ends)| match key {
            (true, Some(order), elements) => Placed { elements, ..Rule::Vanish(order, ends).into() },
            (_, order, elements) => Placed { elements, ..Rule::Edges(order, ends).into() },
        });
        let of_vertices = vertices
            .into_iter()
            .map(|((order, elements), all)| Placed { elements, ..Rule::Vertices(order, all).into() });
        let Rules { all_vertices, interior_vertices, boundary, .. } = self.rules;
        let general = [
            all_vertices.map(Rule::AllVertices),
            interior_vertices.map(Rule::InteriorVertices),
            boundary.map(Rule::VanishOnBoundary),
        ];
        of_edges.chain(of_vertices).chain(general.into_iter().flatten().map(Placed::from)).collect()
    }
}
