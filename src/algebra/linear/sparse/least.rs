//! The item with the least key, while keys change: a tournament tree.

/// Each node holds the least `(key, item)` below it. An item whose key is zero is out.
pub(crate) struct Least(Vec<u64>);

const OUT: u64 = u64::MAX;

fn entry(item: usize, key: usize) -> u64 {
    if key == 0 { OUT } else { (key as u64) << u32::BITS | item as u64 }
}

impl Least {
    pub fn new(keys: impl ExactSizeIterator<Item = usize>) -> Self {
        let items = keys.len();
        let mut nodes = vec![OUT; items];
        nodes.extend(keys.enumerate().map(|(item, key)| entry(item, key)));
        (1..items).rev().for_each(|node| nodes[node] = nodes[2 * node].min(nodes[2 * node + 1]));
        Self(nodes)
    }

    pub fn get(&self) -> Option<usize> {
        self.0.get(1).filter(|&&least| least != OUT).map(|&least| least as u32 as usize)
    }

    pub fn set(&mut self, item: usize, key: usize) {
        let (mut node, mut least) = (self.0.len() / 2 + item, entry(item, key));
        while node > 0 && self.0[node] != least {
            self.0[node] = least;
            (node, least) = (node / 2, least.min(self.0[node ^ 1]));
        }
    }
}
