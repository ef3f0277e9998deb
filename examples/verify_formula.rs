//! Holds a conjectured dimension formula against the definition, on a catalog of pairs.

use isoglue::{Branch, Case, Rational, Splines, classify};

/// The conjecture, for two quadratic triangles that meet in a parabola with no common factor.
fn conjecture(d: usize) -> usize {
    d * d + d - 1
}

fn main() -> isoglue::Result<()> {
    for name in Case::builtin_names().iter().filter(|name| name.starts_with("strata/tt")) {
        let mesh = Case::builtin(name)?.mesh()?;
        let interface = &classify::<Rational>(&mesh)?[0];
        if !matches!(interface.branch(), Some(Branch::Lemma8 | Branch::Lemma9)) || interface.gamma().degree() != Some(0)
        {
            continue;
        }
        let mut verdict = "holds".to_string();
        for d in (2..=6).rev() {
            let dimension = Splines::new(&mesh, d).dimension_by_definition()?;
            if dimension != conjecture(d) {
                verdict = format!("fails at d = {d}: the dimension is {dimension}, not {}", conjecture(d));
            }
        }
        println!("{name}: {verdict}");
    }
    Ok(())
}
