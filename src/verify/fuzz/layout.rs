//! The straight meshes from which stars and patches are made. Each is in a special position, whatever its numbers.

use super::draw::Draw;
use super::sketch::{Change, Sketch};
use crate::algebra::{Integer, Rational, Ring, count, ratio};
use crate::bernstein::Shape;
use crate::element::{Point, Vector};

pub(super) const MOST_ELEMENTS: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// Edges on a few lines through one vertex.
    Star,
    /// Cells between two families of parallel lines: whole, halved or crossed.
    Grid,
    /// A triangle inside a triangle, with the three lines through their opposite corners concurrent.
    MorganScott,
    /// Two interior vertices with three slopes each, one of which is that of their common edge alone.
    Tohaneanu,
    /// A star after many changes.
    Grown,
}

impl Layout {
    /// `shapes` are those that its faces have, both of them.
    pub fn sketch(self, shapes: [Shape; 2], draw: &mut Draw) -> Option<Sketch> {
        let (triangles, quads_only) = ([Shape::Triangle; 2], shapes == [Shape::Quad; 2]);
        let mut sketch = match self {
            Self::Star => return star(shapes, draw),
            Self::Grid => grid(shapes, draw),
            Self::MorganScott => morgan_scott(draw),
            Self::Tohaneanu => tohaneanu(draw),
            Self::Grown => star(if quads_only { triangles } else { shapes }, draw)?,
        };
        let ear = Change::Ear(if quads_only && self == Self::Grid { Shape::Quad } else { Shape::Triangle });
        let changes: &[Change] = match self {
            Self::Grid if quads_only => &[ear],
            _ => &[ear, ear, Change::Close, Change::Close, Change::SplitFace, Change::SplitEdge, Change::Flip],
        };
        let wanted = match self {
            Self::Grown if !quads_only => 6 + draw.up_to(MOST_ELEMENTS - 6),
            _ => sketch.faces.len() + if draw.coin() { 0 } else { draw.up_to(4) },
        };
        for _ in 0..4 * MOST_ELEMENTS {
            if sketch.faces.len() < wanted {
                sketch.change(*draw.choose(changes), draw);
            }
        }
        if quads_only && self != Self::Grid {
            sketch.quadrangulate();
        }
        while shapes != triangles && sketch.faces.iter().all(|face| face.len() == 3) {
            sketch.change(*draw.choose(&[Change::Merge, Change::Ear(Shape::Quad)]), draw);
        }
        (sketch.faces.len() <= MOST_ELEMENTS).then_some(sketch)
    }
}

fn vector(coordinates: [Integer; 2]) -> Vector {
    Vector(coordinates.map(Rational::from_integer).into())
}

fn origin() -> Point {
    Point(vec![Rational::zero(); 2])
}

fn positive(draw: &mut Draw) -> Rational {
    Rational::from_integer(draw.positive())
}

/// Two vectors, the second to the left of the first.
fn axes(draw: &mut Draw) -> [Vector; 2] {
    [vector([draw.positive(), Integer::zero()]), vector([draw.integer(), draw.positive()])]
}

fn star(shapes: [Shape; 2], draw: &mut Draw) -> Option<Sketch> {
    let most_lines = if draw.one_in(8) { MOST_ELEMENTS / 2 } else { 5 };
    let mut lines: Vec<Vector> =
        (0..2 + draw.up_to(most_lines - 2)).map(|_| vector([draw.integer(), draw.positive()])).collect();
    lines.sort_by(|a, b| b.cross(a).sign());
    lines.dedup_by(|a, b| a.cross(b).is_zero());
    // Of every four lines, about this many have an edge on both sides of the vertex.
    let doubled = draw.up_to(4);
    let mut halves = [Vec::new(), Vec::new()];
    for line in lines {
        let (is_doubled, half) = (draw.up_to(3) < doubled, draw.up_to(1));
        for half in if is_doubled { 0..2 } else { half..half + 1 } {
            halves[half].push(line.scaled(&Rational::from([1, -1][half] * (1 + draw.up_to(2) as i64))));
        }
    }
    let spokes = halves.concat();
    let tips = spokes.iter().map(|spoke| origin().moved(spoke));
    let (mut sketch, n) = (Sketch { points: tips.chain([origin()]).collect(), faces: Vec::new() }, spokes.len());
    let sectors = if n > 3 && draw.one_in(6) { 3 + draw.up_to(n - 4) } else { n };
    for (a, b) in (0..sectors).map(|k| (k, (k + 1) % n)) {
        let mut face = vec![n, a, b];
        if *draw.choose(&shapes) == Shape::Quad {
            // With the factor 1, a side is parallel to a spoke.
            let mut factor = || if draw.coin() { Rational::one() } else { draw.proportion() + ratio::<Rational>(1, 2) };
            face.insert(
                2,
                sketch.add(origin().moved(&spokes[a].scaled(&factor())).moved(&spokes[b].scaled(&factor()))),
            );
        }
        sketch.faces.push(face);
    }
    sketch.is_valid().then_some(sketch)
}

