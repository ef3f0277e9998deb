//! Sparse Gaussian elimination modulo one prime, with Markowitz pivots to limit fill.

use super::Sparse;
use super::least::Least;
use crate::algebra::number::Prime;
use crate::workers::checkpoint;

/// One pivot of an elimination.
pub(super) struct Step {
    pub row: usize,
    pub column: usize,
    inverse: u64,
    /// The pivot row without its pivot, as it stood when it was chosen.
    rest: Sparse<u64>,
    /// The multiples of earlier pivot rows that were added to it.
    added: Sparse<u64>,
}

/// An LU factorization of a largest regular submatrix.
pub(crate) struct Elimination {
    pub(super) prime: Prime,
    pub(super) steps: Vec<Step>,
}

impl Elimination {
    /// Eliminates rows of residues.
    pub fn new(rows: Vec<Sparse<u64>>, prime: Prime) -> Self {
        Self::with_pivots(rows, prime, Active::choose_pivot)
    }

    /// The same, where a column has a pivot unless it depends on those before it.
    pub(super) fn in_order(rows: Vec<Sparse<u64>>, prime: Prime) -> Self {
        let mut next = 0;
        Self::with_pivots(rows, prime, |active| {
            next = (next..active.counts.len()).find(|&column| active.counts[column] > 0)?;
            Some((active.shortest_row_with(next)?, next))
        })
    }

    /// Eliminates other rows with these pivots, where each entry has become a square block of this size. `None` if a
    /// block at a pivot is singular.
    pub(super) fn repeated(&self, mut rows: Vec<Sparse<u64>>, size: usize) -> Option<Self> {
        let mut is_pivot_row = vec![false; rows.len() / size];
        self.steps.iter().for_each(|step| is_pivot_row[step.row] = true);
        rows.iter_mut().enumerate().filter(|(row, _)| !is_pivot_row[row / size]).for_each(|(_, row)| row.clear());
        let block = |start: usize| start * size..(start + 1) * size;
        let mut wanted = self.steps.iter().flat_map(|step| block(step.column).map(|column| (block(step.row), column)));
        let repeated = Self::with_pivots(rows, self.prime, |active| {
            let (mut candidates, column) = wanted.next()?;
            Some((candidates.find(|&row| active.entry(row, column).is_some())?, column))
        });
        (repeated.rank() == self.rank() * size).then_some(repeated)
    }

    fn with_pivots(
        rows: Vec<Sparse<u64>>,
        prime: Prime,
        mut choose: impl FnMut(&mut Active) -> Option<(usize, usize)>,
    ) -> Self {
        let mut added = vec![Vec::new(); rows.len()];
        let (mut active, mut steps) = (Active::new(rows), Vec::new());
        while let Some((row, column)) = choose(&mut active) {
            let (inverse, rest) =
                active.eliminate(row, column, prime, |other, factor| added[other].push((row, factor)));
            steps.push(Step { row, column, inverse, rest, added: std::mem::take(&mut added[row]) });
        }
        Self { prime, steps }
    }

    /// The rank alone, which needs no memory for the factors.
    pub fn rank_of(rows: Vec<Sparse<u64>>, prime: Prime) -> usize {
        let mut active = Active::new(rows);
        let step = || active.choose_pivot().map(|(row, column)| active.eliminate(row, column, prime, |_, _| {}));
        std::iter::from_fn(step).count()
    }

    pub fn rank(&self) -> usize {
        self.steps.len()
    }

    /// The entries of the factors.
    pub(super) fn size(&self) -> usize {
        self.steps.iter().map(|step| 1 + step.rest.len() + step.added.len()).sum()
    }

    /// The row and column of each pivot.
    pub fn pivots(&self) -> impl Iterator<Item = (usize, usize)> {
        self.steps.iter().map(|step| (step.row, step.column))
    }

    pub(super) fn free_columns(&self, columns: usize) -> Vec<usize> {
        let mut is_free = vec![true; columns];
        self.steps.iter().for_each(|step| is_free[step.column] = false);
        (0..columns).filter(|&column| is_free[column]).collect()
    }

    /// Fills the pivot entries of `x` so that the pivot rows times `x`, plus `offset`, vanish.
    pub(super) fn solve(&self, offset: &mut [u64], x: &mut [u64]) {
        for step in &self.steps {
            offset[step.row] = self.prime.dot(offset[step.row], &step.added, offset);
        }
        self.substitute(|row| offset[row], x);
    }

    /// Fills the pivot entries of `x` so that it lies in the kernel.
    pub(super) fn complete(&self, x: &mut [u64]) {
        self.substitute(|_| 0, x);
    }

    fn substitute(&self, offset: impl Fn(usize) -> u64, x: &mut [u64]) {
        checkpoint();
        let prime = self.prime;
        for step in self.steps.iter().rev() {
            x[step.column] = prime.multiply(prime.negate(prime.dot(offset(step.row), &step.rest, x)), step.inverse);
        }
    }

    /// The kernel vector that is 1 at one free column and 0 at the others.
    pub(super) fn kernel_vector(&self, free: usize, columns: usize) -> Vec<u64> {
        let mut x = vec![0; columns];
        x[free] = 1;
        self.complete(&mut x);
        x
    }
}

