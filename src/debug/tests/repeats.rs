//! A run that comes back to an earlier state is reported, and no other is.

use crate::debug::RepeatWatch;
use crate::reduce::{Event, State};
use crate::testing::load;

/// The step that is repeated and the step that repeats it, if that is found within some thousands of steps.
fn repeat(language: &str, text: &str) -> Option<(u64, u64)> {
    let mut state = State::start(load(language, text));
    let mut watch = RepeatWatch::new(&state);
    for _ in 0..40 {
        assert!(!matches!(state.run(100), Event::Error | Event::End), "{text} ends");
        if let Some(repeat) = watch.check(&state) {
            return Some((repeat.first, repeat.again));
        }
    }
    None
}

#[test]
fn the_first_repeat_is_named() {
    for (language, text, expected) in [
        ("bsl", "(define (f n) (f n)) (f 1)", (1, 2)),
        ("bsl", "(define (f n) (if (= n 0) (f 0) (f (- n 1)))) (+ 1 (f 100))", (401, 404)),
        ("bsl", "(define (f l) (f (cons (first l) (rest l)))) (f (cons 1 '()))", (1, 4)),
        ("isl", "(define (f n) (local [(define m n)] (f m))) (f 1)", (1, 4)),
        ("racket", "(define (f) (+ 1 (f))) (f)", (1, 2)),
        ("bsl", "(define (f n) (+ 1 (f (max 0 (- n 1))))) (define (main n) (+ 1 (f n))) (main 9)", (29, 32)),
        ("racket", "(define x 0) (define (f) (set! x (- 1 x)) (f)) (f)", (1, 11)),
        ("racket", "(define (f) (display 1) (f)) (f)", (1, 4)),
        ("racket", "(define-syntax-rule (again) (f)) (define (f) (again)) (f)", (1, 3)),
        ("scheme", "(let ((k (call/cc (lambda (k) k)))) (k k))", (3, 5)),
        ("cs61a", "(define (f n) (f (* n 1))) (f 1)", (1, 3)),
    ] {
        assert_eq!(repeat(language, text), Some(expected), "{text}");
    }
}

#[test]
fn a_change_out_of_the_terms_sight_is_no_repeat() {
    for text in [
        "(define (f n) (f (+ n 1))) (f 0)",
        "(define n 0) (define (f) (set! n (+ n 1)) (+ 1 (f))) (f)",
        "(define (f b) (set-box! b (+ 1 (unbox b))) (+ 1 (f b))) (f (box 0))",
        "(define (g) 1) (define (f n) (+ (g) (g) (f (+ n 1)))) (f 0)",
        "(define (f) (if (< (random) 0.0000001) 0 (+ 1 (f)))) (f)",
        "(define n 0) (define (f) (set! n (+ n 1)) (f)) (f)",
        "(define (f b) (set-box! b (+ 1 (unbox b))) (f b)) (f (box 0))",
        "(define h (make-hash)) (define (f) (hash-update! h 'n add1 0) (f)) (f)",
        "(define (counter n) (lambda () (set! n (+ n 1)))) (define (f c) (c) (f c)) (f (counter 0))",
        "(define (f) (if (< (random) 0.0000001) 0 (f))) (f)",
        "(define (f) (if (< (current-inexact-milliseconds) 0) 0 (f))) (f)",
        "(for ([i (in-naturals)]) 0)",
        "(do ([i 0 (+ i 1)]) (#f))",
        "(define (from n) (stream-cons 0 (from (+ n 1)))) (define (f s) (f (stream-rest s))) (f (from 0))",
        "(define in (open-input-string (make-string 5000 #\\a)))
         (define (f) (if (eof-object? (read-char in)) 0 (f))) (f)",
        "(define (f) (if (eq? (gensym) 'a) 0 (+ 1 (f)))) (f)",
    ] {
        assert_eq!(repeat("racket", text), None, "{text}");
    }
}

#[test]
fn a_change_of_the_turtles_pixels_is_no_repeat() {
    // Each turn is long, so that the pixels are still growing when the search gives up.
    let text = "(define (spin n) (if (= n 0) 0 (spin (- n 1))))
        (define (f) (spin 100) (pixelsize (+ 1 (quotient 1000 (screen_width)))) (f)) (f)";
    assert_eq!(repeat("cs61a", text), None);
}
