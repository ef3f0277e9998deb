//! The library's main jobs. `docs/performance.md` gives the method and the figures.

use divan::Bencher;
use isoglue::{Campaign, Case, Mesh, Rational, Space, Splines, classify};

fn main() {
    divan::main();
}

fn mesh(name: &str, refinements: usize) -> Mesh {
    Case::builtin(name).and_then(|case| case.mesh()?.refined(refinements)).expect("the case is built in")
}

#[divan::bench]
fn classify_pair(bencher: Bencher) {
    let pair = mesh("paper/example1-generic", 0);
    bencher.bench(|| classify::<Rational>(&pair).unwrap());
}

#[divan::bench(args = [6, 30], sample_count = 20)]
fn pair_basis(bencher: Bencher, degree: usize) {
    let pair = mesh("paper/example1-generic", 0);
    bencher.bench(|| Splines::new(&pair, degree).basis().unwrap());
}

#[divan::bench(args = [6, 30], sample_count = 20)]
fn pair_dimension_by_definition(bencher: Bencher, degree: usize) {
    let pair = mesh("paper/example1-generic", 0);
    bencher.bench(|| Splines::new(&pair, degree).dimension_by_definition().unwrap());
}

#[divan::bench(args = [1, 2], sample_count = 5)]
fn fuzz_dimensions_on_threads(bencher: Bencher, threads: usize) {
    const PAIRS: u64 = 10_000;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let campaign = Campaign::new(1, PAIRS).degrees([6]).dimensions_only();
    bencher.counter(PAIRS).bench(|| pool.install(|| campaign.run().unwrap()));
}

#[divan::bench(args = [2, 3, 4], sample_count = 3)]
fn curved_mesh_dimension_at_level(bencher: Bencher, refinements: usize) {
    let mesh = mesh("meshes/mixed-curved", refinements);
    bencher.counter(mesh.nets().len()).bench(|| Splines::new(&mesh, 5).dimension().unwrap());
}

#[divan::bench(args = [2, 3, 4], sample_count = 3)]
fn argyris_basis_at_level(bencher: Bencher, refinements: usize) {
    let mesh = mesh("domains/mixed", refinements);
    bencher.counter(mesh.nets().len()).bench(|| Splines::new(&mesh, 5).space(Space::Argyris).basis().unwrap());
}
