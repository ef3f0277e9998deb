//! Looks for a small counterexample to a dimension formula among random pairs of every stratum.

use isoglue::Campaign;

fn main() -> isoglue::Result<()> {
    let report = Campaign::new(1, 1_000).degrees(2..=6).dimensions_only().formula("D0 + 2*d - 1")?.run()?;
    println!("{} of {} pairs fail, in {} strata", report.failures(), report.pairs(), report.strata().count());
    if let Some(found) = report.counterexample() {
        println!("pair {}, shrunk: {}", found.pair, found.reason);
        for net in &found.nets {
            println!("a {:?} of degree {}", net.shape(), net.degree());
        }
    }
    Ok(())
}
