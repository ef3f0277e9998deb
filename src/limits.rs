//! The sizes beyond which input is refused at once. `docs/limits.md` states them for users.
//!
//! The library checks them all. Those that are public let a front end refuse a range before it lists its numbers.

use crate::error::{Error, Result};

/// An upper bound on one quantity in the input.
#[derive(Clone, Copy)]
pub struct Limit {
    what: &'static str,
    pub(crate) most: u64,
    remedy: &'static str,
}

impl Limit {
    const fn new(what: &'static str, most: u64, remedy: &'static str) -> Self {
        Self { what, most, remedy }
    }

    /// Refuses a value above the limit.
    ///
    /// # Errors
    /// With the limit, and what to do.
    pub fn check(self, value: impl TryInto<u64>) -> Result<()> {
        match value.try_into() {
            Ok(value) if value <= self.most => Ok(()),
            Ok(value) if value < u64::MAX => Err(self.refusal(&format!("{value}, "))),
            _ => Err(self.refusal("")),
        }
    }

    fn refusal(self, value: &str) -> Error {
        Error::new(format!("{} is {value}above the limit of {}", self.what, self.most), self.remedy)
    }
}

pub(crate) const CASE_BYTES: Limit = Limit::new(
    "the size of a case file in bytes",
    16 << 20,
    "keep a mesh this large as a Gmsh file, or let --refine make it",
);
pub(crate) const FILE_BYTES: Limit = Limit::new("the file size in bytes", 256 << 20, "use a smaller mesh or degree");
pub(crate) const ELEMENTS: Limit = Limit::new("the number of elements", 300_000, "use a coarser mesh or refine less");
pub(crate) const CELLS: Limit = Limit { what: "the number of cells of a volume", most: 100_000, ..ELEMENTS };
pub(crate) const CELL_DEGREE: Limit = Limit { what: "the geometry degree of a cell", most: 3, ..GEOMETRY_DEGREE };
pub(crate) const VOLUME_DEGREE: Limit = Limit { what: "the degree on a volume", most: 40, ..DEGREE };
pub(crate) const VOLUME_SMOOTHNESS: Limit = Limit { what: "the order on a volume", most: 16, ..SMOOTHNESS };
pub(crate) const CURVED_SMOOTHNESS: Limit =
    Limit { what: "the order on a volume with a cell that is not affine", most: 4, ..SMOOTHNESS };
pub(crate) const NODES: Limit =
    Limit::new("a count in the mesh file", 5_000_000, "check the header, or use a coarser mesh");
pub(crate) const COEFFICIENTS: Limit = Limit::new(
    "the number of Bernstein coefficients on the mesh",
    20_000_000,
    "lower the degree or use fewer elements",
);
/// The degree of the splines.
pub const DEGREE: Limit = Limit::new("the degree", 100, "choose a lower degree");
pub(crate) const COUNTED_DEGREE: Limit = Limit {
    what: "the degree up to which the proof for all degrees must count",
    remedy: "choose a lower order",
    ..DEGREE
};
/// A degree at which a range without an end begins, or at which an edge loses a condition.
pub const LATE_DEGREE: Limit = Limit::new("the degree", 100_000, "take the degrees one by one, as in -d 4..12");
pub(crate) const NAMED_DEGREE: Limit = Limit::new("the degree of a named space", 20, "choose a lower degree");
pub(crate) const TABLE_ENTRIES: Limit = Limit::new(
    "the number of coefficients in the basis of a named space",
    400_000_000,
    "lower the degree, the pieces or the number of elements",
);
pub(crate) const GLOBAL_BYTES: Limit = Limit::new(
    "the size in bytes of a table's global functions",
    4_000_000_000,
    "choose a degree that has a local basis",
);
pub(crate) const GEOMETRY_DEGREE: Limit = Limit::new("the geometry degree", 12, "use elements of a lower degree");
/// The geometry degree of the pairs that a campaign draws.
pub const FUZZ_GEOMETRY_DEGREE: Limit = Limit::new("the geometry degree of the fuzzer", 4, "choose from 1 to 4");
/// The order r.
pub const SMOOTHNESS: Limit = Limit::new("the smoothness", 32, "choose a lower order");
pub(crate) const POLYGON_CORNERS: Limit = Limit::new("the number of corners of a polygon", 200, "cut it in two");
pub(crate) const DOMAIN_POINTS: Limit = Limit::new(
    "the number of unknowns of a dual basis",
    20_000,
    "use fewer elements or a lower degree, or choose --basis local",
);
pub(crate) const REGULARITY: Limit = Limit { what: "the regularity", ..DEGREE };
pub(crate) const PIECES: Limit =
    Limit::new("the number of pieces along an edge", 16, "choose fewer pieces, or use --refine");
