//! The classroom's screens, key by key.

use std::time::Duration;

use super::Driver;
use crate::tui::{Alphabet, Depth, Look, Theme, Time};

const AREA: &str = "(define (area r) (* 3 (sqr r)))\n(+ 1 (area 2))";
const SMALL: (u16, u16) = (40, 12);
const USUAL: (u16, u16) = (80, 24);

fn snapshot(driver: &mut Driver, name: &str) {
    driver.snapshot_in("classroom", name);
}

#[test]
fn a_click_marks_the_redex_and_the_next_shows_its_result() {
    for (size, name) in [(SMALL, "projector_40x12"), (USUAL, "projector_80x24")] {
        let mut driver = Driver::example("factorial", size);
        snapshot(
            driver.keys("P").look().keys("PageDown").look().keys("PageDown").look().keys("PageDown"),
            name,
        );
    }
}

#[test]
fn the_blackboard_grows_down_the_screen() {
    for (size, name) in [(SMALL, "blackboard_40x12"), (USUAL, "blackboard_80x24")] {
        snapshot(Driver::new("bsl", AREA, size).keys("P v → → → → →").look().keys("End"), name);
    }
}

#[test]
fn going_back_undoes_each_click() {
    let program =
        "(define x (+ 1 2))\n5\n(local [(define y (+ x 1))] y)\n(check-expect (/ x 0) 1)\n(check-expect x 3)";
    for view in ["", "v"] {
        let mut driver = Driver::new("isl", program, SMALL);
        let mut screens = vec![driver.keys("P").keys(view).text()];
        while !driver.keys("PageDown").text().contains("last step") {
            assert_ne!(Some(&driver.text()), screens.last(), "a click showed nothing new");
            screens.push(driver.text() + &driver.highlighted());
        }
        assert!(screens.len() > 20);
        for screen in screens.iter().rev().skip(1) {
            assert_eq!(driver.keys("PageUp").text() + &driver.highlighted(), *screen);
        }
    }
}

#[test]
fn tests_and_errors_are_told_on_the_projector() {
    let mut driver = Driver::new("bsl", "(check-expect (+ 1 1) 3)", SMALL);
    snapshot(driver.keys("P End"), "projector_failed_test");
    snapshot(Driver::new("bsl", "(+ 1 (first 2))", SMALL).keys("P → →"), "projector_error");
}

#[test]
fn a_blank_screen_takes_the_next_key_and_does_not_step() {
    let mut driver = Driver::new("bsl", AREA, SMALL);
    let shown = driver.keys("P →").text();
    assert_eq!(driver.keys(".").text().trim(), "");
    assert_eq!(driver.keys("PageDown").text(), shown);
    snapshot(driver.keys("?"), "projector_keys");
}

#[test]
fn bookmarks_outlast_the_mode() {
    let mut driver = Driver::example("factorial", SMALL);
    driver
        .keys("P g")
        .enter("5")
        .keys("m Esc End P [")
        .shows("step 5 of 21 ◆")
        .keys("[")
        .shows("No bookmark");
    driver.keys("Home ]").shows("step 5 of").keys("m").lacks("◆");
}

#[test]
fn autoplay_clicks_at_its_pace_and_rests_at_a_bookmark() {
    let (mut driver, start) = (Driver::new("bsl", AREA, SMALL), Time::default());
    driver.keys("P g").enter("3").keys("m Home a +").shows("▸ 1 s");
    let mut due = driver.app.tick(start);
    assert_eq!(due, Some(start + Duration::from_secs(1)));
    assert_eq!(driver.app.tick(start + Duration::from_millis(999)), due);
    let mut clicks = 0;
    while let Some(now) = due {
        (due, clicks) = (driver.app.tick(now), clicks + 1);
    }
    driver.settle();
    assert_eq!((clicks, driver.highlighted().as_str()), (5, "(* 3 4)"));
}

