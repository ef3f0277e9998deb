//! Where input comes from: files, standard input, folders and the built-in catalog.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::format::{EXTENSIONS, is_geometry_file};
use super::{Case, CaseBuilder, display_name, read_bytes};
use crate::error::{Error, Result, unknown};

/// Input in memory, with the name that errors call it by.
#[derive(Clone, Debug)]
pub struct Content {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl Content {
    /// Names some bytes or text.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    /// Reads a file, or standard input for `-`.
    ///
    /// # Errors
    /// If it cannot be read, or is larger than the limit.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::new(display_name(path.as_ref()), read_bytes(path.as_ref())?))
    }

    /// The name for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether it is meant as a basis table, and not as a case.
    pub fn is_table(&self) -> bool {
        super::is_table(&self.bytes)
    }
}

/// A case that is yet to be read, so that a catalog need not fit into memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Origin {
    /// A built-in case, by its name.
    Builtin(String),
    /// As for [`Case::open`].
    Path(PathBuf),
    /// As for [`Case::parse`].
    Memory(Content),
    /// As for [`CaseBuilder::build`].
    Builder(CaseBuilder),
}

impl Origin {
    /// The cases that these files, folders, built-in cases and built-in folders hold. No path is the whole catalog.
    ///
    /// # Errors
    /// If a folder cannot be listed or holds no case.
    pub fn gather(paths: &[impl AsRef<Path>]) -> Result<Vec<Self>> {
        let mut origins = if paths.is_empty() { builtins("") } else { Vec::new() };
        for path in paths.iter().map(AsRef::as_ref) {
            let mut found = match path.is_dir() {
                true => walk(path, &mut HashSet::new())?,
                false if path.exists() => Vec::new(),
                false => builtins(&format!("{}/", path.to_string_lossy().trim_end_matches('/'))),
            };
            if found.is_empty() && path.is_dir() {
                let remedy = format!("put files in it that end in .{}, or name another", EXTENSIONS.join(", ."));
                return Err(Error::new("the folder holds no cases", remedy).in_file(path.display()));
            }
            found.extend(found.is_empty().then(|| Self::Path(path.into())));
            origins.extend(found);
        }
        Ok(origins)
    }

    pub(crate) fn name(&self) -> String {
        match self {
            Self::Builtin(name) | Self::Memory(Content { name, .. }) => name.clone(),
            Self::Path(path) => display_name(path),
            Self::Builder(builder) => builder.name.clone(),
        }
    }

    /// The case.
    ///
    /// # Errors
    /// If it cannot be read, or is malformed.
    pub fn read(&self) -> Result<Case> {
        match self {
            Self::Builtin(name) => Case::builtin(name),
            Self::Path(path) => Case::open(path),
            Self::Memory(content) => Case::parse(&content.name, &content.bytes),
            Self::Builder(builder) => builder.build(),
        }
    }
}

impl Case {
    /// Reads a file, standard input for `-`, or else the built-in case of that name.
    ///
    /// # Errors
    /// If there is none of these, or as for [`Case::read`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        if path == Path::new("-") || path.exists() {
            return Self::read(path);
        }
        let (name, names) = (path.to_string_lossy(), Self::builtin_names());
        if names.iter().any(|known| *known == name) {
            return Self::builtin(&name);
        }
        let nearest = unknown("case", name.strip_suffix(".toml").unwrap_or(&name), &names);
        let hint = if nearest.remedy().starts_with("did you mean") { nearest.remedy() } else { "check the path;" };
        Err(Error::new(
            "there is no such file, and no built-in case of that name",
            format!("{hint} `isoglue cases` lists the built-in ones"),
        )
        .in_file(name))
    }
}

fn builtins(prefix: &str) -> Vec<Origin> {
    Case::builtin_names().into_iter().filter(|name| name.starts_with(prefix)).map(Origin::Builtin).collect()
}

/// The cases under a folder, sorted. `visited` keeps links from leading in a circle.
fn walk(folder: &Path, visited: &mut HashSet<PathBuf>) -> Result<Vec<Origin>> {
    let failed = |error: std::io::Error| {
        Error::new(format!("it cannot be listed: {error}"), "check its permissions").in_file(folder.display())
    };
    if !visited.insert(folder.canonicalize().map_err(failed)?) {
        return Ok(Vec::new());
    }
    let mut paths: Vec<PathBuf> =
        folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect()).map_err(failed)?;
    paths.retain(|path| !path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.')));
    paths.sort();
    let mut origins = Vec::new();
    for path in paths {
        if path.is_dir() {
            origins.extend(walk(&path, visited)?);
        } else if is_geometry_file(&path) {
            origins.push(Origin::Path(path));
        }
    }
    Ok(origins)
}
