//! Writes Marsaglia's xorshift64 as raw 64-bit words. Put your own generator in its place.
//!
//!     rustc -O examples/rust/xorshift_words.rs
//!     rngscope test 'exec.u64:./xorshift_words {seed}'

use std::io::Write;

fn next(state: &mut u64) -> u64 {
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    *state
}

fn main() {
    let argument = std::env::args().nth(1);
    let seed: u64 = argument.map_or(1, |text| text.parse().expect("the seed is an integer"));
    let mut state = seed.max(1); // Zero is a fixed point.
    let mut block = vec![0u8; 1 << 16];
    let mut output = std::io::stdout().lock();
    loop {
        for word in block.chunks_exact_mut(8) {
            word.copy_from_slice(&next(&mut state).to_le_bytes());
        }
        if output.write_all(&block).is_err() {
            return; // The reader has had enough.
        }
    }
}
