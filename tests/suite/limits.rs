//! Each stated limit refuses what is beyond it.

use crate::readers::gismo;
use crate::support::*;

#[test]
fn sizes_in_options() {
    let folder = Folder::new();
    let commands = [
        ("dim paper/example1-generic -d 1000000", "the degree is 1000000"),
        ("dim paper/example1-generic -d 2..99999999999999999999999", "the degree is above"),
        ("dim domains/mixed --space argyris -d 21", "the degree of a named space"),
        ("dim paper/example1-generic -d 5 -r 33", "the smoothness"),
        ("dim paper/example1-generic -d 5 --refine 40", "the number of elements"),
        ("dim domains/trapezoids-16 -d 100 --refine 2", "the number of Bernstein coefficients"),
        ("dim domains/quads --space brenner-sung --pieces 17", "the number of pieces"),
        ("basis domains/quads --space brenner-sung -d 20 --pieces 16", "coefficients in the basis of a named space"),
        ("dim paper/example1-generic -d 5 --jobs 100000", "the number of threads"),
        ("dim paper/example1-generic -d 5 --vertex-smoothness 33", "the smoothness"),
        ("dim paper/example1-generic -d 5 --vanish 33", "the smoothness"),
        ("basis domains/trapezoids-16 -d 10 --basis mds", "unknowns of a dual basis"),
        ("verify meshes/morgan-scott -d 100001.. --formula schumaker", "the degree is 100001"),
        ("fuzz -r 33", "the smoothness"),
        ("fuzz --count 1 --formula 'binom(4000, 2000)'", "the exponent"),
        ("fuzz --count 1 --formula 'binom(binom(10^999, 999), 999)'", "the number of digits"),
        ("fuzz --geometry-degree 5", "the geometry degree of the fuzzer"),
        ("project domains/mixed -d 5 --exact x --levels 0..40", "the level"),
        ("project domains/square-quad -d 100 --refine 1 --exact x", "the degree of a solver"),
        ("project domains/square-quad -d 20 -r 0 --refine 6 --exact x", "entries in the element matrices"),
        ("plot meshes/tri-straight -d 7 --gallery", "functions in one picture"),
        ("plot meshes/tri-straight -d 5 --function 0..99999999999", "the number of a function"),
        ("sweep meshes/morgan-scott-family --vary t --from 0 --to 1 -d 40", "coefficients in a sweep"),
        ("sweep meshes/morgan-scott-family --vary t --from 0 --to 1 -d 20 -r 4", "the conditions' degrees"),
        ("sweep domains/trapezoids-16 --vary t --from 0 --to 1 -d 2", "elements in a sweep"),
        (
            "sweep paper/example1-generic --set x2=-x1^13 --vary x1 --from 0 --to 1 -d 2",
            "the degree in one free parameter",
        ),
        ("loci paper/example1-generic --set 'y2=(x1*x2)^3' --free x1,x2", "the degree in several free parameters"),
    ];
    for (command, what) in commands {
        folder.refuses(command, &[what, "above the limit"]);
    }
}

