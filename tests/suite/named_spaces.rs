//! One test for every named space.

use isoglue::{Basis, BasisFunction, BasisKind, Case, Jet, Mesh, Rational, Ring, Space, Spline, Splines};
use rayon::prelude::*;

use crate::support::*;

/// The pieces that hold a point with rational parameters, and those parameters. Floats propose, and arithmetic confirms.
fn preimages(basis: &Basis, point: &[Rational; 2]) -> Vec<(usize, [Rational; 2])> {
    let nets = basis.mesh().nets();
    let corners = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|corner| corner.map(Rational::from));
    let is_image = |piece: usize, at: &[Rational; 2]| {
        nets[piece].coordinates().iter().map(|patch| patch.evaluate(at)).eq(point.iter().cloned())
    };
    let at_corners = (0..nets.len()).flat_map(|piece| {
        corners
            .iter()
            .take(3 + usize::from(nets[piece].shape() == isoglue::Shape::Quad))
            .map(move |at| (piece, at.clone()))
    });
    let mut found: Vec<_> = at_corners.filter(|(piece, at)| is_image(*piece, at)).collect();
    if found.is_empty() {
        let (piece, at) =
            Spline::new(basis, &basis.functions()[0]).locate(point.each_ref().map(Rational::to_f64)).unwrap();
        let fraction = |t: f64| {
            (1..2000)
                .map(|n| Rational::new((t * n as f64).round() as i64, n))
                .find(|x| (x.to_f64() - t).abs() < 1e-9)
                .unwrap()
        };
        found.push((piece, at.map(fraction)));
        assert!(is_image(piece, &found[0].1));
    }
    found
}

/// The jet of (1 + (2x - 3y) / 100)^n.
fn ridge(n: usize, [x, y]: &[Rational; 2]) -> Jet<Rational> {
    let ([a, b], base) = ([q("2/100"), q("-3/100")], q("1") + q("2/100") * x - q("3/100") * y);
    let (first, second) =
        (Rational::from(n as i64) * base.power(n - 1), Rational::from((n * (n - 1)) as i64) * base.power(n - 2));
    Jet {
        value: base.power(n),
        gradient: [&first * &a, &first * &b],
        hessian: [&second * &a * &a, &second * &a * &b, &second * &b * &b],
    }
}

fn reproduces(basis: &Basis, n: usize) -> bool {
    let spline = basis.combination(&basis.interpolate(|point| ridge(n, point)).unwrap()).unwrap();
    basis.mesh().nets().iter().enumerate().all(|(piece, net)| {
        let at = [q("3/11"), q("5/13")];
        basis.evaluate(&spline, piece, &at).unwrap() == ridge(n, &[0, 1].map(|c| net.coordinates()[c].evaluate(&at)))
    })
}

fn assert_dual_and_local(basis: &Basis, mesh: &Mesh, is_c2: bool) {
    let per_element = basis.mesh().nets().len() / mesh.nets().len();
    for own in basis.functions() {
        let Some(functional) = own.functional() else {
            assert!(own.support().all(|piece| piece / per_element == own.support().next().unwrap() / per_element));
            continue;
        };
        let places = preimages(basis, functional.point());
        let jet = |function: &BasisFunction, k: usize| basis.evaluate(function, places[k].0, &places[k].1).unwrap();
        for function in basis
            .functions()
            .iter()
            .filter(|function| function.support().any(|piece| piece == places[0].0) || function.label() == own.label())
        {
            assert_eq!(
                functional.apply(&jet(function, 0)),
                Rational::from(i64::from(function.label() == own.label())),
                "{functional} of {}",
                function.label()
            );
        }
        let elements: std::collections::BTreeSet<usize> = own.support().map(|piece| piece / per_element).collect();
        if own.label().contains("vertex") {
            assert!(
                elements.iter().all(|&element| places.iter().any(|place| place.0 / per_element == element)),
                "{functional}"
            );
            assert!(!is_c2 || (1..places.len()).all(|k| jet(own, k) == jet(own, 0)), "{functional}");
        } else {
            assert!(elements.len() <= if own.label().contains("edge") { 2 } else { 1 }, "{functional}");
        }
    }
}

