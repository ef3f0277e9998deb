//! The solve without a basis, against exact arithmetic and against the solve with one.

use super::span::largest;
use super::*;
use crate::Case;
use crate::algebra::{Rational, Ring, dense, dot};
use crate::numeric::Element;
use crate::numeric::element::{bernstein_values, inner, lattice};
use crate::smoothness::KnotRegularity;

/// Compares the solve without a basis with another.
#[track_caller]
fn assert_agrees(space: Splines, task: Task, tolerance: f64, other: impl Fn(&Forms) -> Coefficients) {
    let zero = Spline::zero(space.mesh, space.degree);
    let forms = Forms::new(space.mesh, &zero, task).unwrap();
    // Values, because the coefficients of a high degree amplify the rounding of the loads.
    let values = |coefficients: Coefficients| -> Vec<f64> {
        let on = |(element, c): (&Element, Vec<f64>)| {
            let points = lattice(element.shape, space.degree).into_iter();
            points.map(|at| inner(&c, &bernstein_values(element.shape, space.degree, at))).collect::<Vec<_>>()
        };
        zero.elements.iter().zip(coefficients).flat_map(on).collect()
    };
    let found = values(penalty::solve(&forms, space, space.dimension().unwrap()).unwrap().coefficients);
    let wanted = values(other(&forms));
    let error = largest(found.iter().zip(&wanted).map(|(a, b)| a - b)) / largest(wanted.iter().copied());
    assert!(found.len() == wanted.len() && error < tolerance, "the relative error is {error:e}");
}

/// The minimum of the same forms over Q, on a basis that the definition accepts.
fn exactly(space: Splines, forms: &Forms) -> Coefficients {
    let basis = space.basis().unwrap();
    assert!(basis.check().unwrap().is_none());
    let (functions, zero) = (basis.functions(), forms.zero());
    let mut system = vec![vec![Rational::zero(); functions.len() + 1]; functions.len()];
    let exact = |row: &[f64]| row.iter().map(|&x| Rational::from_f64(x).unwrap()).collect::<Vec<_>>();
    let mut add = |element: usize, rows: &[f64], load: Vec<Rational>, weight: Rational| {
        let width = zero[element].len();
        let own: Vec<_> =
            (0..functions.len()).filter_map(|k| Some((k, functions[k].piece(element)?.values(width)))).collect();
        let rows: Vec<_> = rows.chunks(width).map(exact).collect();
        let images: Vec<Vec<_>> = own.iter().map(|(_, c)| rows.iter().map(|row| dot(row, c)).collect()).collect();
        for ((k, c), image) in own.iter().zip(&images) {
            let products = own.iter().zip(&images).map(|((l, _), other)| (*l, dot(image, other)));
            for (l, product) in products.chain([(functions.len(), dot(&load, c))]) {
                system[*k][l] = &system[*k][l] + product * &weight;
            }
        }
    };
    for (element, load) in forms.loads().unwrap().iter().enumerate() {
        add(element, &forms.operator(element), exact(load), Rational::one());
    }
    if let Some(fit) = &forms.boundary {
        for (element, (rows, data)) in fit.rows.iter().zip(&fit.data).enumerate() {
            let exact_rows: Vec<_> = rows.chunks(zero[element].len()).map(exact).collect();
            add(element, rows, dense::combination(&exact(data), &exact_rows), Rational::power_of_ten(30));
        }
    }
    dense::reduce(&mut system);
    let solution: Vec<_> = system.iter().map(|row| row[functions.len()].clone()).collect();
    Spline::new(&basis, &basis.combination(&solution).unwrap()).coefficients
}

/// A square and its diagonals, with their crossing moved. At 0 the space has one more function.
fn crossed_square(by: &str) -> Mesh {
    let vertices = format!("vertices = [[0, 0], [2, 0], [2, 2], [0, 2], ['1 + {by}', 1]]");
    Case::parse("square", vertices + "\nfaces = [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]]").unwrap().mesh().unwrap()
}

