//! A mesh as a case file, or as the control nets of a paper.

use std::io::{self, Write};

use super::{Format, Output, PlainCase, json, latex};
use crate::command::Model;
use crate::geometry::Volume;

const FORMATS: &[Format] = &[Format::Toml, Format::Json, Format::Text, Format::Latex, Format::LatexFragment];

fn written(format: Format, title: Option<&str>, case: &PlainCase, nets: impl FnOnce() -> String) -> String {
    match format {
        Format::Json => json::pretty(&case.to_json()),
        Format::Latex | Format::LatexFragment => {
            let (head, tail) = latex::frame(format, title.unwrap_or("Control nets"));
            head + &nets() + tail
        }
        _ => case.to_toml(),
    }
}

impl Output for Model {
    const FORMATS: &'static [Format] = FORMATS;

    fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Self::check_format(format)?;
        let mesh = self.mesh.reading_for_any_space();
        let case = PlainCase::of_mesh(self.title(), mesh, &self.functionals, &self.expectations);
        out.write_all(written(format, self.title(), &case, || latex::nets(mesh.nets())).as_bytes())
    }
}

impl Output for Model<Volume> {
    const FORMATS: &'static [Format] = FORMATS;

    fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Self::check_format(format)?;
        let case = PlainCase::of_volume(self.title(), &self.mesh, &self.expectations);
        out.write_all(written(format, self.title(), &case, || latex::cells(&self.mesh.nets)).as_bytes())
    }
}
