//! One case of a catalog: its stated values and every route to its dimensions, held against the definition.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::formula::Statement;
use super::{Formula, Refutation};
use crate::error::{Error, Result, counted};
use crate::interface::{Branch, EdgeCase, Interface};
use crate::mesh::{Cut, Domain, View};
use crate::progress::Progress;
use crate::series::Series;
use crate::space::{AnySplines, Space, SpaceChoice, sorted_set};

/// One `[[expect]]` of a case file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expectation {
    pub place: String,
    pub setting: SpaceChoice,
    /// As for [`Mesh::with_knots`](crate::Mesh::with_knots).
    pub knots: usize,
    pub case: Option<EdgeCase>,
    pub branch: Option<Branch>,
    pub kappa: Option<usize>,
    pub dimensions: BTreeMap<usize, usize>,
}

/// What to compare beyond a case's own expectations.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub setting: SpaceChoice,
    /// `None` for a range that suits the case.
    pub degrees: Option<Vec<usize>>,
    pub formula: Option<Formula>,
    /// The formula is to be decided for every degree from this one on.
    pub onwards: Option<usize>,
}

/// The outcome of verifying one case.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verdict {
    /// How many values were compared with the definition or with the classification.
    pub comparisons: usize,
    /// One sentence for each that differed.
    pub mismatches: Vec<String>,
    pub(crate) branch: Option<Branch>,
    /// The dimension by the definition, for each space and degree that was tried.
    pub(crate) dimensions: BTreeMap<(SpaceChoice, usize), usize>,
    /// At how many degrees the case admits the space of the plan.
    pub(crate) planned: usize,
    /// Whether the formula's invariants are defined for this case.
    pub(crate) formula_applied: bool,
    /// Which of them is not.
    pub(crate) undefined: Option<String>,
    /// The degree from which on the formula was proved, if that was asked for and it holds.
    pub proved_from: Option<usize>,
    /// Where it first fails instead.
    pub(crate) refutation: Option<Refutation>,
    /// The dimensions that decided that.
    pub(crate) series: Option<Series>,
}

/// The dimension of one space by the definition, and by each construction.
struct Counts {
    pub setting: SpaceChoice,
    pub degree: usize,
    pub definition: usize,
    pub routes: Vec<(&'static str, usize)>,
}

impl Counts {
    fn contradicts(&self, claim: &str) -> String {
        format!("{}, d = {}: {claim}, but the definition gives {}", self.setting, self.degree, self.definition)
    }
}

impl Verdict {
    /// Holds the constructions, the expectations and a formula against the definition.
    fn compare_counts(
        &mut self,
        found: &Counts,
        expectations: &[Expectation],
        statement: Option<&Statement>,
    ) -> Result<()> {
        let Counts { setting, degree, definition, .. } = *found;
        self.dimensions.insert((setting, degree), definition);
        let of_setting = expectations.iter().filter(|expectation| expectation.setting == setting);
        let stated = of_setting.filter_map(|each| Some(("the file expects", *each.dimensions.get(&degree)?)));
        for (route, value) in found.routes.iter().copied().chain(stated) {
            self.compare(Some(value), &definition, |value| found.contradicts(&format!("{route} {value}")));
        }
        if let Some(statement) = statement {
            let place = format!("--formula at d = {degree}");
            let objection = statement.objection(degree, definition).map_err(|error| error.at(place))?;
            self.formula_applied = true;
            self.comparisons += 1;
            self.mismatches.extend(objection.map(|objection| found.contradicts(&objection)));
        }
        Ok(())
    }

