//! `check`

use std::num::NonZeroUsize;

use crate::error::{Error, Result};
use crate::input::{Content, Table};
use crate::limits;
use crate::mesh::Domain;
use crate::progress::Progress;
use crate::space::{Basis, Space};
use crate::verify::{Claim, Fault};

/// What to hold a table to. By default it is what the table says of itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// Another order of smoothness. Completeness is then tested only if `space` is given.
    pub smoothness: Option<usize>,
    /// The space that the table must be a basis of.
    pub space: Option<Space>,
    /// The pieces along each edge of a Brenner-Sung element, for a table that does not say.
    pub pieces: Option<NonZeroUsize>,
}

/// The outcome of holding a table against the definition.
#[derive(Clone)]
pub struct Check {
    pub(crate) claim: Claim,
    pub(crate) functions: usize,
    pub(crate) omitted: usize,
    pub(crate) has_rules: bool,
    pub(crate) fault: Option<Fault>,
    /// That of the function at fault.
    pub(crate) label: Option<String>,
}

impl CheckOptions {
    fn claim(&self, basis: &Basis<impl Domain>) -> Result<Claim> {
        let is_least = self.smoothness.is_some();
        let claim = match (self.space, self.smoothness.filter(|&order| order != basis.smoothness)) {
            (Some(Space::Full), order) => {
                Claim { space: Space::Full, smoothness: order.unwrap_or(basis.smoothness), spans: true, is_least }
            }
            (Some(space), None | Some(1)) => Claim { space, smoothness: 1, spans: true, is_least },
            (Some(space), Some(order)) => {
                return Err(Error::new(format!("the space {space} is C^1, not C^{order}"), "leave out -r or --space"));
            }
            (None, Some(smoothness)) => Claim { space: Space::Full, smoothness, spans: false, is_least },
            (None, None) => Claim { is_least, ..basis.own_claim() },
        };
        if self.pieces.is_some() && claim.space != Space::BrennerSung {
            let remedy = "leave it out, or pass --space brenner-sung";
            return Err(Error::new("--pieces is for the space brenner-sung", remedy));
        }
        Ok(claim)
    }
}

impl Check {
    /// Tests that a basis is smooth, independent and complete.
    ///
    /// # Errors
    /// If the options contradict each other, or as for [`Basis::check`].
    pub fn of_basis<M: Domain>(mut basis: Basis<M>, options: &CheckOptions, progress: &dyn Progress) -> Result<Self> {
        basis.split = options.pieces.map_or(basis.split, usize::from);
        limits::PIECES.check(basis.split)?;
        let claim = options.claim(&basis)?;
        let fault = basis.check_claim(claim, progress)?;
        let label = fault.as_ref().and_then(|fault| Some(basis.functions[fault.function?].label().into()));
        let has_rules =
            basis.mesh.as_either().has_rules() && (claim.space, claim.smoothness) == (Space::Full, basis.smoothness);
        Ok(Self { claim, has_rules, functions: basis.functions.len(), omitted: basis.omitted, fault, label })
    }

    /// The same for a table in JSON, which also fails if it states another dimension than it has functions.
    ///
    /// # Errors
    /// If the table is malformed, or as for [`Check::of_basis`].
    pub fn of_table(table: &Content, options: &CheckOptions, progress: &dyn Progress) -> Result<Self> {
        let (read, stated) = Table::parse_with_count(&table.name, &table.bytes)?;
        let mut check = Self::of_basis(read, options, progress).map_err(|error| error.in_file(&table.name))?;
        if check.fault.is_none() && stated != check.functions {
            let reason = format!("the table lists {} functions for the dimension {stated}", check.functions);
            check.fault = Some(Fault::of_table(reason));
        }
        Ok(check)
    }

    /// The first thing that is wrong; `None` if the table passed.
    pub fn fault(&self) -> Option<&Fault> {
        self.fault.as_ref()
    }
}
