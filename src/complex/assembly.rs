//! From the facets that cells share to their complex. Facets are joined once, and everything else follows from that.

use std::collections::HashMap;

use super::{Cell, Complex, ElementSide, Facet, Part, Ridge, Side, Star, whole};
use crate::algebra::{Partition, Rational, Ring};
use crate::bernstein::{Reference, Turn};

/// The most corners that a facet has, and that a cell has.
const FACET_CORNERS: usize = 4;
const CELL_CORNERS: usize = 8;

/// The facet that a side of a cell belongs to, and how it lies on that. Facets may have any distinct numbers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Link {
    pub facet: usize,
    /// By how many corners the side of a solid is rotated.
    pub rotation: usize,
    pub is_reversed: bool,
}

impl Link {
    pub fn edge(facet: usize, is_reversed: bool) -> Self {
        Self { facet, rotation: 0, is_reversed }
    }

    /// The corner of the facet at the corner k of a side that has so many.
    fn corner(self, k: usize, count: usize) -> usize {
        let rotated = (k + self.rotation) % count;
        if self.is_reversed { count - 1 - rotated } else { rotated }
    }

    /// A number for that corner among those of all facets.
    fn slot(self, k: usize, count: usize) -> usize {
        FACET_CORNERS * self.facet + self.corner(k, count)
    }

    /// The same for the end of an edge at which the side starts (0) or ends (1).
    pub fn end(self, end: usize) -> usize {
        self.slot(end, 2)
    }

    /// What belongs to the corners of a side, in the order of the facet.
    pub fn ordered(self, own: &[usize]) -> Vec<usize> {
        let mut ordered = vec![0; own.len()];
        own.iter().enumerate().for_each(|(k, &item)| ordered[self.corner(k, own.len())] = item);
        ordered
    }
}

/// Who is whose neighbour.
#[derive(Default)]
pub(crate) struct Topology {
    /// For each element, in the order of [`Reference::facets`].
    pub links: Vec<[Link; 6]>,
    /// A bound on the numbers of the facets.
    pub facets: usize,
    /// Ends of edges that lie at one point, although no chain of shared sides may join them.
    pub touching: Vec<[usize; 2]>,
    /// The sides that have other edges in place of their link, in the side's direction.
    pub divided: HashMap<ElementSide, Vec<(Link, Part)>>,
}

/// The same part in the parameter that runs the other way.
fn reversed([start, end]: &Part) -> Part {
    [Rational::one() - end, Rational::one() - start]
}

impl Topology {
    /// The complex of cells of these kinds, without patches.
    pub fn assemble(&self, references: impl Iterator<Item = Reference>) -> Complex {
        let cell = |reference| Cell { reference, vertices: Vec::new(), facets: Vec::new() };
        let mut complex = Complex { cells: references.map(cell).collect(), ..Complex::default() };
        let vertex_at = self.find_vertices(&mut complex);
        self.find_facets(&mut complex, &vertex_at);
        if complex.dimension() == 3 {
            complex.ridges = ridges(&complex);
        }
        complex
    }

    /// Returns the vertex at each corner of each facet.
    fn find_vertices(&self, Complex { cells, vertices, .. }: &mut Complex) -> Vec<Option<usize>> {
        let mut classes = Partition::new(FACET_CORNERS * self.facets);
        self.touching.iter().for_each(|&[a, b]| classes.join(a, b));
        let mut at_corners = vec![[None; CELL_CORNERS]; cells.len()];
        for ((cell, links), at_corner) in cells.iter().zip(&self.links).zip(&mut at_corners) {
            for (corners, link) in cell.reference.facets().iter().zip(links) {
                for (k, &corner) in corners.iter().enumerate() {
                    let slot = link.slot(k, corners.len());
                    classes.join(*at_corner[corner].get_or_insert(slot), slot);
                }
            }
        }
        let roots = classes.into_roots();
        let mut numbers = vec![None; roots.len()];
        for (element, cell) in cells.iter_mut().enumerate() {
            for (corner, &slot) in at_corners[element].iter().flatten().enumerate() {
                let vertex = *numbers[roots[slot]].get_or_insert_with(|| {
                    vertices.push(Star::default());
                    vertices.len() - 1
                });
                vertices[vertex].corners.push((element, corner));
                cell.vertices.push(vertex);
            }
        }
        roots.into_iter().map(|root| numbers[root]).collect()
    }

