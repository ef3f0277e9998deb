//! The options that several commands share.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use isoglue::limits::{self, Limit};
use isoglue::{Case, Either, Error, MeshOptions, Model, Result, Space, SpaceChoice, Split};

use super::console::Bar;

/// Parses one of `all` by the name that it prints as.
pub(super) fn one_of<T: Copy + ToString + Send + Sync + 'static>(
    all: &'static [T],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(T::to_string)).try_map(move |name| {
        all.iter()
            .copied()
            .find(|value| value.to_string().eq_ignore_ascii_case(&name))
            .ok_or("it is none of the values")
    })
}

/// Whole numbers given as `6`, `2..8` (inclusive) or `3,5`, in the order given and each once.
pub(super) fn numbers(option: &str, text: &str, limit: Limit) -> Result<Vec<usize>> {
    let remedy = match option == "-d" && text.trim_end().ends_with("..") {
        true => "end the range, as in 2..8; `isoglue hilbert` gives the dimension at every degree",
        false => "write it like 6, 2..8 or 3,5",
    };
    let malformed = || Error::new(format!("`{text:.60}` is not a number, a range or a list"), remedy);
    let number = |digits: &str| {
        let digits = Some(digits.trim())
            .filter(|digits| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()))
            .ok_or_else(malformed)?;
        let value = digits.parse().unwrap_or(usize::MAX);
        limit.check(value).map(|()| value)
    };
    let range = |part: &str| {
        let (first, last) = part.split_once("..").unwrap_or((part, part));
        let range = number(first)?..=number(last.strip_prefix('=').unwrap_or(last))?;
        if range.is_empty() {
            Err(Error::new(format!("the range {part} is empty"), "put the smaller number first"))
        } else {
            Ok(range)
        }
    };
    let mut seen = std::collections::HashSet::new();
    let ranges = text.split(',').map(range).collect::<Result<Vec<_>>>().map_err(|error| error.at(option))?;
    Ok(ranges.into_iter().flatten().filter(|&value| seen.insert(value)).collect())
}

#[derive(Args)]
#[command(next_help_heading = "Geometry")]
pub(super) struct Geometry {
    /// Give a parameter of the case another value, as in x1=3/8; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Insert this many equidistant knots in each span and direction of each patch
    #[arg(long, value_name = "K", default_value_t = 0)]
    knots: usize,
    /// Keep apart the sides that the file keeps apart, although they coincide
    #[arg(long)]
    slits: bool,
    /// Cut every element into four, or every cell into eight, this many times
    #[arg(long, value_name = "L", default_value_t = 0)]
    refine: usize,
    /// Split every triangle or tetrahedron, after any refinement
    #[arg(long, value_name = "KIND", ignore_case = true, value_parser = one_of(Split::ALL))]
    split: Option<Split>,
    /// Snap within this fraction of an element's size; 0 reads literally [default: 1e-9 for mesh files, 0 for cases]
    #[arg(long, value_name = "TOL")]
    snap: Option<String>,
    /// Also estimate the dimension to within the rounding, and warn if it differs [default for mesh files and long decimals]
    #[arg(long, overrides_with = "no_nearby")]
    nearby: bool,
    /// Spare that estimate
    #[arg(long)]
    no_nearby: bool,
}

/// Splits at the commas, except at that inside `root(x^3 - 2, 1)`.
fn assignments(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    list.split(move |c| {
        depth += i64::from(c == '(') - i64::from(c == ')');
        c == ',' && depth <= 0
    })
}

impl Geometry {
    pub fn options(&self) -> Result<MeshOptions> {
        let mut options = MeshOptions::default();
        for assignment in self.set.iter().flat_map(|list| assignments(list)) {
            let (name, value) = assignment.split_once('=').ok_or_else(|| {
                Error::new(format!("`{assignment:.60}` has no ="), "write --set x1=3/8, with a decimal point if any")
                    .at("--set")
            })?;
            options.set.push((name.trim().into(), value.into()));
        }
        options.snap = self.snap.as_deref().map(str::parse).transpose().map_err(|error: Error| error.at("--snap"))?;
        options.slits = self.slits;
        options.nearby = (self.nearby || self.no_nearby).then_some(self.nearby);
        options.knots = self.knots;
        options.refine = self.refine;
        options.split = self.split;
        Ok(options)
    }
}

#[derive(Args)]
pub(super) struct Input {
    /// A case, or a Gmsh, G+Smo, GeoPDEs, OFF or OBJ file, - for standard input, or a built-in case such as paper/example1-generic
    #[arg(help_heading = None)]
    pub mesh: PathBuf,
    #[command(flatten)]
    pub geometry: Geometry,
}

