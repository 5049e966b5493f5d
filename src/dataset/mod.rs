//! Work on whole sets of puzzles: making them, finding repeats, choosing, splitting and describing.

pub(crate) mod canonical;
pub(crate) mod filter;
pub(crate) mod generate;
mod range;
pub(crate) mod split;
pub(crate) mod stats;
mod transform;

pub(crate) use range::Range;

use rand::SeedableRng;

/// The random numbers behind every seeded result. They are the same on every machine.
pub(crate) type Random = rand_chacha::ChaCha8Rng;

/// One of a seed's independent streams, so that an item does not depend on those before it.
pub(crate) fn random(seed: u64, stream: u64) -> Random {
    let mut random = Random::seed_from_u64(seed);
    random.set_stream(stream);
    random
}
