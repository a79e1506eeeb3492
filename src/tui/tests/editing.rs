//! Reloading on save, and the editor.

use std::path::PathBuf;

use tempfile::TempDir;

use super::{Driver, launch, setup};
use crate::host::Computer;
use crate::runtime::Host;
use crate::session::Document;
use crate::tui::Request;

const PROGRAM: &str =
    "#lang htdp/bsl\n(define (twice n) (+ 2 n))\n(check-expect (twice 2) 4)\n(check-expect (twice 5) 10)\n";

struct Desk {
    folder: TempDir,
    driver: Driver,
}

impl Desk {
    /// Opens the first of `files`.
    fn with(files: &[(&str, &str)]) -> Desk {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
        let source = Computer.open_source(&folder.path().join(files[0].0)).unwrap();
        Desk { driver: Driver::launched(launch(Document::file(source, &setup())), (90, 24)), folder }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Each save in these tests changes the file's size, so none depends on the clock's grain.
    fn save(&mut self, name: &str, text: &str) -> &mut Driver {
        assert!(!self.driver.app.reload_if_saved());
        std::fs::write(self.path(name), text).unwrap();
        assert!(!self.driver.app.reload_if_saved(), "a save that may be half done is left alone");
        assert!(self.driver.app.reload_if_saved());
        self.driver.settle();
        &mut self.driver
    }
}

#[test]
fn a_save_keeps_the_place_though_the_test_has_moved() {
    let mut desk = Desk::with(&[("hw.rkt", PROGRAM)]);
    desk.driver.keys("!").shows("Actual value 7");
    let mended = PROGRAM.replace("(+ 2 n))", "(* 2 n))\n(check-expect (twice 0) 0)");
    desk.save("hw.rkt", &mended).shows("Reloaded.").shows("(check-expect 10 10)").shows("The test passed.");
}

#[test]
fn a_save_keeps_the_place_in_a_test_that_was_changed() {
    let mut desk = Desk::with(&[("hw.rkt", PROGRAM)]);
    desk.driver.keys("} →");
    desk.save("hw.rkt", &PROGRAM.replace("(twice 5)", "(twice 50)")).shows("(+ 2 50) is 52.");
}

#[test]
fn a_save_with_a_syntax_error_keeps_the_last_good_trace() {
    let mut desk = Desk::with(&[("hw.rkt", PROGRAM)]);
    desk.save("hw.rkt", &PROGRAM.replace("(twice 5)", "(twice 5")).keys("→ e").snapshot("broken_save");
    assert_eq!(desk.driver.app.request, Some(Request::Edit(desk.path("hw.rkt"), 4)));
    desk.save("hw.rkt", PROGRAM).lacks("last good save").shows("step 2 of");
}

#[test]
fn a_required_file_is_watched_and_a_typed_expression_follows() {
    let library = "#lang racket\n(provide rate)\n(define rate 3)";
    let mut desk =
        Desk::with(&[("hw.rkt", "#lang htdp/bsl\n(require \"rates.rkt\")"), ("rates.rkt", library)]);
    desk.driver.keys(":").enter("(* rate 2)").keys("End").shows("is 6.");
    desk.save("rates.rkt", &library.replace('3', "30")).shows("is 60.");
}

#[test]
fn the_editor_opens_at_the_redexs_line() {
    let mut desk = Desk::with(&[("hw.rkt", PROGRAM)]);
    desk.driver.keys("→ e");
    assert_eq!(desk.driver.app.request, Some(Request::Edit(desk.path("hw.rkt"), 2)));
    Driver::example("area", (80, 24)).keys("e").shows("not in a file");
}

#[test]
fn a_save_replays_a_worlds_events_and_a_fresh_run_does_not() {
    let world = "#lang htdp/bsl\n(require 2htdp/image) (require 2htdp/universe)\n(define (next n) (+ n 1))\n\
        (define (draw n) (empty-scene 9 9))\n(big-bang 0 [on-tick next] [to-draw draw])";
    let mut desk = Desk::with(&[("hw.rkt", world)]);
    desk.driver.keys("End w").enter("tick*3").keys("End").shows(" (big-bang 3");
    desk.save("hw.rkt", &world.replace("(+ n 1)", "(+ n (* 2 5))")).shows(" (big-bang 30");
    desk.driver.keys("r").shows("\n (big-bang 0");
}