impl Input {
    pub fn model(&self) -> Result<Model> {
        Case::open(&self.mesh)?.model(&self.geometry.options()?, &Bar::new())
    }

    pub fn any_model(&self) -> Result<Model<Either>> {
        Case::open(&self.mesh)?.any_model(&self.geometry.options()?, &Bar::new())
    }

    /// The case with its parameters still symbols, which can only be set.
    pub fn symbolic_case(&self) -> Result<Case> {
        let mut options = self.geometry.options()?;
        let assignments = std::mem::take(&mut options.set);
        if options != MeshOptions::default() {
            return Err(Error::new(
                "a family with free parameters cannot be refined, split, snapped or cut",
                "leave out every option of the geometry but --set",
            ));
        }
        let mut case = Case::open(&self.mesh)?;
        assignments.iter().try_for_each(|(name, value)| case.set(name, value)).map(|()| case)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Space")]
pub(super) struct SpaceOptions {
    /// The degree: 6, or where several make sense 2..8 or 3,5 [default for a named space: 5, or 4 for clough-tocher]
    #[arg(short, long, short_alias = 'p', value_name = "D")]
    degree: Option<String>,
    /// The order of smoothness of the full space [default: 1]
    #[arg(short = 'r', long, value_name = "R")]
    smoothness: Option<String>,
    /// The smoothness across the knots inside a patch, or max for d - 1 [default: r]
    #[arg(long, value_name = "Q")]
    regularity: Option<String>,
    /// The order up to which all pieces at each vertex have the same derivatives
    #[arg(long, value_name = "N")]
    vertex_smoothness: Option<usize>,
    /// The order up to which the derivatives are zero along the boundary: 1 for a clamped plate
    #[arg(long, value_name = "N")]
    vanish: Option<usize>,
    /// The space
    #[arg(long, default_value = "full", ignore_case = true, value_parser = one_of(Space::ALL))]
    space: Space,
    /// The pieces along each edge of a Brenner-Sung element [default: the fewest]
    #[arg(long, value_name = "K")]
    pieces: Option<usize>,
}

impl SpaceOptions {
    /// The space at its first order, with all the orders that were given.
    pub fn choice_and_orders(&self) -> Result<(SpaceChoice, Vec<usize>)> {
        let orders = self.smoothness.as_ref().map_or(Ok(Vec::new()), |text| numbers("-r", text, limits::SMOOTHNESS))?;
        let mut choice = SpaceChoice::default();
        choice.space = self.space;
        choice.smoothness = orders.first().copied().unwrap_or(1);
        choice.regularity =
            self.regularity.as_deref().map(str::parse).transpose().map_err(|error: Error| error.at("--regularity"))?;
        choice.vertex_smoothness = self.vertex_smoothness;
        choice.vanish = self.vanish;
        choice.pieces = self.pieces;
        Ok((choice, orders))
    }

    pub fn choice(&self) -> Result<SpaceChoice> {
        match self.choice_and_orders()? {
            (choice, orders) if orders.len() <= 1 => Ok(choice),
            _ => Err(Error::new("this command takes a single order", "run it once for each").at("-r")),
        }
    }

    /// Whether the user asked for a particular space or degree.
    pub fn is_given(&self) -> bool {
        self.degree.is_some() || self.choice() != Ok(SpaceChoice::default())
    }

    pub fn given_degrees(&self) -> Result<Option<Vec<usize>>> {
        self.degree.as_ref().map(|text| numbers("-d", text, limits::DEGREE)).transpose()
    }

    /// The degrees, and apart from them the start of a last range that has no end, as in `4..`.
    pub fn degrees_and_open_range(&self) -> Result<(Option<Vec<usize>>, Option<usize>)> {
        let Some(text) = self.degree.as_ref().and_then(|text| text.trim_end().strip_suffix("..")) else {
            return Ok((self.given_degrees()?, None));
        };
        let (before, start) = text.rsplit_once(',').map_or((None, text), |(before, start)| (Some(before), start));
        if start.is_empty() || start.contains("..") {
            return Err(Error::new("the range without an end has no start", "write it like 4..").at("-d"));
        }
        let listed = before.map(|text| numbers("-d", text, limits::DEGREE)).transpose()?;
        Ok((listed, numbers("-d", start, limits::LATE_DEGREE)?.pop()))
    }

    pub fn degrees(&self) -> Result<Vec<usize>> {
        let usual = self.space.usual_degree().map(|degree| vec![degree]);
        self.given_degrees()?.or(usual).ok_or_else(|| Error::new("no degree is given", "pass one, as in -d 5"))
    }

    pub fn one_degree(&self) -> Result<usize> {
        match self.degrees()?[..] {
            [degree] => Ok(degree),
            _ => Err(Error::new("this command takes a single degree", "run it once for each").at("-d")),
        }
    }
}
