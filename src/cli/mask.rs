//! `cis mask`

use std::ffi::OsString;

use anyhow::{Context, Result, bail};
use clap::{ArgGroup, Args};
use serde_json::{Map, json};

use super::console::Console;
use super::options::{one_of, shares};
use super::outcome::Ended;
use crate::analysis::evidence::Guarantees;
use crate::analysis::report::Budget;
use crate::api::mask::{Unproven, built_in, maps_of, quick};
use crate::api::{Code, Mask};
use crate::construct::recipe;
use crate::control::Control;
use crate::formats::read::ReadOptions;
use crate::formats::write::mask::MaskFormat;
use crate::gf2::{Polynomial, Ring, Word};
use crate::mask::information::{BitWeights, Channel, Information};
use crate::mask::{best, cheapest, inner_product};

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("mask").args(["source", "bits", "inner_product"]).required(true).multiple(true))]
pub(super) struct Arguments {
    /// A code whose A is invertible, a [tk,k] code with t information sets, or a table that is a permutation
    #[arg( conflicts_with_all = ["bits", "inner_product"], value_hint = clap::ValueHint::FilePath)]
    source: Option<OsString>,
    /// Take the mask of this width with the highest order that is built in
    #[arg(long, value_name = "N")]
    bits: Option<usize>,
    /// The number of shares [default: 2, or the source's]
    #[arg(long, value_name = "T", value_parser = shares)]
    shares: Option<usize>,
    /// With --bits: take a linear function
    #[arg(long, conflicts_with = "source")]
    linear: bool,
    /// Take the best inner product mask over the field of this polynomial, such as 0x11b or x^4+x+1
    #[arg(long, value_name = "POLYNOMIAL", value_parser = polynomial, conflicts_with = "cheapest")]
    inner_product: Option<Polynomial>,
    /// Look among other splits, and with --bits among equally strong linear codes, for the fewest gates
    #[arg(long)]
    cheapest: bool,
    /// Limit the depth of the circuits
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Give the information that leaks under Gaussian noise of this deviation
    #[arg(long, value_name = "SIGMA", value_parser = noise)]
    noise: Option<f64>,
    /// What each bit leaks, in one share or in all, such as 1,0.9,1.1,1 [default: 1]
    #[arg(long, value_name = "LIST", requires = "noise", value_parser = BitWeights::parse)]
    weights: Option<BitWeights>,
    /// The language to write
    #[arg(long, value_name = "F", ignore_case = true, default_value = "table", value_parser = one_of(&MaskFormat::ALL, |format| format.name().into()))]
    format: MaskFormat,
}

fn polynomial(text: &str) -> Result<Polynomial, &'static str> {
    let in_hex = text
        .strip_prefix("0x")
        .or(text.strip_prefix("0X"))
        .map(|digits| u64::from_str_radix(digits, 16).ok().map(|bits| Word::from(bits).into()));
    let written = || {
        let terms = recipe::polynomial(text, Ring::Binary).ok().filter(|_| text.contains('x'))?;
        Some(Polynomial::from_exponents(terms.into_iter().filter(|term| term.1 == 1).map(|term| term.0)))
    };
    in_hex
        .unwrap_or_else(written)
        .ok_or("expected a polynomial in hex, such as 0x11b, or written out, such as x^4+x+1")
}

fn noise(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|noise| (0.0..=1e6).contains(noise))
        .ok_or("expected a deviation from 0 to 1000000")
}

impl Arguments {
    /// With the coefficients of an inner product.
    fn maps(&self, code: Option<&Code>, control: &Control) -> Result<(Unproven, Option<Vec<u32>>)> {
        let shares = self.shares.unwrap_or(2);
        if let Some(polynomial) = &self.inner_product {
            let field = inner_product::field(polynomial, shares)?;
            let coefficients = inner_product::best_coefficients(field, shares, control)?;
            let name = format!("inner product modulo {polynomial}");
            return Ok((
                (inner_product::mask(field, &coefficients), name, Guarantees::default()),
                Some(coefficients),
            ));
        }
        let Some(Code(loaded)) = code else {
            return Ok((
                built_in(self.bits.unwrap_or(0), shares, self.linear || self.cheapest, control)?,
                None,
            ));
        };
        Ok(((maps_of(&loaded.subject, &loaded.name)?, loaded.name.clone(), loaded.guarantees), None))
    }

