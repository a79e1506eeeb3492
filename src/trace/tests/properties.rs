//! What holds of every trace, tried on random programs.

use proptest::prelude::*;

use crate::print::{Budget, Doc, Extent};
use crate::reduce::{Event, Reported, State};
use crate::term::Moment;
use crate::testing::{load, program_with_effects, pure_program, seeded};
use crate::trace::{Step, Timeline, ViewOptions};

pub(super) const EVERYTHING: ViewOptions =
    ViewOptions { extent: Extent::Waiting, definitions: usize::MAX, ..ViewOptions::plain(Budget::WHOLE) };

pub(super) fn texts(docs: &[Doc]) -> Vec<String> {
    docs.iter().map(|doc| doc.text.clone()).collect()
}

/// All that a user can see of a step.
pub(super) fn appearance(step: &Step) -> (u64, [Vec<String>; 3], String, String) {
    let view = step.view(EVERYTHING);
    let output = step.after.effects.ports.console.iter().map(|piece| &**piece).collect();
    (
        step.number(),
        [&view.definitions, &view.before, &view.after].map(|docs| texts(docs)),
        step.sentence(),
        output,
    )
}

fn every_step(mut state: State) -> Vec<Step> {
    std::iter::repeat_with(|| Step::take(&mut state)).take_while(|step| step.event != Event::End).collect()
}

/// The last value or error. Lifted names are numbered afresh in a program that is read back.
fn result(mut state: State) -> String {
    while state.run(u64::MAX) != Event::End {}
    match state.reports.back().map(|report| &report.content) {
        Some(Reported::Value(_, text)) => text.clone(),
        Some(Reported::Error(error)) => format!("error: {}", error.message),
        None => "nothing".into(),
    }
}

/// The timeline shows, after any sequence of jumps, what plain stepping showed.
fn check_moves(language: &str, text: &str, moves: &[prop::sample::Index]) -> Result<(), TestCaseError> {
    let program = load(language, text);
    prop_assert!(program.mistake.is_none(), "{text}\n{:?}", program.mistake);
    let plain: Vec<_> = every_step(State::start(program.clone())).iter().map(appearance).collect();
    let mut timeline = Timeline::spaced(program, 7);
    while timeline.explore(5) != crate::trace::Frontier::End {}
    let backward = (0..plain.len()).rev();
    for index in moves.iter().map(|index| index.index(plain.len())).chain(backward) {
        prop_assert_eq!(&appearance(&timeline.step_at(Moment(index as u64))), &plain[index], "{}", text);
    }
    for number in 1..=timeline.furthest().steps() {
        let first = plain.iter().position(|(own, ..)| *own == number).map(|index| Moment(index as u64));
        prop_assert_eq!(timeline.moment_of_step(number), first);
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn back_undoes_forward_and_seeking_equals_stepping(seed: u64, moves in prop::collection::vec(any::<prop::sample::Index>(), 20)) {
        let (language, text) = pure_program(seed);
        check_moves(language, &text, &moves)?;
    }

    #[test]
    fn effects_rewind(seed: u64, moves in prop::collection::vec(any::<prop::sample::Index>(), 20)) {
        let (language, text) = program_with_effects(seed);
        check_moves(language, &text, &moves)?;
    }

    #[test]
    fn a_printed_step_is_a_program_with_the_same_result(seed: u64) {
        let (language, text) = pure_program(seed);
        let start = State::start(load(language, &text));
        let expected = result(start.clone());
        for step in every_step(start) {
            let view = step.view(EVERYTHING);
            let mut definitions = texts(&view.definitions);
            definitions.sort_by_key(|text| (!text.starts_with("(define-struct"), !text.starts_with("(define (")));
            let printed = [definitions, texts(&view.before)].concat().join("\n");
            prop_assert_eq!(&result(State::start(load(language, &printed))), &expected, "{}\nprinted at step {} as\n{}", text, step.number(), printed);
        }
    }

    #[test]
    fn a_step_starts_from_the_text_that_the_last_one_left(seed: u64) {
        let (language, text) = pure_program(seed);
        // A literal keeps the author's spelling only until it is part of a value, so these have the value's own.
        let text = text.replace("true", "#true").replace("1/2", "0.5");
        let steps = every_step(State::start(load(language, &text)));
        for pair in steps.windows(2).filter(|pair| pair.iter().all(|step| step.rule().is_some())) {
            let [left, found] = [pair[0].view(EVERYTHING).after, pair[1].view(EVERYTHING).before].map(|docs| texts(&docs).pop());
            prop_assert_eq!(left, found, "{}", text);
        }
    }
}
