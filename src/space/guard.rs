//! Snapping only proposes: a space never has fewer functions than on the numbers of the file as they stand.
//!
//! No list of special positions is complete, so the answers themselves are compared. A rank modulo a prime bounds the
//! literal dimension from above, and that mostly settles it without a second proof.

use super::rows::Conditions;
use super::{AnySplines, Space, Splines};
use crate::error::Result;
use crate::mesh::{Domain, Mesh};

impl AnySplines<'_> {
    /// The same space on the literal reading, if it is defined there and not yet known to be the smaller.
    ///
    /// A regularity demands less across a knot at which the geometry is rougher. That makes another space, which is
    /// larger for no good reason.
    pub(crate) fn literal(&self) -> Option<Self> {
        let mesh = (self.space == Space::Full && !self.is_settled).then(|| self.mesh.literal())??;
        let literal = Self { mesh, jumps: None, is_settled: true, ..*self };
        (literal.validate().is_ok() && literal.description() == self.description()).then_some(literal)
    }

    /// A bound on the dimension of the full space, which is hardly ever too high.
    pub(crate) fn dimension_at_most(&self) -> usize {
        Conditions::new(self.mesh, &self.description()).dimension_at_most(self.progress)
    }

    /// The space on the reading that has more functions, and their number.
    pub(crate) fn counted(&self) -> Result<(Self, usize)> {
        let own = Self { is_settled: true, ..*self };
        let snapped = own.dimension_as_read();
        let Some(literal) = self.literal() else { return Ok((own, snapped?)) };
        // Snapping can also leave a surface that was smooth with a jump.
        let Ok(snapped) = snapped else { return Ok((literal, literal.dimension_as_read()?)) };
        let higher = if literal.dimension_at_most() > snapped { literal.dimension_as_read()? } else { snapped };
        if higher <= snapped {
            return Ok((own, snapped));
        }
        let Self { smoothness, degree, progress, .. } = self;
        progress.note(&format!(
            "at r = {smoothness}, d = {degree} snapping would lower the dimension from {higher} to {snapped}, so the numbers are read as they stand"
        ));
        Ok((literal, higher))
    }

    /// The same without the number, which a mesh with one reading then does not pay for.
    pub(crate) fn settled(&self) -> Result<Self> {
        if self.literal().is_some() { Ok(self.counted()?.0) } else { Ok(Self { is_settled: true, ..*self }) }
    }

    /// As [`Splines::validate`], for the better of the two readings.
    pub(crate) fn validate_either(&self) -> Result<()> {
        self.validate().or_else(|refusal| self.literal().map(drop).ok_or(refusal))
    }
}

impl Mesh {
    /// The reading to write down where no space is asked for: the literal one if it has more functions in some of the
    /// usual spaces, and fewer in none.
    pub(crate) fn reading_for_any_space(&self) -> &Self {
        /// On a larger mesh the comparison would take much longer than the writing.
        const MOST_ELEMENTS: usize = 100;
        let Some(literal) = (self.nets().len() <= MOST_ELEMENTS).then(|| self.as_either().literal()?.mesh()).flatten()
        else {
            return self;
        };
        let at_most = |mesh: &Self, smoothness: usize, degree: usize| {
            let splines = Splines::new(mesh, degree).smoothness(smoothness).any();
            splines.validate().map_or(0, |()| splines.dimension_at_most())
        };
        let mut is_higher = false;
        for (smoothness, degree) in (1..=2).flat_map(|order| (order + 1..=order + 3).map(move |d| (order, d))) {
            match at_most(literal, smoothness, degree).cmp(&at_most(self, smoothness, degree)) {
                std::cmp::Ordering::Less => return self,
                order => is_higher |= order.is_gt(),
            }
        }
        if is_higher { literal } else { self }
    }
}
