//! The coefficient matrices that Kapl, Sangalli and Takacs (2021) print in Sections 5.2, 5.3 and 6.2 to 6.4.

use std::collections::BTreeMap;

use isoglue::{Rational, Ring};

use crate::support::*;

type Matrix = BTreeMap<(usize, usize), Rational>;

/// The nonzero entries (i, j) of the matrix that the text shows for the function with this label.
fn shown(text: &str, label: &str) -> Matrix {
    let block = text.split("\nfunction ").find(|block| block.lines().next().unwrap().contains(label)).unwrap();
    let rows = block.lines().rev().filter_map(|line| line.trim().strip_prefix("j = ")?.split_once(':'));
    rows.enumerate()
        .flat_map(|(j, (_, row))| row.split_whitespace().enumerate().map(move |(i, x)| ((i, j), q(x))))
        .filter(|entry| !entry.1.is_zero())
        .collect()
}

/// The sum of printed matrices, each by its rows from j = 0 up, with `names` replaced by their values.
fn printed(parts: &[(&[&str], bool, [&str; 2])]) -> Matrix {
    let mut sum = Matrix::new();
    for (rows, is_transposed, [first, second]) in parts {
        for (j, row) in rows.iter().enumerate() {
            for (i, entry) in row.split(' ').enumerate() {
                let slot = sum.entry(if *is_transposed { (j, i) } else { (i, j) }).or_default();
                *slot = &*slot + q(&entry.replace('A', &format!("({first})")).replace('B', &format!("({second})")));
            }
        }
    }
    sum.retain(|_, x| !x.is_zero());
    sum
}

#[test]
fn edge_and_vertex_value_functions() {
    // t1 = (5, 1), t2 = (1, 6), t3 = (-7, -3), t4 = (1, -4). So a1 = 21, a2 = 29 and |t1|^2 = 26.
    let folder = Folder::new();
    folder.write("quad.toml", "vertices = [[0, 0], [5, 1], [6, 7], [-1, 4]]\nfaces = [[0, 1, 2, 3]]");
    // b0 and b1 of edge 1, and b1 and b0 of edge 4: M^L is M^B transposed, with those exchanged.
    let (bottom, left) = (["1/26", "11/26"], ["1/17", "5/17"]);
    let split_x: &[&str] = &["1 2/3 1/3", "2/3 1/3 1/3", "1/3 1/3"];
    let tables: [(usize, &str, &[&str], &[&str]); 3] = [
        (5, "0 0 8/25*A 8/25*B", &["0 1/2 1", "0 1/2 1+3/5*A -3/5*B"], &["1 1/2", "1/2"]),
        (4, "0 0 2*A/32 (3*A+3*B)/32 2*B/32", &["0 1/3 2/3 1/2", "0 1/3 2/3+A/8 1/2+3/16*(A-B) -B/8"], split_x),
        (
            3,
            "0 0 2/81*A 2/81*(3*A+2*B) 2/81*(2*A+3*B) 2/81*B",
            &["0 1/3 2/3 2/3 1/3", "0 1/3 2/3+A/18 2/3+A/6-B/9 1/3+A/9-B/6 -B/18"],
            split_x,
        ),
    ];
    for (p, edge, m, x) in tables {
        let text = folder.ok(&format!("basis quad.toml --space brenner-sung -d {p}"));
        // The paper's normal is the inward unit one. Ours, (1, -5), is minus |t1| times it.
        assert_eq!(
            shown(&text, "dn along (1, -5)"),
            printed(&[(&["0", edge], false, ["-21/26", "-29/26"])]),
            "p = {p}"
        );
        assert_eq!(
            shown(&text, "value at (0, 0)"),
            printed(&[(m, false, bottom), (m, true, left), (x, false, left)]),
            "p = {p}"
        );
    }
}
