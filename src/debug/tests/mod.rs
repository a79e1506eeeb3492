//! The debugger is compared with plain single steps, and with traces worked out on paper.

mod hunts;
mod moves;
mod origins;
mod plain;
mod repeats;
mod trees;

use crate::reduce::{Event, State};
use crate::testing::load;
use crate::trace::{Frontier, Step, Timeline};

/// So little that every job is resumed many times.
const FUEL: u64 = 5;

/// Programs with the control that random ones lack. In each, `f` is on line 1 and has a parameter `n`.
const TANGLED: &[(&str, &str)] = &[
    (
        "bsl",
        "(define (f n) (cond [(< n 2) n] [else (+ (f (- n 1)) (f (- n 2)))]))
         (define two (f 3)) 5 (cons (f 1) (cons two '()))
         (check-expect (f 2) 0) (check-error (+ 1 (f 'a))) (check-expect (f \"x\") 1) (check-expect (f 1) 1)",
    ),
    (
        "isl+",
        "(define (f n) (local [(define a (g n)) (define b (+ a 1))] (map g (list a b))))
         (define (g x) (if (> x 2) x (g (+ x 1))))
         (define (h l) (filter (lambda (x) (> (g x) 3)) l))
         (append (h (f 1)) (f 2)) (+ 1 (first (rest (rest (f 2)))))",
    ),
    (
        "racket",
        "(define (f n) (if (zero? n) (raise 'zero) (+ 1 (f (- n 1)))))
         (define (g x) (with-handlers ([symbol? (lambda (e) (h x))]) (* 2 (f x))))
         (define (h x) (+ 1 (let/ec out (for ([i 3]) (when (= i x) (out i))) 9)))
         (define (fails) (with-handlers ([exn:fail? exn-message]) (+ 1 (car (f 'a)))))
         (list (g 2) (g 1) (fails))
         (+ 1 (dynamic-wind void (lambda () (f 1)) (lambda () (h 0))))",
    ),
    (
        "scheme",
        "(define (f n) (+ n (call/cc (lambda (k) (set! again k) 1))))
         (define again #f) (define count 0)
         (define-syntax twice (syntax-rules () ((_ e) (begin e e))))
         (define (g) (let ((x (f 2))) (twice (set! count (+ count 1))) (if (< count 4) (* 2 (again x)) x)))
         (define (from n) (cons n (delay (from (+ n 1)))))
         (define (second s) (+ 0 (car (force (cdr s)))))
         (+ (g) (second (from 1)) (do ((i 0 (+ i 1))) ((= i 2) (f i))))",
    ),
    (
        "cs61a",
        "(define (f n) (define m (* n 2)) (if (> n 1) (+ 1 (scoped)) (same (f (+ n 1)))))
         (define scoped (mu () (+ m 1)))
         (define-macro (same e) e)
         (+ 1 (f 1)) (+ 1 (f 'a)) (eval '(+ 1 (f 2)))",
    ),
];

/// Its checkpoints stand close, so that even a short run is read in many stretches.
fn timeline(language: &str, text: &str) -> Timeline {
    let program = load(language, text);
    assert!(program.mistake.is_none(), "{text}\n{:?}", program.mistake);
    Timeline::spaced(program, 7)
}

fn explored(language: &str, text: &str) -> Timeline {
    let mut timeline = timeline(language, text);
    while timeline.explore(1000) != Frontier::End {}
    timeline
}

fn every_step(timeline: &Timeline) -> Vec<Step> {
    let mut state = State::start(timeline.program().clone());
    std::iter::repeat_with(|| Step::take(&mut state)).take_while(|step| step.event != Event::End).collect()
}