/// The rows that are still to be eliminated, and what finds a cheap pivot among them.
struct Active {
    rows: Vec<Sparse<u64>>,
    /// The rows that have, or once had, an entry in each column.
    members: Vec<Vec<u32>>,
    counts: Vec<usize>,
    /// Columns by count and rows by length.
    by_count: Least,
    by_length: Least,
    /// Room for the entries that a row gains. It is empty between steps.
    fill: Sparse<u64>,
}

impl Active {
    fn new(mut rows: Vec<Sparse<u64>>) -> Self {
        rows.iter_mut().for_each(|row| row.retain(|term| term.1 != 0));
        let columns = rows.iter().filter_map(|row| row.last()).map(|term| term.0 + 1).max().unwrap_or(0);
        let mut counts = vec![0; columns];
        rows.iter().flatten().for_each(|term| counts[term.0] += 1);
        let mut members: Vec<Vec<u32>> = counts.iter().map(|&count| Vec::with_capacity(count)).collect();
        for (k, row) in rows.iter().enumerate() {
            row.iter().for_each(|term| members[term.0].push(k as u32));
        }
        let by_count = Least::new(counts.iter().copied());
        let by_length = Least::new(rows.iter().map(Vec::len));
        Self { rows, members, counts, by_count, by_length, fill: Vec::new() }
    }

    fn entry(&self, row: usize, column: usize) -> Option<u64> {
        let row = &self.rows[row];
        row.binary_search_by_key(&column, |term| term.0).ok().map(|k| row[k].1)
    }

    fn shortest_row_with(&self, column: usize) -> Option<usize> {
        let members = self.members[column].iter().map(|&row| row as usize);
        members.filter(|&row| self.entry(row, column).is_some()).min_by_key(|&row| self.rows[row].len())
    }

    /// The cheaper of the best pivot in the sparsest column and the best in the shortest row.
    fn choose_pivot(&mut self) -> Option<(usize, usize)> {
        let column = self.by_count.get()?;
        let in_column = self.shortest_row_with(column)?;
        let row = self.by_length.get()?;
        let in_row = self.rows[row].iter().map(|term| term.0).min_by_key(|&column| self.counts[column])?;
        let fill = |&(row, column): &(usize, usize)| (self.rows[row].len() - 1) * (self.counts[column] - 1);
        [(in_column, column), (row, in_row)].into_iter().min_by_key(fill)
    }

    /// Returns the inverse of the pivot and the rest of its row. `on_update` hears of each row that gets a multiple.
    fn eliminate(
        &mut self,
        row: usize,
        column: usize,
        prime: Prime,
        mut on_update: impl FnMut(usize, u64),
    ) -> (u64, Sparse<u64>) {
        checkpoint();
        let inverse = prime.invert(self.entry(row, column).expect("a pivot is an entry"));
        let mut rest = std::mem::take(&mut self.rows[row]);
        rest.retain(|term| term.0 != column);
        for other in std::mem::take(&mut self.members[column]).into_iter().map(|other| other as usize) {
            if let Ok(place) = self.rows[other].binary_search_by_key(&column, |term| term.0) {
                let factor = prime.multiply(prime.negate(self.rows[other].remove(place).1), inverse);
                self.add_multiple(other, factor, &rest, prime);
                self.by_length.set(other, self.rows[other].len());
                on_update(other, factor);
            }
        }
        self.counts[column] = 0;
        self.by_count.set(column, 0);
        self.by_length.set(row, 0);
        for &(touched, _) in &rest {
            self.counts[touched] -= 1;
            self.by_count.set(touched, self.counts[touched]);
        }
        (inverse, rest)
    }

    /// Adds `factor * source` to a row, in place: in the costly last steps, the row has all those columns already.
    fn add_multiple(&mut self, row: usize, factor: u64, source: &Sparse<u64>, prime: Prime) {
        let (sum, fill) = (&mut self.rows[row], &mut self.fill);
        let (mut k, mut has_zero) = (0, false);
        for &(column, value) in source {
            while sum.get(k).is_some_and(|term| term.0 < column) {
                k += 1;
            }
            if let Some(term) = sum.get_mut(k).filter(|term| term.0 == column) {
                (term.1, k) = (prime.add_product(term.1, factor, value), k + 1);
                if term.1 == 0 {
                    self.counts[column] -= 1;
                    has_zero = true;
                }
            } else {
                self.counts[column] += 1;
                self.members[column].push(row as u32);
                fill.push((column, prime.multiply(factor, value)));
            }
        }
        // The new entries are merged in from the end.
        let mut unmoved = sum.len();
        sum.extend_from_slice(fill);
        while let Some(new) = fill.pop() {
            while unmoved > 0 && sum[unmoved - 1].0 > new.0 {
                sum[unmoved + fill.len()] = sum[unmoved - 1];
                unmoved -= 1;
            }
            sum[unmoved + fill.len()] = new;
        }
        if has_zero {
            sum.retain(|term| term.1 != 0);
        }
    }
}
