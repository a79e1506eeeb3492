//! The stack, the tree of calls, and what is wrong with a breakpoint or a search.

use super::plain::Plain;
use super::{FUEL, TANGLED, every_step, explored, timeline};
use crate::debug::{Breakpoint, Breakpoints, CallTree, Direction, Fold, Goal, Move, Progress, Query, stack};
use crate::testing::load;
use crate::trace::Timeline;

fn settle(tree: &mut CallTree, timeline: &mut Timeline, fuel: u64) {
    while tree.work(timeline, fuel) {}
}

fn lines(tree: &CallTree) -> Vec<String> {
    let line = |row: &crate::debug::Row| {
        let (call, sign) = (&row.call, if row.fold == Fold::Folded { "+" } else { "" });
        format!("{}{sign}{} {}", " ".repeat(call.level), call.text, call.outcome)
    };
    tree.rows().iter().map(line).collect()
}

#[test]
fn the_stack_has_each_calls_arguments() {
    for (language, program, step, expected) in [
        (
            "bsl",
            "(define (f n l) (+ 1 (f (- n 1) (cons n l)))) (check-error (f 2 '()))",
            4,
            &["(f 1 (cons 2 '()))", "(f 2 '())"][..],
        ),
        (
            "isl+",
            "(define (f g) (map g '(7))) (+ 1 (f (lambda (x) (* x x))))",
            5,
            &["((lambda (x) …) 7)", "(f (lambda (x) (* x x)))"],
        ),
        ("racket", "(define (f n) (g n)) (define (g n) (set! n 5) (+ n 1)) (f 1)", 5, &["(g 5)"]),
        ("racket", "(define (f n . more) (+ n 1)) (f 1 2 3)", 2, &["(f 1 '(2 3))"]),
        ("cs61a", "(define-macro (m e) (list '- e)) (define (f n) (m n)) (f 1)", 3, &["(m 'n)", "(f 1)"]),
        (
            "scheme",
            "(define (later n) (delay (+ n 1))) (define (f p) (force p)) (f (later 1))",
            4,
            &["(f (delay (+ 1 1)))"],
        ),
        ("cs61a", "(define (f n) (define m 2) (+ n m)) (f 1)", 4, &["(f 1)"]),
    ] {
        let mut timeline = timeline(language, program);
        while timeline.furthest().steps() < step {
            timeline.explore(1);
        }
        let state = timeline.step_at(timeline.moment_of_step(step).unwrap()).before;
        assert_eq!(
            Vec::from_iter(stack(&state, 9).calls.iter().map(|call| &call.text)),
            expected,
            "{program}"
        );
        assert_eq!(stack(&state, 1).has_more, expected.len() > 1);
    }
}

#[test]
fn the_tree_opens_and_folds_a_row_at_a_time() {
    let mut timeline =
        timeline("bsl", "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 3) (fib 'a)");
    let mut tree = CallTree::new(&mut timeline);
    settle(&mut tree, &mut timeline, FUEL);
    let folded = ["+(fib 3) 2", "(fib 'a) error: <: expects a real, given 'a"];
    assert_eq!(lines(&tree), folded);
    for row in [0, 1] {
        tree.open(row, &mut timeline);
        settle(&mut tree, &mut timeline, FUEL);
    }
    assert_eq!(
        lines(&tree),
        ["(fib 3) 2", " (fib 2) 1", "  (fib 1) 1", "  (fib 0) 0", " (fib 1) 1", folded[1]]
    );
    assert_eq!([3, 4, 5].map(|row| tree.parent(row)), [Some(1), Some(0), None]);
    tree.fold(0);
    assert_eq!(lines(&tree), folded);
}

#[test]
fn a_long_loop_is_listed_a_page_at_a_time() {
    let mut timeline = timeline("bsl", "(define (down n) (if (= n 0) 'done (down (- n 1)))) (down 300)");
    let mut tree = CallTree::new(&mut timeline);
    settle(&mut tree, &mut timeline, 500);
    let last = tree.rows().len() - 1;
    assert!(last < 300 && tree.rows()[last].fold == Fold::More);
    tree.open(last, &mut timeline);
    settle(&mut tree, &mut timeline, 500);
    assert_eq!(lines(&tree), Vec::from_iter((0..=300).rev().map(|n| format!("(down {n}) 'done"))));
    assert!(tree.rows()[1..].iter().all(|row| row.call.is_tail));
}

