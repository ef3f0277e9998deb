//! The loci of a family: for people, as JSON, as input for SymPy and Mathematica, and as a picture.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::code::Language;
use super::worked_example::plus;
use super::{Format, Output, Page, Phrase, json, math, svg};
use crate::algebra::Notation;
use crate::algebra::multivariate::Multivariate;
use crate::command::Loci;
use crate::error::{Error, Result};
use crate::family::{Closing, Locus, Unreal};

const SCOPE: &str = "Every statement is about regular pairs, and holds for d >= 2. Off all loci the pair is generic.";

impl Output for Loci {
    const FORMATS: &'static [Format] = &[
        Format::Text,
        Format::Json,
        Format::Latex,
        Format::LatexFragment,
        Format::Mathematica,
        Format::Sympy,
        Format::Svg,
        Format::Markdown,
    ];

    fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Self::check_format(format)?;
        let text = match format {
            Format::Json => json::pretty(&self.to_json()),
            Format::Sympy | Format::Mathematica => self.to_code(Language::of(format)),
            Format::Svg => {
                Self::check_picture(self.family.names.len())?;
                svg::loci(&self.family, &self.found, self.window, self.title.as_deref())
            }
            _ => self.page().written(format, self.title.as_deref().unwrap_or("Special loci")),
        };
        out.write_all(text.as_bytes())
    }
}

impl Loci {
    /// Tells before the work begins whether the loci in this many free parameters can be drawn.
    ///
    /// # Errors
    /// Unless they are two.
    pub fn check_picture(parameters: usize) -> Result<()> {
        if parameters == 2 {
            return Ok(());
        }
        Err(Error::new(format!("a picture needs two free parameters, not {parameters}"), "fix the others with --set"))
    }

    fn change(&self, locus: &Locus) -> i64 {
        locus.excess - self.found.generic.excess
    }

    fn denominators(&self) -> Vec<Multivariate> {
        Some(&self.family.denominator)
            .filter(|p| !p.is_constant())
            .map(|p| p.square_free().evident_factors())
            .unwrap_or_default()
    }

    fn typeset_names(&self) -> Vec<String> {
        self.family.names.iter().map(|name| math::parameter(name)).collect()
    }

    /// A line `start p relation` for each polynomial.
    fn relations(&self, page: &mut Page, start: &str, all: &[Multivariate], relation: &str) {
        for p in all {
            let typeset = math::breakable(&p.written(&self.typeset_names(), Notation::Latex));
            let text = format!("{} {relation}", p.written(&self.family.names, Notation::Text));
            let formula = Phrase::math(text, &format!("{typeset} {}", math::formula(relation)));
            page.item(Phrase::Joined(vec![Phrase::Text(format!("   {start}")), formula]));
        }
    }

    fn page(&self) -> Page {
        let (mut page, generic) = (Page::titled(self.title.as_deref()), &self.found.generic);
        let names = Phrase::math(self.family.names.join(", "), &self.typeset_names().join(", "));
        page.line(Phrase::Joined(vec![Phrase::text("Free parameters: "), names, Phrase::text(".")]));
        page.line(Phrase::Joined(vec![
            format!("In general: case ({}), ", generic.branch.case()).into(),
            Phrase::citation(generic.branch),
            format!(", dim = {} = {}.", plus("D0 + 2d", generic.excess), self.dimension(generic).in_variable("d"))
                .into(),
        ]));
        page.line(SCOPE);
        self.relations(&mut page, "throughout, ", &self.denominators(), "!= 0");
        for (locus, number) in self.found.special.iter().zip(1..) {
            page.heading(format!("{number}. Where {}:", locus.words()));
            self.relations(&mut page, "", &locus.equations, "= 0");
            self.relations(&mut page, "provided ", &locus.assumptions, "!= 0");
            let change = match self.change(locus) {
                0 => "as in general".into(),
                change => format!("{change} more than in general"),
            };
            let (citation, dimension) = (locus.branch.citation(), plus("D0 + 2d", locus.excess));
            page.item(format!("   {citation}, deg gamma = {}, dim = {dimension}: {change}.", locus.gamma_degree));
            match &locus.unreal {
                Some(Unreal::NoPoint) => _ = page.item("   It has no real point."),
                Some(Unreal::Excluded(equations)) => {
                    page.item("   It has no real point but those that its provisos exclude:");
                    self.relations(&mut page, "  ", equations, "= 0");
                }
                None => {}
            }
        }
        for (closing, number) in self.found.closings.iter().zip(self.found.special.len() + 1..) {
            page.heading(format!("{number}. Where {}:", closing.words));
            self.relations(&mut page, "", &closing.equations, "= 0");
            let hint = Phrase::aside(" Count there with `isoglue dim --set`.");
            page.item(Phrase::Joined(vec!["   The topology changes, and no other statement holds.".into(), hint]));
        }
        if self.found.special.is_empty() && self.found.closings.is_empty() {
            page.gap().line("No special situation occurs in this family.");
        }
        page
    }

