//! What the crate's own tests share: loading a program, and making random ones.

mod examples;
mod templates;

use std::rc::Rc;

use proptest::test_runner::{Config, RngSeed};

use crate::language::Language;
use crate::reduce::{Program, Settings};
use crate::runtime::Nowhere;
use crate::source::Source;

pub use self::examples::{Sample, sample, sample_count};
pub use self::templates::{program_with_effects, pure_program};

/// Its clock stands still, so that two runs print the same times.
pub fn load(language: &str, text: &str) -> Rc<Program> {
    let settings = Settings { language: Language::with_id(language), ..Settings::default() };
    Program::load(Source::from_text("test.rkt", text), &settings, Rc::new(Nowhere))
}

/// The same `cases` on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Tries `property` on a program about each form and each unfolding built-in, and names those that it fails for.
/// `PROGRAMS=100000` tries that many, and `ONLY=lazy,amb` only those in these languages or about these names.
pub fn for_every_sample(property: impl Fn(&Sample) -> Result<(), String>) {
    let count = std::env::var("PROGRAMS").map_or(sample_count(), |count| count.parse().expect("a number"));
    let mut failures = std::collections::BTreeMap::new();
    let only = std::env::var("ONLY").ok();
    let is_wanted = |number: &usize| {
        only.as_ref().is_none_or(|only| only.split(',').any(|word| examples::is_about(*number, word)))
    };
    for sample in (0..count).filter(is_wanted).map(sample) {
        if let Err(complaint) = property(&sample) {
            let report = format!("#lang {}\n{}\n{complaint}\n", sample.language.id, sample.text);
            failures.entry(sample.subject).or_insert(report);
        }
    }
    let names: Vec<_> = failures.keys().collect();
    assert!(
        names.is_empty(),
        "{}\nfails for {names:?}",
        failures.values().cloned().collect::<Vec<_>>().join("\n")
    );
}
