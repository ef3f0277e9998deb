//! A mesh with its control nets, and its interfaces coloured by branch.

use std::collections::BTreeMap;

use super::canvas::{Canvas, Frame, PALETTE, fill, stroke};
use crate::command::Plot;
use crate::interface::Branch;
use crate::mesh::Mesh;
use crate::numeric::{Element, bounds};

pub(super) fn draw_nets(canvas: &mut Canvas, frame: &Frame, elements: &[Element], weight: f64) {
    for element in elements.iter().filter(|element| element.degree > 1) {
        let (shape, n) = (element.shape, element.degree);
        let exists = |&(i, j): &(usize, usize)| i <= n && j < shape.row_length(n, i);
        let links = shape.indices(n).flat_map(|(i, j)| {
            let diagonal = (shape.sigma() == 0).then_some([(i + 1, j), (i, j + 1)]);
            [[(i, j), (i + 1, j)], [(i, j), (i, j + 1)]]
                .into_iter()
                .chain(diagonal)
                .filter(|link| link.iter().all(exists))
        });
        let dashed = format!(r#"{} stroke-dasharray="{1:.1} {1:.1}""#, stroke("#8c8c8c", 0.7 * weight), 3.0 * weight);
        canvas.path(links.map(|link| frame.line(link.map(|(i, j)| element.control_point(i, j)))), &dashed);
    }
    for element in elements {
        let style = format!(r#"fill="white" stroke="black" stroke-width="{:.2}""#, 0.9 * weight);
        element
            .shape
            .indices(element.degree)
            .for_each(|(i, j)| canvas.dot(frame.place(element.control_point(i, j)), 2.8 * weight, &style));
    }
}

/// Lines get thinner as elements get smaller.
pub(super) fn line_weight(elements: usize) -> f64 {
    (4.0 / (elements as f64).sqrt()).clamp(0.12, 1.0)
}

fn colour(branch: Branch) -> &'static str {
    match branch {
        Branch::Proposition3Part1 => PALETTE[0],
        Branch::Proposition3Part2 => PALETTE[1],
        Branch::Proposition5Part1 => PALETTE[2],
        Branch::Proposition5Part2 => PALETTE[3],
        Branch::Lemma8 => PALETTE[4],
        Branch::Lemma9 => PALETTE[5],
    }
}

/// The colour and the name of the interfaces with a branch.
pub(crate) fn legend(branch: Option<Branch>, mesh: &Mesh) -> (&'static str, &'static str) {
    let beyond = if mesh.is_rational() { "weights or degree above 2" } else { "degree above 2" };
    branch.map_or((PALETTE[6], beyond), |branch| (colour(branch), branch.citation()))
}

pub(crate) fn mesh(Plot { mesh, elements, branches, with_nets, domain_points, title, .. }: &Plot) -> String {
    const MARGIN: f64 = 24.0;
    const LEGEND: f64 = 230.0;
    const MOST_NUMBERED: usize = 40;
    let (frame, weight) = (Frame::fitting([MARGIN; 2], [600.0, 520.0], bounds(elements)), line_weight(elements.len()));
    let mut canvas = Canvas::default();
    for element in elements {
        canvas.path([frame.line(element.outline())], &fill(["#fbf3e2", "#e9f0f7"][element.shape.sigma()]));
    }
    let curve =
        |edge: usize| frame.line(elements[mesh.edges()[edge].sides[0].element].side(mesh.edges()[edge].sides[0].turn));
    canvas.path(
        (0..mesh.edges().len()).filter(|&edge| !mesh.edges()[edge].is_interface()).map(curve),
        &stroke("black", 1.5 * weight.sqrt()),
    );
    let mut by_branch = BTreeMap::<_, Vec<usize>>::new();
    mesh.visible_interfaces()
        .into_iter()
        .zip(branches)
        .for_each(|(edge, &branch)| by_branch.entry(branch).or_default().push(edge));
    let (left, mut y) = (frame.size[0] + 2.0 * MARGIN, MARGIN + 12.0);
    for (branch, edges) in by_branch {
        let (colour, name) = legend(branch, mesh);
        canvas.path(edges.iter().copied().map(curve), &stroke(colour, 3.0 * weight));
        canvas.legend(
            [left, y],
            LEGEND,
            &stroke(colour, 3.0),
            &if branches.len() > 1 { format!("{name}: {}", edges.len()) } else { name.into() },
        );
        y += 22.0;
    }
    canvas.legend([left, y], LEGEND, &stroke("black", 1.5), "boundary");
    if !domain_points.is_empty() {
        let radius = (150.0 / (domain_points.len() as f64).sqrt() / 4.0).clamp(0.6, 4.5);
        // The marked ones last, since neighbours have points in the same place.
        for (is_marked, inside, name) in [(false, "white", "domain point"), (true, "black", "determining set")] {
            let style = format!(r#"fill="{inside}" stroke="black" stroke-width="{:.2}""#, radius / 4.0);
            let points = domain_points.iter().filter(|point| point.1 == is_marked);
            points.for_each(|point| canvas.dot(frame.place(point.0), radius, &style));
            y += 22.0;
            canvas.legend([left, y], LEGEND, &stroke("none", 0.0), name);
            canvas.dot([left + 13.0, y - 4.0], 4.5, &style);
        }
    } else if *with_nets {
        draw_nets(&mut canvas, &frame, elements, weight);
    }
    let is_numbered = elements.len() <= MOST_NUMBERED && domain_points.is_empty() && mesh.polygons.is_empty();
    for (number, element) in elements.iter().enumerate().filter(|_| is_numbered) {
        let [x, y] = frame.place(element.label_position());
        canvas.text([x, y + 4.0], "middle", 13.0, 100.0, &number.to_string());
    }
    canvas.finish([left + LEGEND - 30.0, (frame.size[1] + MARGIN).max(y) + MARGIN], title.as_deref())
}