    fn find_facets(&self, complex: &mut Complex, vertex_at: &[Option<usize>]) {
        let Complex { cells, facets, vertices, divided, .. } = complex;
        let mut numbers = vec![None; self.facets];
        let mut attach = |element: usize, corners: &[usize], link: Link, part: Option<&Part>| {
            let (facet, is_flipped) = *numbers[link.facet].get_or_insert_with(|| {
                // An edge takes the direction of its first side, and a face keeps the order that it was given.
                let is_flipped = corners.len() == 2 && link.is_reversed;
                let own = Link::edge(link.facet, is_flipped);
                let at = |k: usize| vertex_at[own.slot(k, corners.len())].expect("it is a corner of some cell");
                let facet = Facet { vertices: (0..corners.len()).map(at).collect(), ..Facet::default() };
                facet.vertices.iter().for_each(|&vertex| vertices[vertex].facets.push(facets.len()));
                facets.push(facet);
                (facets.len() - 1, is_flipped)
            });
            let link = Link { is_reversed: link.is_reversed != is_flipped, ..link };
            facets[facet].sides.push(Side { element, turn: Turn::onto(&link.ordered(corners)) });
            facets[facet].parts.extend(part.map(|part| if link.is_reversed { reversed(part) } else { part.clone() }));
            facet
        };
        for (element, cell) in cells.iter_mut().enumerate() {
            for (k, corners) in cell.reference.facets().iter().enumerate() {
                let Some(segments) = self.divided.get(&(element, k)) else {
                    cell.facets.push(attach(element, corners, self.links[element][k], None));
                    continue;
                };
                let segment = |(link, part): &(Link, Part)| (attach(element, corners, *link, Some(part)), part.clone());
                let along: Vec<_> = segments.iter().map(segment).collect();
                cell.facets.push(along[0].0);
                divided.extend((along.len() > 1).then_some(((element, k), along)));
            }
        }
        let is_whole = |facet: &&mut Facet| facet.parts.iter().all(|part| *part == whole());
        facets.iter_mut().filter(is_whole).for_each(|facet| facet.parts.clear());
    }
}

/// The edges of solids, of which those are one that faces join.
fn ridges(complex: &Complex) -> Vec<Ridge> {
    let slots = |&Side { element, turn }: &Side| {
        let own: Vec<usize> = turn.corners(complex.reference(element)).collect();
        let slot = |a: usize, b: usize| (element * CELL_CORNERS + a.min(b)) * CELL_CORNERS + a.max(b);
        (0..own.len()).map(|k| slot(own[k], own[(k + 1) % own.len()])).collect::<Vec<usize>>()
    };
    let mut classes = Partition::new(CELL_CORNERS * CELL_CORNERS * complex.cells.len());
    for pair in complex.facets.iter().flat_map(|facet| facet.sides.windows(2)) {
        slots(&pair[0]).into_iter().zip(slots(&pair[1])).for_each(|(a, b)| classes.join(a, b));
    }
    let (mut numbers, mut ridges) = (HashMap::new(), Vec::<Ridge>::new());
    for (number, Facet { vertices, sides, .. }) in complex.facets.iter().enumerate() {
        for (k, slot) in slots(&sides[0]).into_iter().enumerate() {
            let ridge = *numbers.entry(classes.root(slot)).or_insert_with(|| {
                ridges.push(Ridge { vertices: [vertices[k], vertices[(k + 1) % vertices.len()]], facets: Vec::new() });
                ridges.len() - 1
            });
            ridges[ridge].facets.push(number);
        }
    }
    ridges
}
