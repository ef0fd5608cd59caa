//! x
#![allow(dead_code, unused_imports)]
mod analysis;
mod code;
mod control;
mod gf2;
mod kernel;
#[cfg(test)]
mod naive;
mod shard;
pub use analysis::distance::Bounds;
pub use control::{Control, Stopped};
/// tmp
pub fn tmp() {
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let g = gf2::Matrix::from_digits(gf2::Ring::Binary, &text.lines().collect::<Vec<_>>()).unwrap();
    let t = std::time::Instant::now();
    let mut p = analysis::distance::Proof::new(&g, analysis::tuning::Tuning::standard()).unwrap();
    while let Some(n) = p.next_nanos() {
        let s = std::time::Instant::now();
        p.step(&analysis::meter::Meter::silent(), &Control::new(), &|_, _| {}).unwrap();
        if n > 1e6 {
            println!("{} model {:.1} took {:?}", p.distance().bounds, n / 1e6, s.elapsed());
        }
    }
    println!("{} {:?}", p.distance().bounds, t.elapsed());
}
