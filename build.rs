//! The catalog is compiled in, so a case that is added or removed must rebuild the crate.

fn main() {
    println!("cargo::rerun-if-changed=cases");
}
