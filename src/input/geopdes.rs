//! GeoPDEs' text files of NURBS patches, after its `geo_specs` of versions 0.6 to 2.1 and `mp_geo_read_nurbs.m`.

use super::lines::{Line, Lines};
use super::nurbs;
use crate::algebra::expression::parse_number;
use crate::algebra::{Rational, Ring};
use crate::bernstein::Knots;
use crate::error::{Result, counted};
use crate::limits;
use crate::notice::Notice;
use crate::source::{BlockSide, Geometry, Joints};

/// The version that a comment such as `# nurbs mesh v.2.1` gives, before the first numbers.
fn stated_version(text: &str) -> Option<String> {
    let mut comments = text.lines().map(str::trim).take_while(|line| line.is_empty() || line.starts_with('#'));
    comments.find_map(|line| {
        let line = line.trim_start_matches('#').split_whitespace().collect::<String>().to_lowercase();
        ["nurbsmeshv", "nurbsgeometryv"]
            .iter()
            .find_map(|start| Some(line.strip_prefix(start)?.trim_matches('.').into()))
    })
}

/// Whether a text begins as such a file does. The format has no mark that it must carry.
pub(super) fn is_recognized(text: &str) -> bool {
    let mut lines = Lines::new(text);
    let header = lines.next().and_then(|line| line.counts().ok()).filter(|counts| counts.len() <= 5);
    let has_patch = |directions: usize| {
        let is_named = skip_name(&mut lines).is_some_and(|name| name.text.to_lowercase().starts_with("patch"));
        let mut next = || lines.next().map(|line| (line.words().count(), line.holds_integers()));
        is_named || ([next(), next()] == [Some((directions, true)); 2] && next().is_some_and(|knots| knots.0 >= 4))
    };
    stated_version(text).is_some()
        || header.map(|counts| counts[0]).filter(|n| (1..=3).contains(n)).is_some_and(has_patch)
}

pub(super) fn read(text: &str) -> Result<(Geometry, Vec<Notice>)> {
    let mut lines = Lines::new(text);
    let header = lines.expect("its header")?;
    let counts = header.counts()?;
    match counts[0] {
        2 | 3 if counts.len() <= 5 => {}
        1 => {
            return Err(
                header.error("it holds curves, and no 2D elements", "give a file of surfaces or planar patches")
            );
        }
        _ => {
            return Err(header.error(
                "this is no GeoPDEs header",
                "give ndim, rdim and the numbers of patches, interfaces and subdomains",
            ));
        }
    }
    // Before version 1.0 the header has no number of coordinates. The version is only a comment, which may be missing
    // or wrong, but the lines that follow fit just one of the two meanings.
    let (new, old) = (counts[1..].to_vec(), counts);
    let is_old = match stated_version(text) {
        _ if old.len() == 5 => return read_body(header, &new, lines),
        Some(version) => version.starts_with('0'),
        None => !matches!(new.first(), Some(2 | 3)),
    };
    let [likely, other] = if is_old { [old, new] } else { [new, old] };
    read_body(header, &likely, lines.clone()).or_else(|error| read_body(header, &other, lines).map_err(|_| error))
}

/// `counts` are those of coordinates, patches and interfaces, as far as the header has them.
fn read_body(header: Line, counts: &[usize], lines: Lines) -> Result<(Geometry, Vec<Notice>)> {
    let [dimension, patches, interfaces] = [(0, 0), (1, 1), (2, 0)].map(|(k, usual)| *counts.get(k).unwrap_or(&usual));
    if !(2..=3).contains(&dimension) || patches == 0 {
        let cause =
            format!("the header gives {patches} as the number of patches, and {dimension} as that of coordinates");
        return Err(header.error(cause, "give at least one patch, in the plane or in space"));
    }
    let directions = header.counts()?[0];
    let mut reader = Reader { lines, geometry: Geometry::default(), directions, elements: 0 };
    for number in 1..=patches {
        let name = format!("patch {number}");
        reader.patch(name.clone(), dimension).map_err(|error| error.at(name))?;
    }
    let interface = |number| reader.interface().map_err(|error| error.at(format!("interface {number}")));
    reader.geometry.joints =
        Joints::Listed((1..=interfaces).map(interface).filter_map(Result::transpose).collect::<Result<_>>()?);
    // Subdomains and boundaries follow: names, each with whole numbers. No space depends on them.
    let is_uncounted = |line: &Line| {
        let (word, rest) = line.split();
        ["patch", "interface"].iter().any(|name| word.eq_ignore_ascii_case(name)) && rest.holds_integers()
    };
    let is_misplaced =
        |(k, line): &(usize, Line)| if is_name(*line) { is_uncounted(line) } else { *k == 0 || !line.holds_integers() };
    match reader.lines.enumerate().find(is_misplaced) {
        Some((_, line)) => Err(line.error(
            format!(
                "this is no subdomain or boundary, and comes after patch {patches} and {}",
                counted(interfaces, "interface")
            ),
            "correct the numbers of patches and interfaces in the header",
        )),
        None => Ok((reader.geometry, Vec::new())),
    }
}

