//! The orbits of a group, gathered a generator at a time.

/// A union-find forest in which each root is the least point of its orbit.
pub(crate) struct Orbits {
    parents: Vec<usize>,
}

impl Orbits {
    pub(crate) fn new(points: usize) -> Self {
        Self { parents: (0..points).collect() }
    }

    pub(crate) fn add_generator(&mut self, images: &[usize]) {
        for (point, &image) in images.iter().enumerate().filter(|&(point, &image)| point != image) {
            let (a, b) = (self.least(point), self.least(image));
            self.parents[a.max(b)] = a.min(b);
        }
    }

    /// The least point in the orbit of `point`.
    pub(crate) fn least(&mut self, mut point: usize) -> usize {
        while self.parents[point] != point {
            self.parents[point] = self.parents[self.parents[point]];
            point = self.parents[point];
        }
        point
    }
}
