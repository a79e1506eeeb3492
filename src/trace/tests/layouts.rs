//! How terms are broken into lines. Each expected text is also the input.

use crate::print::{Budget, Doc};
use crate::reduce::State;
use crate::testing::load;
use crate::trace::{Step, ViewOptions};

fn lines(doc: &Doc, width: usize) -> Vec<String> {
    let text = |line: crate::print::Line| " ".repeat(line.indent) + &doc.text[doc.bytes(line.tokens)];
    doc.layout(width).into_iter().map(text).collect()
}

#[track_caller]
fn check(width: usize, expected: &[&str]) {
    let program = format!("(define (total numbers) 0) (define (f n) n) {}", expected.join(" "));
    let step = Step::take(&mut State::start(load("isl", &program)));
    assert_eq!(lines(&step.before_side(ViewOptions::plain(Budget::WHOLE))[0], width), expected);
}

#[test]
fn arguments_line_up_under_the_first() {
    check(30, &["(+ (total (list 1 2 3 4))", "   (total (list 5 6 7 8)))"]);
}

#[test]
fn an_answer_stays_beside_else_and_a_value_beside_its_name() {
    check(36, &["(cond [(< 4 2) 4]", "      [else (+ (f (- 4 1))", "               (f (- 4 2)))])"]);
    check(28, &["(let ([x (+ (f (- 4 1))", "            (f (- 4 2)))])", "  x)"]);
}

#[test]
fn a_long_string_goes_under_else() {
    check(44, &["(cond [(< 4 2) \"yes\"]", "      [else", "       \"The passenger made no order yet.\"])"]);
}

#[test]
fn an_outer_form_gives_way_before_a_short_list_is_shredded() {
    check(
        36,
        &[
            "(check-expect",
            "  (if (>= (total (list 2 3 4)) 4)",
            "      30",
            "      (total (list 3 2 3 4 3 5)))",
            "  30)",
        ],
    );
}

#[test]
fn a_long_chain_fills_its_lines() {
    check(26, &["(cons (f 1) (cons 2", " (cons 3 (cons 4 (cons 5", " (cons 6 (f 7)))))))"]);
}

#[test]
fn wide_characters_take_two_columns() {
    check(28, &["(string-append \"日本語\"", "               \"です\")"]);
    check(30, &["(string-append \"abc\" \"de\")"]);
}
