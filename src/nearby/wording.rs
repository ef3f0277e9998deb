//! One warning for all the spaces of a call on which the rounding decides, and one note for those that were not tested.

use super::{Estimate, Finding, Places};
use crate::algebra::Rational;
use crate::error::{Error, counted};
use crate::mesh::Rounding;
use crate::notice::Notice;
use crate::space::SpaceChoice;

/// So many spaces are listed in one message.
const MOST_LISTED: usize = 6;

struct Entry {
    choice: SpaceChoice,
    degree: usize,
    proved: usize,
    estimate: Estimate,
}

impl Entry {
    fn space(&self) -> String {
        format!("r = {}, d = {}", self.choice.smoothness, self.degree)
    }
}

/// The estimates for the spaces of one call.
#[derive(Default)]
pub(crate) struct Estimates(Vec<Entry>);

fn listed(parts: impl Iterator<Item = String>) -> Option<String> {
    let parts: Vec<String> = parts.collect();
    let more = Some(parts.len().saturating_sub(MOST_LISTED)).filter(|&more| more > 0);
    let shown = parts.into_iter().take(MOST_LISTED).chain(more.map(|more| format!("and {more} more")));
    Some(shown.collect::<Vec<_>>().join("; ")).filter(|text| !text.is_empty())
}

fn gap_in_words(gap: f64) -> String {
    format!("a gap of a factor {gap:.0e} between the conditions that vanish within the rounding and the others")
}

impl Places {
    fn in_words(&self) -> Option<String> {
        let others = match (self.count.saturating_sub(1), self.are_more) {
            (0, _) => String::new(),
            (others, false) => format!(", and at {}", counted(others, "other place")),
            (others, true) => format!(", and at {others} or more other places"),
        };
        Some(self.first.clone()? + &others)
    }
}

impl Estimates {
    pub fn push(&mut self, choice: SpaceChoice, degree: usize, proved: usize, estimate: Estimate) {
        self.0.push(Entry { choice, degree, proved, estimate });
    }

    /// The estimated dimension of a space, if there is one and it is decided.
    pub fn dimension(&self, choice: SpaceChoice, degree: usize) -> Option<usize> {
        let entry = self.0.iter().find(|entry| (entry.choice, entry.degree) == (choice, degree))?;
        match entry.estimate.finding {
            Finding::Agrees => Some(entry.proved),
            Finding::Differs { dimension, .. } => Some(dimension),
            _ => None,
        }
    }

    /// Whether there is anything to tell.
    pub fn has_findings(&self) -> bool {
        self.0.iter().any(|entry| !matches!(entry.estimate.finding, Finding::Agrees))
    }

    pub fn notices(&self, rounding: &Rounding) -> Vec<Notice> {
        let findings = [self.differences(), self.doubts(), self.local_findings()];
        let findings: Vec<String> = findings.into_iter().flatten().collect();
        let warning = (!findings.is_empty())
            .then(|| format!("rounding may decide the dimension: {}. {}", findings.join(". "), self.remedy(rounding)));
        warning.map(Notice::Warning).into_iter().chain(self.untested().map(Notice::Note)).collect()
    }

    fn remedy(&self, rounding: &Rounding) -> String {
        /// The exponents of the tolerance for mesh files, and of the largest that still leaves a mesh its shape.
        const TOLERANCES: [f64; 2] = [-9.0, -2.0];
        let largest = self.0.iter().map(|entry| entry.estimate.rounding).fold(0.0, f64::max);
        let exponent = largest.log10().ceil().clamp(TOLERANCES[0], TOLERANCES[1]) as i64;
        let snapping = match Rational::power_of_ten(exponent) > rounding.tolerance {
            true => format!("try --snap 1e{exponent}, or "),
            false => String::new(),
        };
        format!(
            "What is proved holds for the numbers as they were read, with {} digits; to prove the dimension of the geometry that you mean, {snapping}give its exact numbers in a case",
            rounding.digits()
        )
    }

    fn differences(&self) -> Option<String> {
        let (mut least_gap, mut place, mut parts) = (f64::INFINITY, None, Vec::new());
        for entry in &self.0 {
            if let Finding::Differs { dimension, gap, places } = &entry.estimate.finding {
                (least_gap, place) = (least_gap.min(*gap), place.or_else(|| places.in_words()));
                parts.push(format!("{} is proved and {dimension} estimated at {}", entry.proved, entry.space()));
            }
        }
        let place = place.unwrap_or("across the mesh, since no single interface or vertex shows it".into());
        let numbers = listed(parts.into_iter())?;
        Some(format!(
            "{numbers}. The estimate is the dimension to within the rounding, with {}. The difference lies {place}",
            gap_in_words(least_gap)
        ))
    }

    fn doubts(&self) -> Option<String> {
        let (mut first_place, mut parts) = (None, Vec::new());
        for entry in &self.0 {
            if let Finding::Undecided { about, place } = &entry.estimate.finding {
                first_place = first_place.or(Some(place));
                parts.push(format!("{} is proved and some {about} are possible at {}", entry.proved, entry.space()));
            }
        }
        let place = first_place.map_or(String::new(), |place| format!(", first {place}"));
        Some(format!(
            "{}. The estimate is undecided there: no clear gap parts the conditions that vanish within the rounding from the others{place}",
            listed(parts.into_iter())?
        ))
    }

    fn local_findings(&self) -> Option<String> {
        self.0.iter().find_map(|entry| {
            let Finding::Partial(places) = &entry.estimate.finding else { return None };
            Some(format!(
                "{} is proved at {}, but by an estimate there are more functions {}. The mesh is too large to estimate how many it has in all",
                entry.proved,
                entry.space(),
                places.in_words()?
            ))
        })
    }

    fn untested(&self) -> Option<String> {
        let reason = |entry: &Entry| match &entry.estimate.finding {
            Finding::Partial(places) if places.first.is_none() => Some(
                "the mesh is too large for it; no pair of elements and no star shows an effect of rounding, but coincidences among distant elements were not tested",
            ),
            Finding::Unavailable(reason) => Some(*reason),
            _ => None,
        };
        let first = self.0.iter().find_map(reason)?;
        let spaces = listed(self.0.iter().filter(|entry| reason(entry).is_some()).map(Entry::space))?;
        Some(format!("there is no estimate of the dimension to within the rounding at {spaces}: {first}"))
    }

    /// The refusal of a surface, with the estimates that there are for it.
    pub fn added_to(&self, refusal: Error) -> Error {
        let (mut least_gap, mut parts) = (f64::INFINITY, Vec::new());
        for entry in &self.0 {
            if let Finding::Differs { dimension, gap, .. } = &entry.estimate.finding {
                least_gap = least_gap.min(*gap);
                parts.push(format!("{dimension} at {}", entry.space()));
            }
        }
        let is_undecided = self.0.iter().any(|entry| matches!(entry.estimate.finding, Finding::Undecided { .. }));
        let addition = match listed(parts.into_iter()) {
            Some(numbers) => format!(
                "To within its rounding it is smooth, and an estimate of its dimension is {numbers}, with {}",
                gap_in_words(least_gap)
            ),
            None if is_undecided => {
                "To within its rounding it is smooth, but the estimate of its dimension is undecided".into()
            }
            None => return refusal,
        };
        let extended = Error::new(format!("{}. {addition}", refusal.cause()), refusal.remedy());
        refusal.place().into_iter().fold(extended, Error::at)
    }
}
