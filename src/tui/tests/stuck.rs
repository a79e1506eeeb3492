//! The commonest troubles of a first course, each answered on a small screen.

use super::Driver;
use crate::language::LANGUAGES;

fn student(name: &str) -> Driver {
    let text = std::fs::read_to_string(format!("tests/student/{name}.rkt")).unwrap();
    Driver::new("", &text, (80, 24))
}

#[test]
fn a_forgotten_rest_is_named_at_once() {
    let mut driver = student("forgot-rest");
    assert!(!driver.app.has_work());
    driver.says("on line 2 leaves l unchanged").keys("d").shows("step 7\n").snapshot("forgot_rest");
    driver.keys("Home !").shows("step 7\n");
}

#[test]
fn a_recursion_that_misses_its_base_case_gets_evidence_and_no_verdict() {
    for language in LANGUAGES.iter().filter(|language| !language.is_lazy) {
        let program = "(define (f n) (if (= n 0) 0 (+ 1 (+ 1 (+ 1 (+ 1 (f (- n 2))))))))\n(f 3)";
        let mut driver = Driver::new(language.id, program, (80, 24));
        driver.finish().says("n: 3, 1, -1, -3, …, while the base case asks (= n 0)").lacks("never");
        driver.keys("d").shows("with 1 for n");
    }
}

#[test]
fn a_difference_far_into_a_list_is_marked_in_both_values() {
    let program = "(define (f n) (make-posn n (if (= n 41) 0 n)))
(check-expect (build-list 500 f) (build-list 500 (lambda (n) (make-posn n n))))";
    let mut driver = Driver::new("isl+", program, (80, 24));
    driver.finish().keys("!").says("the y of the 42nd item: 0 in place of 41").snapshot("difference");
    assert!(driver.highlighted().starts_with("041("));
    let mut driver = Driver::new("bsl", "(check-expect (cons \"hello\" '()) (cons \"help\" '()))", (80, 24));
    assert!(driver.says("the 4th character of the 1st item").highlighted().starts_with("lp("));
}

#[test]
fn two_pictures_that_look_alike_are_shown_where_they_differ() {
    student("two-pixels-off")
        .keys("!")
        .shows("difference, part")
        .says("2 pixels too low")
        .keys("i")
        .shows("difference");
}

#[test]
fn the_values_of_an_expression_are_what_printing_would_show() {
    for language in LANGUAGES.iter().filter(|language| !language.is_lazy) {
        let program = "(define (f n)\n  (if (= n 0) 1 (*  n (f (- n 1)))))\n(f 3)";
        let mut driver = Driver::new(language.id, program, (80, 24));
        driver.click("(*  n").says("3 values").says("1 1 in (f 1) 2 2 in (f 2) 3 6 in (f 3)");
        driver.keys("→").says("1 3 in (f 3) 2 2 in (f 2) 3 1 in (f 1)");
        driver
            .keys("↑")
            .says("n · 4 values")
            .says("4 0 in (f 0)")
            .keys("Enter ↓ Enter")
            .shows("with 2 for n");
    }
    let mut driver = student("hunt");
    driver.keys("V ↑ → → →").look().keys("Enter ↓").snapshot("values");
}

#[test]
fn values_that_take_no_step_or_never_come_are_listed_too() {
    let program =
        "(define (stub k) 0)\n(define (f x) (cons x '()))\n(define (g y) (/ 1 y))\n(f (stub 7))\n(g 0)";
    let mut driver = Driver::new("bsl", program, (80, 24));
    driver.keys("V Home").says("1 7 in (stub 7)").keys("→ →").says("1 (cons 0 '()) in (f 0)");
    driver.keys("↓").click("(/ 1 y)").says("1 no value in (g 0)");
}

#[test]
fn the_last_of_very_many_values_is_reached() {
    let mut driver = Driver::new("bsl", "(define (f n) (if (= n 0) 0 (f (- n 1))))\n(f 30000)", (80, 24));
    driver.keys("V Home").finish().shows("30,001 values").keys("Enter End").says("30,001 0 in (f 0)");
    driver.keys("↑ Enter").shows("with 1 for n");
}

#[test]
fn code_that_no_test_reached_is_counted_and_pointed_to() {
    let program = "(define (sign n) (cond [(< n 0) -1] [(= n 0) 0] [else 1]))\n(check-expect (sign 0) 0)";
    let mut driver = Driver::new("bsl", program, (80, 24));
    assert!(driver.shows("2 untested").keys("u").shows("1 of 2").highlighted().ends_with("-1"));
    Driver::new("bsl", "(define (f n) n)\n1", (80, 24))
        .lacks("untested")
        .keys("u")
        .says("a program with tests");
}

