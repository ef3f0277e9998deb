//! One `<Geometry>`: its knots, weights and control points.

use super::xml::Tag;
use crate::bernstein::Knots;
use crate::error::{Result, counted, excerpt};
use crate::input::nurbs;
use crate::limits;
use crate::notice::Notice;
use crate::source::Geometry;

pub(super) fn is_curve(patch: &Tag) -> bool {
    let kind = patch.keyword("type");
    ["bspline", "nurbs", "bezier", "hbspline", "thbspline"]
        .contains(&kind.trim_start_matches("tensor").trim_end_matches('1'))
}

/// The tensor-product basis of a patch, and its weights.
fn basis<'t, 'a>(patch: &'t Tag<'a>) -> Result<(&'t Tag<'a>, Option<&'t Tag<'a>>)> {
    let (kind, outer) = (patch.keyword("type"), || patch.child("Basis"));
    let what = match kind.as_str() {
        "tensorbspline2" | "tensorbspline3" => return Ok((outer()?, None)),
        "tensornurbs2" | "tensornurbs3" => return Ok((outer()?.child("Basis")?, Some(outer()?.child("weights")?))),
        // A hierarchical patch that is nowhere refined is its coarsest level.
        "thbspline2" | "hbspline2" if outer()?.named("box").all(|refined| refined.attribute("level") == Some("0")) => {
            return Ok((outer()?.child("Basis")?, None));
        }
        "thbspline2" | "hbspline2" => "a locally refined patch, whose elements do not meet side to side",
        "trimsurface" => "a trimmed surface",
        _ if is_curve(patch) => "a curve, with no 2D elements",
        _ if kind.ends_with('3') => "a volume that is no tensor product",
        _ => "no 2D tensor-product patch",
    };
    let cause = format!("its type `{}` is {what}", excerpt(patch.attribute("type").unwrap_or_default()));
    Err(patch.error(cause, "give TensorBSpline2, TensorNurbs2 or TensorBSpline3 patches"))
}

fn knots(direction: &Tag) -> Result<Knots> {
    let vector = direction.child("KnotVector")?;
    let degree = vector.count("degree")?;
    limits::GEOMETRY_DEGREE.check(degree).map_err(|error| vector.locate(error))?;
    // G+Smo knows no other mode: under any other name it reads the knots that are written.
    if vector.keyword("mode") != "uniform" {
        return nurbs::knots(degree, vector.numbers()?).map_err(|error| vector.locate(error));
    }
    let pieces = vector.count("csize")?.saturating_sub(degree);
    limits::ELEMENTS.check(pieces).map_err(|error| vector.locate(error))?;
    if degree == 0 || pieces == 0 {
        return Err(vector.error("the uniform knots make no B-spline", "give a positive degree, and a csize above it"));
    }
    Ok(Knots::uniform(degree, pieces, 1))
}

pub(super) fn add(patch: &Tag, name: &str, geometry: &mut Geometry, elements: &mut usize) -> Result<()> {
    let (tensor, weights) = basis(patch)?;
    let directions: Vec<&Tag> = tensor.named("Basis").collect();
    let (count, word) = if patch.keyword("type").ends_with('3') { (3, "three") } else { (2, "two") };
    if directions.len() != count {
        let cause = format!("the basis does not have {word} directions");
        return Err(tensor.error(cause, format!("give it {word} <Basis> children")));
    }
    if let Some(rotation) = patch.named("transform").flat_map(|all| all.named("rotation")).next() {
        return Err(rotation.error("a <rotation> has no exact value", "apply it to the control points, or remove it"));
    }
    let (knots, coefs) = (directions.into_iter().map(knots).collect::<Result<Vec<_>>>()?, patch.child("coefs")?);
    nurbs::count_elements(elements, &knots).map_err(|error| tensor.locate(error))?;
    let (dimension, values) = (coefs.count("geoDim")?, coefs.numbers()?);
    let size = knots.iter().map(Knots::dimension).product::<usize>();
    if !(2..=3).contains(&dimension) || geometry.points.first().is_some_and(|point| point.len() != dimension) {
        return Err(coefs.error(format!("its geoDim is {dimension}"), "give all patches geoDim 2, or all geoDim 3"));
    }
    if values.len() != size * dimension {
        let cause = format!(
            "there are {} with geoDim {dimension}, but the knots call for {size} points",
            counted(values.len(), "number")
        );
        return Err(coefs.error(cause, "give one point for each pair of B-splines"));
    }
    let read_weights = |tag: &Tag| {
        let weights = tag.numbers()?;
        if weights.len() != size {
            let cause = format!("there are {} for {size} points", counted(weights.len(), "weight"));
            return Err(tag.error(cause, "give one weight for each point"));
        }
        nurbs::check_weights(&weights).map(|()| weights).map_err(|error| tag.locate(error))
    };
    let by_coordinate = coefs.keyword("order") == "coordinates";
    let value =
        |point: usize, c: usize| values[if by_coordinate { c * size + point } else { point * dimension + c }].clone();
    let points = (0..size).map(|point| (0..dimension).map(|c| value(point, c)).collect()).collect();
    let weights = weights.map(read_weights).transpose()?;
    nurbs::add_patch(geometry, name.into(), knots, points, weights).map_err(|error| patch.locate(error))
}

/// What these patches state and G+Smo ignores, each kind at its first place.
pub(super) fn warnings(patches: &[&Tag]) -> Vec<Notice> {
    let tensors = patches.iter().filter_map(|patch| basis(patch).ok());
    let directions = tensors.flat_map(|(tensor, _)| tensor.named("Basis").zip(["0", "1", "2"]));
    let is_misplaced =
        |(direction, place): &(&Tag, &str)| direction.attribute("index").is_some_and(|index| index != *place);
    let mut vectors = directions.clone().flat_map(|(direction, _)| direction.named("KnotVector"));
    let has_more = |vector: &&Tag| vector.attribute("mult").is_some() || !vector.text.trim().is_empty();
    let ignored = [
        (
            directions.clone().find(is_misplaced).map(|found| found.0),
            "the directions are taken in the order written, and `index` is",
        ),
        (
            vectors.find(|vector| vector.keyword("mode") == "uniform" && has_more(vector)),
            "uniform knots are simple, and all but `degree` and `csize` is",
        ),
        (patches.iter().find_map(|patch| patch.named("transform").next()), "the <transform> is"),
    ];
    let warning = |(tag, what): (Option<&Tag>, &str)| {
        Some(Notice::Warning(format!("{}: {what} ignored, as in G+Smo", tag?.place())))
    };
    ignored.into_iter().filter_map(warning).collect()
}
