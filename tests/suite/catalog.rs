//! The built-in cases, and `verify`.

use isoglue::{BasisKind, Case, Rational, Splines, classify};
use num_rational::BigRational;
use rayon::prelude::*;

use crate::paper::assert_dual;
use crate::support::*;

pub const COROLLARY_11: &str = "D0 + 2*d + min(sigma1 - deg_alpha1, sigma2 - deg_alpha2) + kappa";

fn names_in(folders: &[&str]) -> Vec<String> {
    Case::builtin_names().into_iter().filter(|name| folders.iter().any(|folder| name.starts_with(folder))).collect()
}

#[test]
fn the_catalog_verifies_and_satisfies_corollary_11() {
    let report = Folder::new().json(&format!("verify --formula '{COROLLARY_11}'"));
    assert_eq!(
        (report["cases"].as_u64(), report["failures"].as_u64()),
        (Some(Case::builtin_names().len() as u64), Some(0))
    );
    assert!(report["formula_cases"].as_u64().unwrap() >= 144);
}

#[test]
fn each_stratum_has_the_name_of_its_file() {
    let (names, folder) = (names_in(&["strata/"]), Folder::new());
    assert_eq!(names.len(), 132);
    for name in names {
        assert_eq!(folder.json(&format!("classify {name}"))["interfaces"][0]["stratum"], name["strata/".len()..]);
    }
}

#[test]
fn every_basis_of_every_pair_is_one_by_the_definition() {
    names_in(&["paper/", "strata/", "higher/"]).par_iter().for_each(|name| {
        let mesh = builtin(name);
        let (working, second) =
            (classify::<Rational>(&mesh).unwrap().remove(0), classify::<BigRational>(&mesh).unwrap().remove(0));
        assert_eq!(working.branch(), second.branch(), "{name}");
        for degree in mesh.geometry_degree()..=7 {
            let splines = Splines::new(&mesh, degree);
            assert_eq!(
                [working.dimension(degree), second.dimension(degree)],
                [splines.dimension_by_definition().ok(); 2],
                "{name}"
            );
            let is_paper = working.branch().is_some() && degree >= 2;
            for kind in [BasisKind::Syzygy, BasisKind::Local, BasisKind::Hermite, BasisKind::Parameters]
                .into_iter()
                .take(if is_paper { 4 } else { 2 })
            {
                assert_eq!(splines.kind(kind).basis().unwrap().check().unwrap(), None, "{name}, {kind}, d = {degree}");
            }
            if is_paper {
                assert_dual(&splines.without_interior().basis().unwrap());
            }
        }
    });
}

#[test]
fn verify_fails_on_each_changed_expectation() {
    let folder = Folder::new();
    for (from, to, words) in [
        ("6 = 61", "6 = 62", "d = 6: the file expects 62, but the definition gives 61"),
        ("lemma8", "lemma9", "branch lemma9"),
        ("kappa = 1", "kappa = 0", "kappa 0"),
        ("\"c\"", "\"b\"", "case b"),
    ] {
        let run = folder
            .write("changed.toml", builtin_text("paper/example1-generic").replace(from, to))
            .run("verify changed.toml");
        assert_eq!(run.status, 1);
        assert_mentions(&run.out, &[words, "1 failure"]);
    }
}

#[test]
fn verify_goes_on_past_a_bad_file_and_refuses_an_empty_folder() {
    let folder = Folder::new();
    folder.refuses("verify .", &["holds no cases"]);
    let run =
        folder.write("a.toml", "[[element").write("b.TOML", builtin_text("paper/example2-generic")).run("verify .");
    assert_eq!(run.status, 2);
    assert_mentions(&(run.out + &run.err), &["a.toml: line 1", "prop5-1", "2 cases", "1 from bad input"]);
}

#[test]
fn a_formula_is_held_against_the_definition() {
    let folder = Folder::new();
    assert_eq!(folder.run("verify paper --formula 'D0 + 2*d - 1'").status, 1);
    folder.ok("verify higher -d 4..6 --formula 'D0 + 1 + max(0, d - m1) + max(0, d - m2)'");
    // Alfeld and Schumaker (1987), for r = 1 and d >= 4.
    let alfeld_schumaker = "binom(d + 2, 2) + binom(d, 2) * interior_edges - (binom(d + 2, 2) - 3) * interior_vertices + singular_vertices";
    folder.ok(&format!(
        "verify meshes/tri-straight meshes/crossed-grid meshes/morgan-scott -d 4..6 --formula '{alfeld_schumaker}'"
    ));
    assert_eq!(
        folder
            .run(&format!("verify meshes/crossed-grid -d 4 --formula '{alfeld_schumaker} - singular_vertices'"))
            .status,
        1
    );
    folder.refuses("verify paper --formula 'D0 + kapa'", &["`kapa`", "did you mean `kappa`"]);
    folder.refuses("verify meshes/ring --formula 'D0'", &["defined for none of the cases", "meshes/ring", "`D0`"]);
    folder.write("cell.toml", "vertices = [[0,0,0],[1,0,0],[0,1,0],[0,0,1]]\ncells = [[0,1,2,3]]");
    folder.refuses("verify cell.toml --formula 'cells + holes'", &["cell.toml", "`holes` is not defined"]);
}
