//! The prompt.

use super::{Driver, Input, launch};
use crate::language::LANGUAGES;
use crate::session::Document;

fn empty(language: &str) -> Driver {
    Driver::new(language, "", (80, 24))
}

fn last_reply(driver: &Driver) -> String {
    let workspace = &driver.app.workspace;
    workspace.replies(workspace.interactions.len() - 1).pop().map(|reply| reply.text).unwrap_or_default()
}

/// Types each input in turn, and gives the last one's value.
fn value_after(language: &str, inputs: &[&str]) -> String {
    let mut driver = empty(language);
    for input in inputs {
        driver.keys(":").enter(input);
    }
    last_reply(&driver)
}

#[test]
fn definitions_stay_and_can_be_typed_again_in_every_language() {
    for language in &LANGUAGES {
        let defined = ["(define (dbl x) (* 2 x))", "(define (quad x) (dbl (dbl x)))"];
        assert_eq!(
            value_after(language.id, &[&defined[..], &["(quad 3)"]].concat()),
            "12",
            "{}",
            language.id
        );
        let again = ["(define (dbl x) (+ 2 x))", "(quad 3)"];
        assert_eq!(value_after(language.id, &[&defined[..], &again].concat()), "7", "{}", language.id);
    }
}

#[test]
fn what_an_input_did_stays_done() {
    for (language, inputs, expected) in [
        ("bsl", &["(define x 1)", "(define y (+ x 1))", "(define x 5)", "(+ x y)"][..], "7"),
        ("bsl", &["(define-struct p (x))", "(define-struct p (x y))", "(p-y (make-p 1 2))"], "2"),
        ("bsl", &["(require 2htdp/image)", "(image-width (circle 5 'solid 'red))"], "10"),
        ("bsl", &["(define a 1) (+ 1 (/ 1 (- a 1))) (define b 2)", "(define b 3)", "(+ a b)"], "4"),
        ("bsl", &["(define (f x) x)", "(check-expect (f 1) 2)", "(f 3)"], "3"),
        ("racket", &["(define n 0)", "(set! n (+ n 1))", "(set! n (+ n 1))", "n"], "2"),
        ("racket", &["(define-syntax-rule (twice e) (+ e e))", "(twice 4)"], "8"),
        ("scheme", &["(define l (list 1))", "(set-car! l 9)", "(car (cdr l))", "(car l)"], "9"),
        ("cs61a", &["(define-macro (same e) e)", "(same (+ 1 2))"], "3"),
    ] {
        assert_eq!(value_after(language, inputs), expected, "{inputs:?}");
    }
    let draw = "(random 1000000000)";
    assert_ne!(value_after("bsl", &[draw]), value_after("bsl", &[draw, draw]));
}

#[test]
fn enter_inside_brackets_goes_on_indented() {
    let mut driver = Driver::new("bsl", "(define (inc n) (+ n 1))", (80, 24));
    driver.keys(":").enter("(define (sign n)").enter("(cond [(< n 0)").enter("-1]").typing("[else (max 0");
    driver.keys("Enter").typing("n)");
    assert_eq!(driver.highlighted(), "(");
    driver.look().enter("]))").enter("(inc (sign 5))").shows("Replace (sign 5)").look();
    driver
        .typing("(si")
        .keys("Tab")
        .shows("sign  signature  sin  sinh")
        .typing("x")
        .keys("Tab")
        .shows("(sixth")
        .snapshot("interactions");
}

#[test]
fn a_mistake_leaves_the_text_to_mend() {
    for language in ["bsl", "racket", "scheme", "cs61a"] {
        let mut driver = empty(language);
        driver.keys(":").enter("(sqrr 4)").shows("> (sqrr 4)").shows("Enter evaluate");
        assert_eq!(driver.highlighted(), "sqrr", "{language}");
        driver.keys("← ← ← Backspace t Enter");
        assert!(last_reply(&driver).starts_with('2'), "{language}");
    }
}

#[test]
fn a_pasted_block_is_one_input() {
    let mut driver = empty("bsl");
    driver.send(Input::Paste("(define a 1)\r\n(define b 2)\r\n(+ a b)\r\n".into()));
    driver.shows("   (define b 2)").keys("Enter");
    assert_eq!((driver.app.workspace.interactions.len(), &*last_reply(&driver)), (1, "3"));
}

#[test]
fn an_earlier_input_is_stepped_as_it_ran() {
    let mut driver = empty("bsl");
    driver
        .keys(":")
        .enter("(define (f x) (* 2 x))")
        .enter("(f 5)")
        .enter("(define (f x) (- x))")
        .enter("(f 5)");
    driver.shows("(- 5)").keys(": ↑ ↑ ↑ Tab").shows("(* 2 5)").keys(":").click("> (f 5)").shows("(* 2 5)");
    driver.keys(": ↑ Enter").shows("(- 5)");
}

#[test]
fn with_no_file_it_is_a_place_to_try_things() {
    let mut driver = Driver::launched(launch(Document::blank()), (80, 24));
    driver.enter("(define r 2)").enter("(* r r)").keys(":").snapshot("prompt_alone");
    driver.keys("Esc E").enter("area").keys(":").enter("(+ r 1)");
    assert_eq!(last_reply(&driver), "3");
}

#[test]
fn a_typed_definition_gives_way_to_the_files() {
    let mut driver = empty("bsl");
    driver.keys(":").enter("(define (f x) 1)").enter("(define (g x) 2)").keys("Esc");
    driver.app.workspace.open(Document::new(crate::source::Source::from_text("a.rkt", "(define (f x) 10)")));
    driver.settle();
    driver.says("The file defines f").keys(":").enter("(+ (f 0) (g 0))");
    assert_eq!(last_reply(&driver), "12");
}

#[test]
fn a_stray_q_does_not_lose_typed_definitions() {
    let mut driver = Driver::example("area", (80, 24));
    driver.keys(":").enter("(define quota 3)").enter("(+ quota 1)").keys("q").says("q again quits");
    assert!(driver.keys("u q").app.request.is_none());
    assert_eq!(driver.keys("q").app.request, Some(crate::tui::Request::Quit));
}
