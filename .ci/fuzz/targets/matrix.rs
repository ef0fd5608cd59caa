//! Any bytes are read as a code within the limits, or refused.
#![no_main]

libfuzzer_sys::fuzz_target!(|contents: &[u8]| {
    if let Ok(code) = cis_explorer::Code::from_bytes(contents) {
        assert!(code.dimension() <= code.length() && (1..=256).contains(&code.length()));
    }
});
