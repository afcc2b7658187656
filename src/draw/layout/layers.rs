//! A graph in layers.

/// A graph whose edges all join one layer to the next. Its vertices, the slots, are the nodes
/// and then the gaps through which longer ties pass.
#[derive(Debug, Default)]
pub struct Layers {
    /// The slots of each layer, left to right.
    pub rows: Vec<Vec<usize>>,
    pub ranks: Vec<usize>,
    /// For each slot, its neighbours above and below.
    pub adjacent: [Vec<Vec<usize>>; 2],
    pub widths: Vec<f64>,
    pub node_count: usize,
}

pub const ABOVE: usize = 0;
pub const BELOW: usize = 1;

impl Layers {
    /// For each slot, its index in its row.
    pub fn positions(&self) -> Vec<usize> {
        let mut positions = vec![0; self.ranks.len()];
        for (position, &slot) in self.rows.iter().flat_map(|row| row.iter().enumerate()) {
            positions[slot] = position;
        }
        positions
    }
}
