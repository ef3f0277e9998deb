//! What the engine leaves out or shares for speed, against the way that does neither.

use std::sync::Mutex;

use isoglue::{Case, DimOptions, Format, KnotRegularity, Model, Output, Progress, Splines};
use rayon::prelude::*;

use crate::support::*;

/// The construction drops the rows that a theorem says are implied. The definition has them all.
#[test]
fn higher_orders_on_special_pairs_have_the_dimension_of_the_definition() {
    let is_pair = |name: &String| ["strata/", "higher/", "rational/p"].iter().any(|folder| name.starts_with(folder));
    let names: Vec<String> = Case::builtin_names().into_iter().filter(is_pair).collect();
    assert!(names.len() > 150);
    names.par_iter().enumerate().for_each(|(k, name)| {
        let (mesh, order) = (builtin(name), if k % 5 == 0 { 3 } else { 2 });
        let splines = Splines::new(&mesh, 1 + k % 9).smoothness(order);
        assert_eq!(splines.dimension().unwrap(), splines.dimension_by_definition().unwrap(), "{name}");
    });
}

#[test]
fn higher_orders_on_a_curved_grid_have_the_dimension_of_the_definition() {
    let mesh = grid(2, Cells::Mixed, true, 3);
    [(2, 4), (2, 6), (2, 9), (3, 7), (3, 11)].into_par_iter().for_each(|(order, degree)| {
        let splines = Splines::new(&mesh, degree).smoothness(order);
        assert_eq!(
            splines.dimension().unwrap(),
            splines.dimension_by_definition().unwrap(),
            "r = {order}, d = {degree}"
        );
    });
}

#[test]
fn a_table_of_dimensions_is_that_of_single_counts() {
    let tables = [
        ("meshes/mixed-curved", (0..=12).collect(), vec![1, 0], None),
        ("meshes/quad-curved", vec![4, 1, 6, 4], vec![1, 2], None),
        ("spaces/curved-mixed-orders", (2..=12).collect(), vec![1], None),
        ("spaces/t-mesh", (2..=12).collect(), vec![1], None),
        ("patches/biquadratic-pair", (2..=12).collect(), vec![1], Some(KnotRegularity::Max)),
    ];
    tables.into_par_iter().for_each(|(name, degrees, orders, regularity): (_, Vec<usize>, Vec<usize>, _)| {
        let mesh = builtin(name).with_knots(usize::from(regularity.is_some())).unwrap_or_else(|_| builtin(name));
        let mut options = DimOptions::new(degrees.clone());
        (options.orders, options.space.regularity) = (orders.clone(), regularity);
        let table = Model::from(mesh.clone()).dimensions(&options, &()).unwrap();
        let single = |order: usize, degree: usize| {
            (order, degree, options.space.on(&mesh, degree).smoothness(order).dimension().unwrap())
        };
        let singles: Vec<_> = orders.iter().flat_map(|&r| degrees.iter().map(move |&d| single(r, d))).collect();
        let entries: Vec<_> = table.entries().iter().map(|it| (it.smoothness, it.degree, it.dimension)).collect();
        assert_eq!(entries, singles, "{name}");
    });
}

#[derive(Default)]
struct Notes(Mutex<Vec<String>>);

impl Progress for Notes {
    fn note(&self, text: &str) {
        self.0.lock().unwrap().push(text.into());
    }
}

#[test]
fn a_large_table_of_global_functions_is_about_as_large_as_announced() {
    let (mesh, notes) = (grid(8, Cells::Mixed, true, 1), Notes::default());
    let written = Splines::new(&mesh, 4).progress(&notes).basis().unwrap().render(Format::Json).unwrap();
    let note = notes.0.into_inner().unwrap().concat();
    let megabytes: usize = note.split(' ').skip_while(|&word| word != "about").nth(1).expect(&note).parse().unwrap();
    assert!((megabytes * 500_000..megabytes * 2_000_000).contains(&written.len()), "{note}: {}", written.len());
}

#[test]
fn a_table_beyond_the_limit_is_refused_with_a_degree_that_is_local() {
    let mesh = grid(22, Cells::Mixed, true, 1);
    let error = Splines::new(&mesh, 4).basis().unwrap_err();
    assert_mentions(&error.to_string(), &["functions are global", "above the limit of 4 GB", "choose -d 5"]);
}
