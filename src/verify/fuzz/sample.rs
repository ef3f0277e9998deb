//! Sample number k of a campaign: which kind it is, and its nets, proved regular.

use std::borrow::Cow;
use std::fmt;

use super::draw::Draw;
use super::filter::{Filter, Meshes};
use super::mesh::{self, MeshPlan};
use super::nets;
use super::pair::{Bend, PairPlan, interface_of, survey};
use super::recipe::Recipe;
use super::stratum::MeshStratum;
use crate::algebra::{Integer, Rational};
use crate::bernstein::Turn;
use crate::element::{Net, Pair};
use crate::error::{Error, Result};
use crate::interface::{Interface, Stratum};
use crate::mesh::Mesh;

/// How a sample is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Flavour {
    /// In a stratum or a position chosen on purpose.
    Special,
    Generic,
    /// A special sample with one coordinate moved by 1e-30 of its size or less.
    Near,
    /// A special sample that is built from long random numbers.
    Large,
}

impl Flavour {
    pub const ALL: [Self; 4] = [Self::Special, Self::Generic, Self::Near, Self::Large];

    pub fn name(self) -> &'static str {
        match self {
            Self::Special => "special",
            Self::Generic => "generic",
            Self::Near => "near-special",
            Self::Large => "large",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Plan<'a> {
    Pair(PairPlan<'a>),
    Mesh(MeshPlan<'a>),
}

/// The choices that a shrunk sample keeps.
#[derive(Clone, Copy)]
pub(super) struct Blueprint<'a> {
    pub flavour: Flavour,
    pub plan: Plan<'a>,
}

pub(super) struct Sample<'a> {
    pub blueprint: Blueprint<'a>,
    pub subject: Subject,
}

pub(super) enum Subject {
    Pair { pair: Pair<Integer>, interface: Interface, stratum: Stratum },
    Mesh { nets: Vec<Net<Integer>>, mesh: Mesh, stratum: MeshStratum },
}

/// The stratum of either subject.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Class {
    Pair(Stratum),
    Mesh(MeshStratum),
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pair(stratum) => stratum.fmt(f),
            Self::Mesh(stratum) => stratum.fmt(f),
        }
    }
}

impl Sample<'_> {
    pub fn nets(&self) -> &[Net<Integer>] {
        match &self.subject {
            Subject::Pair { pair, .. } => &pair.nets,
            Subject::Mesh { nets, .. } => nets,
        }
    }

    pub fn stratum(&self) -> Class {
        match &self.subject {
            Subject::Pair { stratum, .. } => Class::Pair(stratum.clone()),
            Subject::Mesh { stratum, .. } => Class::Mesh(stratum.clone()),
        }
    }

    /// Those of the sorted degrees that it admits.
    pub fn degrees<'d>(&self, degrees: &'d [usize]) -> &'d [usize] {
        let lowest = self.nets().iter().map(Net::degree).max().unwrap_or(1);
        &degrees[degrees.partition_point(|&degree| degree < lowest)..]
    }

    /// A pair goes the whole way of a user's: fractions, a net that is turned, and the search for the shared side.
    pub fn mesh(&self, turn: usize) -> Result<Cow<'_, Mesh>> {
        match &self.subject {
            Subject::Mesh { mesh, .. } => Ok(Cow::Borrowed(mesh)),
            Subject::Pair { pair, .. } => {
                let [first, second]: [Net; 2] =
                    pair.nets.each_ref().map(|net| net.map(|x| Rational::from_integers(x.clone(), 6.into())));
                let sides = Turn::sides(second.shape());
                Mesh::new(vec![first, second.turned(sides[turn % sides.len()].reversed())]).map(Cow::Owned)
            }
        }
    }
}

pub(super) struct Sampler {
    pub filter: Filter,
    /// For geometry degrees 1 and 2, the recipes of each stratum that the filter admits.
    recipes: [Vec<Vec<Recipe>>; 2],
    /// Whether an order is checked that sees the second derivatives of the elements.
    with_bends: bool,
}

impl Sampler {
    pub fn new(mut filter: Filter, orders: &[usize]) -> Result<Self> {
        let recipes = [1, 2]
            .map(|degree| if filter.geometry_degrees.contains(&degree) { survey(&filter, degree) } else { Vec::new() });
        let beyond_paper = filter.admits(None);
        filter
            .geometry_degrees
            .retain(|&degree| recipes.get(degree - 1).map_or(beyond_paper, |strata| !strata.is_empty()));
        if filter.geometry_degrees.is_empty() {
            let remedy =
                "a branch belongs to one case, cases exist up to geometry degree 2, and degree 1 has prop3-2 only";
            return Err(Error::new(format!("no {} satisfies all the filters", filter.meshes.singular()), remedy));
        }
        Ok(Self { filter, recipes, with_bends: orders.iter().any(|&order| order > 1) })
    }

