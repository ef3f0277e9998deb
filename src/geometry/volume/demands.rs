//! The rules of a volume, and the description of a space on it.

use std::collections::{HashMap, HashSet};

use super::Volume;
use crate::error::{Error, Result};
use crate::geometry::{Description, Order, Placed, Point, Rule, Smoothness};
use crate::limits;

impl Volume {
    /// Adds the rules of a file.
    pub(crate) fn with_placed_rules(mut self, rules: Vec<Placed>) -> Result<Self> {
        let points: HashSet<_> = self.vertices.iter().map(|vertex| &vertex.point.0).collect();
        for Placed { rule, elements, place } in &rules {
            match rule {
                Rule::Edges(..) | Rule::Vanish(..) => {
                    let remedy = "on a volume, a rule names vertices or the whole boundary";
                    return Err(Error::new("the rule names edges", remedy).at(place));
                }
                _ if !elements.is_empty() => {
                    return Err(Error::new("a rule on a volume takes no `elements`", "leave them out").at(place));
                }
                Rule::Vertices(_, all) => {
                    if let Some(point) = all.iter().find(|point| !points.contains(point)) {
                        let cause = format!("there is no vertex at {}", Point(point.clone()));
                        return Err(Error::new(cause, "give its number in `vertices`, or its exact point").at(place));
                    }
                }
                _ => {}
            }
        }
        self.rules.extend(rules);
        self.readings = self.readings.renewed();
        Ok(self)
    }

    /// This smoothness and the volume's own rules.
    ///
    /// # Errors
    /// If the space is beyond the limits.
    pub(crate) fn describe(&self, smoothness: Smoothness, degree: usize) -> Result<Description> {
        limits::VOLUME_DEGREE.check(degree)?;
        limits::COEFFICIENTS.check(self.offsets(degree)[self.nets.len()])?;
        let (mut everywhere, mut inside, mut vanishing) = (smoothness.at_vertices, None, smoothness.vanishing);
        let mut named = HashMap::<_, Order>::new();
        for Placed { rule, .. } in &self.rules {
            let raise = |order: &mut Order| *order = rule.order().max(*order);
            match rule {
                Rule::Vertices(_, all) => all.iter().for_each(|point| raise(named.entry(point).or_default())),
                Rule::AllVertices(_) => raise(&mut everywhere),
                Rule::InteriorVertices(_) => raise(&mut inside),
                Rule::VanishOnBoundary(_) => raise(&mut vanishing),
                Rule::Edges(..) | Rule::Vanish(..) => unreachable!("a volume takes no rule about edges"),
            }
        }
        let at_vertex = |vertex: &super::Vertex| {
            let own = named.get(&vertex.point.0).copied().flatten();
            everywhere.max(own).max(inside.filter(|_| !self.has_boundary(&vertex.faces)))
        };
        let vertices: Vec<Order> = self.vertices.iter().map(at_vertex).collect();
        let mut ruled = HashSet::new();
        let mut points =
            self.vertices.iter().zip(&vertices).filter(|found| found.1.is_some()).map(|found| &found.0.point);
        if let Some(point) = points.find(|&point| !ruled.insert(point)) {
            let cause =
                format!("cells that no faces join meet at the vertex {point}, so it can have no order of smoothness");
            return Err(Error::new(cause, "name the other vertices in a [[smooth]] table"));
        }
        let highest = vertices.iter().flatten().fold(smoothness.order, |a, &b| a.max(b));
        limits::VOLUME_SMOOTHNESS.check(highest.max(vanishing.unwrap_or(0)))?;
        if self.cells.iter().any(|cell| !cell.is_affine) {
            limits::CURVED_SMOOTHNESS.check(highest)?;
        }
        let across = |face: &super::Face| if face.is_interface() { Some(smoothness.order) } else { vanishing };
        let mut edges: Vec<Order> = self.faces.iter().map(across).collect();
        if smoothness.regularity.is_some() {
            for (faces, continuity) in self.knot_orders() {
                let order = smoothness.at_knots(degree).min(continuity).max(smoothness.order);
                limits::VOLUME_SMOOTHNESS.check(order)?;
                faces.iter().for_each(|&face| edges[face] = Some(order));
            }
        }
        Ok(Description { degree, edges, vertices })
    }

    /// Why the regularity is not what it may seem here.
    pub(crate) fn warning(&self, smoothness: Smoothness, degree: usize) -> Option<String> {
        smoothness.regularity?;
        smoothness.warning_at_knots(self.knot_orders().map(|knot| knot.1).min(), false, degree)
    }
}

impl Description {
    /// The highest order that is demanded on a face, or at a corner of an interface.
    pub fn highest_at_face(&self, volume: &Volume, face: usize) -> Order {
        let corners = volume.faces[face].vertices.iter().filter(|_| volume.faces[face].is_interface());
        corners.fold(self.edges[face], |highest, &vertex| highest.max(self.vertices[vertex]))
    }

    /// How often the jump of the derivatives of an order must vanish at each corner of an interface; `None` if it must
    /// on the whole face.
    pub fn multiplicities(&self, volume: &Volume, face: usize, order: usize) -> Option<Vec<usize>> {
        let at_corner = |&vertex: &usize| self.vertices[vertex].map_or(0, |jet| (jet + 1).saturating_sub(order));
        (Some(order) > self.edges[face]).then(|| volume.faces[face].vertices.iter().map(at_corner).collect())
    }

    /// The element and the position of each coefficient that the demands on a face and at its corners can involve.
    pub fn involved_at_face(&self, volume: &Volume, face: usize) -> Vec<(usize, usize)> {
        let (solid, degree, own) = (volume.solid_at(face), self.degree, &volume.faces[face]);
        let is_involved = |&index: &[usize; 3]| {
            let is_near = |([v, w], &vertex): (&[usize; 2], &usize)| {
                Some(solid.distance([0, v * degree, w * degree], index)) <= self.vertices[vertex]
            };
            Some(index[0]) <= self.edges[face]
                || (own.is_interface() && solid.face().corners().iter().zip(&own.vertices).any(is_near))
        };
        let indices = solid.indices(degree).filter(is_involved);
        indices.flat_map(|index| own.sides.iter().map(move |&side| volume.place(side, degree, index))).collect()
    }
}
