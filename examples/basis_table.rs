//! Types a pair of elements, and prints the exact table of its interface functions as LaTeX.

use isoglue::{Case, Splines, TableFormat};

const PAIR: &str = r#"
[[element]]
points = "(0, 0) (1/4, 1/2) (0, 1); (1/2, -1/5) (3/4, 1); (6/5, 3/4)"

[[element]]
points = "(0, 0) (1/4, 1/2) (0, 1); (-2/3, -1/5) (-1/2, 2/3) (-7/10, 6/5); (-1, 0) (-5/4, 1/2) (-1, 1)"
"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mesh = Case::parse("pair", PAIR)?.mesh()?;
    let basis = Splines::new(&mesh, 6).without_interior().basis()?;
    if let Some(fault) = basis.check()? {
        return Err(fault.to_string().into());
    }
    Ok(basis.write(TableFormat::Latex, std::io::stdout().lock())?)
}
