//! Any result of the library, as far as it writes itself.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use isoglue::{Either, Error, Format, Output, Progress, Result};
use pyo3::prelude::*;

use crate::job::{Job, raised, stopped};

/// The part of [`Output`] that can stand behind a pointer.
pub trait Writes: Send + Sync {
    fn formats(&self) -> &'static [Format];
    fn write_to(&self, format: Format, out: &mut dyn Write) -> io::Result<()>;
}

impl<T: Output + Send + Sync> Writes for T {
    fn formats(&self) -> &'static [Format] {
        T::FORMATS
    }

    fn write_to(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        self.write(format, out)
    }
}

/// Python's name for a format.
fn name(format: Format) -> String {
    if format == Format::LatexFragment { "latex-fragment".into() } else { format.to_string() }
}

#[pyclass(frozen, module = "isoglue._native")]
pub struct Written(pub Arc<dyn Writes>);

impl Written {
    pub fn new(result: impl Writes + 'static) -> Self {
        Self(Arc::new(result))
    }

    /// With the JSON from which Python reads its values.
    pub fn with_json(result: impl Output + Send + Sync + 'static) -> Result<(Self, String)> {
        let json = result.render(Format::Json)?;
        Ok((Self::new(result), json))
    }

    /// It offers the formats of the kind that it is.
    pub fn either(result: Either<impl Writes + 'static, impl Writes + 'static>) -> Self {
        match result {
            Either::Mesh(result) => Self::new(result),
            Either::Volume(result) => Self::new(result),
        }
    }

    pub fn either_with_json<A, B>(result: Either<A, B>) -> Result<(Self, String)>
    where
        A: Output + Send + Sync + 'static,
        B: Output + Send + Sync + 'static,
    {
        let json = result.render(Format::Json)?;
        Ok((Self::either(result), json))
    }
}

/// Text that takes no more once it is long enough, or its call is ending.
struct Sink<'a> {
    bytes: Vec<u8>,
    enough: usize,
    progress: &'a dyn Progress,
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.progress.should_stop() {
            return Err(stopped().into());
        }
        let taken = bytes.len().min(self.enough - self.bytes.len());
        self.bytes.extend(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[pymethods]
impl Written {
    /// The first is the usual one.
    fn formats(&self) -> Vec<String> {
        self.0.formats().iter().copied().map(name).collect()
    }

    /// The text in the format with this number, or its first `enough` bytes.
    fn render(&self, number: usize, enough: Option<usize>) -> PyResult<Job> {
        let result = Arc::clone(&self.0);
        Job::start(move |watch| {
            let mut sink = Sink { bytes: Vec::new(), enough: enough.unwrap_or(usize::MAX), progress: &**watch };
            match result.write_to(result.formats()[number], &mut sink) {
                Err(error) if error.kind() != io::ErrorKind::WriteZero => {
                    Err(error.downcast().unwrap_or_else(|other| Error::new(other.to_string(), "choose another format")))
                }
                _ => Ok(String::from_utf8_lossy(&sink.bytes).into_owned()),
            }
        })
    }
}

/// The one of the `offered` formats that a file's extension names, if it has an extension.
#[pyfunction]
pub fn format_of_file(path: PathBuf, offered: Vec<String>) -> PyResult<Option<String>> {
    use Format::{Csv, Json, Latex, Markdown, Mathematica, Svg, Sympy, Text, Toml, Vtu};
    let all = [Text, Json, Csv, Latex, Markdown, Mathematica, Sympy, Toml, Svg, Vtu];
    let offered: Vec<Format> = all.into_iter().filter(|&format| offered.contains(&name(format))).collect();
    Ok(Format::of_file(&path, &offered).map_err(raised)?.map(name))
}
