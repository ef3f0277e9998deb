//! The functions that no neighbourhood holds. Their numbers grow with the mesh, so their table is sized before it is made.

use crate::algebra::sparse::Peeling;
use crate::error::Error;
use crate::limits;
use crate::progress::Progress;

/// Why a search for a basis ended without one.
pub(super) enum Unwanted {
    /// More functions are global than the caller admits.
    TooMany,
    /// The number of global functions, and about how many bytes their table would take.
    TooLarge { functions: usize, size: Size },
}

#[derive(Clone, Copy)]
pub(super) struct Size {
    bytes: u64,
    /// Whether finding the size would itself have taken long, so that it is only known to be more.
    is_lower_bound: bool,
}

impl std::fmt::Display for Size {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if self.is_lower_bound { "more than " } else { "about " })?;
        match self.bytes / 1_000_000 {
            megabytes @ ..1_000 => write!(f, "{megabytes} MB"),
            megabytes => write!(f, "{}.{} GB", megabytes / 1_000, megabytes / 100 % 10),
        }
    }
}

/// Says how large the table of the functions that are left will be, unless it is small. `copies` is the number of pieces
/// that have an unknown.
pub(super) fn announce(
    peeling: &Peeling,
    functions: usize,
    copies: impl Fn(usize) -> usize + Sync,
    progress: &dyn Progress,
) -> Result<(), Unwanted> {
    const FEW_ENTRIES: usize = 20_000;
    const SMALL_BYTES: u64 = 10_000_000;
    if functions * peeling.remaining().len() <= FEW_ENTRIES {
        return Ok(());
    }
    progress.begin("sizing the table", 0);
    // A bit is 0.3 digits, and a coefficient is written with a numerator and a denominator.
    let most = limits::GLOBAL_BYTES.most;
    let (bits, is_lower_bound) = peeling.bits_left(copies, most / 6 * 10);
    let size = Size { bytes: bits / 10 * 6, is_lower_bound };
    if is_lower_bound || size.bytes > most {
        return Err(Unwanted::TooLarge { functions, size });
    }
    if size.bytes >= SMALL_BYTES {
        progress.note(&format!("no local basis was found: {functions} functions are global, and take {size} as text"));
    }
    Ok(())
}

impl Unwanted {
    /// `is_local` tells whether the same space at another degree has no global functions.
    pub fn refusal(self, degree: usize, is_local: impl Fn(usize) -> bool, progress: &dyn Progress) -> Error {
        const DEGREES_TRIED: usize = 12;
        let Self::TooLarge { functions, size } = self else {
            unreachable!("a table admits any number of global functions")
        };
        let cause = format!(
            "no local basis was found: {functions} functions are global, and would take {size} as text, above the limit of {} GB",
            limits::GLOBAL_BYTES.most / 1_000_000_000
        );
        progress.note(&format!("the table would take {size}; looking for a degree that has a local basis"));
        progress.begin("higher degrees", 0);
        let local = (degree + 1..=degree + DEGREES_TRIED).find(|&higher| is_local(higher));
        let other = local.map_or_else(
            || "use a coarser mesh".into(),
            |degree| format!("choose -d {degree}, which has a local basis"),
        );
        Error::new(cause, format!("{other}, or ask for the dimension only"))
    }
}