    pub fn sample(&self, seed: u64, number: u64) -> Sample<'_> {
        let mut draw = Draw::new(seed, number, 0);
        loop {
            let blueprint = self.blueprint(&mut draw);
            draw.extra_bits = match (blueprint.flavour, blueprint.plan) {
                (Flavour::Large, Plan::Pair(_)) if !self.with_bends => 64,
                // Higher orders and cycles of elements multiply the lengths of the numbers many times over.
                (Flavour::Large, _) => 16,
                _ => 0,
            };
            draw.size = match (blueprint.flavour, blueprint.plan) {
                (Flavour::Large, _) => 1 << 16,
                (_, Plan::Pair(_)) => 9,
                (Flavour::Generic, Plan::Mesh(_)) => 62,
                (_, Plan::Mesh(_)) => 4,
            };
            if let Some(sample) = self.realize(blueprint, &mut draw) {
                return sample;
            }
        }
    }

    /// `None` if the numbers drawn give nothing valid that the filter admits.
    pub fn realize<'a>(&self, blueprint: Blueprint<'a>, draw: &mut Draw) -> Option<Sample<'a>> {
        let subject = match blueprint.plan {
            Plan::Pair(plan) => self.admit_pair(plan.realize(blueprint.flavour, draw)?),
            Plan::Mesh(plan) => self.admit_mesh(plan.realize(blueprint.flavour, draw)?),
        };
        Some(Sample { blueprint, subject: subject? })
    }

    /// The sample of any nets, if they are valid and the filter admits them.
    pub fn admit<'a>(&self, blueprint: Blueprint<'a>, nets: Vec<Net<Integer>>) -> Option<Sample<'a>> {
        let subject = match blueprint.plan {
            Plan::Pair(_) => self.admit_pair(Pair::validated(nets.try_into().ok()?)?),
            Plan::Mesh(_) => self.admit_mesh(nets),
        };
        Some(Sample { blueprint, subject: subject? })
    }

    fn admit_pair(&self, pair: Pair<Integer>) -> Option<Subject> {
        let interface = interface_of(&pair);
        let stratum = Stratum::of(&interface);
        self.filter.admits(stratum.branch()).then_some(Subject::Pair { pair, interface, stratum })
    }

    fn admit_mesh(&self, nets: Vec<Net<Integer>>) -> Option<Subject> {
        let mesh = Mesh::new(nets::to_rational(&nets)).ok().filter(mesh::is_disc)?;
        let keeps_degree = nets.iter().map(Net::degree).max() == Some(mesh.geometry_degree());
        let stratum = keeps_degree.then(|| MeshStratum::admitted(&mesh, &self.filter))??;
        Some(Subject::Mesh { nets, mesh, stratum })
    }

    fn blueprint(&self, draw: &mut Draw) -> Blueprint<'_> {
        let flavour =
            [Flavour::Generic, Flavour::Near, Flavour::Large].get(draw.up_to(15)).copied().unwrap_or(Flavour::Special);
        let pair = self.pair_plan(draw);
        let plan = match self.filter.meshes {
            Meshes::Pairs => Plan::Pair(pair),
            Meshes::Stars | Meshes::Patches => Plan::Mesh(MeshPlan::new(&self.filter, pair, draw)),
        };
        Blueprint { flavour, plan }
    }

    fn pair_plan(&self, draw: &mut Draw) -> PairPlan<'_> {
        let mut bend = || match self.with_bends {
            true => *draw.choose(&[Bend::Free, Bend::Along, Bend::None]),
            false => Bend::Free,
        };
        let bends = [bend(), bend()];
        let degree = *draw.choose(&self.filter.geometry_degrees);
        let mut degrees = [degree; 2];
        if let Some(strata) = self.recipes.get(degree - 1) {
            let of_stratum = draw.choose(strata);
            let recipe = draw.choose(of_stratum);
            return PairPlan { shapes: recipe.shapes, degrees, recipe: Some(recipe), bends };
        }
        if draw.up_to(3) == 0 {
            degrees[draw.up_to(1)] = 1 + draw.up_to(degree - 1);
        }
        PairPlan { shapes: *draw.choose(&self.filter.ordered_shapes()), degrees, recipe: None, bends }
    }
}