    /// A case on which the formula says nothing is no failure, but the reason is kept.
    fn admit<'f>(&mut self, statement: Result<Statement<'f>>) -> Option<Statement<'f>> {
        statement.inspect_err(|error| self.undefined = Some(error.cause().into())).ok()
    }

    /// Records the decision on the formula for every degree from `first` on.
    fn record(&mut self, refutation: Option<Refutation>, first: usize, plan: &Plan) {
        self.comparisons += 1;
        self.formula_applied = true;
        self.proved_from = refutation.is_none().then_some(first);
        self.mismatches.extend(refutation.iter().map(|Refutation { degree, dimension, objection }| {
            format!("{}, d = {degree}: {objection}, but the dimension is {dimension}", plan.setting)
        }));
        self.refutation = refutation;
    }

    fn compare<T: PartialEq + std::fmt::Display>(
        &mut self,
        stated: Option<T>,
        found: &T,
        describe: impl FnOnce(T) -> String,
    ) {
        if let Some(stated) = stated {
            self.comparisons += 1;
            self.mismatches.extend((stated != *found).then(|| describe(stated)));
        }
    }
}

pub(crate) fn verify(
    mesh: View,
    expectations: &[Expectation],
    plan: &Plan,
    progress: &dyn Progress,
) -> Result<Verdict> {
    let with_knots = |knots: usize| expectations.iter().filter(move |expectation| expectation.knots == knots).cloned();
    let mut verdict = verify_mesh(mesh, &with_knots(0).collect::<Vec<_>>(), plan, progress)?;
    for knots in sorted_set(expectations.iter().map(|expectation| expectation.knots).filter(|&knots| knots > 0)) {
        let stated: Vec<Expectation> = with_knots(knots).collect();
        let finer = mesh.cut(Cut::Knots(knots)).map_err(|error| error.at(&stated[0].place))?;
        let found =
            verify_mesh(finer.as_either(), &stated, &Plan { degrees: Some(Vec::new()), ..Plan::default() }, progress)?;
        verdict.comparisons += found.comparisons;
        verdict
            .mismatches
            .extend(found.mismatches.iter().map(|text| format!("with {}, {text}", counted(knots, "knot"))));
    }
    Ok(verdict)
}

fn verify_mesh(mesh: View, expectations: &[Expectation], plan: &Plan, progress: &dyn Progress) -> Result<Verdict> {
    if plan.onwards.is_some() && mesh.mesh().is_none() {
        return Err(Error::new("it is a volume, and all degrees at once are proved on meshes only", "end the range"));
    }
    let interface = mesh.mesh().and_then(|mesh| Some(Interface::new(&mesh.pair(mesh.only_interface()?))));
    let mut verdict = Verdict { branch: interface.as_ref().and_then(Interface::branch), ..Verdict::default() };
    let mut tasks: BTreeSet<(SpaceChoice, usize)> =
        planned_degrees(mesh, plan, expectations).into_iter().map(|degree| (plan.setting, degree)).collect();
    let planned = tasks.clone();
    verdict.planned = planned.len();
    for expectation in expectations {
        compare_classification(&mut verdict, expectation)?;
        for &degree in expectation.dimensions.keys() {
            expectation.setting.on_any(mesh, degree).validate_either().map_err(|error| error.at(&expectation.place))?;
            tasks.insert((expectation.setting, degree));
        }
    }
    let splines = plan.setting.on_any(mesh, 0);
    let statement = plan.formula.as_ref().and_then(|formula| {
        verdict.admit(match mesh {
            View::Mesh(mesh) => formula.on_mesh(mesh, splines.demands()),
            View::Volume(volume) => formula.on_volume(volume, plan.setting.smoothness),
        })
    });
    let (onwards, mut series) = (plan.onwards.map(|first| first.max(mesh.geometry_degree())), None);
    verdict.planned += usize::from(onwards.is_some());
    if let (Some(statement), Some(first), Some(splines)) = (&statement, onwards, splines.on_mesh()) {
        let series = series.insert(splines.series()?);
        verdict.record(statement.refute(&series.dimensions, first, progress)?, first, plan);
        // The definition confirms a failure among the degrees that can be counted.
        let failure = verdict.refutation.as_ref().and_then(|found| found.degree.to_i64()).map(|degree| degree as usize);
        tasks.extend(failure.filter(|&degree| degree <= series.counted()).map(|degree| (plan.setting, degree)));
    }
    let count = |&(setting, degree): &(SpaceChoice, usize)| {
        let splines = setting.on_any(mesh, degree).settled()?;
        Ok(Counts { setting, degree, definition: splines.count_by_definition()?, routes: routes(&splines)? })
    };
    let counts = tasks.par_iter().map(count).collect::<Vec<Result<_>>>().into_iter().collect::<Result<Vec<_>>>()?;
    for found in counts {
        let is_open =
            planned.contains(&(found.setting, found.degree)) && onwards.is_none_or(|first| found.degree < first);
        verdict.compare_counts(&found, expectations, statement.as_ref().filter(|_| is_open))?;
        if let Some(series) = series.as_ref().filter(|_| found.setting == plan.setting) {
            verdict.compare(Some(series.dimension(found.degree)), &(found.definition as i64).into(), |value| {
                found.contradicts(&format!("the series gives {value}"))
            });
        }
    }
    Ok(Verdict { series, ..verdict })
}

