//! `explore`: a mesh whose control points and rules are changed one at a time.

use super::{MeshOptions, Model, Plot};
use crate::algebra::Rational;
use crate::element::Orientation;
use crate::error::{Error, Result};
use crate::input::Case;
use crate::limits;
use crate::notice::Notice;
use crate::numeric::{Element, Fold};
use crate::progress::Progress;
use crate::smoothness::Description;
use crate::source::{Handles, Incidence};
use crate::space::SpaceChoice;

/// One change to a [`Draft`]. Points, edges and vertices have the numbers of its [`Scene`], which no edit changes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edit {
    /// Puts a control point here, in every net that shares it. Weights stay.
    Move(usize, [Rational; 2]),
    /// The order across an interface, or up to which functions vanish along a boundary edge. `None` removes its rule.
    Edge(usize, Option<usize>),
    /// Demands nothing across an interface.
    Cut(usize),
    /// The order up to which all pieces agree at a vertex. `None` removes its rule.
    Vertex(usize, Option<usize>),
}

/// A valid planar mesh that can be edited. It has plain numbers, and a patch keeps its own control points.
///
/// ```
/// use isoglue::{Case, Edit, MeshOptions, Rational, Splines};
/// let draft = Case::builtin("paper/example1-generic")?.draft(&MeshOptions::default(), &())?;
/// let point = draft.points().iter().position(|point| *point == [Rational::new(-1, 2), Rational::new(2, 3)]).unwrap();
/// let near = [Rational::new(3, 50), Rational::new(9, 20)];
/// let special = draft.loci(point)?.snap(&near, &Rational::new(1, 50)).unwrap();
/// assert_eq!(special, [Rational::new(11, 180), Rational::new(809, 1800)]);
/// let moved = draft.edited(&[Edit::Move(point, special)])?;
/// assert_eq!(Splines::new(moved.model().mesh(), 6).dimension()?, 63);
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Draft {
    pub(crate) model: Model,
    pub(crate) handles: Handles,
    pub(crate) incidence: Incidence,
    warnings: Vec<String>,
}

/// What a picture of a [`Draft`] needs: its points, elements, edges and vertices. It is written as JSON.
pub struct Scene<'a> {
    pub(crate) draft: &'a Draft,
    pub(crate) plot: Plot,
    pub(crate) orders: Description,
}

impl Case {
    /// The mesh after these options, ready to be edited. What was snapped or passed over goes to `progress`.
    ///
    /// # Errors
    /// If the options cut the mesh, it is a volume, a surface or too large, or as for [`Case::model`].
    pub fn draft(mut self, options: &MeshOptions, progress: &dyn Progress) -> Result<Draft> {
        let refused = |case: &Self, cause: &str, remedy: &str| case.named(Err(Error::new(cause, remedy)));
        if options.cuts() {
            return refused(&self, "a mesh that is edited keeps its elements", "cut it first, with `isoglue convert`");
        }
        if self.is_volume() {
            return refused(
                &self,
                "it is a volume, and only a planar mesh can be edited",
                "count it with `isoglue dim`",
            );
        }
        self.prepare(options)?;
        self.keep_rational();
        self.named(limits::DRAFT_ELEMENTS.check(self.design.geometry.element_count()))?;
        let mut notices = Vec::new();
        let read = self.read_mesh(|notice| notices.push(notice.clone())).and_then(|(geometry, mesh)| {
            if !mesh.is_planar() {
                return refused(
                    &self,
                    "it is a surface, and only a planar mesh can be edited",
                    "count it with `isoglue dim`",
                );
            }
            if !mesh.field().is_rational() {
                let cause = "it has irrational numbers, and only a mesh of rational ones can be edited";
                return refused(&self, cause, "count it with `isoglue dim`, and draw it with `isoglue plot`");
            }
            let model = Model {
                name: Some(self.name.clone()),
                title: self.title.clone(),
                functionals: self.functionals_on(Some(&mesh))?,
                expectations: self.expectations.clone(),
                ..Model::from(mesh)
            };
            let (handles, incidence) =
                (Handles::new(geometry, &model.mesh, self.has_slits()), Incidence::new(&model.mesh));
            // Until a point moves, the literal reading is still the other one that the file may mean.
            let readings = model.mesh.readings.clone();
            let unchecked = Draft { model, handles: handles.clone(), incidence, warnings: Vec::new() };
            let mut draft = self.named(unchecked.with(handles))?;
            draft.model.mesh.readings = readings;
            Ok(draft)
        });
        // Those of the mesh itself come and go with its edits.
        notices.retain(|notice| !read.iter().flat_map(|draft| &draft.warnings).any(|text| text == notice.text()));
        if !self.design.parameters.is_empty() {
            notices.push(Notice::Note("parameters are fixed, so each point moves alone".into()));
        }
        notices.iter().for_each(|notice| notice.tell(&self.name, progress));
        read
    }
}

fn entry(what: &str, number: usize, count: usize) -> Result<usize> {
    let missing =
        || Error::new(format!("there is no {what} {number}"), format!("the mesh has {count}, numbered from 0"));
    Some(number).filter(|&number| number < count).ok_or_else(missing)
}

