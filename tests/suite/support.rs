//! What the tests share: running the binary, and seeded meshes.

use std::path::{Path, PathBuf};
use std::process::Command;

use isoglue::{Case, Error, Mesh, Net, Polynomial, Rational};
use proptest::test_runner::{Config, RngSeed};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use serde_json::Value;
use tempfile::TempDir;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn q(text: &str) -> Rational {
    text.parse().unwrap()
}

/// `factor` times the polynomial with these coefficients, from the constant term up.
pub fn poly(factor: &str, coefficients: &[i64]) -> Polynomial {
    Polynomial::new(coefficients.iter().map(|&c| q(factor) * Rational::from(c)).collect())
}

pub fn poly_from_json(value: &Value) -> Polynomial {
    Polynomial::new(value.as_array().unwrap().iter().map(|c| q(c.as_str().unwrap())).collect())
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn data(name: &str) -> PathBuf {
    root().join("tests/data").join(name)
}

pub fn builtin(name: &str) -> Mesh {
    Case::builtin(name).unwrap().mesh().unwrap()
}

pub fn builtin_text(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("cases/{name}.toml"))).unwrap()
}

pub fn parse(content: impl AsRef<[u8]>) -> Result<Mesh, Error> {
    Case::parse("input", content)?.mesh()
}

/// A case of nets as they are printed, with `;` between the rows.
pub fn case_of(nets: &[&str]) -> String {
    nets.iter().map(|net| format!("[[element]]\npoints = \"{net}\"\n")).collect()
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

/// An empty folder in which to run the binary.
pub struct Folder(TempDir);

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_isoglue"));
        command.args(shlex::split(line).unwrap()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        let output = self.command(line).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap(), out, err }
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.status, 0, "{line}\n{}{}", run.out, run.err);
        run.out
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{line} --format json"))).unwrap()
    }

    /// Expects exit status 2, no result, and a message with these parts and a remedy.
    #[track_caller]
    pub fn refuses(&self, line: &str, parts: &[&str]) {
        let run = self.run(line);
        assert_eq!((run.status, run.out.as_str()), (2, ""), "{line}\n{}", run.err);
        assert_mentions(&run.err, parts);
        assert_mentions(&run.err, &["help"]);
    }
}

pub struct Random(SplitMix64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(SplitMix64::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn within(&mut self, bound: i64) -> i64 {
        self.below(2 * bound as usize + 1) as i64 - bound
    }
}

pub type Rows = Vec<Vec<Vec<Rational>>>;

pub fn rows_of(net: &Net) -> Rows {
    let point = |i: usize, j: usize| net.coordinates().iter().map(|patch| patch[(i, j)].clone()).collect();
    net.coordinates()[0].rows().enumerate().map(|(i, row)| (0..row.len()).map(|j| point(i, j)).collect()).collect()
}

/// One of the 6 or 8 symmetries of a net, by its number modulo that.
pub fn turned(rows: &Rows, number: usize) -> Net {
    let (n, is_quad) = (rows.len() - 1, rows[rows.len() - 1].len() > 1);
    let source = |i: usize, j: usize| {
        let (a, b) = if number % 2 == 1 { (j, i) } else { (i, j) };
        let rotate = |(a, b): (usize, usize), _| if is_quad { (b, n - a) } else { (b, n - a - b) };
        let (a, b) = (0..number / 2).fold((a, b), rotate);
        rows[a][b].clone()
    };
    Net::from_rows(
        &rows.iter().enumerate().map(|(i, row)| (0..row.len()).map(|j| source(i, j)).collect()).collect::<Rows>(),
    )
    .unwrap()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cells {
    Triangles,
    Quads,
    Mixed,
}

/// An n x n grid with spacing 100 and each vertex moved by up to 11. Its elements are turned, mirrored and shuffled.
pub fn grid(n: usize, cells: Cells, curved: bool, seed: u64) -> Mesh {
    let mut random = Random::new(seed);
    // A lattice twice as fine holds the middle control points too.
    let mut jitter = |i: usize, j: usize| {
        [i, j]
            .map(|k| 50 * k as i64 + random.within(if (i | j).is_multiple_of(2) { 11 } else { 8 }))
            .map(Rational::from)
            .to_vec()
    };
    let points: Rows = (0..=2 * n).map(|i| (0..=2 * n).map(|j| jitter(i, j)).collect()).collect();
    let (degree, mut nets) = (1 + usize::from(curved), Vec::new());
    for (x, y) in (0..n).flat_map(|x| (0..n).map(move |y| (x, y))) {
        let is_quad = cells == Cells::Quads || (cells == Cells::Mixed && (x + 2 * y) % 3 != 1);
        for is_upper in [false, true].into_iter().take(if is_quad { 1 } else { 2 }) {
            let offset = |k: usize| if is_upper { 2 - k * 2 / degree } else { k * 2 / degree };
            let row = |i: usize| {
                (0..=degree - if is_quad { 0 } else { i })
                    .map(|j| points[2 * x + offset(i)][2 * y + offset(j)].clone())
                    .collect()
            };
            let net = turned(&(0..=degree).map(row).collect(), random.below(24));
            nets.insert(random.below(nets.len() + 1), net);
        }
    }
    Mesh::new(nets).unwrap()
}
