//! Hostile text, tiny screens and runs that are long, deep or endless.

use std::cell::{Cell, RefCell};

use super::Driver;
use crate::interruption::{self, Listener};

const COUNTING: &str = "(define (up n) (up (+ n 1)))\n(up 0)";

#[test]
fn every_screen_survives_every_size() {
    let program = "(require 2htdp/image) (define (f 名前) (beside (circle 9 \"solid\" \"red\") 名前))\n\
        (check-expect (f (square 5 \"solid\" \"blue\")) empty-image) (string-length \"日本語のテキスト\")";
    let screens = [
        "Home",
        "End",
        "?",
        "Tab",
        "E",
        "h",
        "B",
        ": 名 前",
        "t",
        "s } →",
        "v",
        "End i",
        "d",
        "D Enter",
        "← ←",
        "z |",
    ];
    let sizes = [1, 2, 3, 5, 9, 21, 64, 112]
        .into_iter()
        .flat_map(|width| [1, 2, 3, 6, 8, 18].map(|height| (width, height)));
    for keys in screens {
        let mut driver = Driver::new("bsl", program, (80, 24));
        let before = driver.keys(keys).text();
        for size in sizes.clone() {
            driver.resize(size);
        }
        assert_eq!(driver.resize((80, 24)).text().lines().next(), before.lines().next(), "{keys}");
    }
}

#[test]
fn the_position_shows_on_a_screen_of_one_row() {
    Driver::example("fibonacci", (14, 1)).keys("→").shows("step 2 of 43");
}

#[test]
fn control_codes_in_a_program_stay_text() {
    let program = "(define (|f\u{1b}[2J| s) (begin (display s) (error s)))\n; \u{1b}]0;title\u{7}\n\
        (check-expect 1 1) (|f\u{1b}[2J| \"\u{1b}[31m\u{9b}\u{202e}\")";
    let mut driver = Driver::new("asl", program, (100, 30));
    for keys in ["s", "→", "End", "Tab", "Esc t", "Esc Home b", "Enter", "B", "Esc n"] {
        let screen = driver.keys(keys).text();
        assert!(!screen.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'), "{screen:?}");
    }
    driver.keys("End").shows("␛[31m");
}

#[test]
fn escape_stops_an_endless_run_where_it_is() {
    let mut driver = Driver::new("bsl", COUNTING, (80, 24));
    driver.shows("step 1\n").keys("End").shows("Running: step ").shows("Esc stops").keys("Esc");
    let reached = driver.app.workspace.session().step().number();
    assert!(reached > 10_000 && !driver.app.workspace.session().is_busy());
    assert_eq!(driver.keys("←").app.workspace.session().step().number(), reached - 1);
}

#[test]
fn another_move_replaces_a_search_that_does_not_end() {
    let mut driver = Driver::new("bsl", COUNTING, (80, 24));
    driver.keys("n").shows("Searching: step ").keys("→").shows("step 2\n").lacks("Searching");
}

#[test]
fn a_term_that_comes_back_is_reported_and_left_alone() {
    let mut driver = Driver::new("bsl", "(define (spin n) (if (> n 0) (spin n) 0))\n(spin 1)", (80, 24));
    driver.shows("so this never ends").snapshot("repeat");
    assert!(!driver.app.has_work());
    driver.keys("End").shows("step 4\n").shows("There is no last step.");
}

#[test]
fn a_recursion_with_no_base_case_is_not_followed_far_unasked() {
    let mut driver =
        Driver::new("bsl", "(define (f n) (+ 1 (+ 1 (+ 1 (+ 1 (f (+ n 1)))))))\n(f 0)", (80, 24));
    driver.finish().says("f is still calling itself, with n: 0, 1, 2, 3");
    driver.keys("End").shows("Running").lacks("still calling");
}

#[test]
fn a_deep_context_folds_and_unfolds() {
    let mut driver =
        Driver::new("bsl", "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))\n(sum 300)", (80, 24));
    driver.keys("g").enter("1000").shows("+ unfold").keys("- -").snapshot("folded");
    driver.keys("+ + + +").lacks("+ unfold").keys("+").shows("It unfolds no further.");
}

thread_local! {
    static HAS_KEY: Cell<bool> = const { Cell::new(false) };
    static ASIDE: RefCell<Vec<Box<dyn FnOnce() + Send>>> = const { RefCell::new(Vec::new()) };
}

/// A user whose key is waiting until [`go_away`]. Work aside is put off until then too.
fn keep_pressing() {
    HAS_KEY.set(true);
    let start_aside = |work: Box<dyn FnOnce() + Send>| match HAS_KEY.get() {
        true => ASIDE.with_borrow_mut(|aside| aside.push(work)),
        false => work(),
    };
    interruption::listen(Listener { hears_the_user: || HAS_KEY.get(), start_aside });
}

fn go_away() {
    HAS_KEY.set(false);
    ASIDE.take().into_iter().for_each(|work| work());
}

#[test]
fn a_key_interrupts_a_long_step_and_the_answer_stays_right() {
    let veil = "(define (veil side) (square side 100 \"red\"))";
    // Each round has a size of its own, since the answers of slow comparisons are remembered.
    for (keys, side) in ["End", &["→"; 16].join(" "), "/ # t r u e Enter"].into_iter().zip(2000..) {
        let layer = format!("(veil {side})");
        let pictures = format!(
            "(require 2htdp/image) {veil} (not (not (equal? (overlay {layer} {layer} {layer}) \
             (overlay {layer} {layer} (beside {layer} (circle 0 9 \"red\"))))))"
        );
        for program in [&*pictures, "(not (not (= 0 (remainder (expt 2 (+ 300000 1)) (expt 2 290000)))))"] {
            keep_pressing();
            let mut driver = Driver::new("bsl", program, (80, 24));
            driver.keys(keys).shows("Esc stops").keys("Esc").shows("Stopped.");
            go_away();
            driver.keys("End").shows("(not #false)");
        }
    }
}

#[test]
fn a_number_too_long_to_draw_is_told_by_its_length() {
    Driver::new("bsl", "(expt 10 50000)", (80, 24)).shows("#<number of about 50 thousand digits>");
}

#[test]
fn a_call_full_of_emoji_is_cut_to_fit_the_tree() {
    let program = format!("(define (f s) 1)\n(f \"{}\")", "\u{2764}\u{fe0f}".repeat(40));
    Driver::new("racket", &program, (80, 24)).keys("t").shows("... → 1");
}
