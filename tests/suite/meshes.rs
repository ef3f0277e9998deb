//! The full C^r space on whole meshes and on surfaces.

use isoglue::{Case, Mesh, Net, Rational, Ring, Splines};
use rayon::prelude::*;
use serde_json::json;

use crate::support::*;

#[test]
fn morgan_scott() {
    let dimension = |name: &str| Splines::new(&builtin(name), 2).dimension().unwrap();
    assert_eq!(["meshes/morgan-scott", "meshes/morgan-scott-barely-moved"].map(dimension), [7, 6]);
}

#[test]
fn the_jittered_grid_has_the_dimension_of_alfeld_and_schumaker() {
    assert_eq!(Splines::new(&grid(10, Cells::Triangles, false, 1), 4).dimension().unwrap(), 723);
}

#[test]
fn bases_of_the_catalog_meshes_are_bases_by_the_definition() {
    Case::builtin_names().par_iter().filter(|name| name.starts_with("meshes/")).for_each(|name| {
        let mesh = builtin(name);
        for (degree, smoothness) in [(2, 0), (2, 1), (3, 1), (5, 1), (4, 2), (2, 3)] {
            let splines = Splines::new(&mesh, degree).smoothness(smoothness);
            let basis = splines.basis().unwrap();
            assert_eq!(
                (basis.functions().len(), basis.check().unwrap()),
                (splines.dimension().unwrap(), None),
                "{name}, d = {degree}, r = {smoothness}"
            );
        }
    });
}

#[test]
fn quintic_functions_on_triangulations_lie_in_the_star_of_a_vertex() {
    for mesh in [
        grid(4, Cells::Triangles, false, 2),
        builtin("meshes/crossed-grid"),
        builtin("meshes/morgan-scott"),
        builtin("domains/triangles").refined(1).unwrap(),
    ] {
        let corners = |element: usize| rows_of(&mesh.nets()[element]).concat();
        for function in Splines::new(&mesh, 5).basis().unwrap().functions() {
            let first = corners(function.support().next().unwrap());
            assert!(
                first.iter().any(|vertex| function.support().all(|element| corners(element).contains(vertex))),
                "{}",
                function.label()
            );
        }
    }
}

#[test]
fn quintic_functions_on_a_curved_grid_are_local() {
    let basis = Splines::new(&grid(6, Cells::Mixed, true, 4), 5).basis().unwrap();
    assert!(basis.functions().iter().all(|function| function.support().count() <= 12));
    assert_eq!(basis.check().unwrap(), None);
}

#[test]
fn refining_a_square_gives_the_tensor_product_splines() {
    let mesh = builtin("domains/square-quad").refined(2).unwrap();
    for (degree, smoothness) in [(3, 0), (3, 1), (4, 2), (5, 3), (3, 3)] {
        assert_eq!(
            Splines::new(&mesh, degree).smoothness(smoothness).dimension().unwrap(),
            (degree + 1 + 3 * (degree - smoothness)).pow(2)
        );
    }
}

#[test]
fn components_add_up_and_degrees_mix() {
    let (pair, shift) =
        (builtin("paper/example1-generic"), |point: &Vec<Rational>| vec![&point[0] + q("10"), point[1].clone()]);
    let moved = pair.nets().iter().map(|net| {
        Net::from_rows(&rows_of(net).iter().map(|row| row.iter().map(shift).collect()).collect::<Rows>()).unwrap()
    });
    assert_eq!(
        Splines::new(&Mesh::new(pair.nets().iter().cloned().chain(moved).collect()).unwrap(), 6).dimension().unwrap(),
        2 * 61
    );
    let mixed = parse(case_of(&[
        "(0,0) (0,3); (-3,0) (-2,4)",
        "(0,0) (0,1) (0,2) (0,3); (1,-1/4) (5/4,1) (1,9/4); (2,0) (2,5/4); (3,1/3)",
    ]))
    .unwrap();
    assert_eq!(Splines::new(&mixed, 4).basis().unwrap().check().unwrap(), None);
}

