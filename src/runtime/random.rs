//! Random numbers that come out the same when a run is replayed.

/// SplitMix64, whose whole state is one word.
#[derive(Clone, Copy, Default)]
pub struct Random(pub u64);

impl Random {
    pub fn next_word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// From 0 up to, but not including, `bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.next_word()) * u128::from(bound)) >> 64) as u64
    }

    /// Strictly between 0 and 1.
    pub fn fraction(&mut self) -> f64 {
        ((self.next_word() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }
}