#[test]
fn sizes_in_files() {
    let folder = Folder::new();
    let with_coordinate = |text: &str| case_of(&[&format!("(0,0) (0,{text}); (1,0)")]);
    let in_array = |text: &str| format!("[[element]]\npoints = [[[0, 0], [0, {text}]], [[1, 0]]]");
    let brackets = |open: &str, close: &str, count: usize| format!("{}1{}", open.repeat(count), close.repeat(count));
    let msh = |version: &str, nodes: &str| {
        format!("$MeshFormat\n{version} 0 8\n$EndMeshFormat\n$Nodes\n{nodes}\n$EndNodes\n")
    };
    let triangle = |keys: &str| format!("{}{keys}", with_coordinate("1"));
    let files = [
        (format!("vertices = [[0, 0]]\npolygons = [{:?}]", [0; 201]), "corners of a polygon"),
        (triangle("[[smooth]]\norder = 33\nvertices = 'all'"), "the smoothness"),
        (triangle("[[vanish]]\norder = 33\nedges = 'boundary'"), "the smoothness"),
        (triangle(&format!("[[functional]]\nat = [0, 0]\nalong = {:?}", [[1, 0]; 33])), "the smoothness"),
        (
            format!("[[patch]]\nknots = [{:?}, [0, 0, 1, 1]]\npoints = '(0,0) (0,1); (1,0) (1,1)'", [0; 16]),
            "the geometry degree",
        ),
        (format!("vertices = [[0, 0, 0]]\ncells = [{}]", "[],".repeat(100_001)), "the number of cells"),
        (with_coordinate("1e999999999"), "the exponent"),
        (in_array("1e999999999"), "the exponent"),
        (with_coordinate("9^9^9^9"), "the exponent"),
        (with_coordinate("(9^1000)^1000"), "the number of digits"),
        (in_array(&"7".repeat(3000)), "the number of digits"),
        (with_coordinate(&brackets("(", ")", 100_000)), "the depth of nesting"),
        (in_array(&format!("'{}'", brackets("(", ")", 100))), "the depth of nesting"),
        (with_coordinate(&"1+".repeat(100_000)), "the length of the expression"),
        (format!("{{\"element\": {}}}", brackets("[", "]", 100_000)), "the depth of nesting"),
        (brackets("<a>", "</a>", 100_000), "the depth of nesting"),
        (msh("2.2", "1000000000000"), "a count in the mesh file"),
        (msh("4.1", "1 1000000000000 1 1000000000000"), "a count in the mesh file"),
        (case_of(&[&"(0,0) ".repeat(14)]), "the geometry degree"),
        (gismo("TensorBSpline2", [(1_000_000, "0 1"); 2], ""), "the geometry degree"),
        (
            "[parameters]\n".to_string() + &(0..1001).map(|k| format!("p{k} = 0\n")).collect::<String>(),
            "the number of parameters",
        ),
        ("#".repeat(17 << 20), "the size of a case file"),
    ];
    for (content, what) in files {
        folder.write("large", content).refuses("dim large -d 3", &[what, "above the limit"]);
    }
    folder
        .write("deep.toml", format!("a = {}", brackets("[", "]", 100_000)))
        .refuses("dim deep.toml -d 3", &["line 1"]);
    std::fs::File::create(folder.path("huge.msh")).unwrap().set_len(1 << 40).unwrap();
    folder.refuses("dim huge.msh -d 3", &["the file size", "above the limit"]);
    let table = folder.ok("basis domains/square-quad -d 1 --format json").replacen(
        "[[\"1\"",
        &format!("[[\"{}\"", "7".repeat(1_000_001)),
        1,
    );
    folder.write("table.json", table).refuses("check table.json", &["the number of digits", "above the limit"]);
    folder.refuses(&format!("fuzz --formula {}", "dim=".repeat(5001)), &["the length of the expression"]);
    let periodic = folder.run("verify domains/square-quad -d 2.. --formula 'dim >= floor(d/10000) + floor(d/9973)'");
    assert_mentions(&(periodic.out + &periodic.err), &["in 100000 cases"]);
    let parameters: String = "abcdefg".chars().map(|name| format!("{name} = 0\n")).collect();
    let nets = [
        "(0,0) (a*b,1/2+c*d) (0,1); (1/2+e*f,a*c) (1/2,1/2); (1,0)",
        "(0,0) (a*b,1/2+c*d) (0,1); (-1/2,b*e) (-1/2,1/2); (-1,0)",
    ];
    folder
        .write("family.toml", format!("[parameters]\n{parameters}{}", case_of(&nets)))
        .refuses("loci family.toml --free a,b,c,d,e,f", &["terms of the resultant"]);
    folder.refuses("loci family.toml --free a,b,c,d,e,f,g", &["the number of free parameters"]);
}
