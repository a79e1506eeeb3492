//! `check` calls every trace that substep writes right.

use std::rc::Rc;

use super::{CalculationFile, Grade, Layout, Marker, Skips, Standard, as_typed};
use crate::debug::Filter;
use crate::export::{Format, Selection, Sheet, Style, Walk, export};
use crate::language::Language;
use crate::print::{Budget, Telling};
use crate::reduce::{Settings, State};
use crate::runtime::{Feed, Nowhere};
use crate::source::{Colour, Source};
use crate::testing::{for_every_sample, load};

const MOST_STEPS: u64 = 300;

fn check_own_trace(
    language: &'static Language,
    text: &str,
    style: Style,
    filter: Filter,
) -> Result<(), String> {
    let selection = Selection { filter, most_steps: Some(MOST_STEPS), ..Selection::default() };
    let mut walk = Walk::new(State::start(load(language.id, text)), selection, Some(Feed::default()));
    let mut trace = Vec::new();
    export(&mut walk, style, &mut trace).expect("a vector takes any bytes");
    let trace = String::from_utf8(trace).expect("a trace is text");
    let paper = as_typed(&Source::from_text("paper.txt", &trace));
    let file = CalculationFile::read(&paper, language.dialect.reading, Layout::Signed);
    if let Some(error) = &file.flaw {
        return Err(format!("{trace}\ncannot be read: {}", error.message));
    }
    let marker = Marker {
        file: &file,
        program: (!style.has_listing).then(|| Source::from_text("test.rkt", text)),
        settings: Settings { language: Some(language), ..Settings::default() },
        host: Rc::new(Nowhere),
        feed: Feed::default(),
        standard: Standard { skips: Skips::WhereSigned, longest_leap: MOST_STEPS, abridging: style.budget },
    };
    match marker
        .mark(Colour::Plain)
        .iter()
        .find(|marked| !matches!(marked.grade, Grade::Right | Grade::RestLeftOut))
    {
        Some(marked) => {
            let line = file.source.position(marked.start.start).line;
            Err(format!("{trace}\nfrom line {line}, is right for only {} steps", marked.progress.rows))
        }
        None => Ok(()),
    }
}

fn plain() -> Style {
    Style::usual(Format::Text, Sheet::Trace)
}

#[test]
fn a_whole_trace_is_right() {
    for_every_sample(|sample| {
        let style = Style { budget: Budget::WHOLE, ..plain() };
        check_own_trace(sample.language, &sample.text, style, Filter::default())
    });
}

#[test]
fn a_literal_trace_is_right() {
    for_every_sample(|sample| {
        let style = Style { telling: Some(Telling::LITERAL), ..plain() };
        check_own_trace(sample.language, &sample.text, style, Filter::default())
    });
}

#[test]
fn a_condensed_trace_is_right() {
    for_every_sample(|sample| {
        let filter = Filter { is_condensed: true, ..Filter::default() };
        check_own_trace(sample.language, &sample.text, plain(), filter)
    });
}

#[test]
fn an_abridged_trace_is_right() {
    for_every_sample(|sample| {
        let style = Style { budget: Budget { frames: 2, term: 12, value: 6 }, ..plain() };
        check_own_trace(sample.language, &sample.text, style, Filter::default())
    });
}

#[test]
fn a_filtered_trace_that_lists_its_program_is_right() {
    for_every_sample(|sample| {
        let filter = Filter { only_calls: true, ..Filter::default() };
        check_own_trace(sample.language, &sample.text, Style { has_listing: true, ..plain() }, filter)
    });
}

#[test]
fn a_string_that_is_cut_short_is_one_term() {
    let (racket, text) =
        (Language::with_id("racket").unwrap(), r#"(string-append (make-string 90000 #\a) "b")"#);
    assert_eq!(check_own_trace(racket, text, plain(), Filter::default()), Ok(()));
}

#[test]
fn a_call_whose_name_starts_with_a_digit_is_no_title() {
    let (scheme, style) = (Language::with_id("scheme").unwrap(), Style { has_listing: true, ..plain() });
    for text in ["(2d-put! 'a 'b 1)\n(+ 1 (2d-get 'a 'b))", "(1+ (* 2 3))"] {
        assert_eq!(check_own_trace(scheme, text, style, Filter::default()), Ok(()));
    }
}

#[test]
fn a_form_that_goes_wrong_is_not_added_to_the_listing() {
    let text = "(+ 1 2)\n(car 1 (let-syntax ([one (syntax-rules () [(_) 1])]) (lambda () (one))))";
    let (racket, style) = (Language::with_id("racket").unwrap(), Style { has_listing: true, ..plain() });
    assert_eq!(check_own_trace(racket, text, style, Filter::default()), Ok(()));
}

#[test]
fn a_leap_may_land_on_a_term_that_has_come_up_before() {
    let text =
        "(require rackunit)\n(run-tests (test-suite \"a\" (run-tests (test-suite \"b\" ((lambda () 1))))))";
    let (racket, calls) =
        (Language::with_id("racket").unwrap(), Filter { only_calls: true, ..Filter::default() });
    assert_eq!(check_own_trace(racket, text, plain(), calls.clone()), Ok(()));
    let cut_short = text.replace("((lambda () 1))", "(check-true (car 1))");
    assert_eq!(check_own_trace(racket, &cut_short, plain(), calls), Ok(()));
}

#[test]
fn a_paper_may_be_cut_off_anywhere() {
    let paper = include_str!("../../tests/papers/untidy.txt").as_bytes();
    (0..=paper.len()).step_by(5).for_each(|end| super::fuzzing::mark_any_paper(&paper[..end]));
}
