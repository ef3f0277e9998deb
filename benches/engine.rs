//! The library's main jobs. `docs/performance.md` gives the method and the figures.

use divan::Bencher;
use isoglue::{
    Campaign, Case, DimOptions, KnotRegularity, Mesh, MeshOptions, Model, Net, Rational, Rule, Space, Splines, classify,
};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// As in the program.
#[cfg(feature = "cli")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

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
    const PAIRS: u64 = 50_000;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let campaign = Campaign::new(1, PAIRS).degrees([6]).dimensions_only();
    bencher.counter(PAIRS).bench(|| pool.install(|| campaign.run().unwrap()));
}

#[divan::bench(args = [false, true], sample_count = 3)]
fn fuzz_bases_at_every_degree(bencher: Bencher, at_every_degree: bool) {
    const PAIRS: u64 = 2_000;
    let campaign = if at_every_degree { Campaign::new(1, PAIRS).every_basis() } else { Campaign::new(1, PAIRS) };
    bencher.counter(PAIRS).bench(|| campaign.run().unwrap());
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

/// Quartics on this mesh have no local basis.
#[cfg(feature = "solver")]
#[divan::bench(args = [2, 3], sample_count = 3)]
fn projection_without_a_basis_at_level(bencher: Bencher, refinements: usize) {
    use isoglue::{Function, Problem, StudyOptions};
    let model = Model::from(mesh("meshes/mixed-curved", refinements));
    let options = StudyOptions::new(Problem::Projection(Function::parse("sin(x/100 + y/70)").unwrap()), 4);
    bencher.bench(|| model.study(&options, &()).unwrap());
}

/// A grid of n x n moved cells, half of them cut in two: 1.5 n^2 quadratic elements in general position.
fn curved_mesh(n: usize) -> Mesh {
    let mut random = SplitMix64::seed_from_u64(1);
    let mut point = |at: [usize; 2]| at.map(|k| Rational::from(50 * k as i64 + (random.next_u64() % 17) as i64));
    let points: Vec<Vec<_>> = (0..=2 * n).map(|i| (0..=2 * n).map(|j| point([i, j])).collect()).collect();
    let mut nets = Vec::new();
    for (x, y) in (0..n).flat_map(|x| (0..n).map(move |y| (x, y))) {
        let is_quad = (x + y) % 2 == 0;
        for offsets in [[0, 1, 2], [2, 1, 0]].into_iter().take(if is_quad { 1 } else { 2 }) {
            let at = |i: usize, j: usize| points[2 * x + offsets[i]][2 * y + offsets[j]].clone();
            let row = |i: usize| (0..if is_quad { 3 } else { 3 - i }).map(|j| at(i, j)).collect();
            nets.push(Net::from_rows(&[0, 1, 2].map(row)).unwrap());
        }
    }
    Mesh::new(nets).unwrap()
}

/// 1,014 elements, sheared by a fraction and by a square root.
#[divan::bench(args = ["7/5", "sqrt(2)"], sample_count = 5)]
fn curved_mesh_dimension_after_a_shear(bencher: Bencher, shear: &str) {
    let shear: Rational = shear.parse().unwrap();
    let sheared = |net: &Net| {
        let point = |point: &Vec<Rational>| [&point[0] + &shear * &point[1], &point[1] * &shear];
        let rows: Vec<Vec<_>> = net.control_points().rows().map(|row| row.iter().map(point).collect()).collect();
        Net::from_rows(&rows).unwrap()
    };
    let nets: Vec<Net> = curved_mesh(26).nets().iter().map(sheared).collect();
    bencher.bench(|| Splines::new(&Mesh::new(nets.clone()).unwrap(), 5).dimension().unwrap());
}

#[divan::bench(sample_count = 5)]
fn icosahedron_at_order_2(bencher: Bencher) {
    let model = Case::builtin("algebraic/icosahedron").unwrap().volume_model(&MeshOptions::default(), &()).unwrap();
    let mut options = DimOptions::new(4..=6);
    options.space.smoothness = 2;
    bencher.bench(|| model.dimensions(&options, &()).unwrap());
}

#[divan::bench(args = [None, Some(2)], sample_count = 5)]
fn curved_mesh_dimension_with_order_at_vertices(bencher: Bencher, order: Option<usize>) {
    let mesh = curved_mesh(26).with_rules(order.map(Rule::AllVertices).as_slice()).unwrap();
    bencher.bench(|| Splines::new(&mesh, 5).dimension().unwrap());
}

#[divan::bench(args = [(6, 2), (14, 4)], sample_count = 5)]
fn curved_mesh_dimension_at_degree_and_order(bencher: Bencher, (degree, order): (usize, usize)) {
    let mesh = curved_mesh(8);
    bencher.bench(|| Splines::new(&mesh, degree).smoothness(order).dimension().unwrap());
}

/// 25,000 and 250,000 elements, with the validation of the mesh.
#[divan::bench(args = [129, 408], sample_count = 1)]
fn large_curved_mesh_dimension(bencher: Bencher, n: usize) {
    bencher.bench(|| Splines::new(&curved_mesh(n), 5).dimension().unwrap());
}

#[divan::bench(consts = [true, false], args = [8, 20], sample_count = 3)]
fn degrees_from_2_in_one_table<const SHARED: bool>(bencher: Bencher, last: usize) {
    let model = Model::from(curved_mesh(16));
    let degrees: Vec<usize> = (2..=last).collect();
    let table = |degrees: &[usize]| model.dimensions(&DimOptions::new(degrees.to_vec()), &()).unwrap();
    bencher.bench(|| degrees.chunks(if SHARED { last } else { 1 }).map(table).collect::<Vec<_>>());
}

#[divan::bench(args = [12, 16], sample_count = 1)]
fn quartic_basis_with_global_functions(bencher: Bencher, n: usize) {
    let mesh = curved_mesh(n);
    bencher.bench(|| Splines::new(&mesh, 4).basis().unwrap());
}

#[divan::bench(sample_count = 5)]
fn two_patches_with_100_knots(bencher: Bencher) {
    let pair = mesh("patches/bilinear-pair", 0);
    bencher.bench(|| {
        Splines::new(&pair.with_knots(100).unwrap(), 4).regularity(KnotRegularity::Order(2)).dimension().unwrap()
    });
}

/// n^3 cubes of side 100 with each vertex moved by up to 9, each cut into six tetrahedra around its diagonal.
#[divan::bench(args = [3, 6], sample_count = 3)]
fn quartics_on_a_grid_of_tetrahedra(bencher: Bencher, n: usize) {
    let mut random = SplitMix64::seed_from_u64(1);
    let lattice = |n: usize| (0..n * n * n).map(move |k| [k / (n * n), k / n % n, k % n]);
    let vertices: Vec<_> =
        lattice(n + 1).map(|index| index.map(|i| 100 * i + (random.next_u64() % 19) as usize)).collect();
    let [x, y, z] = [(n + 1) * (n + 1), n + 1, 1];
    let six = |[i, j, k]: [usize; 3]| {
        [[x, y], [x, z], [y, x], [y, z], [z, x], [z, y]]
            .map(|[a, b]| [0, a, a + b, x + y + z].map(|c| c + i * x + j * y + k))
    };
    let text = format!("vertices = {vertices:?}\ncells = {:?}", lattice(n).flat_map(six).collect::<Vec<_>>());
    bencher.bench(|| {
        let model = Case::parse("grid", &text).unwrap().volume_model(&MeshOptions::default(), &()).unwrap();
        model.dimensions(&DimOptions::new([4]), &()).unwrap()
    });
}