pub(crate) const DIGITS: Limit = Limit::new("the number of digits", 2_000, "write a shorter number");
pub(crate) const TABLE_DIGITS: Limit =
    Limit::new("the number of digits", 1_000_000, "check that the file is a basis table");
pub(crate) const FIELD_DEGREE: Limit = Limit::new(
    "the degree of the number field",
    32,
    "use fewer independent roots; an affine image of the mesh has the same dimensions, and may need fewer",
);
pub(crate) const ROOT_DEGREE: Limit =
    Limit::new("the degree of the polynomial of a root", 64, "give the factor of it that has the root");
pub(crate) const COMPOSITE_DEGREE: Limit = Limit::new(
    "the degree of the number field times that of a further root",
    96,
    "write the root as an expression in those that the case has already",
);
pub(crate) const EXPONENT: Limit = Limit::new("the exponent", 1_000, "write a smaller exponent");
pub(crate) const NESTING: Limit = Limit::new("the depth of nesting", 64, "use fewer brackets");
pub(crate) const EXPRESSION_LENGTH: Limit =
    Limit::new("the length of the expression", 20_000, "write a shorter expression");
pub(crate) const PARAMETERS: Limit = Limit::new("the number of parameters", 1_000, "use fewer parameters");
/// The number of threads.
pub const JOBS: Limit = Limit::new("the number of threads", 1_024, "pass a smaller --jobs");
/// The level of a convergence study.
pub const LEVELS: Limit = Limit::new("the level", 9, "choose fewer refinements");
pub(crate) const SOLVER_DEGREE: Limit = Limit { what: "the degree of a solver", ..NAMED_DEGREE };
pub(crate) const MATRIX_ENTRIES: Limit =
    Limit::new("the number of entries in the element matrices", 100_000_000, "choose a lower level or degree");
pub(crate) const SOLVER_WORK: Limit = Limit::new(
    "the number of products in a solve without a basis",
    300_000_000_000,
    "choose a lower level, a degree that has a local basis, or a named space",
);
pub(crate) const FACTOR_BYTES: Limit =
    Limit { what: "the memory in bytes of a solve without a basis", most: 4 << 30, ..SOLVER_WORK };
pub(crate) const PANELS: Limit =
    Limit::new("the number of functions in one picture", 100, "choose some with --function, as in 0..19");
/// The number of a basis function.
pub const FUNCTION_NUMBER: Limit = Limit { what: "the number of a function", ..COEFFICIENTS };
pub(crate) const FREE_PARAMETERS: Limit = Limit::new("the number of free parameters", 6, "keep some at their values");
pub(crate) const FAMILY_DEGREE: Limit =
    Limit::new("the degree in several free parameters", 4, "free fewer parameters, or simplify the coordinates");
pub(crate) const RESULTANT_TERMS: Limit =
    Limit::new("the possible number of terms of the resultant", 12_000, "free fewer parameters, or lower their degree");
pub(crate) const SWEEP_DEGREE: Limit = Limit::new("the degree in one free parameter", 12, "simplify the coordinates");
pub(crate) const SWEEP_ELEMENTS: Limit =
    Limit::new("the number of elements in a sweep", 100, "sweep the part of the mesh that moves");
pub(crate) const SWEEP_COEFFICIENTS: Limit =
    Limit::new("the number of coefficients in a sweep", 3_000, "lower the degree, or use fewer elements");
pub(crate) const SWEEP_CONDITIONS: Limit = Limit::new(
    "the sum of the conditions' degrees in the parameter",
    1_500,
    "move fewer points, or lower the degree or the smoothness",
);
pub(crate) const DRAFT_ELEMENTS: Limit =
    Limit::new("the number of elements of a mesh that is edited", 5_000, "use `isoglue dim` and `isoglue plot`");
/// The number of edits of a [`Draft`](crate::Draft) in one call.
pub const EDITS: Limit = Limit::new("the number of edits", 10_000, "download the case, and open that file");
/// The number of elements of a mesh in which `explore` drags points.
pub const DRAGGED_ELEMENTS: Limit =
    Limit::new("the number of elements", 200, "choose a point, and type its coordinates");
/// The size of the head of a request to `explore`.
pub const REQUEST_HEAD: Limit =
    Limit::new("the size of the request's head in bytes", 32 << 10, "delete the browser's cookies for this host");
/// The size of its body.
pub const REQUEST_BODY: Limit =
    Limit::new("the size of the request in bytes", 16 << 20, "name a file this large on the command line");
/// The number of connections that it serves at once.
pub const CONNECTIONS: Limit = Limit::new("the number of open connections", 64, "close some of the pages");