#[test]
fn the_open_tree_has_every_call_under_its_caller() {
    for (language, text) in TANGLED {
        let mut timeline = timeline(language, text);
        let (plain, mut tree) = (Plain::of(every_step(&timeline)), CallTree::new(&mut timeline));
        settle(&mut tree, &mut timeline, FUEL);
        while let Some(row) = tree.rows().iter().position(|row| row.fold == Fold::Folded) {
            tree.open(row, &mut timeline);
            settle(&mut tree, &mut timeline, FUEL);
        }
        let expected = (0..plain.steps.len()).filter(|index| plain.is_call(*index)).map(|index| {
            let (step, callers) = (&plain.steps[index], plain.stack(index));
            let is_tail =
                callers.first().is_some_and(|last| plain.steps[*last].before.depth() == step.before.depth());
            (step.number(), callers.len() - usize::from(is_tail), is_tail)
        });
        let found = tree.rows().iter().map(|row| (row.call.step, row.call.level, row.call.is_tail));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "{text}");
    }
}

/// The numbers of all the steps that a goal stops at.
fn stops(goal: Goal, timeline: &mut Timeline) -> Vec<u64> {
    let (mut seek, mut numbers) = (Move::from_start(goal.clone(), timeline), Vec::new());
    while let Progress::Arrived(moment) = seek.work(timeline, 100_000) {
        numbers.push(timeline.step_at(moment).number());
        seek = Move::new(goal.clone(), Direction::Forward, moment, timeline);
    }
    numbers
}

#[test]
fn a_pattern_fits_any_spelling_of_the_same_data() {
    // The calls are steps 1, 5 and 9.
    let program = "(define (size l) (if (empty? l) 0 (+ 1 (size (rest l))))) (size (cons 7 (cons 8 '())))";
    for (query, expected) in [
        ("(size _)", &[1, 5, 9][..]),
        ("(size '())", &[9]),
        ("(size empty)", &[9]),
        ("(size '(8))", &[5]),
        ("(size (list 7 ...))", &[1]),
        ("(size (cons _ _))", &[1, 5]),
        ("(+ 1 (size '()))", &[9]),
        ("(size _ _)", &[]),
    ] {
        assert_eq!(
            stops(Goal::Match(query.parse().unwrap()), &mut explored("bsl", program)),
            expected,
            "{query}"
        );
    }
    assert!(" ".parse::<Query>().is_err());
}

#[test]
fn a_condition_changes_nothing_and_is_false_if_it_fails_or_never_ends() {
    let program = "(define seen 0) (define (spin) (spin)) (define (f n) (+ n seen)) (f 1) (f 2)";
    for (condition, expected) in [
        ("(> n 1)", &[4][..]),
        ("f if (begin (set! seen 9) (set! n 0) (display n) #t)", &[1, 4]),
        ("f if (> (/ 1 (- n 1)) 0)", &[4]),
        ("f if (or (= n 2) (spin))", &[4]),
    ] {
        let mut timeline = timeline("racket", program);
        let breakpoints = Breakpoints::new(&[condition.parse().unwrap()], timeline.program()).unwrap();
        assert_eq!(stops(Goal::Breakpoint(breakpoints), &mut timeline), expected, "{condition}");
        let end = timeline.furthest();
        assert!(end.effects.ports.console.is_empty());
        assert!(matches!(&end.reports[1].content, crate::reduce::Reported::Value(_, text) if text == "2"));
    }
}

#[test]
fn a_breakpoint_that_could_never_be_reached_is_refused() {
    let program = load("bsl", "(define (half n) (/ n 2))\n\n(half 4)");
    for (text, complaint) in [
        ("hlaf", "this program has no function called `hlaf`; did you mean `half`?"),
        ("0", "there is no line 0; lines count from 1"),
        ("2", "no expression starts on line 2"),
        ("9", "there is no line 9; the last is 3"),
        ("3 if (< n 0)", "a condition goes with a function's name, not with a line"),
        ("(< m 0)", "no function has a parameter that `(< m 0)` names"),
        ("half if (< m 0)", "m: this variable is not defined (the parameter of half is n)"),
        ("half if", "write one expression, such as `(< n 0)`"),
    ] {
        let fitted =
            text.parse::<Breakpoint>().and_then(|breakpoint| Breakpoints::new(&[breakpoint], &program));
        assert_eq!(fitted.err().as_deref(), Some(complaint));
    }
}
