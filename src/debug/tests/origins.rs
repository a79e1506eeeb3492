//! Where did this come from? Each trail was worked out from the program's trace.

use proptest::prelude::*;

use super::{FUEL, TANGLED, explored};
use crate::debug::{OriginSearch, Selectable, Side, selectables};
use crate::print::Budget;
use crate::term::Moment;
use crate::testing::{program_with_effects, pure_program, seeded};
use crate::trace::{Timeline, ViewOptions};

/// Every value of the term at `moment`, with its text.
fn values_at(moment: Moment, timeline: &mut Timeline) -> Vec<(String, Selectable)> {
    let step = timeline.step_at(moment);
    let view = step.view(ViewOptions::plain(Budget::SCREEN));
    let text =
        |one: &Selectable| view.before[one.doc].text[view.before[one.doc].bytes(one.tokens.clone())].into();
    let before = selectables(&step, &view).into_iter().filter(|one| one.side == Side::Before);
    before.map(|one| (text(&one), one)).collect()
}

/// What is said at each stage, as a value is followed back from `moment` to its source.
fn trail(start: Selectable, mut moment: Moment, timeline: &mut Timeline) -> Vec<String> {
    let (mut selection, mut sentences) = (Some(start.selection), Vec::new());
    while let Some(asked) = selection {
        let mut search = OriginSearch::new(asked, moment);
        let source = std::iter::repeat_with(|| search.work(timeline, FUEL)).flatten().next().unwrap();
        sentences.push(source.sentence);
        assert!(source.moment <= moment && sentences.len() < 200, "{sentences:?} does not go back");
        (moment, selection) = (source.moment, source.selection);
    }
    sentences
}

fn at_the_end(value: &str, timeline: &mut Timeline) -> (Selectable, Moment) {
    let last = Moment(timeline.furthest().moment().0 - 1);
    (values_at(last, timeline).into_iter().find(|(text, _)| text == value).unwrap().1, last)
}

/// Follows `value`, which is part of the program's last result.
#[track_caller]
fn check(language: &str, program: &str, value: &str, expected: &str) {
    let mut timeline = explored(language, program);
    let (start, last) = at_the_end(value, &mut timeline);
    assert_eq!(trail(start, last, &mut timeline).join(" "), expected);
}

#[test]
fn through_calls_arithmetic_and_constants() {
    check(
        "bsl",
        "(define two (+ 1 1))\n(define (area r) (* 3 (sqr r)))\n(area two)",
        "12",
        "Step 5 computed 12 with *. Step 4 computed 4 with sqr. Step 3 gave 2 to area as r. \
         Step 2 looked up two. Step 1 computed 2 with +. 1 is written on line 1.",
    );
}

#[test]
fn through_structures_and_lists() {
    let ball = "(define-struct ball (x y))\n(define (move b) (make-ball (+ (ball-x b) 1) (ball-y b)))\n\
                (move (make-ball 3 (* 2 4)))";
    check("bsl", ball, "(make-ball 4 8)", "(make-ball 4 8) was made on line 2.");
    check(
        "bsl",
        ball,
        "8",
        "Step 5 got 8 from ball-y. Step 2 gave 8 to move inside b. Step 1 computed 8 with *. 2 is written on line 3.",
    );
    check(
        "bsl+",
        "(reverse (list 7 (+ 1 1)))",
        "2",
        "Step 2 got 2 from reverse. Step 1 computed 2 with +. 1 is written on line 1.",
    );
}

#[test]
fn through_built_ins_that_unfold() {
    check(
        "isl+",
        "(map (lambda (x) x)\n(list (* 2 7) 5))",
        "14",
        "Step 3 gave 14 to lambda as x. Step 2 gave 14 to map. Step 1 computed 14 with *. 2 is written on line 2.",
    );
    check(
        "isl",
        "(sort (list 3\n(+ 1 1)) <)",
        "2",
        "Step 5 gave 2. Step 3 gave 2 to sort~insert. Step 2 gave 2 to sort. Step 1 computed 2 with +. 1 is written on line 2.",
    );
    check(
        "racket",
        "(for/list ([i\n'(4 5)]) i)",
        "5",
        "Step 3 got 5 from for/list. Step 2 gave 5 to for/list. Step 1 gave 5 to for/list. 5 is written on line 2.",
    );
}