impl Draft {
    /// The mesh as it stands, for every other call. After an edit it has no expectations, and its title says so.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The control points. One that several nets share is listed once.
    pub fn points(&self) -> Vec<[Rational; 2]> {
        (0..self.handles.count()).map(|point| self.handles.position(point)).collect()
    }

    /// Why the mesh as it stands may not be the one that was meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(super) fn point(&self, number: usize) -> Result<usize> {
        entry("control point", number, self.handles.count())
    }

    fn moved(&self, edits: &[Edit]) -> Result<Handles> {
        limits::EDITS.check(edits.len())?;
        let mut handles = self.handles.clone();
        for edit in edits {
            if let Edit::Move(point, to) = edit {
                if !to.iter().all(Rational::is_rational) {
                    let remedy = "give decimals here, or write the irrational point in a case file";
                    return Err(Error::new("a point can be moved to rational coordinates only", remedy));
                }
                handles.place(self.point(*point)?, to);
            }
        }
        Ok(handles)
    }

    /// The same topology and rules on other points.
    fn with(&self, mut handles: Handles) -> Result<Self> {
        // A vertex that leaves its side opens a gap, and the checks can only tell what that looks like.
        let explained = |error: Error| {
            let explained =
                Error::new(error.cause(), format!("keep each hanging vertex on its side, or {}", error.remedy()));
            error.place().into_iter().fold(explained, Error::at)
        };
        let is_hanging = self.model.mesh.has_hanging_vertices();
        let (mut mesh, notices) = handles.mesh().map_err(|error| if is_hanging { explained(error) } else { error })?;
        let incidence = Incidence::new(&mesh);
        mesh.follow(&self.model.mesh, [&self.incidence, &incidence])?;
        let warnings = notices.iter().map(|notice| notice.text().into()).collect();
        Ok(Self { model: Model { mesh, ..self.model.clone() }, handles, incidence, warnings })
    }

    /// The draft after all these edits. Only the mesh at their end must be valid, and a later edit wins.
    ///
    /// # Errors
    /// If an element folds, the topology would change, a number names nothing, or an order is beyond the limit.
    pub fn edited(&self, edits: &[Edit]) -> Result<Self> {
        let handles = self.moved(edits)?;
        let has_moved = (0..handles.count()).any(|point| handles.position(point) != self.handles.position(point));
        let mut draft = if has_moved { self.with(handles)? } else { self.clone() };
        let (Incidence { edges, vertices, .. }, mesh) = (&draft.incidence, &mut draft.model.mesh);
        let mut has_changed = has_moved;
        for edit in edits {
            let edge = |number: usize| entry("edge", number, edges.len()).map(|number| edges[number]);
            let (edge, rule) = match *edit {
                Edit::Move(..) => continue,
                Edit::Vertex(number, order) => {
                    limits::SMOOTHNESS.check(order.unwrap_or(0))?;
                    let vertex = vertices[entry("vertex", number, vertices.len())?];
                    has_changed |= mesh.vertex_rule(vertex) != order;
                    mesh.set_vertex_rule(vertex, order);
                    continue;
                }
                Edit::Edge(number, order) => (edge(number)?, order.map(Some)),
                Edit::Cut(number) if mesh.edges()[edge(number)?].is_interface() => (edge(number)?, Some(None)),
                Edit::Cut(number) => {
                    return Err(Error::new(format!("edge {number} is on the boundary"), "cut an interface"));
                }
            };
            limits::SMOOTHNESS.check(rule.flatten().unwrap_or(0))?;
            has_changed |= mesh.edge_rule(edge) != rule;
            mesh.set_edge_rule(edge, rule);
        }
        if has_changed {
            const MARK: &str = " (edited)";
            draft.model.expectations.clear();
            draft.model.title.iter_mut().filter(|title| !title.ends_with(MARK)).for_each(|title| *title += MARK);
        }
        if has_moved && !std::mem::take(&mut draft.model.functionals).is_empty() {
            draft.warnings.push("the functionals are left out, because they do not move with the points".into());
        }
        Ok(draft)
    }

    /// Where these edits fold an element or turn it over, to show why [`Draft::edited`] refuses them.
    pub fn folds(&self, edits: &[Edit]) -> Vec<Fold> {
        let (mesh, nets) = (&self.model.mesh, self.moved(edits).map_or(Vec::new(), |handles| handles.nets()));
        let fold = |k: usize| {
            let before = &mesh.elements[k];
            let proof = nets[k].prove_regular();
            let is_sound =
                proof.is_ok_and(|now| now.orientation == before.orientation && now.flat_corners == before.flat_corners);
            let sign = if before.orientation == Orientation::Positive { 1.0 } else { -1.0 };
            (!is_sound).then(|| Fold::new(k, &Element::new(&nets[k]), sign))
        };
        // The triangles of a polygon are only a choice.
        (mesh.polygon_pieces()..nets.len()).filter(|&k| nets[k] != mesh.nets()[k]).filter_map(fold).collect()
    }

    /// What a picture needs, with the order that this space has at each edge and vertex.
    ///
    /// # Errors
    /// If the space is beyond the limits, or the mesh beyond the range of floats.
    pub fn scene(&self, space: &SpaceChoice, degree: usize) -> Result<Scene<'_>> {
        let splines = space.on(&self.model.mesh, degree);
        splines.validate()?;
        Ok(Scene { draft: self, plot: self.model.plot()?, orders: splines.description() })
    }
}