#[test]
fn the_hunt_shows_the_call_and_its_purpose() {
    student("hunt")
        .keys("d")
        .says("(keep (lambda (x) (>= x 2)) (list 3 4)) → (list 3 4)")
        .snapshot("hunt_question");
    let program = "(define (half n) n)

;; Number -> Number
;; doubles n
(check-expect (double 2) 4)
; (define (double n) 0)
(define (double n) (* 3 n))";
    Driver::new("bsl", program, (80, 24)).keys("d").says("; Number -> Number ; doubles n (double 2) → 6");
}

#[test]
fn the_hunt_starts_from_a_result_a_typed_expression_or_a_value() {
    for language in &LANGUAGES {
        let program = "(define (inc n) (+ n 2))\n(define (f n) (* 2 (inc n)))\n(+ (f 1) (f 10))";
        let mut driver = Driver::new(language.id, program, (80, 24));
        driver.keys("d").says("You doubt the result 30, of line 3").keys("n n").says("The bug is in inc");
        driver.keys("Esc :").enter("(f 5)").keys("d").says("(inc 5) → 7").keys("y").says("The bug is in f");
        driver.keys("Esc Esc End v d").says("You doubt 6").says("(inc 1) → 3");
    }
    Driver::new("bsl", "(define (f n) n)", (80, 24)).keys("d").says("Nothing fails");
}

#[test]
fn the_hunt_shows_what_a_call_changed() {
    let program = "(define (copy v) v)
(define (bump! v) (let ([w (copy v)]) (vector-set! w 0 9) w))
(define a (vector 1))
(begin (bump! a) a)";
    Driver::new("racket", program, (80, 24))
        .keys("d y")
        .says("leaving v = (vector 9)")
        .says("leaving a = (vector 9)");
}

#[test]
fn a_paused_world_shows_its_score_its_state_and_what_changed() {
    let mut driver = student("world");
    driver
        .keys("w")
        .enter("tick key:a")
        .keys("End p Esc")
        .shows("Score: 11")
        .says("1 → 11")
        .snapshot("paused_world");
    driver.keys("d").says("You doubt frame 2").says("(key 1 \"a\") → 11").keys("y").shows("(draw 11)");
    driver.keys("Esc w").enter("key:x").keys("!").says("the state was \"oops\", which the key \"x\" gave");
}

#[test]
fn an_expression_can_be_tried_in_the_middle_of_a_hunt() {
    Driver::example("find-the-bug", (80, 24))
        .keys("! d y")
        .finish()
        .shows("(straight? ")
        .keys(":")
        .enter("(in-order (list 2 1))")
        .lacks("is this right?")
        .keys("Esc")
        .finish()
        .shows("is this right?")
        .shows("(straight? ");
}

#[test]
fn a_question_about_a_picture_can_be_answered_at_full_size() {
    let program = "(require 2htdp/image) (define (dot r) (circle r 'solid 'red))
        (define (two r) (beside (dot r) (dot r))) (check-expect (two 5) (square 9 'solid 'red))";
    Driver::new("bsl", program, (80, 24))
        .keys("d")
        .finish()
        .shows("(dot 5)")
        .keys("i")
        .shows("picture 1 of 1 · result 10x10")
        .keys("n")
        .finish()
        .says("The bug is in dot");
}

#[test]
fn a_question_about_a_function_gives_the_values_of_its_lifted_names() {
    let program = "(define (adder n) (local [(define k (* n 2))] (lambda (x) (+ x k))))
        (define (f n) ((adder n) 1)) (check-expect (f 3) 4)";
    Driver::new("isl+", program, (80, 24)).keys("d").finish().shows("k_0 = 6");
}

#[test]
fn the_hunt_asks_nothing_about_a_bundled_function() {
    Driver::new("scheme", "(define (f x) (xcons x 1)) (f 2)", (80, 24))
        .lacks("hiding")
        .keys("End d")
        .finish()
        .lacks("is this right?")
        .says("bug is in f");
}

#[test]
fn a_question_says_what_the_failed_tests_do() {
    let functions = "(define (g x) (+ x 2))\n(define (f x) (* 2 (g x)))\n(check-expect (f 1) 4)\n";
    for (test, testimony) in [
        ("(check-expect (g 1) 2)", "The test on line 4 expects something else."),
        ("(check-expect (g 5) 6)", "A test of this function fails too, on line 4."),
    ] {
        Driver::new("bsl", &format!("{functions}{test}"), (80, 24)).keys("d").finish().says(testimony);
    }
}
