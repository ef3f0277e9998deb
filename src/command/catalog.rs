//! `cases`

use crate::error::{Result, unknown};
use crate::input::Case;

/// A list of built-in cases.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Catalog {
    /// Sorted by name.
    pub cases: Vec<CatalogEntry>,
}

/// What a list tells of one case.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CatalogEntry {
    /// The name for [`Case::builtin`].
    pub name: String,
    /// The number of elements.
    pub elements: usize,
    /// The names of its parameters.
    pub parameters: Vec<String>,
    /// Its title.
    pub title: Option<String>,
}

impl Catalog {
    /// The built-in cases with `part` in their names.
    ///
    /// # Errors
    /// If there is none.
    pub fn list(part: &str) -> Result<Self> {
        let all = Case::builtin_names();
        let entry = |name: &String| {
            let case = Case::builtin(name)?;
            Ok(CatalogEntry {
                name: name.clone(),
                elements: case.design.geometry.element_count(),
                parameters: case.parameters().map(String::from).collect(),
                title: case.title,
            })
        };
        let cases: Vec<_> = all.iter().filter(|name| name.contains(part)).map(entry).collect::<Result<_>>()?;
        if cases.is_empty() { Err(unknown("built-in case", part, &all)) } else { Ok(Self { cases }) }
    }
}