#[test]
fn a_condition_that_nearly_follows_from_the_others_holds() {
    let function = Function::parse("exp(x*y)").unwrap();
    for by in ["0", "1e-3", "1e-12", "1e-17", "1e-40", "1e-90", "1e-400"] {
        let mesh = crossed_square(by);
        let space = Splines::new(&mesh, 2);
        assert_eq!(space.dimension().unwrap(), if by == "0" { 8 } else { 7 });
        assert_agrees(space, Task::Projection(&function), 1e-15, |forms| exactly(space, forms));
    }
    let mut case = Case::builtin("meshes/morgan-scott-family").unwrap();
    for by in ["0", "1e-30"] {
        case.set("t", by).unwrap();
        let (mesh, function) = (case.mesh().unwrap(), Function::parse("exp(x*y/50)").unwrap());
        let space = Splines::new(&mesh, 2);
        assert_agrees(space, Task::Projection(&function), 1e-15, |forms| exactly(space, forms));
        assert_agrees(space, Task::Biharmonic(&function), 1e-15, |forms| exactly(space, forms));
        let space = Splines::new(&mesh, 4);
        assert_agrees(space, Task::Plate(&function), 1e-15, |forms| exactly(space.vanish(1), forms));
    }
}

#[test]
fn conditions_beyond_the_longest_numbers_are_refused() {
    let (mesh, function) = (crossed_square("1e-600"), Function::parse("exp(x*y)").unwrap());
    let zero = Spline::zero(&mesh, 2);
    let forms = Forms::new(&mesh, &zero, Task::Projection(&function)).unwrap();
    assert!(penalty::solve(&forms, Splines::new(&mesh, 2), 7).err().unwrap().cause().contains("nearly dependent"));
}

#[test]
fn every_kind_of_space_agrees_with_its_basis() {
    let agrees = |space: Splines| {
        let [[left, right], _] = crate::numeric::bounds(&Spline::zero(space.mesh, 1).elements);
        let function = Function::parse(&format!("exp(sin((x + 2*y) / {}))", right - left)).unwrap();
        let basis = space.kind(BasisKind::Local).basis().unwrap();
        let orders = space.description().facets;
        let is_smooth = space.mesh.interfaces().iter().all(|&edge| orders[edge] >= Some(1));
        let with_basis = |forms: &Forms| with_best_basis(forms, &basis, &()).unwrap().coefficients;
        assert_agrees(space, Task::Projection(&function), 1e-11, with_basis);
        if is_smooth {
            assert_agrees(space, Task::Biharmonic(&function), 1e-11, with_basis);
        }
        if is_smooth && space.vanish(1).dimension().unwrap() > 0 {
            assert_agrees(space, Task::Plate(&function), 1e-12, with_basis);
        }
    };
    let mesh = |name: &str| Case::builtin(name).unwrap().mesh().unwrap();
    for (name, degree) in [
        ("meshes/mixed-curved", 5),
        ("meshes/ring", 5),
        ("rational/disk", 5),
        ("spaces/curved-mixed-orders", 5),
        ("spaces/curved-clamped", 5),
        ("spaces/hanging-vertex", 5),
        ("spaces/polygon-grid", 4),
        ("spaces/t-mesh-bidegree", 3),
    ] {
        agrees(Splines::new(&mesh(name), degree));
    }
    agrees(Splines::new(&mesh("domains/square-quad"), 4));
    agrees(Splines::new(&mesh("domains/square-quad").refined(1).unwrap(), 3).smoothness(0).vanish(0));
    agrees(Splines::new(&mesh("domains/triangles"), 6).vertex_smoothness(2).vanish(0));
    agrees(Splines::new(&mesh("patches/bilinear-pair").with_knots(2).unwrap(), 4).regularity(KnotRegularity::Order(2)));
}
