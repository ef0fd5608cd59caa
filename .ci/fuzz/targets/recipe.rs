//! Any text is built into a code within the limits, or refused with a position.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    match cis_explorer::Code::from_recipe(text) {
        Ok(code) => assert!(code.dimension() <= code.length() && (1..=256).contains(&code.length())),
        Err(error) => assert!(error.to_string().starts_with("at position")),
    }
});
