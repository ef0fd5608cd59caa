//! The search tree: each node fixes one more column, and each leaf is an order of all columns.

use super::refine::{Colouring, Refiner};
use super::{Canonical, Orbits, relabelling};
use crate::control::{Control, Stopped};
use crate::gf2::Matrix;

#[derive(Clone)]
struct Leaf {
    path: Vec<usize>,
    traces: Vec<u64>,
    labels: Vec<usize>,
    form: Matrix,
}

struct Search<'a> {
    generator: &'a Matrix,
    refiner: Refiner<'a>,
    control: &'a Control,
    nodes_left: usize,
    path: Vec<usize>,
    traces: Vec<u64>,
    /// Leaves like the first give the group; the greatest leaf gives the canonical form.
    first: Option<Leaf>,
    greatest: Option<Leaf>,
    generators: Vec<Vec<usize>>,
    indices: Vec<usize>,
}

/// It stops by itself after `most_nodes`.
pub(super) fn search(
    generator: &Matrix,
    refiner: Refiner,
    root: Colouring,
    most_nodes: usize,
    control: &Control,
) -> Result<Canonical, Stopped> {
    let generators = evident_swaps(generator, &refiner, &root);
    let (path, traces, indices) = Default::default();
    let mut search = Search {
        generator,
        refiner,
        control,
        nodes_left: most_nodes,
        path,
        traces,
        first: None,
        greatest: None,
        generators,
        indices,
    };
    search.explore(root)?;
    let Leaf { form, labels, .. } =
        search.greatest.or(search.first).expect("a search that ends has reached a leaf");
    Ok(Canonical { form, labels, generators: search.generators, indices: search.indices })
}

/// Swaps of equal columns, of the code or of its dual. Knowing them saves a descent for each.
fn evident_swaps(generator: &Matrix, refiner: &Refiner, root: &Colouring) -> Vec<Vec<usize>> {
    let (length, columns) = (generator.width(), generator.transpose());
    let next_equal = |a: usize| Some((a, (a + 1..length).find(|&b| columns.rows()[a] == columns.rows()[b])?));
    let mut next_paired = vec![length; length];
    refiner.pairs().for_each(|(a, b)| next_paired[a] = next_paired[a].min(b));
    let pairs = (0..length).filter_map(next_equal).chain(next_paired.into_iter().enumerate());
    let swap = |(a, b)| {
        let mut images: Vec<usize> = (0..length).collect();
        images.swap(a, b);
        images
    };
    pairs.filter(|&(a, b)| b < length && root.cell(a) == root.cell(b)).map(swap).collect()
}

impl Search<'_> {
    /// Returns the depth at which the search goes on. It is less than this node's own once an
    /// automorphism shows that the rest of a branch repeats an earlier one.
    fn explore(&mut self, mut colouring: Colouring) -> Result<usize, Stopped> {
        self.control.check()?;
        self.nodes_left = self.nodes_left.checked_sub(1).ok_or(Stopped)?;
        let depth = self.path.len();
        self.traces.truncate(depth);
        self.traces.push(self.refiner.refine(&mut colouring, &self.path));
        if self.is_hopeless() {
            return Ok(depth);
        }
        if colouring.is_discrete() {
            return Ok(self.reach_leaf(&colouring));
        }
        let on_first_path = self.first.is_none();
        let target = colouring.target_cell();
        let (mut orbits, mut generators_seen) = (Orbits::new(self.generator.width()), 0);
        for column in target.support() {
            if orbits.least(column) < column {
                continue;
            }
            self.path.push(column);
            let resume_at = self.explore(colouring.individualised(column))?;
            self.path.pop();
            if resume_at < depth {
                return Ok(resume_at);
            }
            for images in &self.generators[generators_seen..] {
                if self.path.iter().all(|&fixed| images[fixed] == fixed) {
                    orbits.add_generator(images);
                }
            }
            generators_seen = self.generators.len();
        }
        if on_first_path {
            let chosen = target.support().next();
            self.indices
                .push(target.support().filter(|&column| Some(orbits.least(column)) == chosen).count());
        }
        Ok(depth)
    }

    /// Whether no leaf below can be like the first, or as great as the greatest.
    fn is_hopeless(&self) -> bool {
        let Some(first) = &self.first else { return false };
        let greatest = &self.greatest.as_ref().unwrap_or(first).traces;
        !first.traces.starts_with(&self.traces)
            && self.traces[..] < greatest[..greatest.len().min(self.traces.len())]
    }

    fn reach_leaf(&mut self, colouring: &Colouring) -> usize {
        let labels: Vec<usize> = (0..self.generator.width()).map(|column| colouring.cell(column)).collect();
        let mut form = self.generator.permute_columns(&labels);
        form.eliminate(0..form.width());
        if let Some(twin) = self.first.iter().chain(&self.greatest).find(|leaf| leaf.form == form) {
            self.generators.push(relabelling(&twin.labels, &labels));
            return twin.path.iter().zip(&self.path).take_while(|(a, b)| a == b).count();
        }
        let leaf = Leaf { path: self.path.clone(), traces: self.traces.clone(), labels, form };
        match self.greatest.as_ref().or(self.first.as_ref()) {
            None => self.first = Some(leaf),
            Some(rival) if (&leaf.traces, &leaf.form) > (&rival.traces, &rival.form) => {
                self.greatest = Some(leaf)
            }
            Some(_) => {}
        }
        self.path.len()
    }
}
