//! Tells the formats of geometry apart: by a file's content, and by its name where the content leaves a doubt.

use std::io::Read;
use std::path::Path;

use super::lines::{Line, Lines};
use super::{Source, foreign, geopdes, gismo, gmsh, obj, off};
use crate::algebra::expression::plain_character;
use crate::error::{Error, Result};
use crate::notice::Notice;
use crate::source::Geometry;

/// The usual extensions of cases, and of Gmsh, G+Smo, GeoPDEs, OFF and OBJ files.
pub(crate) const EXTENSIONS: [&str; 7] = ["toml", "json", "msh", "xml", "txt", "off", "obj"];

pub(super) enum Content {
    /// A mesh file, read.
    Mesh(Geometry, Vec<Notice>),
    /// The text of a case in TOML.
    Toml(Source),
    /// The text of a case in JSON.
    Json(Source),
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Mesh files hold numbers and keywords, so a typographic character can only stand for its plain one.
fn plain_text(source: &Source) -> String {
    source.text.chars().map(plain_character).collect()
}

/// Whether a file that is found in a folder is meant as geometry. Most `.txt` files are not, so those are looked into.
pub(crate) fn is_geometry_file(path: &Path) -> bool {
    const SEARCHED: u64 = 1 << 16;
    let is_geopdes = || {
        let mut head = Vec::new();
        std::fs::File::open(path).and_then(|file| file.take(SEARCHED).read_to_end(&mut head)).ok()?;
        Some(geopdes::is_recognized(&plain_text(&Source::decode(&head).ok()?)))
    };
    match extension(path).as_str() {
        "txt" => is_geopdes() == Some(true),
        other => EXTENSIONS.contains(&other),
    }
}

/// Whether a line is a table's header, or gives a key its value.
fn is_toml(line: Line) -> bool {
    line.text.starts_with('[')
        || line.text.split_once('=').is_some_and(|(key, _)| !key.trim().contains(char::is_whitespace))
}

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Content> {
    let (extension, mesh) = (extension(Path::new(name)), |(geometry, notices)| Content::Mesh(geometry, notices));
    if gmsh::is_binary(bytes) {
        return gmsh::read(bytes).map(mesh);
    }
    foreign::check_content(bytes)?;
    let source = Source::decode(bytes).or_else(|error| foreign::check_extension(&extension).and(Err(error)))?;
    let text = plain_text(&source);
    foreign::check_content(text.as_bytes())?;
    if text.trim().is_empty() {
        return Err(Error::new("it is empty", "give a case, or a Gmsh, G+Smo, GeoPDEs, OFF or OBJ file"));
    }
    let first = Lines::new(&text).next().unwrap_or(Line { number: 1, text: "" });
    let read = match (first.text.chars().next(), extension.as_str()) {
        (Some('<'), _) => gismo::read(&Source::new(text)),
        (Some('$'), _) if first.text[1..].starts_with(char::is_alphabetic) => gmsh::read(text.as_bytes()),
        (_, "geo") => {
            return Err(Error::new(
                "it is a Gmsh script, not a mesh",
                "mesh it with `gmsh -2`, and give the .msh file",
            ));
        }
        (Some('{'), _) => return Ok(Content::Json(source)),
        (_, "msh") => gmsh::read(text.as_bytes()),
        _ if is_toml(first) => return Ok(Content::Toml(source)),
        _ if off::is_keyword(first) => off::read(&text),
        _ if obj::is_statement(first) => obj::read(&text),
        _ if geopdes::is_recognized(&text) => geopdes::read(&text),
        (_, "off") => off::read(&text),
        (_, "obj") => obj::read(&text),
        _ => return foreign::check_extension(&extension).map(|()| Content::Toml(source)),
    };
    read.map(mesh)
}
