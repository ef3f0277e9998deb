//! The formats, and the one way in which every result is written.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, Result};

/// A way to write a result. It prints as on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people.
    Text,
    /// For scripts. Tables, cases and fuzz reports are read back from it.
    Json,
    /// For spreadsheets.
    Csv,
    /// A document for pdfLaTeX.
    Latex,
    /// Input for Mathematica.
    Mathematica,
    /// A Python module for SymPy.
    Sympy,
    /// LaTeX without a preamble or a title, for `\input`.
    LatexFragment,
    /// A case file.
    Toml,
    /// A picture.
    Svg,
    /// A grid for ParaView.
    Vtu,
    /// For notebooks and web pages, with the mathematics between dollars.
    Markdown,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Latex => "latex",
            Self::Mathematica => "mathematica",
            Self::Sympy => "sympy",
            Self::LatexFragment => "latex --fragment",
            Self::Toml => "toml",
            Self::Svg => "svg",
            Self::Vtu => "vtu",
            Self::Markdown => "markdown",
        })
    }
}

impl Format {
    /// Those of a result that is a table.
    pub(in crate::report) const GRID: &[Self] =
        &[Self::Text, Self::Json, Self::Csv, Self::Latex, Self::LatexFragment, Self::Markdown];
    /// Those of a table of exact values.
    pub(in crate::report) const GRID_AND_CODE: &[Self] = &[
        Self::Text,
        Self::Json,
        Self::Csv,
        Self::Latex,
        Self::LatexFragment,
        Self::Mathematica,
        Self::Sympy,
        Self::Markdown,
    ];

    /// The extensions of files that stand for it, the usual one first.
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Text => &["txt", "text", "log", "out", "dat"],
            Self::Json => &["json"],
            Self::Csv => &["csv"],
            Self::Latex => &["tex", "latex"],
            Self::Mathematica => &["wl", "m", "mathematica"],
            Self::Sympy => &["py", "sympy"],
            Self::LatexFragment => &[],
            Self::Toml => &["toml"],
            Self::Svg => &["svg"],
            Self::Vtu => &["vtu"],
            Self::Markdown => &["md", "markdown"],
        }
    }

    /// The one of `offered` that a file's extension names, if it has an extension.
    ///
    /// # Errors
    /// If it names none of them.
    pub fn of_file(path: &Path, offered: &[Self]) -> Result<Option<Self>> {
        let Some(extension) = path.extension() else { return Ok(None) };
        let is_named = |format: &&Self| format.extensions().iter().any(|known| extension.eq_ignore_ascii_case(known));
        offered.iter().find(is_named).map(|&format| Some(format)).ok_or_else(|| {
            let usual: Vec<&str> = offered.iter().filter_map(|format| format.extensions().first().copied()).collect();
            let remedy = format!("end the name in .{}", usual.join(" or ."));
            Error::new("its extension names no format of this result", remedy).in_file(path.display())
        })
    }
}

/// A result that writes itself.
pub trait Output {
    /// The formats that it has. The first is the usual one.
    const FORMATS: &'static [Format];

    /// Writes it. Give a buffered writer.
    ///
    /// # Errors
    /// Those of the writer. If the result cannot be written in this format, one of the kind `InvalidInput` that
    /// holds an [`Error`], before anything is written.
    fn write(&self, format: Format, out: impl Write) -> io::Result<()>;

    /// Writes it to a string.
    ///
    /// # Errors
    /// If it cannot be written in this format.
    fn render(&self, format: Format) -> Result<String> {
        let mut bytes = Vec::new();
        self.write(format, &mut bytes).map_err(|error| {
            error
                .downcast()
                .unwrap_or_else(|other| Error::new(format!("it cannot be written: {other}"), "choose another format"))
        })?;
        Ok(String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into()))
    }

    /// Tells before the work begins whether such a result has a format.
    ///
    /// # Errors
    /// If not, with those that it has.
    fn check_format(format: Format) -> Result<()> {
        if Self::FORMATS.contains(&format) {
            return Ok(());
        }
        let names: Vec<String> = Self::FORMATS.iter().map(Format::to_string).collect();
        Err(Error::new(format!("this command does not write {format}"), format!("choose from: {}", names.join(", "))))
    }
}

impl<A: Output, B: Output> Output for crate::mesh::Either<A, B> {
    /// Those on a mesh. A result on a volume may refuse some.
    const FORMATS: &'static [Format] = A::FORMATS;

    fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        match self {
            Self::Mesh(result) => result.write(format, out),
            Self::Volume(result) => result.write(format, out),
        }
    }
}
