//! Any bytes, with the format detected.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cagewright_fuzz::check(bytes, None));
