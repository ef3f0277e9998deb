//! `isoglue fuzz`

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use clap::Args;
use isoglue::{Branch, Campaign, EdgeCase, Error, Meshes, Report, Result, Shape, limits};

use super::Outcome;
use super::console::{self, Bar};
use super::files::{check_folder, save};
use super::options::{numbers, one_of};
use super::output::{OutputOptions, Target};
use super::signals::STOPS_GRACEFULLY;

/// Draw pairs, stars or patches in special positions, and hold the counts, the bases and your formula against the definition
#[derive(Args)]
#[command(
    after_help = "Examples:\n  isoglue fuzz --seed 1 --count 200 -d 2..8\n  isoglue fuzz --count 500 --check dimension --kinds qq --branch lemma9\n  isoglue fuzz --meshes stars --straight --count 20 -r 2 -d 3..5 --formula schumaker\n  isoglue fuzz -r 2 --count 10 -d 4 --check dimension --tabulate"
)]
pub(super) struct Fuzz {
    /// Sample number k depends on this, the other options and k alone
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// The number of samples in the whole campaign, over all shards
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// The spline degrees: 6, 2..8 or 3,5
    #[arg(short, long, value_name = "D", default_value = "2..8")]
    degree: String,
    /// The orders of smoothness, at all of which each sample is checked: 2, 1..3 or 0,2
    #[arg(short = 'r', long, value_name = "R", default_value = "1")]
    smoothness: String,
    /// What to draw: two elements, the elements around a vertex, or meshes of up to 20 elements
    #[arg(long, default_value = "pairs", value_parser = one_of(Meshes::ALL))]
    meshes: Meshes,
    /// dimension compares the counts at every degree; basis also verifies each sample's bases at one degree, in turn;
    /// every-basis verifies them at every degree
    #[arg(long, default_value = "basis", value_parser = ["dimension", "basis", "every-basis"])]
    check: String,
    /// A dimension formula, or an inequality such as 'dim >= schumaker'; docs/verify.md lists the names
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    formula: Option<String>,
    /// Run only every N-th sample, from the I-th on; I is 1 to N
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: String,
    /// Where to save a counterexample
    #[arg(long, value_name = "FOLDER", default_value = ".")]
    save: PathBuf,
    /// Prove each sample's dimension polynomial, and list those that were met, by stratum
    #[arg(long)]
    tabulate: bool,
    /// Save the smallest example of each polynomial in this folder; implies --tabulate
    #[arg(long, value_name = "FOLDER")]
    examples: Option<PathBuf>,
    /// Only straight triangles, or the straight elements of --kinds
    #[arg(long, conflicts_with = "geometry_degree", help_heading = "Filters")]
    straight: bool,
    /// Only these kinds: tt has triangles, qq quadrilaterals, and tq both
    #[arg(long, alias = "kind", value_delimiter = ',', value_parser = ["tt", "tq", "qq"], help_heading = "Filters")]
    kinds: Vec<String>,
    /// Only these cases; a mesh has such an interface
    #[arg(long, value_delimiter = ',', value_parser = one_of(EdgeCase::ALL), help_heading = "Filters")]
    case: Vec<EdgeCase>,
    /// Only these branches; a mesh has such an interface
    #[arg(long, value_delimiter = ',', value_parser = one_of(Branch::ALL), help_heading = "Filters")]
    branch: Vec<Branch>,
    /// The geometry degrees, from 1 to 4: 3, 1..4 or 1,2
    #[arg(long, value_name = "DELTA", default_value = "2", help_heading = "Filters")]
    geometry_degree: String,
    #[command(flatten)]
    output: OutputOptions,
}

impl Fuzz {
    fn campaign(&self) -> Result<Campaign> {
        let shard =
            self.shard.split_once('/').and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
        let (number, count) = shard.ok_or_else(|| {
            Error::new(format!("`{:.60}` is no shard", self.shard), "write I/N with I from 1 to N, as in 2/4")
                .at("--shard")
        })?;
        let shape = |letter: u8| if letter == b't' { Shape::Triangle } else { Shape::Quad };
        let mut campaign = Campaign::new(self.seed, self.count)
            .degrees(numbers("-d", &self.degree, limits::DEGREE)?)
            .smoothness(numbers("-r", &self.smoothness, limits::SMOOTHNESS)?)
            .meshes(self.meshes)
            .kinds(self.kinds.iter().map(|kind| [0, 1].map(|l| shape(kind.as_bytes()[l]))))
            .cases(self.case.iter().copied())
            .branches(self.branch.iter().copied())
            .geometry_degrees(numbers("--geometry-degree", &self.geometry_degree, limits::FUZZ_GEOMETRY_DEGREE)?)
            .map_err(|error| error.at("--geometry-degree"))?
            .shard(number, count)
            .map_err(|error| error.at("--shard"))?;
        if self.tabulate || self.examples.is_some() {
            campaign = campaign.tabulated();
        }
        if self.straight {
            campaign = campaign.straight();
        }
        campaign = match self.check.as_str() {
            "dimension" => campaign.dimensions_only(),
            "every-basis" => campaign.every_basis(),
            _ => campaign,
        };
        match &self.formula {
            Some(formula) => campaign.formula(formula).map_err(|error| error.at("--formula")),
            None => Ok(campaign),
        }
    }

    pub fn run(self) -> Result<Outcome> {
        let (target, campaign) = (self.output.target::<Report>()?, self.campaign()?);
        check_folder(&self.save.join("counterexample.toml"))?;
        self.examples.iter().try_for_each(|folder| check_folder(&folder.join("example.toml")))?;
        STOPS_GRACEFULLY.store(true, Ordering::SeqCst);
        let report = campaign.run_with(&Bar::new())?;
        finish(&report, &target, Some(&self.save), self.examples.as_deref())
    }
}

/// Writes a report and then saves its counterexample and examples, which the report also holds.
pub(super) fn finish(
    report: &Report,
    target: &Target,
    folder: Option<&Path>,
    examples: Option<&Path>,
) -> Result<Outcome> {
    target.write(report)?;
    if let Some((found, folder)) = report.counterexample().zip(folder) {
        let path = save(&folder.join(report.counterexample_name(found)), &found.to_toml())?;
        console::note(&format!("the counterexample is saved as {}", path.display()));
    }
    if let Some(folder) = examples {
        for observation in report.observations() {
            save(&folder.join(report.example_name(observation)), &observation.to_toml())?;
        }
        console::note(&format!("the examples are saved in {}", folder.display()));
    }
    Ok(match () {
        () if report.failures() > 0 => Outcome::CheckFailed,
        () if report.is_interrupted() => Outcome::Interrupted,
        () => Outcome::Fine,
    })
}