    fn to_json(&self) -> Json {
        let entry = |locus: &Locus| {
            json!({
                "condition": locus.words(), "equations": self.infix(&locus.equations), "assumptions": self.infix(&locus.assumptions),
                "case": locus.branch.case().to_string(), "branch": locus.branch.to_string(), "kappa": locus.branch.kappa(),
                "deg_gamma": locus.gamma_degree, "dimension_formula": json::polynomial(&self.dimension(locus)),
                "dimension_change": self.change(locus), "no_real_point": locus.unreal.is_some(),
            })
        };
        let closing = |closing: &Closing| {
            json!({
                "condition": closing.words, "equations": self.infix(&closing.equations), "assumptions": [], "case": null,
                "branch": null, "kappa": null, "deg_gamma": null, "dimension_formula": null, "dimension_change": null,
                "no_real_point": false,
            })
        };
        let loci: Json = self.found.special.iter().map(entry).chain(self.found.closings.iter().map(closing)).collect();
        json!({
            "title": self.title, "free": self.family.names, "denominators": self.infix(&self.denominators()),
            "generic": entry(&self.found.generic), "loci": loci,
        })
    }

    /// The definition of `free`, and what stands for each parameter. A name of the form x or x1 is safe as it is.
    /// Any other appears in a string only, so that it cannot be a keyword or a built-in of the other system.
    fn symbols(&self, language: &Language) -> (String, Vec<String>) {
        let is_python = language.notation == Notation::Python;
        let (mut free, mut aliases, mut names) = (Vec::new(), String::new(), Vec::new());
        for (k, name) in self.family.names.iter().enumerate() {
            let is_safe =
                name.starts_with(|c: char| c.is_ascii_lowercase()) && name[1..].bytes().all(|b| b.is_ascii_digit());
            let quoted = (language.string)(name);
            names.push(match (is_safe, is_python) {
                (true, _) => name.clone(),
                (false, true) => format!("free[{k}]"),
                (false, false) => format!("parameter[{quoted}]"),
            });
            free.push(if is_python { format!("Symbol({quoted})") } else { names[k].clone() });
            aliases.extend((is_python && is_safe).then(|| language.assign(name, &format!("free[{k}]"))));
        }
        (language.assign("free", &language.list(free)) + &aliases, names)
    }

    fn to_code(&self, language: &Language) -> String {
        let (definitions, names) = self.symbols(language);
        let written = |all: &[Multivariate]| language.list(all.iter().map(|p| p.written(&names, language.notation)));
        let entry = |locus: &Locus| {
            language.record([
                ("condition", (language.string)(&locus.words())),
                ("equations", written(&locus.equations)),
                ("assumptions", written(&[locus.assumptions.clone(), self.denominators()].concat())),
                ("branch", (language.string)(&locus.branch.to_string())),
                ("dimension", language.polynomial(&self.dimension(locus), "degree")),
            ])
        };
        let closing = |closing: &Closing| {
            language.record([
                ("condition", (language.string)(&closing.words)),
                ("equations", written(&closing.equations)),
                ("assumptions", written(&self.denominators())),
                ("branch", "None".into()),
                ("dimension", "None".into()),
            ])
        };
        let loci = self.found.special.iter().map(entry).chain(self.found.closings.iter().map(closing));
        [
            language.preamble(&["degree"]),
            language.title(self.title.as_deref()),
            definitions + "\n",
            language.comment(&format!("Equations are zero and assumptions are not. {SCOPE}")),
            language.assign("generic", &entry(&self.found.generic)),
            language.assign("loci", &language.lines(loci)),
        ]
        .concat()
    }
}
