//! What the formats of tensor-product patches share: G+Smo and GeoPDEs.

use crate::algebra::Rational;
use crate::bernstein::Knots;
use crate::error::{Error, Result};
use crate::limits;
use crate::source::{BlockSide, CellBlock, CellForm, Geometry};

/// The B-splines of one direction.
pub(super) fn knots(degree: usize, values: Vec<Rational>) -> Result<Knots> {
    limits::GEOMETRY_DEGREE.check(degree)?;
    Knots::new(degree, values).filter(|_| degree > 0).ok_or_else(|| {
        Error::new(
            "the knots make no B-spline of a positive degree",
            "list them in increasing order, with their repetitions",
        )
    })
}

/// Adds the elements of a patch to those before it, and holds them to the limit.
pub(super) fn count_elements(total: &mut usize, knots: &[Knots]) -> Result<()> {
    *total = total.saturating_add(knots.iter().fold(1, |product, each| product.saturating_mul(each.piece_count())));
    if knots.len() == 3 { limits::CELLS.check(*total) } else { limits::ELEMENTS.check(*total) }
}

/// Adds a patch in two or three directions, whose points and weights come with the first running fastest.
pub(super) fn add_patch(
    geometry: &mut Geometry,
    name: String,
    knots: Vec<Knots>,
    points: Vec<Vec<Rational>>,
    weights: Option<Vec<Rational>>,
) -> Result<()> {
    if !(if knots.len() == 3 { geometry.blocks.is_empty() } else { geometry.cells.is_empty() }) {
        return Err(Error::new("the file has both volumes and 2D patches", "keep one kind"));
    }
    let knots = match <[Knots; 3]>::try_from(knots) {
        Ok(knots) => knots,
        Err(both) => {
            geometry.add_patch(name, [both[0].clone(), both[1].clone()], points, weights);
            return Ok(());
        }
    };
    knots.iter().try_for_each(|each| limits::CELL_DEGREE.check(each.degree))?;
    if points[0].len() != 3 {
        return Err(Error::new("it is a volume whose points have two coordinates", "give them three"));
    }
    if weights.is_some_and(|weights| weights.iter().any(|weight| *weight != weights[0])) {
        return Err(Error::new("it is a rational volume, and volumes are polynomial only", "give it equal weights"));
    }
    let [a, b, c] = knots.each_ref().map(Knots::dimension);
    let points =
        geometry.add_points((0..a * b * c).map(|k| points[k / (b * c) + a * (k / c % b + b * (k % c))].clone()));
    geometry.cells.push(CellBlock { name: Some(name), ..CellBlock::new(CellForm::Spline(knots.into()), points) });
    Ok(())
}

/// Records that a face of a volume is listed as an interface. They are numbered from 1 to 6, as u = 0, u = 1, v = 0, ...
pub(super) fn join_face(patch: &mut CellBlock, number: i64) -> Result<()> {
    if !(1..=6).contains(&number) {
        return Err(Error::new(format!("a volume has no side {number}"), "number the sides from 1 to 6"));
    }
    let side = number as usize - 1;
    patch.joined[side / 2 + 3 * (side % 2)] = true;
    Ok(())
}

pub(super) fn check_weights(weights: &[Rational]) -> Result<()> {
    weights.iter().zip(1..).find(|(weight, _)| !weight.is_positive()).map_or(Ok(()), |(weight, place): (_, usize)| {
        Err(Error::new(
            format!("weight number {place} is {weight}, which is not positive"),
            "give positive weights; split an arc of half a turn or more",
        ))
    })
}

/// Both formats number the sides u = 0, u = 1, v = 0 and v = 1 from 1 to 4.
pub(super) fn side(block: usize, number: i64) -> Result<BlockSide> {
    let side = match number {
        1 => 0,
        2 => 2,
        3 => 1,
        4 => 3,
        _ => return Err(Error::new(format!("a patch has no side {number}"), "number the sides from 1 to 4")),
    };
    Ok(BlockSide { block, side })
}
