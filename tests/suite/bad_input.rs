//! Bad input exits with 2, and the message names the file, the place, the cause and a remedy.

use crate::support::*;

const RIGHT: &str = "(0,0) (0,1/2) (0,1); (1/2,0) (1/2,1/2); (1,0)";

#[track_caller]
fn refused(content: &str, parts: &[&str]) {
    Folder::new().write("bad.toml", content).refuses("dim bad.toml -d 4", &[&["bad.toml"], parts].concat());
}

#[test]
fn sides_that_are_not_shared() {
    refused(&case_of(&[RIGHT, "(5,0) (5,1); (4,0)"]), &["elements 0 and 1", "no shared side"]);
    let near_miss = "(0,0) (-0.001,1/2) (0,1); (-1/2,0) (-1/2,1/2); (-1,0)";
    refused(
        &case_of(&[RIGHT, near_miss]),
        &["first row of element 1", "(0, 1/2) and (-1/1000, 1/2)", "distance 1.00e-3"],
    );
    refused(&case_of(&[RIGHT, &near_miss.replace("0.001", "1e-400")]), &["distance 1.00e-400"]);
    refused(
        &case_of(&[RIGHT, "(0,0) (0,1/3) (0,1); (-1/2,0) (-1/2,1/2); (-1,0)"]),
        &["the same curve with another parameterization"],
    );
}

#[test]
fn folds_and_overlaps() {
    refused(&case_of(&["(0,0) (0,4); (4,0) (1,1)"]), &["element 0", "folds", "(u, v) = (1, 1)"]);
    refused(&case_of(&[RIGHT, "(0,0) (0,1); (0,2)"]), &["element 1", "vanishes at (u, v) = (1/2, 0)"]);
    refused(&case_of(&[RIGHT, "(0,0) (0,1); (2,0)"]), &["elements 0 and 1", "overlap"]);
    // x = (3u - 1)^3, y = v: det J is zero along u = 1/3 and never negative.
    refused(&case_of(&["(-1,0) (-1,1); (2,0) (2,1); (-4,0) (-4,1); (8,0) (8,1)"]), &["vanishes at (u, v) = (1/3, "]);
}

#[test]
fn malformed_files() {
    refused(&case_of(&["(0,0) (0,1) (0,2); (1,0) (1,1)"]), &["element 0", "line 2", "[3, 2]"]);
    refused(&case_of(&["(0,0) (0,1/0); (1,0)"]), &["line 2", "points[0][1]", "division by zero"]);
    refused(&case_of(&["(0,0) (0,1,1); (1,0)"]), &["element 0, points[0][1]", "3 coordinates"]);
    refused("[[element]]\npoints = [[[0, 0], [0, 1/2]], [[1, 0]]]", &["line 2", "quotes"]);
    refused("[[element]]\npoint = []", &["line 2", "unknown key `point`", "did you mean `points`"]);
    refused(
        &format!("[parameters]\nx1 = 1\n{}", case_of(&["(0,0) (0,x2); (1,0)"])),
        &["line 4", "unknown parameter `x2`", "`x1`"],
    );
    refused(&format!("[parameters]\na = \"b\"\nb = \"a\"\n{}", case_of(&[RIGHT])), &["line 2", "circle"]);
    refused("format = 4\nnew_key = 1", &["newer"]);
    refused("vertices = [[0, 0], [1, 0], [0, 1]]\nfaces = [[1, 2, 3]]", &["line 2", "no vertex 3"]);
    refused("{\"title\": \"a\", \"title\": \"b\"}", &["given twice"]);
    refused("", &["empty"]);
}

#[test]
fn bad_options() {
    let folder = Folder::new();
    folder.refuses("dim paper/example1-generic -d 8..2", &["-d", "empty"]);
    folder.refuses("dim paper/example1-generic", &["no degree"]);
    folder.refuses("dim paper/example1-generic -d 4 --set z1=0", &["unknown parameter `z1`"]);
    folder.refuses("dim paper/example1-generc -d 4", &["did you mean `paper/example1-generic`"]);
    folder.refuses("basis higher/degree3-tq -d 4 --basis hermite", &["no hermite basis", "syzygy"]);
    folder.refuses("classify paper/example1-generic --format csv", &["does not write csv"]);
}

#[test]
fn meshes_that_do_not_conform() {
    let straight = |vertices: &str, faces: &str| format!("vertices = [{vertices}]\nfaces = [{faces}]");
    let hanging = straight("[0,0], [0,2], [-2,1], [0,1], [2,1]", "[0,1,2], [0,3,4], [3,1,4]");
    refused(&hanging.replacen("[0,1],", "[1e-15,1],", 1), &["hanging vertex"]);
    refused(
        &straight("[0,0], [0,1], [1,0], [-1,0], [2,2]", "[0,1,2], [0,1,3], [0,1,4]"),
        &["elements 0, 1 and 2", "3 elements share"],
    );
    refused(
        &straight("[0,0], [1,0], [1,1], [-1,0], [-1,-1], [2,0]", "[0,1,2], [1,5,2], [0,3,4]"),
        &["elements 0 and 2", "(0, 0) only"],
    );
    let twice_around = straight(
        "[0,0], [2,0], [-1,2], [-1,-2], [3,1], [-3,1], [1,-3]",
        "[0,1,2], [0,2,3], [0,3,4], [0,4,5], [0,5,6], [0,6,1]",
    );
    refused(&twice_around, &["more than a full turn"]);
    refused(&twice_around.replace(", [0,4,5], [0,5,6], [0,6,1]", ""), &["elements 0 and 2", "more than a full turn"]);
    refused(
        &straight("[0,0], [1,0], [0,1], [1,1], [1,1e-12], [-1,0]", "[0,1,2], [4,3,2], [0,2,5]"),
        &["nearly agree", "1.00e-12"],
    );
}

#[test]
fn spaces_that_do_not_admit_the_mesh() {
    let folder = Folder::new();
    folder.refuses("dim meshes/tri-curved --space argyris -d 5", &["element 0", "curved", "--space clough-tocher"]);
    folder.refuses("dim domains/mixed --space brenner-sung -d 5", &["element 2", "triangle", "--space argyris"]);
    folder.refuses("dim domains/mixed --space bell", &["element 0", "quadrilateral"]);
    folder.refuses("basis domains/quads --space argyris -d 4", &["at least 5", "--space brenner-sung"]);
    folder.refuses("dim domains/quads --space brenner-sung -d 3 --pieces 2", &["at least 3"]);
    folder.refuses("dim domains/quads --space argyris -r 2", &["C^1"]);
}
