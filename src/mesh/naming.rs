//! From the points by which rules name edges and vertices to their numbers, and back.

use std::collections::{BTreeMap, HashMap};

use super::{Domain, Mesh, View};
use crate::algebra::Rational;
use crate::bernstein::Turn;
use crate::complex::Complex;
use crate::element::Point;
use crate::error::{Error, Result};
use crate::smoothness::{Order, Placed, Rule, Rules};

/// Finds what a rule names.
struct Index<'a> {
    complex: &'a Complex,
    points: &'a [Point],
    /// How far, in lengths of its shortest edge, a vertex may have moved from where it was typed.
    slack: &'a Rational,
    vertices: HashMap<&'a Point, Vec<usize>>,
    /// Between two points, which are sorted: each edge, and the edges of each side that has several.
    edges: HashMap<[&'a Point; 2], Vec<Vec<usize>>>,
}

impl<'a> Index<'a> {
    fn new(domain: View<'a>, slack: &'a Rational) -> Self {
        let (complex, points, mut vertices) = (domain.complex(), domain.points(), HashMap::<_, Vec<usize>>::new());
        points.iter().enumerate().for_each(|(k, point)| vertices.entry(point).or_default().push(k));
        Self { complex, points, slack, vertices, edges: domain.mesh().map(Self::edges_of).unwrap_or_default() }
    }

    fn edges_of(mesh: &'a Mesh) -> HashMap<[&'a Point; 2], Vec<Vec<usize>>> {
        let (mut edges, complex) = (HashMap::<_, Vec<Vec<usize>>>::new(), &mesh.complex);
        for edge in (0..complex.facets.len()).filter(|&edge| !complex.facets[edge].is_diagonal) {
            edges.entry(sorted(mesh.ends(edge))).or_default().push(vec![edge]);
        }
        let of_patches = complex.grids.iter().flat_map(|grid| {
            let [rows, columns, _] = grid.spans();
            let along = move |side: usize, k: usize| {
                grid.at([[0, k, 0], [k, 0, 0], [rows - 1, k, 0], [k, columns - 1, 0]][side])
            };
            (0..4).map(move |side| ((0..[columns, rows][side % 2]).map(|k| along(side, k)).collect::<Vec<_>>(), side))
        });
        for (elements, side) in complex.divided.keys().map(|&(element, side)| (vec![element], side)).chain(of_patches) {
            let [first, last] = [0, elements.len() - 1].map(|k| &complex.cells[elements[k]]);
            let turn = Turn::sides(mesh.shape(elements[0]))[side];
            let mut along: Vec<usize> =
                elements.iter().flat_map(|&element| mesh.edges_along(element, side)).map(|found| found.0).collect();
            along.sort_unstable();
            let ends = [first.vertices[turn.from], last.vertices[turn.to]].map(|end| &mesh.points[end]);
            let known = edges.entry(sorted(ends)).or_default();
            if !known.contains(&along) {
                known.push(along);
            }
        }
        edges
    }

    fn ends(&self, edge: usize) -> [&'a Point; 2] {
        self.complex.facets[edge].ends().map(|end| &self.points[end])
    }

    /// The point of the nearest vertex, and whether that is the one meant.
    fn nearest(&self, point: &Point) -> (&'a Point, bool) {
        if let Some((found, _)) = self.vertices.get_key_value(point) {
            return (found, true);
        }
        let all = self.points.iter().enumerate();
        let (k, found) = all.min_by_key(|found| found.1.distance_squared(point)).expect("a mesh has vertices");
        let neighbours = self.complex.vertices[k].facets.iter().map(|&facet| self.complex.facets[facet].other_end(k));
        let shortest = neighbours.map(|other| found.to(&self.points[other]).extent()).min();
        (found, shortest.is_some_and(|length| found.to(point).extent() <= length * self.slack))
    }

