//! The libraries that `require` and DrRacket's teachpack list can name.

use super::Language;
use crate::term::Library;

/// What requiring a library gives.
#[derive(Clone, Copy)]
pub enum Offer {
    Everything(Library),
    /// Whatever of it the program's language does not have already.
    Additions(Library),
}

/// Each library's path and contents, and the language that its examples are written in.
pub static LIBRARIES: [(&str, Library, &str); 18] = [
    ("2htdp/image", Library::IMAGE, "isl+"),
    ("2htdp/universe", Library::UNIVERSE, "isl+"),
    ("2htdp/batch-io", Library::BATCH_IO, "isl+"),
    ("2htdp/abstraction", Library::ABSTRACTION, "isl+"),
    ("2htdp/itunes", Library::ITUNES, "isl+"),
    ("2htdp/web-io", Library::WEB_IO, "isl+"),
    ("htdp/dir", Library::DIR, "isl+"),
    ("spd/tags", Library::TAGS, "isl+"),
    ("lang/posn", Library::POSN, "racket"),
    ("racket/list", Library::LIST, "racket"),
    ("racket/string", Library::STRING, "racket"),
    ("racket/math", Library::MATH, "racket"),
    ("racket/set", Library::SET, "racket"),
    ("compatibility/mlist", Library::MUTABLE_LISTS, "racket"),
    ("rnrs/mutable-pairs-6", Library::MUTABLE_PAIRS, "racket"),
    ("racket/trace", Library::TRACE, "racket"),
    ("rackunit", Library::RACKUNIT, "racket"),
    ("test-engine/racket-tests", Library::TEST_ENGINE, "racket"),
];

/// What `#lang racket` has.
pub const RACKET: Library =
    Library::RACKET.union(Library::LIST).union(Library::STRING).union(Library::MATH).union(Library::SET);

/// `2htdp/image` for `teachpack/2htdp/image.rkt`.
pub(super) fn plain_path(path: &str) -> &str {
    path.trim_end_matches(".rkt").trim_end_matches(".ss").trim_start_matches("teachpack/")
}

/// The library with a module path such as `2htdp/image`, `teachpack/2htdp/image.rkt` or `racket/list`.
pub fn library_named(path: &str) -> Option<Offer> {
    let path = match plain_path(path) {
        "racket" | "scheme" => return Some(Offer::Everything(RACKET)),
        "racket/base" | "scheme/base" => return Some(Offer::Everything(Library::RACKET)),
        "racket/match" | "racket/bool" | "racket/function" | "racket/format" | "racket/stream"
        | "racket/promise" | "racket/vector" | "racket/port" | "racket/pretty" | "racket/local"
        | "racket/file" => return Some(Offer::Additions(RACKET)),
        "sicp" | "r5rs" => return Some(Offer::Additions(Library::SCHEME | Library::LATER_SCHEME)),
        "racket/mpair" | "scheme/mpair" => "compatibility/mlist",
        "trace" | "mzlib/trace" => "racket/trace",
        "rackunit/text-ui" => "rackunit",
        "test-engine/scheme-tests" | "htdp/testing" => "test-engine/racket-tests",
        path if let Some(level) = Language::level_at(path) => {
            return Some(Offer::Everything(level.libraries));
        }
        path => path,
    };
    LIBRARIES.iter().find(|(known, ..)| *known == path).map(|(_, library, _)| Offer::Everything(*library))
}