#[test]
fn the_jets_of_rho() {
    // F1 = (u + u^2, v + u) and F2 = (-u, v), so that rho = (-u - u^2, v + u).
    let case = case_of(&["(0,0) (0,1/2) (0,1); (1/2,1/2) (1/2,1); (2,1)", "(0,0) (0,1); (-1,0)"]);
    let rho = Folder::new().write("pair.toml", case).json("classify pair.toml -r 3")["interfaces"][0]["rho"].take();
    let numerators = |component: &str| {
        rho.as_array().unwrap().iter().map(|jet| jet[component]["numerator"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(
        (numerators("u"), numerators("v")),
        (vec![json!(["-1"]), json!(["-1"]), json!([])], vec![json!(["1"]), json!([]), json!([])])
    );
}

/// The graph of a function of a basis over its mesh, with the coordinates rotated.
fn graph(mesh: &Mesh, smoothness: usize) -> Mesh {
    let basis = Splines::new(mesh, 3).smoothness(smoothness).basis().unwrap();
    let height = basis
        .combination(&(0..basis.functions().len() as i64).map(|k| Rational::from(k * k % 7)).collect::<Vec<_>>())
        .unwrap();
    let net = |(element, net): (usize, &Net)| {
        let z = basis.coefficients(&height, element).unwrap();
        // A linear function's Bernstein coefficients are its values on the lattice.
        let point = |i: usize, j: usize| {
            let [x, y] = [0, 1]
                .map(|c| net.coordinates()[c].evaluate(&[Rational::new(i as i64, 3), Rational::new(j as i64, 3)]));
            vec![z[(i, j)].clone(), x, y]
        };
        Net::from_rows(
            &z.rows().enumerate().map(|(i, row)| (0..row.len()).map(|j| point(i, j)).collect()).collect::<Rows>(),
        )
        .unwrap()
    };
    Mesh::new(mesh.nets().iter().enumerate().map(net).collect()).unwrap()
}

#[test]
fn a_smooth_graph_has_the_space_of_the_mesh_below_it() {
    let mesh = grid(2, Cells::Mixed, false, 5);
    for smoothness in [0, 1] {
        let surface = graph(&mesh, smoothness);
        let basis = Splines::new(&surface, 4).smoothness(smoothness).basis().unwrap();
        assert_eq!(
            (basis.functions().len(), basis.check().unwrap()),
            (Splines::new(&mesh, 4).smoothness(smoothness).dimension().unwrap(), None)
        );
        let error = Splines::new(&surface, 4).smoothness(smoothness + 1).dimension().unwrap_err().to_string();
        assert_mentions(&error, &["elements ", &format!("not G^{}", smoothness + 1), "edge from"]);
    }
}

#[test]
fn a_cusp_and_a_right_angle_are_not_g1() {
    for second in ["(0,0,0) (0,1/2,0) (0,1,0); (1/2,0,0) (1/2,1/2,0); (1,0,1)", "(0,0,0) (0,1,0); (0,0,1)"] {
        let mesh = parse(case_of(&["(0,0,0) (0,1,0); (1,0,0)", second])).unwrap();
        assert_mentions(&Splines::new(&mesh, 3).dimension().unwrap_err().to_string(), &["not G^1"]);
        assert_eq!(Splines::new(&mesh, 3).smoothness(0).dimension().unwrap(), 16);
    }
}

#[test]
fn subdivision_proves_what_the_coefficients_alone_do_not() {
    // x = (3u - 1)^3 + u / 1000 has a positive derivative with a negative Bernstein coefficient.
    let rows: Rows = ["-1", "2 + 1/3000", "-4 + 2/3000", "8 + 1/1000"]
        .iter()
        .map(|x| vec![vec![q(x), Rational::zero()], vec![q(x), Rational::one()]])
        .collect();
    assert!(Mesh::new(vec![Net::from_rows(&rows).unwrap()]).is_ok());
}

#[test]
fn a_vertex_that_rounding_made_regular_gets_a_warning() {
    let warnings = |x: &str| {
        let case = format!(
            "vertices = [[0, 0], [2, 0], [2, 2], [0, 2], [{x}, 1]]\nfaces = [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]]"
        );
        Folder::new().write("star.toml", case).run("dim star.toml -d 2").err
    };
    // A singular vertex adds one function (Schumaker, 1979).
    assert_mentions(&warnings("1.000000000001"), &["7 is proved and 8 estimated", "around the vertex"]);
    assert_eq!([warnings("1"), warnings("1.001")], ["", ""]);
}
