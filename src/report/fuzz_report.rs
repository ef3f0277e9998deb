//! Fuzz reports: as text, and as the JSON that `merge` reads back.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::{Format, Grid, Output, Page, Phrase, PlainCase, json};
use crate::algebra::count;
use crate::element::Net;
use crate::error::counted;
use crate::space::SpaceChoice;
use crate::verify::Expectation;
use crate::verify::fuzz::{Counterexample, Observation, Report, Tally};

impl Output for Report {
    const FORMATS: &'static [Format] = Format::GRID;

    fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Self::check_format(format)?;
        let text = match format {
            Format::Json => json::pretty(&self.to_json()),
            _ => self.page().written(format, "Fuzzing"),
        };
        out.write_all(text.as_bytes())
    }
}

fn case_file(title: &str, nets: &[Net], smoothness: usize, dimensions: BTreeMap<usize, usize>) -> String {
    let setting = SpaceChoice { smoothness, ..SpaceChoice::default() };
    PlainCase::of_nets(Some(title), nets, &[Expectation { setting, dimensions, ..Expectation::default() }]).to_toml()
}

impl Counterexample {
    /// A case file that states the definition's dimension, so that `verify` tests the failing degree.
    pub fn to_toml(&self) -> String {
        let title = format!("A counterexample in {}: at {}, {}", self.stratum, self.place(), self.reason);
        case_file(&title, &self.nets, self.smoothness, [(self.degree, self.dimension)].into())
    }

    fn place(&self) -> String {
        match self.smoothness {
            1 => format!("d = {}", self.degree),
            order => format!("r = {order} and d = {}", self.degree),
        }
    }
}

impl Observation {
    /// The example as a case file, which states three values of the polynomial.
    pub fn to_toml(&self) -> String {
        let Self { stratum, smoothness, polynomial, from, .. } = self;
        let title =
            format!("In {stratum}, C^{smoothness} has dimension {} for d >= {from}", polynomial.in_variable("d"));
        let value = |degree: usize| Some((degree, polynomial.evaluate(&count(degree)).to_i64()?.try_into().ok()?));
        case_file(&title, &self.nets, *smoothness, (*from..from + 3).filter_map(value).collect())
    }
}

impl Report {
    /// As `seed1-pair7`.
    fn sample_name(&self, number: u64) -> String {
        let seed = self.settings.get("seed").and_then(|seed| seed.parse::<u64>().ok()).unwrap_or_default();
        format!("seed{seed}-{}{number}", self.meshes().singular())
    }

    /// The name under which the example of a polynomial is saved.
    pub fn example_name(&self, observation: &Observation) -> String {
        format!("example-{}-r{}.toml", self.sample_name(observation.example), observation.smoothness)
    }

    /// The name under which the counterexample is saved. It is the same in a shard and in the whole campaign.
    pub fn counterexample_name(&self, found: &Counterexample) -> String {
        format!("counterexample-{}.toml", self.sample_name(found.pair))
    }

    /// A reader of format 1 would take any other report for one of C^1 on pairs, or drop its polynomials.
    fn is_format1(&self) -> bool {
        !["smoothness", "meshes", "tabulate"].iter().any(|&name| self.settings.contains_key(name))
    }

    fn to_json(&self) -> Json {
        let stratum = |(name, tally): (&String, &Tally)| json!({ "name": name, "pairs": tally.pairs, "failures": tally.failures });
        let counterexample = |found: &Counterexample| {
            let mut entry = json!({
                "pair": found.pair, "degree": found.degree, "dimension": found.dimension, "stratum": found.stratum, "reason": found.reason,
                "file": self.counterexample_name(found), "element": found.nets.iter().map(json::element).collect::<Json>(),
            });
            if !self.is_format1() {
                entry["smoothness"] = json!(found.smoothness);
            }
            entry
        };
        // All shards together are the campaign, and are written as it is.
        let shards = if self.has_all_shards() {
            json!({ "of": 1, "done": [1] })
        } else {
            json!({ "of": self.shard_count, "done": self.shards })
        };
        let observation = |row: &Observation| {
            json!({
                "stratum": row.stratum, "smoothness": row.smoothness, "polynomial": json::polynomial(&row.polynomial),
                "from": row.from, "samples": row.samples, "example": row.example, "file": self.example_name(row),
                "element": row.nets.iter().map(json::element).collect::<Json>(),
            })
        };
        let mut report = json!({
            "format": if self.is_format1() { 1 } else { 2 },
            "settings": self.settings,
            "shards": shards,
            "interrupted": self.interrupted,
            "pairs": self.pairs(),
            "failures": self.failures(),
            "flavours": self.flavours,
            "strata": self.strata.iter().map(stratum).collect::<Json>(),
            "counterexamples": self.counterexample.iter().map(counterexample).collect::<Json>(),
        });
        if self.is_tabulated() {
            report["polynomials"] = self.observations().map(observation).collect();
        }
        report
    }

    fn polynomials(&self) -> Grid {
        let mut grid = Grid::new(["stratum", "r", "dimension", "from", self.meshes().plural(), "example"]);
        for row in self.observations() {
            grid.push([
                Phrase::text(&row.stratum),
                Phrase::number(row.smoothness),
                Phrase::number(row.polynomial.in_variable("d")),
                Phrase::number(row.from),
                Phrase::number(row.samples),
                Phrase::number(row.example),
            ]);
        }
        grid
    }

    fn page(&self) -> Page {
        let meshes = self.meshes();
        let mut grid = Grid::new(["stratum", meshes.plural(), "failures"]);
        for (name, tally) in &self.strata {
            grid.push([Phrase::text(name), Phrase::number(tally.pairs), Phrase::number(tally.failures)]);
        }
        let listed =
            |what: &str, items: Vec<String>, end: &str| Phrase::Text(format!("{what}: {}{end}.", items.join(", ")));
        let mut page = Page::default();
        if self.is_tabulated() {
            page.grid(self.polynomials()).gap();
        }
        // The polynomials name the strata too, but not those that fail.
        if !self.is_tabulated() || self.failures() > 0 {
            page.grid(grid).gap();
        }
        page.item(listed(
            "Settings",
            self.settings.iter().map(|(name, value)| format!("{name} {value}")).collect(),
            "",
        ));
        page.item(listed("Drawn", self.flavours.iter().map(|(name, pairs)| format!("{pairs} {name}")).collect(), ""));
        if !self.has_all_shards() {
            page.item(listed(
                "Shards",
                self.shards.iter().map(u64::to_string).collect(),
                &format!(" of {}", self.shard_count),
            ));
        }
        if let Some(found) = &self.counterexample {
            let (name, failure) = (self.counterexample_name(found), format!("At {}, {}.", found.place(), found.reason));
            let (initial, rest) = meshes.singular().split_at(1);
            let sample = format!("{}{rest} {}", initial.to_uppercase(), found.pair);
            page.gap().line(Phrase::Text(format!("{sample} is the first to fail. Shrunk, it is {name}:")));
            page.case(format!("\n{}", found.to_toml()), &found.nets, Phrase::Prose(failure)).gap();
        }
        let start = if self.interrupted { "Interrupted after " } else { "" };
        let strata = if self.strata.len() == 1 { "1 stratum".into() } else { format!("{} strata", self.strata.len()) };
        let noun = if self.pairs() == 1 { meshes.singular() } else { meshes.plural() };
        page.line(format!("{start}{} {noun} in {strata}, {}", self.pairs(), counted(self.failures(), "failure")));
        page
    }
}
