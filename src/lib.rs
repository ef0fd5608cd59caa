//! x
#![allow(dead_code, unused_imports)]
mod analysis;
mod catalogue;
mod code;
mod construct;
mod control;
mod gf2;
mod kernel;
#[cfg(test)]
mod naive;
mod shard;
mod text;
pub use analysis::distance::Bounds;
pub use analysis::report::Property;
pub use control::{Control, Stopped};
/// tmp
pub fn tmp() {
    use analysis::{distance::Proof, tuning::Tuning};
    use construct::recipe::evaluate_closed as ev;
    let c = Control::new();
    let d = |g: &gf2::Matrix, floor| {
        Proof::new(g, Tuning::standard()).unwrap().between(floor, 999).finish(&c).unwrap().bounds.upper
    };
    for line in std::io::stdin().lines() {
        let line = line.unwrap();
        if let Ok(len) = line.parse::<usize>() {
            let (n, t) = (len / 2, analysis::bounds::quoted(len).unwrap().best_known);
            let mut r = gf2::Random::new(len as u64);
            let mut best = String::new();
            for tries in 0.. {
                let b = tries % 2 == 1 && n > 2;
                let w = r.word(n - b as usize);
                let corner = r.below(2);
                let core = gf2::Matrix::circulant(gf2::Ring::Binary, n - b as usize, w);
                let a = if b { construct::circulant::Border::ones(corner as u8).around(&core) } else { core };
                let inv = a.is_invertible();
                if !best.is_empty() && tries > 30000 {
                    break;
                }
                if !best.is_empty() && !inv {
                    continue;
                }
                let g = code::Systematic::new(a).generator();
                if d(&g, t) >= t && code::Cis::of(&g).holds() {
                    let rec = if b {
                        format!("bordered({:?}, {corner})", w.digits(n - 1))
                    } else {
                        format!("circulant({:?})", w.digits(n))
                    };
                    best = if inv { rec } else { format!("split({rec})") };
                    if inv {
                        break;
                    }
                }
            }
            println!("{best}");
        } else {
            let (mode, rec) = line.split_at(1);
            match ev(rec) {
                Err(e) => println!("ERR {e}"),
                Ok(k) => {
                    let g = k.generator;
                    let cis = match code::Cis::of(&g) {
                        code::Cis::Systematic => "sys",
                        code::Cis::OtherPartition { .. } => "other",
                        _ => "no",
                    };
                    let (a, b) = match mode {
                        "d" => (d(&g, 0), d(&g.null_space(), 0)),
                        "u" => (0, d(&g.null_space(), 0)),
                        _ => (0, 0),
                    };
                    println!("{cis} {a} {b} {}", g.echelon().0.digits().join(","));
                }
            }
        }
    }
}
