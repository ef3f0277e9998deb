//! Filled contour plots of one function or a gallery, with a colour scale.

use super::canvas::{Canvas, Frame, Xy, fill, short, stroke};
use super::mesh::line_weight;
use crate::numeric::sampling::lattices;
use crate::numeric::{Spline, bounds};

/// The bands on each side of the one around zero.
const BANDS: i32 = 10;

/// From blue through white to red, for `t` from -1 to 1.
fn colour(t: f64) -> String {
    const COLD: [[f64; 3]; 4] =
        [[250.0, 250.0, 250.0], [160.0, 200.0, 226.0], [62.0, 136.0, 190.0], [14.0, 56.0, 116.0]];
    const WARM: [[f64; 3]; 4] = [[250.0, 250.0, 250.0], [246.0, 180.0, 146.0], [208.0, 84.0, 68.0], [118.0, 8.0, 34.0]];
    let (stops, position) = (if t < 0.0 { COLD } else { WARM }, 3.0 * t.abs().min(1.0));
    let k = (position as usize).min(2);
    let [r, g, b] =
        [0, 1, 2].map(|c| (stops[k][c] + (position - k as f64) * (stops[k + 1][c] - stops[k][c])).round() as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}

/// Where band `k` begins, as a fraction of the largest size.
fn band_start(k: i32) -> f64 {
    (f64::from(k) - 0.5) / f64::from(BANDS)
}

/// Draws a spline with its own scale, and returns its largest size.
fn panel(canvas: &mut Canvas, frame: &Frame, spline: &Spline, points: usize) -> f64 {
    let support: Vec<usize> =
        (0..spline.elements.len()).filter(|&k| spline.coefficients[k].iter().any(|&c| c != 0.0)).collect();
    let lattices = lattices(spline.elements.len(), points);
    let (values, lattice) = (spline.sample(&lattices), |k: usize| &lattices[spline.elements[k].shape.sigma()]);
    let positions: Vec<Vec<[f64; 3]>> = support.iter().map(|&k| spline.elements[k].sample(lattice(k))).collect();
    let largest = values.iter().flatten().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let outlines = || spline.elements.iter().map(|element| frame.line(element.outline()));
    canvas.path(outlines(), &fill(&colour(0.0)));
    // Each band is painted over those nearer to zero, so that no seams open between them.
    for sign in [1.0, -1.0] {
        let signed: Vec<Vec<f64>> =
            support.iter().map(|&k| values[k].iter().map(|value| sign * value / largest).collect()).collect();
        for band in 1..=BANDS {
            let regions = support
                .iter()
                .zip(&positions)
                .zip(&signed)
                .flat_map(|((&k, positions), values)| lattice(k).outlines(positions, values, band_start(band)));
            canvas.path(
                regions.map(|region| frame.line(region)),
                &fill(&colour(sign * f64::from(band) / f64::from(BANDS))),
            );
        }
    }
    canvas.path(outlines(), &stroke("#222222", 0.9 * line_weight(spline.elements.len())));
    largest
}

fn colour_scale(canvas: &mut Canvas, [x, y]: Xy, height: f64, label: impl Fn(f64) -> String) {
    const WIDTH: f64 = 16.0;
    let at = |t: f64| y + height * (1.0 - t.clamp(-1.0, 1.0)) / 2.0;
    for band in -BANDS..=BANDS {
        canvas.rectangle([x, y], [WIDTH, at(band_start(band)) - y], &fill(&colour(f64::from(band) / f64::from(BANDS))));
    }
    canvas.rectangle([x, y], [WIDTH, height], &stroke("black", 0.8));
    for t in [-1.0, -0.5, 0.0, 0.5, 1.0] {
        canvas.path([vec![[x + WIDTH, at(t)], [x + WIDTH + 4.0, at(t)]]], &stroke("black", 0.8));
        canvas.text([x + WIDTH + 8.0, at(t) + 4.0], "start", 12.0, 100.0, &label(t));
    }
}

/// One panel for each labelled spline. They must lie on the same mesh.
pub(crate) fn functions(splines: &[(String, Spline)], title: Option<&str>) -> String {
    const MARGIN: f64 = 20.0;
    const CAPTION: f64 = 44.0;
    let is_single = splines.len() == 1;
    let columns =
        if splines.len() <= 4 { splines.len() } else { (splines.len() as f64).sqrt().ceil().min(5.0) as usize };
    let (room, points) = if is_single { ([600.0, 520.0], 40_000) } else { ([230.0, 200.0], 3_000) };
    let fitted = Frame::fitting([0.0; 2], room, bounds(&splines[0].1.elements));
    let cell = [fitted.size[0].max(room[0] * 0.85) + MARGIN, fitted.size[1] + CAPTION + MARGIN / 2.0];
    let (mut canvas, mut largest) = (Canvas::default(), 0.0);
    for (k, (label, spline)) in splines.iter().enumerate() {
        let [middle, top] =
            [MARGIN / 2.0 + ((k % columns) as f64 + 0.5) * cell[0], MARGIN + (k / columns) as f64 * cell[1]];
        largest = panel(&mut canvas, &Frame { corner: [middle - fitted.size[0] / 2.0, top], ..fitted }, spline, points);
        let size = if label.chars().count() as f64 * 7.0 > cell[0] { 10.0 } else { 14.0 };
        canvas.text([middle, top + fitted.size[1] + 19.0], "middle", size, cell[0], label);
        if !is_single {
            canvas.text(
                [middle, top + fitted.size[1] + 35.0],
                "middle",
                11.0,
                cell[0],
                &format!("max = {}", short(largest)),
            );
        }
    }
    let size = [columns as f64 * cell[0] + MARGIN, splines.len().div_ceil(columns) as f64 * cell[1] + MARGIN];
    let height = (size[1] - CAPTION - 1.5 * MARGIN).clamp(100.0, 320.0);
    let relative = |t: f64| ["−max", "−max/2", "0", "max/2", "max"][(2.0 * t + 2.0) as usize].to_string();
    colour_scale(&mut canvas, [size[0], MARGIN], height, |t| if is_single { short(t * largest) } else { relative(t) });
    canvas.finish([size[0] + 100.0, size[1].max(height + 2.0 * MARGIN)], title)
}
