//! The interfaces of a mesh: a summary by branch, and worked examples.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rayon::prelude::*;
use serde_json::{Value as Json, json};

use super::code::{Datum, Language};
use super::{Format, Grid, Output, Page, Phrase, dimensions, json, worked_example};
use crate::command::{Classified, Worked};
use crate::element::Quotient;
use crate::error::counted;
use crate::verify::Census;

impl Output for Classified {
    const FORMATS: &'static [Format] = &[
        Format::Text,
        Format::Json,
        Format::Latex,
        Format::LatexFragment,
        Format::Mathematica,
        Format::Sympy,
        Format::Markdown,
    ];

    fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Self::check_format(format)?;
        let text = match format {
            Format::Json => json::pretty(&self.to_json()),
            Format::Sympy | Format::Mathematica => self.to_code(Language::of(format)),
            _ => self.page().written(format, self.title.as_deref().unwrap_or("Interfaces")),
        };
        out.write_all(text.as_bytes())
    }
}

impl Classified {
    fn page(&self) -> Page {
        let mut page = Page::titled(self.title.as_deref());
        self.census.iter().for_each(|census| self.summary(&mut page, census));
        for example in self.worked.par_iter().map(|worked| self.example(worked)).collect::<Vec<_>>() {
            page.gap().append(example);
        }
        if !self.dimensions.is_empty() {
            page.gap();
        }
        let space =
            format!("{} space{}", self.space, if self.has_rules { ", as the case's rules change it," } else { "" });
        for entry in &self.dimensions {
            page.line(format!("At d = {} the {space} has dimension {}.", entry.degree, entry.dimension));
        }
        page
    }

    fn summary(&self, page: &mut Page, census: &Census) {
        const LISTED: usize = 8;
        let [triangles, quads] = census.shapes;
        let (triangles, quads) = (counted(triangles, "triangle"), counted(quads, "quadrilateral"));
        let triangles = if census.polygons > 0 {
            format!("{}, {triangles}", counted(census.polygons, "polygon"))
        } else {
            triangles
        };
        page.line(format!("{triangles} and {quads} of geometry degree up to {}.", census.geometry_degree));
        page.line(format!(
            "{} vertices: {} interior, {} of them singular. {} and {} boundary edges.",
            census.vertices,
            census.interior_vertices,
            census.singular_vertices,
            counted(census.interior_edges, "interface"),
            census.boundary_edges
        ));
        if !self.is_planar {
            let hint = " The paper's cases are for planar elements; -r R with --all shows the reparameterizations.";
            page.line(Phrase::Joined(vec![
                format!("The surface is G^{}.", self.space.smoothness).into(),
                Phrase::aside(hint),
            ]));
        }
        if self.interfaces.is_empty() || !self.is_planar {
            return;
        }
        let mut groups = BTreeMap::<_, Vec<usize>>::new();
        for (k, interface) in self.interfaces.iter().enumerate() {
            let classification = interface.as_ref().and_then(|interface| interface.classification.as_ref());
            let (branch, subcase) = classification.map(|found| (found.branch(), found.subcase())).unzip();
            groups.entry((branch.is_none(), interface.is_none(), branch, subcase.flatten())).or_default().push(k);
        }
        let mut grid = Grid::new(["case", "branch", "sub-case", "count", "interfaces"]);
        for ((_, is_rational, branch, subcase), members) in groups {
            let more = (members.len() > LISTED).then(|| "...".into());
            let listed: Vec<String> = members.iter().take(LISTED).map(usize::to_string).chain(more).collect();
            grid.push([
                Phrase::Text(branch.map_or("-".into(), |branch| branch.case().to_string())),
                if branch.is_some() {
                    Phrase::branch(branch)
                } else {
                    Phrase::text(if is_rational { "rational" } else { "degree above 2" })
                },
                Phrase::text(subcase.unwrap_or("-")),
                Phrase::number(members.len()),
                Phrase::Text(listed.join(", ")),
            ]);
        }
        page.gap().grid(grid);
        if self.worked.is_empty() {
            page.gap().line(Phrase::aside("Pass --interface K or --all to see one worked out."));
        }
    }

    fn example(&self, Worked { number, elements, shapes, ends: [from, to], jets, .. }: &Worked) -> Page {
        let [first, second] =
            [0, 1].map(|l| format!("element {}, a {} (l = {})", elements[l], shapes[l].name(), l + 1));
        let mut page = Page::default();
        page.line(format!("Interface {number} joins {first}, and {second}."));
        page.line(format!("Along it, v runs from {from} to {to}."));
        match &self.interfaces[*number] {
            Some(interface) => worked_example::tell(page.gap(), interface),
            None if self.is_planar => _ = page.gap().line("There are weights, so the paper's cases do not apply."),
            None => {}
        }
        if !jets.is_empty() {
            let written = |Quotient { numerator, denominator }: &Quotient| match denominator.is_constant() {
                true => numerator.to_string(),
                false => format!("({numerator}) / ({denominator})"),
            };
            let both =
                |([p, q], k): (&[Quotient; 2], usize)| [(format!("p_{k}"), written(p)), (format!("q_{k}"), written(q))];
            page.gap().line(Phrase::Joined(vec![
                "The reparameterization with F1 = F2 o rho is ".into(),
                Phrase::math(
                    "rho(u, v) = (0, v) + sum of (p_k, q_k) u^k",
                    r"\rho(u, v) = (0, v) + \sum_k (p_k, q_k) u^k",
                ),
                Phrase::text(", where"),
            ]));
            page.equations(jets.iter().zip(1..).flat_map(both));
        }
        page
    }

    fn datum<'a>(&self, worked: &'a Worked) -> Datum<'a> {
        let mut entries = vec![("elements", Datum::List(worked.elements.map(Datum::count).into()))];
        entries.extend(worked_example::entries(self.interfaces[worked.number].as_ref()));
        entries.push(("edge", Datum::count(worked.edge)));
        entries.push(("ends", Datum::List(worked.ends.iter().map(|point| Datum::Numbers(&point.0)).collect())));
        let jet = |([p, q], order): (&'a [Quotient; 2], i64)| {
            Datum::Record(vec![("order", Datum::Integer(order)), ("u", Datum::Quotient(p)), ("v", Datum::Quotient(q))])
        };
        if !worked.jets.is_empty() {
            entries.push(("rho", Datum::List(worked.jets.iter().zip(1..).map(jet).collect())));
        }
        Datum::Record(entries)
    }

    fn to_json(&self) -> Json {
        let interfaces: Vec<Json> = self.worked.par_iter().map(|worked| self.datum(worked).to_json()).collect();
        json!({ "title": self.title, "interfaces": interfaces, "results": dimensions::entries_json(&self.dimensions) })
    }

    fn to_code(&self, language: &Language) -> String {
        let interfaces: Vec<String> =
            self.worked.par_iter().map(|worked| language.datum(&self.datum(worked))).collect();
        [
            language.irrational_preamble(self.field).into(),
            language.preamble(&["v", "d"]),
            language.title(self.title.as_deref()),
            language
                .comment("The keys are those of the JSON. Gluing functions are in v, and dimension_formula is in d."),
            language.assign("interfaces", &language.lines(interfaces)),
            language.assign("dimensions", &dimensions::by_degree(language, &self.dimensions)),
        ]
        .concat()
    }
}