#[test]
fn the_projector_needs_neither_colour_nor_unicode() {
    let mut driver = Driver::new("isl+", "((λ (x) (* x x)) 3)", SMALL);
    driver.app.look = Look::new(Theme::HighContrast, Depth::None, Alphabet::Ascii);
    assert!(driver.keys("P m v → →").text().is_ascii());
    snapshot(&mut driver, "projector_ascii");
}

#[test]
fn every_screen_survives_any_size() {
    for keys in ["P →", "P v → →", "P ?", "G", "G → Enter", "G Tab Esc", "G ?", "x", "x ↑"] {
        let mut driver = Driver::new("bsl", AREA, USUAL);
        driver.keys(keys);
        let screen = driver.text();
        for size in [(1, 1), (2, 30), (9, 2), (12, 3), (200, 1), (20, 6)] {
            driver.resize(size);
        }
        assert_eq!(driver.resize(USUAL).text(), screen);
    }
}

#[test]
fn practice_names_each_mistake_and_keeps_score() {
    for (size, name) in [(SMALL, "practice_40x12"), (USUAL, "practice_80x24")] {
        let mut driver = Driver::new("bsl", AREA, size);
        driver.keys("G").look().keys("Enter").shows("Wrong redex.").look().keys("→ Enter");
        driver.enter("(* 3 4)").shows("Two steps at once.").look().keys("Ctrl-U");
        driver.enter("[* 3 (sqr 2.0)]").shows("Right.").look().keys("Enter").click("sqr");
        driver
            .enter("(4")
            .shows("Not a term.")
            .keys("Ctrl-U")
            .enter("5")
            .shows("Wrong value.")
            .keys("Tab Enter");
        driver.keys("↓ Enter").enter("(+ 1 12)").keys("Enter").enter("13").keys("Enter");
        snapshot(driver.shows("4 of 7 right at the first try"), name);
    }
}

#[test]
fn practice_lists_its_own_keys_and_offers_a_body_to_edit() {
    let mut driver = Driver::new("bsl", AREA, SMALL);
    driver.keys("G ?").shows("finish, and see the score").keys("Esc").shows("Which part");
    driver.keys("→ Enter ↑").shows("› (* 3 (sqr r))");
    driver.keys("← ← Backspace 2 Enter").shows("score 2/2");
}

#[test]
fn practice_takes_whole_terms_and_the_two_endings() {
    let mut driver = Driver::new("bsl", &format!("{AREA}\n(/ 1 (- 2 2))"), USUAL);
    driver.keys("G").enter("simplest form").shows("Not the simplest form.").keys("Ctrl-U");
    driver.enter("(* 3 (sqr 2))").says("Now write the whole term around it.").keys("Ctrl-U");
    for term in ["(+ 1 (* 3 (sqr 2)))", "(+ 1 (* 3 4))", "(+ 1 12)", "13", "Simplest form", "(/ 1 0)"] {
        driver.enter(term).shows("Right.").keys("Enter").shows("Type the next term");
    }
    driver.lacks("division").enter("0").shows("A step too many.").keys("Ctrl-U");
    driver.enter("error").shows("Right.").shows("division by zero").keys("Enter").shows("5 of 7 right");
    let mut driver = Driver::new("bsl", "(cons 1 empty)\n(+ 1 (+ 2 3))", USUAL);
    driver
        .keys("G")
        .enter("error")
        .shows("Not an error.")
        .keys("Ctrl-U")
        .enter("simplest form")
        .shows("Right.");
    driver.keys("Enter Backspace").shows("Which part");
}

#[test]
fn practice_lets_a_call_go_straight_to_its_body() {
    let program = "(define (twice n) (* 2 n))\n(twice (twice 3))";
    let mut driver = Driver::new("isl+", program, USUAL);
    driver.keys("G");
    for term in ["(twice (* 2 3))", "(twice 6)", "(* 2 6)", "12"] {
        driver.enter(term).shows("Right.").keys("Enter");
    }
    driver.shows("score 4/4");
    let mut driver = Driver::new("isl+", program, USUAL);
    driver.keys("G → → Enter").shows("Right.").enter("6").shows("Two steps at once.").keys("Ctrl-U");
    driver.enter("(* 2 3)").shows("Right.").shows("with 3 for n");
    Driver::new("isl+", program, USUAL).keys("G").enter("((lambda (n) (* 2 n)) (twice 3))").shows("Right.");
}