#[test]
fn every_space_has_its_defining_properties() {
    use Space::{Argyris, Bell, BrennerSung, CloughTocher};
    // The space, its mesh, the degree, the pieces, and the degree that it reproduces.
    let mut settings = vec![(Bell, Cells::Triangles, false, 5, None, 4)];
    settings.extend((5..=8).map(|p| (Argyris, Cells::Mixed, false, p, None, p)));
    settings.extend(
        [(3, None), (4, None), (5, None), (6, None), (3, Some(4)), (5, Some(2))]
            .map(|(p, k)| (BrennerSung, Cells::Quads, false, p, k, p)),
    );
    settings.extend((4..=6).flat_map(|d| {
        [(CloughTocher, Cells::Triangles, true, d, None, d / 2), (CloughTocher, Cells::Triangles, false, d, None, d)]
    }));
    settings.into_par_iter().enumerate().for_each(|(seed, (space, cells, curved, degree, pieces, reproduced))| {
        let (mesh, name) = (grid(2, cells, curved, seed as u64), format!("{space}, degree {degree}"));
        let splines = pieces.into_iter().fold(Splines::new(&mesh, degree).space(space), Splines::pieces);
        assert_eq!(splines.dimension().unwrap(), splines.dimension_by_definition().unwrap(), "{name}");
        for kind in [BasisKind::Bspline, BasisKind::Nodal] {
            let basis = splines.kind(kind).basis().unwrap();
            // This covers C^1 on all edges, the smoothness at vertices and split points, and the count.
            assert_eq!(basis.check().unwrap(), None, "{name}");
            assert_dual_and_local(&basis, &mesh, space != CloughTocher);
            if kind == BasisKind::Nodal {
                assert_eq!(
                    [reproduces(&basis, reproduced), reproduces(&basis, reproduced + 1)],
                    [true, false],
                    "{name}"
                );
            }
        }
    });
}

#[test]
fn clough_tocher_on_every_kind_of_edge() {
    Case::builtin_names().par_iter().filter(|name| name.starts_with("strata/tt")).for_each(|name| {
        for degree in [4, 5] {
            let mesh = builtin(name);
            let splines = Splines::new(&mesh, degree).space(Space::CloughTocher).kind(BasisKind::Nodal);
            let basis = splines.basis().unwrap();
            assert_eq!(
                (basis.functions().len(), basis.check().unwrap()),
                (splines.dimension().unwrap(), None),
                "{name}"
            );
            assert_dual_and_local(&basis, &mesh, false);
        }
    });
}

#[test]
fn an_unsolvable_edge_problem_gets_other_points() {
    // For an edge with the tangent (s (1 - 2v), 1 + r (1 - 2v)), the determinant of the quintic problem has the
    // factor 3r^2 + 3s^2 - 14r + 15. These slivers lie along the hairpin r = 7/3, s = 2/3.
    let nets = [
        "(0,0) (500,2500) (0,1500); (50,-10) (480,2510); (100,-20)",
        "(0,0) (500,2500) (0,1500); (-50,11) (520,2490); (-100,20)",
    ];
    let mesh = parse(case_of(&nets)).unwrap();
    let basis = Splines::new(&mesh, 5).space(Space::CloughTocher).basis().unwrap();
    assert_mentions(&basis.warnings().concat(), &["edge 0", "not solvable"]);
    assert_eq!(basis.check().unwrap(), None);
}

#[test]
fn the_counts_on_gmsh_meshes() {
    let dimension = |name: &str, space, degree| {
        Splines::new(&Case::read(data(name)).unwrap().mesh().unwrap(), degree)
            .space(space)
            .basis()
            .unwrap()
            .functions()
            .len()
    };
    assert_eq!(dimension("lshape_mixed_o1_v41.msh", Space::Argyris, 5), 416);
    assert_eq!(dimension("pentagon_quad_o1.msh", Space::BrennerSung, 3), 2024);
    // Straight elements that are stored as cubics: 5 vertices, 6 edges and one quadrilateral.
    assert_eq!(dimension("cubic_mixed.msh", Space::Argyris, 5), 6 * 5 + 6 + 4);
}

#[test]
fn the_argyris_points_are_those_of_equations_33_and_34() {
    let on_first_edge = |degree: usize, kind: &str| {
        let basis = Splines::new(&builtin("domains/square-quad"), degree).space(Space::Argyris).basis().unwrap();
        let chosen = basis
            .functions()
            .iter()
            .filter(|function| function.label().starts_with(kind) && function.label().ends_with("edge 0"));
        chosen.map(|function| function.functional().unwrap().point()[1].to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!([on_first_edge(7, "value"), on_first_edge(7, "dn")], ["11/28 17/28", "11/28 1/2 17/28"]);
    assert_eq!([on_first_edge(8, "value"), on_first_edge(8, "dn")], ["1/3 1/2 2/3", "1/3 5/12 7/12 2/3"]);
}
