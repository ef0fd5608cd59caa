//! `cis mask`. That its code compiles and runs is checked by .ci/check-outputs.

use serde_json::json;

use crate::support::{Home, case};

#[test]
fn eight_bits_pick_the_octacode_unless_the_mask_must_be_linear() {
    let home = Home::new();
    let (best, linear) =
        (home.json(&["mask", "--bits", "8"]), home.json(&["mask", "--bits", "8", "--linear"]));
    assert_eq!(
        json!([best["gci_order"], linear["gci_order"]]),
        json!([{ "lower": 6, "upper": 6 }, { "lower": 5, "upper": 5 }])
    );
    let table = std::fs::read_to_string(case("nordstrom-robinson-table.txt")).unwrap();
    let values: Vec<u64> = table
        .split(',')
        .filter_map(|value| u64::from_str_radix(value.trim().strip_prefix("0x")?, 16).ok())
        .collect();
    assert_eq!(home.json(&["mask", &case("octacode.txt")])["forward"], json!(values));
    assert!((0..256).all(|x| best["inverse"][best["forward"][x].as_u64().unwrap() as usize] == x));
}

#[test]
fn coordinate_1_is_the_most_significant_bit() {
    assert_eq!(Home::new().json(&["mask", "systematic('11', '01')"])["forward"], json!([0, 1, 3, 2]));
    assert_eq!(Home::new().json(&["mask", "--bits", "17"])["forward"], json!(null));
}

#[test]
fn what_is_no_permutation_is_refused_with_the_reason() {
    let home = Home::new();
    home.pipe(b"{7, 6, 5, 4, 3, 6, 1, 0}", &["mask", "-"]).failed(1, "inputs 0x1 and 0x5 both give 0x6");
    home.run(&["mask", "sample:not-cis-10"]).failed(1, "not CIS");
    home.run(&["mask", "sample:paper-16"]).failed(1, "split(");
    home.run(&["mask", "split(sample:paper-16)"]).succeeded();
    home.run(&["mask", "qr(7)"]).failed(1, "rate 1/2");
    home.run(&["mask", "--bits", "129"]).failed(1, "limit of 128");
}

#[test]
fn a_name_stays_inside_its_comment() {
    let home = Home::new();
    let session = "format = 'cis-session'\nversion = 1\n[document]\nname = \"*/ BOOM /*\\nBOOM ??/\"\n[document.code]\nring = 'binary'\na = ['1']\n[end]";
    home.write("named.toml", session);
    for (format, marker) in [("c", " * "), ("verilog", "// "), ("python", "# ")] {
        let text = home.run(&["mask", "named.toml", "--format", format]).succeeded().out;
        let named: Vec<&str> = text.lines().filter(|line| line.contains("BOOM")).collect();
        assert!(
            named.len() == 1
                && named[0].starts_with(marker)
                && !["*/", "/*", "??"].iter().any(|danger| named[0].contains(danger)),
            "{text}"
        );
    }
}
