//! Any bytes, in the format that the first of them picks.

#![no_main]

use cagewright::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [choice, rest @ ..] = bytes {
        let format = Format::all().nth(usize::from(*choice) % Format::all().count());
        cagewright_fuzz::check(rest, format);
    }
});