fn is_name(line: Line) -> bool {
    parse_number(line.split().0, limits::DIGITS).is_err()
        && line.words().any(|word| word.starts_with(char::is_alphabetic))
}

fn skip_name<'a>(lines: &mut Lines<'a>) -> Option<Line<'a>> {
    lines.peek().filter(|&line| is_name(line)).and_then(|_| lines.next())
}

struct Reader<'a> {
    lines: Lines<'a>,
    geometry: Geometry,
    /// Of each patch: two, or three in a volume.
    directions: usize,
    elements: usize,
}

impl<'a> Reader<'a> {
    fn line(&mut self, length: usize, what: &str) -> Result<Line<'a>> {
        self.lines.expect(what)?.of_length(length, what)
    }

    fn knots(&mut self, degree: usize, size: usize) -> Result<Knots> {
        let line = self.line(size + degree + 1, "the knots")?;
        let values = line.numbers()?;
        let knots = nurbs::knots(degree, values.clone()).map_err(|error| line.locate(error))?;
        let rounding = knot_rounding(line, &values) / (&values[size] - &values[degree]);
        self.geometry.knot_rounding = rounding.max(self.geometry.knot_rounding.clone());
        Ok(knots)
    }

    fn patch(&mut self, name: String, dimension: usize) -> Result<()> {
        skip_name(&mut self.lines);
        let line = self.line(self.directions, "the degrees")?;
        let degrees = line.counts()?;
        degrees
            .iter()
            .try_for_each(|&degree| limits::GEOMETRY_DEGREE.check(degree))
            .map_err(|error| line.locate(error))?;
        let line = self.line(self.directions, "the size of the control net")?;
        let sizes = line.counts()?;
        let knots =
            degrees.iter().zip(&sizes).map(|(&degree, &size)| self.knots(degree, size)).collect::<Result<Vec<_>>>()?;
        nurbs::count_elements(&mut self.elements, &knots).map_err(|error| line.locate(error))?;
        let size = sizes.iter().fold(1usize, |product, &size| product.saturating_mul(size));
        let row = |what: &&str| self.line(size, what)?.numbers();
        let rows = ["the x coordinates", "the y coordinates", "the z coordinates"][..dimension].iter().map(row);
        let rows = rows.collect::<Result<Vec<_>>>()?;
        let line = self.line(size, "the weights")?;
        let weights = line.numbers()?;
        nurbs::check_weights(&weights).map_err(|error| line.locate(error))?;
        let points = (0..size).map(|k| rows.iter().map(|row| &row[k] / &weights[k]).collect()).collect();
        nurbs::add_patch(&mut self.geometry, name, knots, points, Some(weights))
    }

    fn patch_and_side(&mut self) -> Result<(Line<'a>, usize, i64)> {
        let line = self.line(2, "a patch and its side")?;
        let counts = line.counts()?;
        if !(1..=self.geometry.blocks.len() + self.geometry.cells.len()).contains(&counts[0]) {
            return Err(line.error(format!("there is no patch {}", counts[0]), "number the patches from 1"));
        }
        Ok((line, counts[0] - 1, counts[1] as i64))
    }

    fn side(&mut self) -> Result<BlockSide> {
        let (line, block, side) = self.patch_and_side()?;
        nurbs::side(block, side).map_err(|error| line.locate(error))
    }

    /// The sides of an interface. In a volume, its patches keep them instead.
    fn interface(&mut self) -> Result<Option<[BlockSide; 2]>> {
        skip_name(&mut self.lines);
        if self.directions == 3 {
            for _ in 0..2 {
                let (line, block, side) = self.patch_and_side()?;
                nurbs::join_face(&mut self.geometry.cells[block], side).map_err(|error| line.locate(error))?;
            }
            return self.line(3, "the orientation").map(|_| None);
        }
        let sides = [self.side()?, self.side()?];
        // The coordinates show the direction too, and decide.
        let line = self.line(1, "the orientation")?;
        match line.text.parse::<i64>() {
            Ok(1 | -1) => Ok(Some(sides)),
            _ => {
                Err(line
                    .error("the orientation is neither 1 nor -1", "write 1 if both sides run the same way, or else -1"))
            }
        }
    }
}

/// One unit of the last decimal that the knots are written with, which allows for rounded ends too.
/// Knots with few decimals, such as 0.3 or 0.1250000, are meant as they stand.
fn knot_rounding(line: Line, knots: &[Rational]) -> Rational {
    const MOST_EXACT_DECIMALS: i64 = 4;
    let decimals = |word: &str| {
        let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
        Some(mantissa.split_once('.')?.1.len() as i64 - exponent.parse::<i64>().ok()?)
    };
    let scale = Rational::power_of_ten(MOST_EXACT_DECIMALS);
    let long = line.words().zip(knots).filter(|(word, knot)| !word.contains('/') && !(*knot * &scale).is_integer());
    let most = long.filter_map(|(word, _)| decimals(word)).max();
    most.map_or_else(Rational::zero, |most| Rational::power_of_ten(-most))
}