/// The degrees of the plan at which its space is defined on this mesh.
fn planned_degrees(mesh: View, plan: &Plan, expectations: &[Expectation]) -> Vec<usize> {
    let (space, lowest) = (plan.setting.space, mesh.geometry_degree());
    let usual = || {
        let stated = expectations
            .iter()
            .filter(|expectation| expectation.setting == plan.setting)
            .flat_map(|expectation| expectation.dimensions.keys());
        let range = match space {
            _ if mesh.mesh().is_none() => 2..=4,
            Space::Full if mesh.complex().cells.len() <= 2 => 2..=lowest.max(8),
            Space::Full => 2..=lowest.max(5),
            _ => 3..=6,
        };
        range.chain(stated.copied()).filter(|&degree| Some(degree) >= plan.onwards).collect()
    };
    let suits =
        mesh.mesh().map_or(space == Space::Full && plan.setting.pieces.is_none(), |mesh| space.admits_mesh(mesh));
    let fits = |&degree: &usize| degree >= lowest && space.admits_degree(degree) && suits;
    plan.degrees.clone().unwrap_or_else(usual).into_iter().filter(fits).collect()
}

/// Every count that a construction gives.
fn routes(splines: &AnySplines) -> Result<Vec<(&'static str, usize)>> {
    let Some(interface) = splines
        .on_mesh()
        .and_then(|splines| splines.pair())
        .filter(|_| splines.degree >= splines.mesh.geometry_degree())
    else {
        let route =
            if splines.space == Space::Full { "the sparse elimination gives" } else { "the paper's formula gives" };
        return Ok(vec![(route, splines.counted()?.1)]);
    };
    let paper = interface.paper_dimension(splines.degree).map(|value| ("Corollary 11 gives", value));
    Ok(paper.into_iter().chain([("the syzygies give", interface.syzygy_dimension(splines.degree))]).collect())
}

fn compare_classification(verdict: &mut Verdict, expectation: &Expectation) -> Result<()> {
    let Expectation { case, branch, kappa, .. } = *expectation;
    let Some(found) = verdict.branch else {
        if case.is_none() && branch.is_none() && kappa.is_none() {
            return Ok(());
        }
        let cause = "case, branch and kappa are defined for two planar polynomial elements of degree at most 2 with one interface";
        return Err(Error::new(cause, "remove them from this expectation").at(&expectation.place));
    };
    verdict
        .compare(case, &found.case(), |stated| format!("the file expects case {stated}, but it is {}", found.case()));
    verdict.compare(branch, &found, |stated| format!("the file expects branch {stated}, but it is {found}"));
    verdict.compare(kappa, &found.kappa(), |stated| {
        format!("the file expects kappa {stated}, but it is {}", found.kappa())
    });
    Ok(())
}
