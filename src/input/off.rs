//! Geomview's OFF files, after the section "OFF Files" of its manual.

use super::cells::Cells;
use super::lines::{Line, Lines};
use crate::algebra::{Rational, Ring};
use crate::error::{Result, counted};
use crate::limits;
use crate::notice::Notice;
use crate::source::Geometry;

/// What the letters of `[ST][C][N][4][n]OFF` say about a vertex.
#[derive(Default)]
struct Keyword {
    is_homogeneous: bool,
    states_dimension: bool,
}

/// The keyword with which a line begins, and the rest. Some programs write the first count without a space.
fn keyword(line: Line) -> Option<(Keyword, Line)> {
    let start = line.split().0.to_ascii_uppercase().find("OFF")?;
    let (prefix, text) = (&line.text[..start], &line.text[start + 3..]);
    let keyword = Keyword { is_homogeneous: prefix.contains('4'), states_dimension: prefix.ends_with('n') };
    let fits = prefix.chars().all(|c| "STCN4n".contains(c)) && !text.starts_with(char::is_alphabetic);
    fits.then_some((keyword, Line { text: text.trim_start(), ..line }))
}

pub(super) fn is_keyword(line: Line) -> bool {
    keyword(line).is_some()
}

pub(super) fn read(text: &str) -> Result<(Geometry, Vec<Notice>)> {
    let mut lines = Lines::new(text);
    let first = lines.expect("its header")?;
    let (keyword, mut header) = keyword(first).unwrap_or((Keyword::default(), first));
    let mut dimension = None;
    if keyword.states_dimension {
        let line = if header.text.is_empty() { lines.expect("the dimension")? } else { header };
        (dimension, header) = (Some(line.count(line.split().0)?), line.split().1);
        if !matches!(dimension, Some(2 | 3)) {
            return Err(line.error("its vertices are neither in the plane nor in space", "give a dimension of 2 or 3"));
        }
    }
    if header.text.is_empty() {
        header = lines.expect("the numbers of vertices and faces")?;
    }
    let (&[vertices, faces] | &[vertices, faces, _]) = &header.counts()?[..] else {
        return Err(
            header.error("the header does not have three counts", "give the numbers of vertices, faces and edges")
        );
    };
    limits::ELEMENTS.check(faces).map_err(|error| header.locate(error))?;

    let (mut cells, mut others) = (Cells::default(), 0);
    // Normals and colours may follow the coordinates. Equal lengths expose a header that counts a face as a vertex.
    let length = lines.peek().map_or(0, |line| line.words().count());
    let dimension = dimension.unwrap_or(if length == 2 { 2 } else { 3 });
    for vertex in 0..vertices {
        let what = format!("vertex {vertex} of {vertices}");
        let least = dimension + usize::from(keyword.is_homogeneous);
        let line = lines.expect(&what)?.of_length(length.max(least), &what)?;
        cells.add_node(point(line, dimension, &keyword)?)?;
    }
    for face in 0..faces {
        let line = lines.expect(&format!("face {face} of {faces}"))?;
        match corners(line, vertices)?[..] {
            [_] | [_, _] => others += 1,
            ref corners => cells.add_face(corners, line.number).map_err(|error| line.locate(error))?,
        }
    }
    match lines.next() {
        Some(line) => {
            Err(line.error(format!("the file goes on after its {}", counted(faces, "face")), "correct the header"))
        }
        None => cells.faces(others),
    }
}

fn point(line: Line, dimension: usize, keyword: &Keyword) -> Result<Vec<Rational>> {
    // Normals are not read: exporters write `nan` for those of unused vertices.
    let used = line.words().take(dimension + usize::from(keyword.is_homogeneous)).collect::<Vec<_>>().join(" ");
    let numbers = Line { text: &used, ..line }.numbers()?;
    match numbers.get(dimension) {
        None => Ok(numbers),
        Some(last) if last.is_zero() => {
            Err(line.error("the vertex is at infinity", "give it a last coordinate other than 0"))
        }
        Some(last) => Ok(numbers[..dimension].iter().map(|value| value / last).collect()),
    }
}

fn corners(line: Line, vertices: usize) -> Result<Vec<usize>> {
    const LONGEST_COLOUR: usize = 4;
    let (count, rest) = line.split();
    let (count, found) = (line.count(count)?, rest.words().count());
    if !(count..=count + LONGEST_COLOUR).contains(&found) {
        let cause = format!("a face of {} is followed by {}", counted(count, "corner"), counted(found, "number"));
        return Err(
            line.error(cause, "give each face one line: its number of corners, their vertices, and at most a colour")
        );
    }
    let corner = |word| match line.count(word)? {
        vertex if vertex < vertices => Ok(vertex),
        vertex => Err(line.error(format!("there is no vertex {vertex}"), "OFF numbers the vertices from 0")),
    };
    rest.words().take(count).map(corner).collect()
}
