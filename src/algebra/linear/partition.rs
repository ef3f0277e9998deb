//! Numbers sorted into classes by joining them two at a time.

/// A forest in which the least number of each class is its root.
pub(crate) struct Partition(Vec<usize>);

impl Partition {
    pub fn new(size: usize) -> Self {
        Self((0..size).collect())
    }

    pub fn root(&mut self, mut k: usize) -> usize {
        while self.0[k] != k {
            self.0[k] = self.0[self.0[k]];
            k = self.0[k];
        }
        k
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// The root of every number.
    pub fn into_roots(mut self) -> Vec<usize> {
        (0..self.0.len()).for_each(|k| self.0[k] = self.0[self.0[k]]);
        self.0
    }
}
