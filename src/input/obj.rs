//! The polygons of Wavefront's OBJ files, after appendix B1 of the Advanced Visualizer's manual.

use super::cells::Cells;
use super::lines::{Line, Lines};
use crate::algebra::{Rational, Ring};
use crate::error::{Result, counted, excerpt};
use crate::notice::Notice;
use crate::source::Geometry;

enum Statement {
    Vertex,
    Face,
    PointOrLine,
    FreeForm,
    /// It brings in another file, or runs a program.
    Command,
    /// It concerns textures, groups or rendering.
    Attribute,
}

fn statement(word: &str) -> Option<Statement> {
    Some(match word.to_ascii_lowercase().as_str() {
        "v" => Statement::Vertex,
        "f" | "fo" => Statement::Face,
        "p" | "l" => Statement::PointOrLine,
        "cstype" | "deg" | "bmat" | "step" | "curv" | "curv2" | "surf" | "parm" | "trim" | "hole" | "scrv" | "sp"
        | "end" | "con" | "bsp" | "bzp" | "cdc" | "cdp" | "res" => Statement::FreeForm,
        "call" | "csh" => Statement::Command,
        "vt" | "vn" | "vp" | "g" | "s" | "mg" | "o" | "bevel" | "c_interp" | "d_interp" | "lod" | "usemtl"
        | "mtllib" | "usemap" | "maplib" | "shadow_obj" | "trace_obj" | "ctech" | "stech" => Statement::Attribute,
        _ => return None,
    })
}

pub(super) fn is_statement(line: Line) -> bool {
    statement(line.split().0).is_some()
}

pub(super) fn read(text: &str) -> Result<(Geometry, Vec<Notice>)> {
    let (mut lines, mut cells, mut others) = (Lines::new(text), Cells::default(), 0);
    // A face may come before its vertices, so the highest one is looked up at the end.
    let mut highest: Option<(usize, Line)> = None;
    while let Some(first) = lines.next() {
        let text = continued(first, &mut lines)?;
        let (word, line) = Line { text: &text, ..first }.split();
        match statement(word) {
            Some(Statement::Vertex) => cells.add_node(point(line)?).map_err(|error| line.locate(error))?,
            Some(Statement::Face) => {
                let corners =
                    line.words().map(|word| corner(line, word, cells.nodes().len())).collect::<Result<Vec<_>>>()?;
                highest = corners.iter().map(|&vertex| (vertex, first)).chain(highest).max_by_key(|found| found.0);
                cells.add_face(&corners, line.number).map_err(|error| line.locate(error))?;
            }
            Some(Statement::PointOrLine) => others += 1,
            Some(Statement::Attribute) => {}
            Some(Statement::FreeForm) => {
                return Err(line.error(
                    format!("`{word}` belongs to free-form curves and surfaces, which are not read from OBJ"),
                    "export the patches as a G+Smo or GeoPDEs file, or the mesh as faces",
                ));
            }
            Some(Statement::Command) => {
                return Err(
                    line.error(format!("the statement `{word}` is not carried out"), "put all faces in one file")
                );
            }
            None => {
                return Err(
                    line.error(format!("`{}` is no OBJ statement", excerpt(word)), "correct the line, or remove it")
                );
            }
        }
    }
    match highest.filter(|(vertex, _)| *vertex >= cells.nodes().len()) {
        Some((vertex, line)) => {
            let cause = format!("there is no vertex {}: the file has {}", vertex + 1, cells.nodes().len());
            Err(line.error(cause, "correct the face, or export the mesh again"))
        }
        None => cells.faces(others),
    }
}

/// A line, and those that a backslash joins to it.
fn continued(first: Line, lines: &mut Lines) -> Result<String> {
    let mut text = first.text.to_string();
    while text.ends_with('\\') {
        text.pop();
        text.extend([" ", lines.expect("the end of a continued line")?.text]);
    }
    Ok(text.trim().into())
}

fn point(line: Line) -> Result<Vec<Rational>> {
    let mut numbers = line.numbers()?;
    // A fourth number is a weight, which only free-form geometry uses. Three or four more are a colour.
    if !matches!(numbers.len(), 2..=4 | 6 | 7) {
        return Err(line.error(format!("the vertex has {}", counted(numbers.len(), "number")), "write it as v x y z"));
    }
    numbers.resize(3, Rational::zero());
    Ok(numbers)
}

/// The vertex of `v`, `v/vt`, `v//vn` or `v/vt/vn`, from 0. A negative one counts back from the vertices so far.
fn corner(line: Line, word: &str, so_far: usize) -> Result<usize> {
    let mut parts = word.split('/');
    let number = parts.next().and_then(|part| part.parse::<isize>().ok());
    let is_tidy = parts.clone().count() <= 2 && parts.all(|part| part.is_empty() || part.parse::<isize>().is_ok());
    let vertex = number.filter(|_| is_tidy).and_then(|number| match number {
        ..0 => so_far.checked_add_signed(number),
        _ => number.unsigned_abs().checked_sub(1),
    });
    vertex.ok_or_else(|| {
        line.error(format!("`{}` names no vertex", excerpt(word)), "OBJ numbers the vertices from 1, or back from -1")
    })
}