    /// It goes into the mask's header too.
    fn information(&self, mask: &mut Mask, noise: f64, control: &Control) -> Result<Information> {
        let weights = self.weights.clone().unwrap_or_default();
        let information = Channel::new(&mask.maps, mask.strength, &weights, control)?.information(noise);
        let listed = weights.values().map(|weight| weight.to_string()).collect::<Vec<_>>().join(",");
        let weighted = if listed.is_empty() { listed } else { format!(", with the weights {listed}") };
        mask.remarks.push(format!("Information at noise {noise:?}{weighted}: {information}."));
        Ok(information)
    }

    /// The mask, and the fields that the options add to its JSON.
    fn mask(&self, code: Option<&Code>, control: &Control) -> Result<(Mask, Map<String, serde_json::Value>)> {
        let ((maps, name, guarantees), coefficients) = self.maps(code, control)?;
        let (bits, shares) = (maps.bits(), maps.shares());
        if self.shares.is_some_and(|asked| asked != shares) || self.bits.is_some_and(|asked| asked != bits) {
            bail!("this mask has {shares} shares of {bits} bits, which is not what was asked for");
        }
        let budget = if self.noise.is_some() { Budget::under(control) } else { quick(control) };
        let mut mask = Mask::proven(maps, &name, guarantees, budget, control);
        if self.cheapest {
            let rivals = if code.is_none() {
                best::rivals(bits, shares, mask.strength.order.upper, control)
            } else {
                Vec::new()
            };
            let maps = cheapest::cheapest(&mask.maps, &rivals, self.depth, control)
                .context("--cheapest needs a linear mask")?;
            // A rival is another code, of which nothing is guaranteed.
            let guarantees = if rivals.is_empty() { guarantees } else { Guarantees::default() };
            mask = Mask::proven(
                maps,
                &format!("the cheapest found with the order of {name}"),
                guarantees,
                budget,
                control,
            );
        }
        if self.depth.is_some() {
            mask.wiring = mask.maps.wiring_within(self.depth)?.into();
        }
        let general = coefficients
            .as_ref()
            .map(|_| Mask::best_for_shares(bits, shares, control))
            .transpose()?
            .map(|best| best.gci_order().lower);
        if let Some((coefficients, general)) = coefficients.as_ref().zip(general) {
            let beside = match general.saturating_sub(mask.gci_order().lower) {
                0 => "No built-in mask of any kind has a higher order".to_owned(),
                gap => format!("The best built-in mask of any kind has order {general}, which is {gap} more"),
            };
            let listed: Vec<String> = coefficients.iter().map(|element| format!("{element:#x}")).collect();
            mask.remarks.push(format!("Coefficients: {}. {beside}.", listed.join(", ")));
        }
        let information = self.noise.map(|noise| self.information(&mut mask, noise, control)).transpose()?;
        let fields = [
            ("coefficients", json!(coefficients)),
            ("best_general_order", json!(general)),
            ("information_bits", json!(information.map(|information| information.bits))),
            ("information_basis", json!(information.map(|information| information.basis))),
        ];
        Ok((mask, fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()))
    }
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Ended> {
    let code = arguments.source.as_ref().map(|source| console.load_and_tell(source, 0)).transpose()?;
    if code.is_none() && console.read_options(0)? != ReadOptions::default() {
        console.note("--as and --index were ignored, since no file is read");
    }
    let (mask, fields) = console.work(|| {
        let (mask, fields) = arguments.mask(code.as_ref(), &console.control)?;
        mask.wiring.get_or_init(|| mask.maps.wiring());
        anyhow::Ok((mask, fields))
    })??;
    let json = || mask.json().as_object().into_iter().flat_map(|own| own.clone()).chain(fields).collect();
    console.print_either(json, || mask.write(arguments.format))?;
    if mask.gci_order().exact().is_none() && mask.outcome.is_ok() {
        console.note("the exact order would take over a minute to prove; --timeout takes it on");
    }
    Ok(mask.outcome.into())
}