#[test]
fn through_assignment_and_mutation() {
    let program = "(define x 0)\n(define p (make-posn 1 2))\n\
                   (begin (set! x (+ 3 4)) (set-posn-y! p x) (set-posn-x! p 9) p)";
    check(
        "asl",
        program,
        "7",
        "Step 6 stored 7 with set-posn-y!. Step 5 looked up x. Step 2 put 7 in x. \
         Step 1 computed 7 with +. 3 is written on line 3.",
    );
    let mut timeline = explored("asl", program);
    let (point, _) = at_the_end("#1=(make-posn 9 7)", &mut timeline);
    assert_eq!(point.selection.last_change(), timeline.moment_of_step(9));
    check(
        "racket",
        "(define h (make-hash))\n(hash-set! h 'a (+ 1 2))\n(hash-set! h 'b 3)\n(hash-ref h 'a)",
        "3",
        "Step 8 got 3 from hash-ref. Step 4 gave 3 to hash-set!. Step 3 computed 3 with +. 1 is written on line 2.",
    );
}

#[test]
fn through_macros() {
    check("cs61a", "(define-macro (m) (list 'if #t 5 6))\n(m)", "5", "Step 4 gave 5. 5 was made on line 2.");
    check(
        "racket",
        "(define-syntax-rule (swap! a b) (let ([t a]) (set! a b) (set! b t)))\n\
         (define p 1)\n(define q 2)\n(begin (swap! p q) q)",
        "1",
        "Step 8 looked up q. Step 7 put 1 in q. Step 3 gave 1 to let as t. Step 2 looked up p. 1 is written on line 2.",
    );
}

#[test]
fn through_continuations_handlers_and_streams() {
    check(
        "scheme",
        "(call/cc (lambda (k) (* 2 (k\n(- 9 2)))))",
        "7",
        "Step 4 threw 7 to a continuation. Step 3 computed 7 with -. 9 is written on line 2.",
    );
    check(
        "racket",
        "(with-handlers ([number? (lambda (e) e)])\n(+ 1 (raise (* 4 2))))",
        "8",
        "Step 5 gave 8 to lambda as e. Step 2 gave 8 to raise. Step 1 computed 8 with *. 4 is written on line 2.",
    );
    check(
        "scheme",
        "(define (from n) (cons-stream n (from (+ n 1))))\n(car (from (* 2 3)))",
        "6",
        "Step 3 got 6 from car. Step 2 gave 6 to from as n. Step 1 computed 6 with *. 2 is written on line 2.",
    );
}

#[test]
fn a_tail_is_shown_by_the_list_that_holds_it() {
    let mut timeline = explored("bsl+", "(rest (append (list 1 2) (rest (list 3 4 5))))");
    let last = Moment(timeline.furthest().moment().0 - 1);
    let (start, _) = at_the_end("(list 2 4 5)", &mut timeline);
    let (mut selection, mut moment) = (start.selection, last);
    for expected in ["(list 2 4 5)", "(list 1 2 4 5)"] {
        let mut search = OriginSearch::new(selection, moment);
        let source = std::iter::repeat_with(|| search.work(&mut timeline, FUEL)).flatten().next().unwrap();
        (selection, moment) = (source.selection.unwrap(), source.moment);
        let step = timeline.step_at(moment);
        let view = step.view(ViewOptions::plain(Budget::SCREEN));
        let all = selectables(&step, &view);
        let shown = &all[selection.shown_among(&all).unwrap()];
        let doc = &view.after[shown.doc];
        assert_eq!((shown.side, &doc.text[doc.bytes(shown.tokens.clone())]), (Side::After, expected));
    }
}

/// Every trail leads back to a place in the program, and a number that is said to be written there is.
fn check_every_trail(language: &str, text: &str) {
    let mut timeline = explored(language, text);
    let program = timeline.program().clone();
    let source = program.sources.get(program.file);
    let (start, end) = (timeline.start().0, timeline.furthest().moment().0);
    for moment in (start..end).step_by((end - start).div_ceil(12) as usize).map(Moment) {
        for (value, one) in values_at(moment, &mut timeline).into_iter().take(8) {
            let trail = trail(one, moment, &mut timeline);
            let last = trail.last().unwrap().trim_end_matches('.');
            let is_true = last.split_once(" is written on line ").is_none_or(|(value, line)| {
                let line = source.line(line.parse().unwrap());
                value.parse::<i64>().is_err()
                    || line.split([' ', '(', ')', '[', ']', ',']).any(|word| word == value)
            });
            assert!(
                is_true && !last.contains("cannot be followed"),
                "{value} at {moment:?}: {trail:?} in\n{text}"
            );
        }
    }
}

#[test]
fn every_trail_among_escapes_ends_in_the_program() {
    TANGLED.iter().for_each(|(language, text)| check_every_trail(language, text));
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(48) })]

    #[test]
    fn every_trail_in_a_random_program_ends_in_it(seed: u64, has_effects: bool) {
        let (language, text) = if has_effects { program_with_effects(seed) } else { pure_program(seed) };
        check_every_trail(language, &text);
    }
}
