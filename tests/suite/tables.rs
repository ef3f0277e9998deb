//! Basis tables: writing them, reading them back, and `check`.

use isoglue::{Basis, Splines, TableFormat};
use serde_json::{Value, json};

use crate::support::*;

fn check(folder: &Folder, table: &Value, options: &str) -> (i32, Value) {
    let run = folder.write("table.json", table.to_string()).run(&format!("check table.json --format json {options}"));
    (run.status, serde_json::from_str(&run.out).unwrap())
}

#[test]
fn check_says_where_a_changed_coefficient_fails() {
    let folder = Folder::new();
    let table = folder.json("basis paper/example1-generic -d 6");
    assert_eq!((&table["dimension"], &check(&folder, &table, "").1["ok"]), (&json!(61), &json!(true)));
    for (piece, row, column) in [(0, 0, 0), (0, 0, 6), (1, 0, 3), (0, 1, 0), (0, 1, 5), (1, 1, 6)] {
        let mut changed = table.clone();
        let entry = &mut changed["functions"][4]["pieces"][piece]["coefficients"][row][column];
        *entry = json!((q(entry.as_str().unwrap()) + q("1e-40")).to_string());
        let (status, report) = check(&folder, &changed, "");
        assert_eq!(
            (status, &report["function"], &report["interface"], &report["order"]),
            (1, &json!(4), &json!([0, 1]), &json!(row))
        );
    }
    assert_eq!(check(&folder, &table, "-r 2").1["order"], 2);
}

#[test]
fn check_finds_dependent_and_missing_functions() {
    let folder = Folder::new();
    let mut table = folder.json("basis meshes/mixed-curved -d 4");
    table["functions"][9] = table["functions"][2].clone();
    assert_mentions(check(&folder, &table, "").1["reason"].as_str().unwrap(), &["dependent", "function 9"]);
    table["functions"].as_array_mut().unwrap().remove(9);
    table["dimension"] = json!(table["functions"].as_array().unwrap().len());
    assert_mentions(check(&folder, &table, "").1["reason"].as_str().unwrap(), &["do not span"]);
    // A table that names no space claims no completeness.
    table.as_object_mut().unwrap().remove("space");
    assert_eq!([check(&folder, &table, "").0, check(&folder, &table, "--space full").0], [0, 1]);
    table["dimension"] = json!(1);
    assert_eq!(check(&folder, &table, "").0, 1);
}

#[test]
fn check_knows_the_named_spaces_apart() {
    let folder = Folder::new();
    let reason = |table: &str, space: &str| {
        check(&folder, &folder.json(&format!("basis {table}")), &format!("--space {space}")).1["reason"].to_string()
    };
    assert_mentions(&reason("domains/triangles -d 5", "argyris"), &["is not C^2 at the vertex"]);
    assert_mentions(&reason("domains/triangles --space argyris", "bell"), &["normal derivative of degree above 3"]);
    assert_mentions(&reason("domains/triangles --space bell", "argyris"), &["do not span"]);
    folder.ok("basis domains/triangles -d 4 -o plain.json");
    folder.refuses("check plain.json --space clough-tocher", &["parts of one macro-element"]);
}

#[test]
fn a_table_reads_back_as_it_was_written() {
    let basis = Splines::new(&grid(2, Cells::Mixed, true, 3), 5).basis().unwrap();
    let mut text = Vec::new();
    basis.write(TableFormat::Json, &mut text).unwrap();
    let read = Basis::parse("table", text).unwrap();
    assert_eq!((read.mesh().nets(), read.functions().len()), (basis.mesh().nets(), basis.functions().len()));
    for (a, b) in basis.functions().iter().zip(read.functions()) {
        assert_eq!(a.label(), b.label());
        assert!(
            (0..basis.mesh().nets().len()).all(|piece| basis.coefficients(a, piece) == read.coefficients(b, piece))
        );
    }
}

#[test]
fn files_of_format_1_open() {
    let folder = Folder::new();
    folder.ok(&format!("check {:?}", data("format1/table.json")));
    folder.ok(&format!("verify {:?} {:?}", data("format1/case.toml"), data("format1/case.json")));
    assert_mentions(&folder.run(&format!("merge {:?}", data("format1/report.json"))).out, &["20 pairs", "[[element]]"]);
}

#[test]
fn files_of_format_2_open_whole() {
    let folder = Folder::new();
    let mut opened = 0;
    for entry in data("format2").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let (name, text) = (path.file_name().unwrap().to_str().unwrap(), std::fs::read_to_string(&path).unwrap());
        if name.starts_with("table") {
            folder.ok(&format!("check {path:?}"));
        } else if name.starts_with("report") {
            let [old, merged]: [Value; 2] =
                [text, folder.run(&format!("merge {path:?} --format json")).out].map(|json| json.parse().unwrap());
            for key in ["pairs", "failures", "strata"] {
                assert_eq!(merged[key], old[key], "{name}");
            }
        } else {
            // Nothing is lost if the case is written again as it stands.
            let format = path.extension().unwrap().to_str().unwrap();
            assert_eq!(folder.ok(&format!("convert {path:?} --format {format}")), text, "{name}");
        }
        opened += 1;
    }
    assert_eq!(opened, 19);
}

/// The space has many bases, but a function that was cited by its number must stay that function.
#[test]
fn a_released_table_comes_out_again() {
    let released = std::fs::read_to_string(data("format1/table_c2.json")).unwrap();
    let released: serde_json::Value = serde_json::from_str(&released).unwrap();
    let table = Folder::new().json("basis paper/example2-generic -d 3 -r 2 --no-interior");
    assert_eq!(table["functions"], released["functions"]);
}

#[test]
fn every_format_has_the_same_coefficients() {
    let (folder, command) = (Folder::new(), "basis paper/example2-generic -d 3 --basis parameters --no-interior");
    let table = folder.json(command);
    assert_eq!((&table["dimension"], &table["omitted"]), (&json!(5), &json!(11)));
    // For mu_1, tau = rho = 2 (1 + v) / 3, so that theta = (2v + v^2) / 3.
    let last = &table["functions"][4];
    assert_eq!((&last["label"], &last["theta"]), (&json!("mu_1"), &json!(["0", "2/3", "1/3"])));
    assert_eq!(last["pieces"][0]["coefficients"][0], json!(["0", "2/9", "5/9", "1"]));
    let expected = [
        ("text", ["theta = 1/3 v^2 + 2/3 v", "2/9"]),
        ("csv", ["4,mu_1,0,0,1,2/9", "4,mu_1,0,0,2,5/9"]),
        ("latex", ["\\theta(v) &= \\frac{1}{3} v^{2} + \\frac{2}{3} v", "0 & \\frac{2}{9} & \\frac{5}{9} & 1"]),
        ("mathematica", ["\"theta\" -> 1/3*v^2 + 2/3*v", "0 -> {{0, 2/9, 5/9, 1}"]),
        ("sympy", ["\"theta\": R(1, 3)*v**2 + R(2, 3)*v", "0: [[0, R(2, 9), R(5, 9), 1]"]),
    ];
    for (format, parts) in expected {
        assert_mentions(&folder.ok(&format!("{command} --format {format}")), &parts);
    }
}

#[test]
fn check_takes_no_table_at_its_word() {
    for name in ["ct_smoothness2", "omitted_all"] {
        let table = serde_json::from_slice(&std::fs::read(data(&format!("tables/{name}.json"))).unwrap()).unwrap();
        let (status, result) = check(&Folder::new(), &table, "");
        assert_eq!((status, &result["ok"]), (1, &json!(false)), "{name}");
    }
}
