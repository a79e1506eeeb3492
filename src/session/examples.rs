//! The example programs, built into the binary.

use crate::language::Language;

pub struct Example {
    pub file: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($file:literal),* $(,)?) => {
        &[$(Example { file: $file, text: include_str!(concat!("../../examples/", $file)) }),*]
    };
}

/// In the order of a course.
pub const EXAMPLES: &[Example] = examples![
    "area.rkt",
    "grades.rkt",
    "structures.rkt",
    "factorial.rkt",
    "list-sum.rkt",
    "fibonacci.rkt",
    "insertion-sort.rkt",
    "higher-order.rkt",
    "accumulator.rkt",
    "closures.rkt",
    "find-the-bug.rkt",
    "fractal.rkt",
    "catch.rkt",
    "counter.rkt",
    "aliasing.rkt",
    "cycle.rkt",
    "order.scm",
    "streams.scm",
    "macro.rkt",
    "continuation.rkt",
    "mu.scm",
    "turtle.scm",
];

impl Example {
    pub fn named(name: &str) -> Option<&'static Example> {
        EXAMPLES.iter().find(|example| example.name() == name || example.file == name)
    }

    pub fn name(&self) -> &'static str {
        self.file.split('.').next().unwrap_or(self.file)
    }

    /// Its first comment line.
    pub fn description(&self) -> &'static str {
        self.text.lines().find_map(|line| line.strip_prefix(";;")).unwrap_or_default().trim()
    }

    /// CS 61A Scheme is the one language that no `#lang` line names.
    pub fn language(&self) -> Option<&'static Language> {
        Language::with_id("cs61a").filter(|_| !self.text.starts_with("#lang"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_is_bundled_and_described() {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
        for file in folder.map(|entry| entry.unwrap().file_name().into_string().unwrap()) {
            let example = Example::named(&file).unwrap_or_else(|| panic!("add {file} to EXAMPLES"));
            assert!(!example.description().is_empty(), "{file} has no comment line");
        }
    }
}
