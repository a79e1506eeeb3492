//! Strides and shortcuts give just what single steps do.

use proptest::prelude::*;

use super::glance::Glimpse;
use crate::builtins::offered_by;
use crate::language::LANGUAGES;
use crate::print::{Budget, Extent, Manner};
use crate::reduce::redex::{Redex, Reduct};
use crate::reduce::{Event, Reported, State};
use crate::term::{Frame, Library, Shortcut, Term, Value};
use crate::testing::{load, program_with_effects, pure_program, seeded};
use crate::trace::{Step, ViewOptions};

const MOST_EVENTS: u64 = 3000;

const SAMPLES: &str = r#"(define loop (list 1 2)) (set-cdr! (cdr loop) loop) (define knot (cons 1 2)) (set-car! knot knot) (set-cdr! knot knot)
    (define changed (vector 1 2 3)) (vector-set! changed 2 'x)
    (list 0 1 -1 2 7 -7 3000000000 9007199254740993 9223372036854775807 -9223372036854775808 9223372036854775808 1/2
          0. -0. 1. 2.5 -7. 9007199254740992. +inf.0 +nan.0 1+2i #t #f 'a 'b '() #\a "" "é!" car (lambda (x) x) (delay 1)
          '(1) '(1 . 2) '((1 2) (3 4) 5 6 7) '((((1)))) knot loop changed (vector) (if #f #f))"#;

/// All that the next event would show of `state`.
fn appearance(state: &State) -> String {
    let step = Step::take(&mut state.clone());
    let view = step.view(ViewOptions {
        extent: Extent::Waiting,
        definitions: 50,
        ..ViewOptions::plain(Budget::SCREEN)
    });
    let texts: Vec<&String> = view.definitions.iter().chain(&view.before).map(|doc| &doc.text).collect();
    let (store, console) = (&step.after.effects.store, &step.after.effects.ports.console);
    format!(
        "{:?} {} {:?} {texts:?} {} {console:?}",
        step.moment(),
        step.number(),
        store.frame,
        step.sentence()
    )
}

/// Runs in slices of `fuel`, and one step at a time, and compares the two after each slice.
fn compare(language: &str, text: &str, fuel: u64) {
    let mut striding = State::start(load(language, text));
    let mut stepping = striding.clone();
    while striding.moment().0 < MOST_EVENTS {
        let (start, event) = (striding.moment(), striding.run(fuel));
        assert!(striding.moment().0 - start.0 <= fuel);
        while stepping.moment() < striding.moment() {
            assert_ne!(stepping.advance(), Event::End, "{text}");
        }
        assert_eq!(appearance(&striding), appearance(&stepping), "{text}");
        if event == Event::End {
            return;
        }
    }
}

#[test]
fn the_benchmarks_stride_as_they_step() {
    for (folder, language) in [("classic", "scheme"), ("programs", "racket")] {
        for file in std::fs::read_dir(format!("{}/benches/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap() {
            compare(language, &std::fs::read_to_string(file.unwrap().path()).unwrap(), 211);
        }
    }
}

#[test]
fn a_stride_takes_no_thunk_for_a_value() {
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/lazy")).unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_some_and(|ending| ending == "rkt") {
            compare("lazy", &std::fs::read_to_string(path).unwrap(), 211);
        }
    }
}

#[test]
fn a_stride_gives_up_where_a_rule_would_not_do_as_usual() {
    let programs = [
        ("scheme", "(define (f n) (+ n 1)) (f 1) (define (+ a b) 'mine) (list (f 1))"),
        ("scheme", "(define (f n) (if (< n 5) (f (+ n 1)) (car n))) (list (f 0))"),
        ("scheme", "(define (f n) (set! n 1) n) (define (g . all) all) (list (f 2) (g 1) (f 1 2))"),
        ("scheme", "(list (and) (or) (and 1 #f 2) (or #f 2) (if #f #f) (cond (1) (else 2)) (cond (#f 1)))"),
        ("racket", "(define (f) (let ([x (values 1 2)]) x)) (list (let () y) (f)) (define y 1)"),
        ("bsl", "(define (f n) (cond [(and (> n 0) n) 1] [else empty])) (cons (f 0) (f 1))"),
        ("isl+", "(define k 2) (define (f n) (if n k pi)) (list (f #true) (f #false) (f k))"),
    ];
    programs.into_iter().for_each(|(language, text)| compare(language, text, 1000));
}

#[test]
fn a_shortcut_gives_what_its_builtin_does() {
    let mut source = State::start(load("scheme", SAMPLES));
    while source.run(u64::MAX) != Event::End {}
    let Some(Reported::Value(list, _)) = source.reports.back().map(|report| &report.content) else {
        panic!()
    };
    let samples: Vec<&Value> = source.effects.store.items(list).collect();
    let frame = Frame::new(Term::from(Value::Void), Default::default());
    for builtin in offered_by(Library::all()) {
        let (Some(shortcut), store) = (builtin.shortcut, &source.effects.store) else { continue };
        let quick: Vec<(Vec<&Value>, Option<Glimpse>)> = match shortcut {
            Shortcut::Unary(unary) => {
                samples.iter().map(|a| (vec![*a], unary.of(Glimpse::of(a), store))).collect()
            }
            Shortcut::Binary(binary) => {
                let pairs = samples.iter().flat_map(|a| samples.iter().map(move |b| (*a, *b)));
                pairs.map(|(a, b)| (vec![a, b], binary.of(Glimpse::of(a), Glimpse::of(b), store))).collect()
            }
        };
        assert!(quick.iter().any(|(_, result)| result.is_some()), "{} is never tried", builtin.name);
        for language in LANGUAGES.iter().filter(|language| language.libraries.intersects(builtin.libraries)) {
            let (program, mut effects) = (load(language.id, ""), source.effects.clone());
            for (arguments, quick) in
                quick.iter().filter_map(|(arguments, quick)| Some((arguments, (*quick)?)))
            {
                let values = &mut Vec::from_iter(
                    [&builtin.into()].into_iter().chain(arguments.iter().copied()).cloned(),
                );
                let (frames, effects) = (&Default::default(), &mut effects);
                let plain = Redex { frame: &frame, values, frames, effects, program: &program }.call();
                assert!(
                    matches!(plain.map(|rewrite| rewrite.reduct), Ok(Reduct::Value(plain)) if plain.eqv(&quick.to_value())),
                    "{} in {}",
                    source.printer().value(&Value::list(values.clone()), Manner::Write).text,
                    language.id
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn strides_come_to_the_states_that_single_steps_do(seed: u64, fuel in 44..120u64) {
        for (language, text) in [pure_program(seed), program_with_effects(seed)] {
            compare(language, &text, fuel);
        }
    }
}
