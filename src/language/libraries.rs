//! The libraries that `require` and DrRacket's teachpack list can name.

use crate::term::Library;

/// What requiring a library gives.
#[derive(Clone, Copy)]
pub enum Offer {
    Everything(Library),
    /// Whatever of it the program's language does not have already.
    Additions(Library),
}

const RACKET: Library = Library::RACKET.union(Library::LIST).union(Library::STRING);

/// The library with a module path such as `2htdp/image`, `teachpack/2htdp/image.rkt` or `racket/list`.
pub fn library_named(path: &str) -> Option<Offer> {
    let path = path.trim_end_matches(".rkt").trim_end_matches(".ss").trim_start_matches("teachpack/");
    Some(Offer::Everything(match path {
        "2htdp/image" => Library::IMAGE,
        "2htdp/universe" => Library::UNIVERSE,
        "2htdp/batch-io" => Library::BATCH_IO,
        "2htdp/abstraction" => Library::ABSTRACTION,
        "2htdp/itunes" => Library::ITUNES,
        "2htdp/web-io" => Library::WEB_IO,
        "htdp/dir" => Library::DIR,
        "spd/tags" => Library::TAGS,
        "lang/posn" => Library::POSN,
        "racket/list" => Library::LIST,
        "racket/string" => Library::STRING,
        "racket/trace" => Library::TRACE,
        "rackunit" | "rackunit/text-ui" => Library::RACKUNIT,
        "test-engine/racket-tests" | "test-engine/scheme-tests" | "htdp/testing" => Library::TEST_ENGINE,
        "racket" | "scheme" => RACKET,
        "racket/base" | "scheme/base" => Library::RACKET,
        "racket/match" | "racket/math" | "racket/bool" | "racket/function" | "racket/format"
        | "racket/stream" | "racket/promise" | "racket/vector" | "racket/port" | "racket/pretty"
        | "racket/local" | "racket/file" => {
            return Some(Offer::Additions(RACKET));
        }
        "sicp" | "r5rs" => return Some(Offer::Additions(Library::SCHEME)),
        _ => return None,
    }))
}