fn grid(shapes: [Shape; 2], draw: &mut Draw) -> Sketch {
    let most = if shapes == [Shape::Quad; 2] { 4 } else { 3 };
    let (sizes, is_uniform) = ([2 + draw.up_to(most - 2), 1 + draw.up_to(most - 1)], draw.coin());
    let [xs, ys] = sizes.map(|size| {
        let step = |sum: &mut Rational, _| {
            *sum = &*sum + if is_uniform { Rational::one() } else { positive(draw) };
            Some(sum.clone())
        };
        (0..=size).scan(-Rational::one(), step).collect::<Vec<Rational>>()
    });
    let [across, up] = axes(draw);
    let node = |x, y| origin().moved(&across.scaled(x)).moved(&up.scaled(y));
    let points = xs.iter().flat_map(|x| ys.iter().map(move |y| node(x, y))).collect();
    let mut sketch = Sketch { points, faces: Vec::new() };
    // One cut for all cells gives the three-direction and the four-direction meshes.
    let common = draw.coin().then(|| draw.up_to(2));
    for a in (0..sizes[0]).flat_map(|i| (0..sizes[1]).map(move |j| i * (sizes[1] + 1) + j)) {
        let (b, c, d) = (a + ys.len(), a + ys.len() + 1, a + 1);
        let faces = match (draw.choose(&shapes), common.unwrap_or_else(|| draw.up_to(2))) {
            (Shape::Quad, _) => vec![vec![a, b, c, d]],
            (_, 0) => vec![vec![a, b, c], vec![a, c, d]],
            (_, 1) => vec![vec![a, b, d], vec![b, c, d]],
            _ => {
                let m = sketch.add(sketch.points[a].towards(&sketch.points[c], &ratio(1, 2)));
                vec![vec![a, b, m], vec![b, c, m], vec![c, d, m], vec![d, a, m]]
            }
        };
        sketch.faces.extend(faces);
    }
    sketch
}

fn morgan_scott(draw: &mut Draw) -> Sketch {
    let [first, second] = axes(draw);
    let third = origin().moved(&first).moved(&second).to(&origin());
    let (rays, inner) = ([first, second, third], [(); 3].map(|()| positive(draw)));
    // The inner triangle then lies inside the outer one.
    let least = inner.iter().max().cloned().unwrap_or_default() * count::<Rational>(2);
    let outer = [(); 3].map(|()| -(&least + positive(draw)));
    let points = inner.iter().chain(&outer).zip(rays.iter().cycle()).map(|(t, ray)| origin().moved(&ray.scaled(t)));
    let around = |k: usize| {
        let (next, last) = ((k + 1) % 3, (k + 2) % 3);
        [vec![3 + k, last, next], vec![3 + next, 3 + last, k]]
    };
    Sketch { points: points.collect(), faces: (0..3).flat_map(around).chain([vec![0, 1, 2]]).collect() }
}

fn tohaneanu(draw: &mut Draw) -> Sketch {
    let [across, up] = axes(draw);
    let (left, right) = (origin(), origin().moved(&across));
    let mut apex = |height: Rational| left.towards(&right, &draw.proportion()).moved(&up.scaled(&height));
    let (top, bottom) = (apex(Rational::one()), apex(-Rational::one()));
    let mut beyond = |apex: &Point, centre: &Point| {
        centre.moved(&apex.to(centre).scaled(&(draw.proportion() + ratio::<Rational>(1, 2))))
    };
    let corners = [beyond(&top, &left), beyond(&top, &right), beyond(&bottom, &right), beyond(&bottom, &left)];
    let faces = [[0, 1, 2], [1, 0, 3], [0, 4, 3], [0, 7, 4], [0, 2, 7], [1, 3, 5], [1, 5, 6], [1, 6, 2]];
    Sketch {
        points: [left, right, top, bottom].into_iter().chain(corners).collect(),
        faces: faces.map(Vec::from).into(),
    }
}
