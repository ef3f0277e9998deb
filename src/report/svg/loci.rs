//! The loci of a family with two free parameters, in the plane of those parameters.

use super::canvas::{Canvas, Frame, PALETTE, fill, short, stroke};
use super::mesh::draw_nets;
use crate::algebra::Rational;
use crate::family::{Family, Loci};
use crate::numeric::curves::zero_set;
use crate::numeric::{Element, bounds};

/// Round values in a range, four to ten of them.
fn ticks([low, high]: [f64; 2]) -> Vec<(f64, String)> {
    let power = 10f64.powf(((high - low) / 4.0).log10().floor());
    let step = [5.0, 2.0, 1.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|step| (high - low) / step >= 4.0)
        .unwrap_or(power);
    (0..12)
        .map(|k| ((low / step).ceil() + f64::from(k)) * step)
        .take_while(|&x| x <= high)
        .map(|x| (x, short(x)))
        .collect()
}

/// Where the two parameters are one control point, the mesh is drawn in the same plane, as in the paper's figures.
pub(crate) fn loci(family: &Family, loci: &Loci, window: Option<[[f64; 2]; 2]>, title: Option<&str>) -> String {
    const LEGEND: f64 = 470.0;
    let member = [0, 1].map(|k| family.member[k].to_f64());
    let elements: Vec<Element> =
        if family.is_one_point() { family.mesh.nets().iter().map(Element::new).collect() } else { Vec::new() };
    let around = |x: &Rational| [-1.0, 1.0].map(|side| x.to_f64() + side * x.to_f64().abs().max(1.0));
    let padded = || bounds(&elements).map(|[low, high]| [low - 0.15 * (high - low), high + 0.15 * (high - low)]);
    let window = window
        .unwrap_or_else(|| if elements.is_empty() { [0, 1].map(|k| around(&family.member[k])) } else { padded() });
    let (corner, room) = ([64.0, 34.0], [560.0, 480.0]);
    let frame = if elements.is_empty() {
        Frame { corner, size: room, bounds: window }
    } else {
        Frame::fitting(corner, room, window)
    };
    let mut canvas = Canvas::default();
    frame.axes(&mut canvas, window.map(ticks), [&family.names[0], &family.names[1]]);
    // Each locus's words, its equations, what it does, and whether it is known to have no real point.
    let special = loci.special.iter().map(|locus| {
        (
            locus.words(),
            &locus.equations,
            format!("dimension +{}", locus.excess - loci.generic.excess),
            locus.unreal.is_some(),
        )
    });
    let closings = loci
        .closings
        .iter()
        .map(|closing| ("a second side closes".into(), &closing.equations, "the topology changes".into(), false));
    let entries: Vec<_> = special.chain(closings).collect();
    let zero_sets: Vec<_> = entries.iter().map(|entry| zero_set(entry.1, window, 300)).collect();
    let colour = |k: usize| PALETTE[[4, 0, 2, 5, 3, 1, 6][k % 7]];
    canvas.clipped(&frame, |canvas| {
        for element in &elements {
            canvas.path(
                [frame.line(element.outline())],
                r##"fill="#8c8c8c" fill-opacity="0.12" stroke="black" stroke-width="1.3""##,
            );
        }
        draw_nets(canvas, &frame, &elements, 0.9);
        for (k, set) in zero_sets.iter().enumerate() {
            canvas.path(set.curves.iter().map(|curve| frame.line(curve.iter().copied())), &stroke(colour(k), 2.0));
        }
        // Points that coincide show as rings around one another.
        for (rank, (k, set)) in zero_sets.iter().enumerate().filter(|(_, set)| !set.points.is_empty()).enumerate() {
            set.points
                .iter()
                .for_each(|&point| canvas.dot(frame.place(point), 4.0 + 2.5 * rank as f64, &stroke(colour(k), 2.0)));
        }
        canvas.dot(frame.place(member), 4.0, &fill("black"));
    });
    let mut y = corner[1] + frame.size[1] + 66.0;
    canvas.dot([corner[0] + 13.0, y - 4.0], 4.0, &fill("black"));
    canvas.text([corner[0] + 34.0, y], "start", 13.0, LEGEND, "the values in the case file");
    for (k, ((words, equations, effect, is_unreal), set)) in entries.iter().zip(&zero_sets).enumerate() {
        y += 20.0;
        let words = words
            .replace("alpha~_1", "α\u{303}₁")
            .replace("alpha~_2", "α\u{303}₂")
            .replace("alpha~_l", "α\u{303}")
            .replace("beta", "β");
        let outside = if *is_unreal {
            ", no real point"
        } else if set.curves.is_empty() && set.points.is_empty() {
            ", not in view"
        } else {
            ""
        };
        if equations.len() == 1 {
            canvas.path([vec![[corner[0], y - 4.0], [corner[0] + 26.0, y - 4.0]]], &stroke(colour(k), 2.0));
        } else {
            canvas.dot([corner[0] + 13.0, y - 4.0], 4.0, &stroke(colour(k), 2.0));
        }
        canvas.text([corner[0] + 34.0, y], "start", 13.0, 2.0 * LEGEND, &format!("{words} ({effect}{outside})"));
    }
    canvas.finish([corner[0] + frame.size[0].max(LEGEND + 90.0) + 30.0, y + 20.0], title)
}
