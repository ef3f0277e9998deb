//! The counts of a volume, and the gluing functions of its faces.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::{Format, Grid, Output, Page, Phrase, dimensions, json};
use crate::algebra::Notation;
use crate::algebra::multivariate::Multivariate;
use crate::command::{ClassifiedVolume, WorkedFace};
use crate::element::Point;
use crate::mesh::VolumeCensus;

const NAMES: [&str; 4] = ["alpha_1", "alpha_2", "beta_1", "beta_2"];

impl Output for ClassifiedVolume {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Json, Format::Latex, Format::LatexFragment, Format::Markdown];

    fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Self::check_format(format)?;
        let text = match format {
            Format::Json => json::pretty(&self.to_json()),
            _ => self.page().written(format, self.title.as_deref().unwrap_or("Interfaces")),
        };
        out.write_all(text.as_bytes())
    }
}

fn functions(face: &WorkedFace) -> impl Iterator<Item = (&'static str, &Multivariate)> {
    NAMES.into_iter().zip(&face.gluing.functions).chain([("gamma", &face.gluing.gcd)])
}

impl ClassifiedVolume {
    fn page(&self) -> Page {
        let VolumeCensus { cells: [tetrahedra, hexahedra], geometry_degree, parts } = self.census;
        let (mut page, mut grid) = (Page::titled(self.title.as_deref()), Grid::new(["part", "interior", "boundary"]));
        page.line(format!(
            "Tetrahedra: {tetrahedra}. Hexahedra: {hexahedra}. The geometry degree is {geometry_degree}."
        ));
        for (name, interior, boundary) in parts {
            grid.push([Phrase::text(name), Phrase::number(interior), Phrase::number(boundary)]);
        }
        page.gap().grid(grid);
        let variables = ["u", "v", "w"].map(String::from);
        for face @ WorkedFace { number, elements: [a, b], corners, .. } in &self.worked {
            let corners = corners.iter().map(Point::to_string).collect::<Vec<_>>().join(", ");
            page.heading(format!("Interface {number}, of elements {a} and {b}"));
            page.line(format!("Its corners are {corners}. Its gluing functions and their gcd are"));
            page.equations(functions(face).map(|(name, p)| (name, p.written(&variables, Notation::Text))));
        }
        for entry in &self.dimensions {
            page.gap()
                .line(format!("At d = {} the {} space has dimension {}.", entry.degree, self.space, entry.dimension));
        }
        page
    }

    fn to_json(&self) -> Json {
        let terms = |p: &Multivariate| p.powers().map(|([_, j, k], c)| json!([j, k, c.to_string()])).collect::<Json>();
        let interface = |face: &WorkedFace| {
            let corners: Json = face.corners.iter().map(|point| json::numbers(&point.0)).collect();
            let mut entry = json!({ "number": face.number, "elements": face.elements, "corners": corners });
            functions(face).for_each(|(name, p)| entry[name] = terms(p));
            entry
        };
        let VolumeCensus { cells, geometry_degree, parts } = self.census;
        let mut value = json!({ "title": self.title, "tetrahedra": cells[0], "hexahedra": cells[1], "geometry_degree": geometry_degree });
        for (name, interior, boundary) in parts {
            value[format!("interior_{name}")] = json!(interior);
            value[format!("boundary_{name}")] = json!(boundary);
        }
        value["interfaces"] = self.worked.iter().map(interface).collect();
        value["results"] = dimensions::entries_json(&self.dimensions);
        value
    }
}