    fn point(&self, coordinates: &[Rational]) -> Result<Point> {
        let (point, dimension) = (Point(coordinates.into()), self.points[0].0.len());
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
                    |&vertex: &usize| self.complex.vertices[vertex].corners.iter().map(|corner| corner.0).collect();
                only(self.vertices[found].clone(), around, elements, || format!("vertex at {found}"))
            }
            (found, false) => {
                Err(Error::new(format!("the mesh has no vertex {point}"), format!("the nearest is {found}")))
            }
        }
    }

    /// The interfaces, or else the boundary edges, between two points.
    fn edges(&self, [a, b]: &[Vec<Rational>; 2], is_interface: bool, elements: &[usize]) -> Result<Vec<usize>> {
        let (a, b, facets) = (self.point(a)?, self.point(b)?, &self.complex.facets);
        let [(from, has_from), (to, has_to)] = [&a, &b].map(|end| self.nearest(end));
        let suits = |edge: &usize| facets[*edge].is_interface() == is_interface && !facets[*edge].is_diagonal;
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
                edges.iter().flat_map(|&edge| &facets[edge].sides).map(|side| side.element).collect()
            };
            return only(suitable, beside, elements, || format!("edge from {a} to {b}"));
        }
        let ends = (0..facets.len()).filter(suits).map(|edge| self.ends(edge));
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

    /// A volume has no slits, so a rule names its vertices by their points alone.
    fn check_in_volume(&self, Placed { rule, elements, .. }: &Placed) -> Result<()> {
        let check_point = |point: Point| match self.vertices.get(&point).map(Vec::len) {
            None => Err(Error::new(
                format!("there is no vertex at {point}"),
                "give its number in `vertices`, or its exact point",
            )),
            Some(1) => Ok(()),
            Some(_) => Err(super::pinched(&point)),
        };
        match rule {
            Rule::Edges(..) | Rule::Vanish(..) => {
                Err(Error::new("the rule names edges", "on a volume, a rule names vertices or the whole boundary"))
            }
            _ if !elements.is_empty() => Err(Error::new("a rule on a volume takes no `elements`", "leave them out")),
            Rule::Vertices(_, all) => all.iter().cloned().map(Point).try_for_each(check_point),
            _ => Ok(()),
        }
    }

    fn apply(&self, placed @ Placed { rule, elements, .. }: &Placed, rules: &mut Rules) -> Result<()> {
        if self.complex.dimension() == 3 {
            self.check_in_volume(placed)?;
        }
        let raise = |slot: &mut Order, order: usize| *slot = Some(order).max(*slot);
        match rule {
            Rule::Edges(order, all) => {
                for ends in all {
                    rules.facets.extend(self.edges(ends, true, elements)?.into_iter().map(|edge| (edge, *order)));
                }
            }
            Rule::Vanish(order, all) => {
                for ends in all {
                    self.edges(ends, false, elements)?
                        .into_iter()
                        .for_each(|edge| raise(rules.facets.entry(edge).or_default(), *order));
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
        with_rules(self, &placed, &Rational::default())
    }

    /// The vertex that a point is, to within `slack` times the length of the edges there, for each point that is one.
    pub(crate) fn onto_vertices<'a>(&self, points: impl Iterator<Item = &'a mut Vec<Rational>>, slack: &Rational) {
        let index = std::cell::LazyCell::new(|| Index::new(self.as_either(), slack));
        for point in points.filter(|point| slack.is_positive() && point.len() == self.points[0].0.len()) {
            if let (vertex, true) = index.nearest(&Point(point.clone())) {
                point.clone_from(&vertex.0);
            }
        }
    }
}

/// With these rules too. A named point may be off by `slack` times the length of the edges there.
pub(crate) fn with_rules<M: Domain>(domain: M, placed: &[Placed], slack: &Rational) -> Result<M> {
    if placed.is_empty() {
        return Ok(domain);
    }
    let (index, mut rules) = (Index::new(domain.as_either(), slack), domain.as_either().rules().clone());
    placed.iter().try_for_each(|rule| index.apply(rule, &mut rules).map_err(|error| error.at(&rule.place)))?;
    M::from_either(domain.into_either().ruled(rules))
}

impl View<'_> {
    /// Its rules, one for each kind and order, and one for each name that needs elements to tell what it means. With a
    /// degree, one more makes polygons of their triangles.
    pub(crate) fn named_rules(self, degree: Option<usize>) -> Vec<Placed> {
        let (slack, complex, rules) = (Rational::default(), self.complex(), self.rules());
        let (index, point) =
            (std::cell::LazyCell::new(|| Index::new(self, &slack)), |k: usize| self.points()[k].0.clone());
        let diagonals = (0..complex.facets.len()).filter(|&edge| complex.facets[edge].is_diagonal && degree.is_some());
        let (mut edges, mut vertices) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (number, order) in rules.facets.clone().into_iter().chain(diagonals.map(|edge| (edge, degree))) {
            let (edge, namesakes) = (&complex.facets[number], index.edges.get(&sorted(index.ends(number))));
            let is_ambiguous = namesakes.is_some_and(|all| all.iter().any(|other| *other != [number]));
            let elements = if is_ambiguous { edge.elements() } else { Vec::new() };
            edges.entry((!edge.is_interface(), order, elements)).or_default().push(edge.ends().map(point));
        }
        for (&number, &order) in &rules.vertices {
            let element =
                (index.vertices[&self.points()[number]].len() > 1).then(|| complex.vertices[number].corners[0].0);
            vertices.entry((order, Vec::from_iter(element))).or_default().push(point(number));
        }
        let of_edges = edges.into_iter().map(|(key, ends)| match key {
            (true, Some(order), elements) => Placed { elements, ..Rule::Vanish(order, ends).into() },
            (_, order, elements) => Placed { elements, ..Rule::Edges(order, ends).into() },
        });
        let of_vertices = vertices
            .into_iter()
            .map(|((order, elements), all)| Placed { elements, ..Rule::Vertices(order, all).into() });
        let Rules { all_vertices, interior_vertices, boundary, .. } = *rules;
        let general = [
            all_vertices.map(Rule::AllVertices),
            interior_vertices.map(Rule::InteriorVertices),
            boundary.map(Rule::VanishOnBoundary),
        ];
        of_edges.chain(of_vertices).chain(general.into_iter().flatten().map(Placed::from)).collect()
    }
}