#[test]
fn a_long_result_scrolls() {
    let program =
        format!("(define (f n) (list {}'end))\n(f 1)", "\"a line of its own, or nearly\" ".repeat(14));
    for keys in ["P → →", "G Enter Tab"] {
        let mut driver = Driver::new("bsl+", &program, SMALL);
        driver.keys(keys).shows("↓").lacks("'end").keys(&["↓"; 30].join(" ")).shows("'end").shows("↑");
    }
}

#[test]
fn practice_asks_only_for_what_a_student_could_know() {
    let mut driver = Driver::new("isl", "(+ 1 (random 1000))", USUAL);
    driver.keys("G → Enter").shows("Right.").lacks("›");
}

#[test]
fn the_dialog_fits_a_small_screen_and_explains_a_bad_range() {
    let screen = Driver::new("bsl", AREA, SMALL).keys("x ↑").enter("9-2").text();
    let dialog = "\
╭ Export ──────────────────────────────╮
│   File    test.html                  │
│   Format  HTML                       │
│   Kind    trace                      │
│ ▸ Steps   9-2                        │
│                                      │
│ Write the steps as 3-20, as 3- or as │
│ -20, or leave them empty for all.    │
│ Enter write  ↑↓ move  Esc close      │
╰──────────────────────────────────────╯";
    assert!(screen.contains(dialog), "{screen}");
}

#[test]
fn the_dialog_exports_a_range_under_the_filters() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("area.txt");
    let mut driver = Driver::new("bsl", AREA, USUAL);
    driver
        .keys("x ↓ → ↓ →")
        .shows("File    test.tex")
        .shows("Format  LaTeX document")
        .shows("▸ Kind    worksheet");
    driver.keys("Esc x ↑ 2 - 3 ↓ Ctrl-U").enter(path.to_str().unwrap()).shows("Wrote");
    let lines = |path| std::fs::read_to_string(path).unwrap().lines().map(String::from).collect::<Vec<_>>();
    assert_eq!(lines(&path)[0], "   (+ 1 (* 3 (sqr 2)))");
    assert_eq!(lines(&path)[4], "== (+ 1 12)                 ; *");

    driver.app.workspace.session_mut().change_view(|view| view.filter.only_calls = true);
    driver.keys("x Ctrl-U").enter(path.to_str().unwrap()).shows("That file exists.");
    assert_eq!(lines(&path).len(), 6);
    driver.keys("Enter").shows("Wrote");
    assert_eq!(lines(&path)[3], "=* 13                       ; 3 steps");
}

#[test]
fn the_rules_can_be_changed_and_are_named_at_any_width() {
    let mut driver = Driver::new("bsl", "(+ 1 2)\n(and true (< 1 2))", SMALL);
    driver.keys("}").lacks("CS 135").keys("R");
    assert!(driver.text().lines().next().unwrap().contains("CS 135 rules"));
    driver.shows("(and (< 1 2))").keys("R").lacks("CS 135").shows("(and true #true)");
    driver.keys(":").enter("(or false true)").keys("R").shows("(or true)");
    Driver::new("racket", "(+ 1 2)", USUAL).keys("R").shows("Only the student languages");
}

#[test]
fn the_projector_does_not_run_after_the_end_of_an_endless_program() {
    let mut driver = Driver::new("bsl", "(define (f n) (f n))\n(f 1)", USUAL);
    driver.finish().keys("P End").says("There is no last step.");
    assert!(!driver.app.has_work());
}

#[test]
fn the_lecture_goes_on_after_an_expression_that_someone_asks_about() {
    Driver::example("area", (80, 24))
        .keys("P → → → → :")
        .enter("(disk-area 10)")
        .shows("Esc goes back")
        .keys("Esc")
        .shows("step 2 of 10")
        .lacks("Esc goes back")
        .lacks("area.rkt");
}
