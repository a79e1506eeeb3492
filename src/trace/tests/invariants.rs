//! The invariants of `docs/architecture.md`, tried on programs that use every form and every unfolding built-in.

use std::rc::Rc;

use super::properties::{EVERYTHING, appearance, texts};
use crate::print::{Budget, Doc, Extent, Mark, Mention, Surroundings, Telling};
use crate::reader::Reader;
use crate::reduce::{Event, Program, Reported, Rule, State};
use crate::runtime::Feed;
use crate::source::Span;
use crate::term::{Focus, Name};
use crate::testing::{Sample, for_every_sample, load};
use crate::trace::{Step, Timeline, ViewOptions};

/// Only the examples that try random values take more.
const MOST_EVENTS: usize = 400;

/// The forms whose steps do not read back, in one language or in all. `docs/steps.md` says why.
const NOT_PROGRAMS: [(&str, Option<&str>); 7] = [
    ("define-check", None),
    ("mu", None),
    ("let-syntax", None),
    ("letrec-syntax", None),
    (":", None),
    ("for-each", Some("isl+")),
    ("module", Some("lazy")),
];

fn events(program: Rc<Program>) -> Vec<Step> {
    let (mut state, mut steps) = (State::start(program), Vec::new());
    while steps.len() < MOST_EVENTS {
        let step = Step::take(&mut state);
        match step.event {
            Event::End => break,
            Event::Waiting(need) => Feed::default().meet(need, &state.program.outside),
            _ => steps.push(step),
        }
    }
    steps
}

fn events_of(sample: &Sample) -> Vec<Step> {
    events(load(sample.language.id, &sample.text))
}

#[test]
fn stepping_is_deterministic() {
    for_every_sample(|sample| {
        let program = load(sample.language.id, &sample.text);
        let steps = events(program.clone());
        let mut timeline = Timeline::spaced(program, 7);
        for _ in &steps {
            timeline.explore(1);
        }
        for step in steps.iter().rev() {
            let (first, again) = (appearance(step), appearance(&timeline.step_at(step.moment())));
            if first != again {
                return Err(format!("shows {first:?}\nand then {again:?}"));
            }
        }
        Ok(())
    });
}

#[test]
fn keeping_the_surroundings_changes_no_text() {
    let spelled = |docs: &[Doc]| {
        let token =
            |doc: &Doc| Vec::from_iter(doc.tokens.iter().map(|own| (own.range.clone(), own.role, own.mark)));
        Vec::from_iter(
            docs.iter().map(|doc| (doc.text.clone(), token(doc), doc.pictures.len(), doc.is_abridged)),
        )
    };
    for_every_sample(|sample| {
        let steps = events_of(sample);
        for (budget, telling) in
            [(Budget::WHOLE, Telling::LITERAL), (Budget { frames: 2, term: 9, value: 5 }, Telling::READABLE)]
        {
            let surroundings = Surroundings::default();
            let options = ViewOptions { extent: Extent::Waiting, ..ViewOptions::plain(budget) };
            for step in steps.iter().map(|step| step.clone().told(telling)) {
                let [plain, kept] = [step.view(options), step.view_among(&surroundings, options)]
                    .map(|view| [spelled(&view.before), spelled(&view.after)]);
                if plain != kept {
                    return Err(format!("{plain:?}\nbecomes {kept:?}"));
                }
            }
        }
        Ok(())
    });
}

fn marked_text(doc: &Doc) -> &str {
    &doc.text[doc.bytes(doc.marked(Mark::Focus).unwrap_or_default())]
}

#[test]
fn a_built_in_does_not_unfold_into_its_own_call() {
    for_every_sample(|sample| {
        for step in events_of(sample).iter().filter(|step| step.rule() == Some(Rule::Unfold)) {
            let view = step.view(EVERYTHING);
            let (redex, result) = (marked_text(&view.before[0]), marked_text(&view.after[0]));
            // Some steps change only which part is worked on next, as when a promise is begun. A value that has
            // no text may have changed unseen.
            if result.contains(redex) && result != redex && !redex.starts_with("#<") {
                return Err(format!("{redex}\nsteps to {result}"));
            }
        }
        Ok(())
    });
}

/// How the last form of a run came out. The wording of an error may depend on how it is reached.
fn outcome(steps: &[Step]) -> String {
    match steps.last().map(|step| (step, step.report().map(|report| &report.content))) {
        Some((_, Some(Reported::Value(_, text)))) => text.clone(),
        Some((_, Some(Reported::Error(_)))) => "an error".into(),
        Some((step, _)) if step.event == Event::Verdict => {
            format!("a test that passes: {}", step.verdicts().all(|verdict| verdict.failure.is_none()))
        }
        _ => "nothing".into(),
    }
}

fn has_effect(step: &Step) -> bool {
    let (before, after) = (&step.before.effects, &step.after.effects);
    !before.has_same_input(after)
        || before.ports.output_level() != after.ports.output_level()
        || !step.output().is_empty()
        || !after.store.changes_at(step.moment()).is_empty()
        || matches!(step.rule(), Some(Rule::Capture | Rule::Choose))
        || ((step.rule().is_some() || step.after.depth() > 0) && step.verdicts().next().is_some())
}

/// The program's own definitions, which are on show in its source, then the lifted ones, and then the term.
fn printed(sample: &Sample, step: &Step) -> String {
    let view = step.view(EVERYTHING);
    let is_lifted = |doc: &&Doc| match doc.mentions.first() {
        Some(Mention::Name(Name::Global(_))) => false,
        _ => doc.text.split([' ', '(']).take(4).any(|word| word.contains('_')),
    };
    let mut lifted: Vec<String> =
        view.definitions.iter().filter(is_lifted).map(|doc| doc.text.clone()).collect();
    lifted.sort_by_key(|text| (text.starts_with("(define "), !text.starts_with("(define (")));
    let (program, start) = (&step.before.program, step.before.form().map_or(0, |form| form.term.span.start));
    let earlier = Reader::new(&sample.text, 0, program.file, sample.language.dialect.reading).flatten();
    let earlier = earlier.map(|form| form.span()).filter(|span| span.end <= start);
    let earlier = earlier.map(|span| sample.text[span.start as usize..span.end as usize].to_owned());
    earlier.chain(lifted).chain(texts(&view.before)).collect::<Vec<_>>().join("\n")
}

/// Whether `step` gives text that is in another language than the program: a bundled library's, or a strict one's.
fn leaves_the_language(step: &Step) -> bool {
    let program = &step.before.program;
    let is_foreign = |span: Span| !span.is_empty() && span.file != program.file;
    matches!(&step.after.focus, Focus::Frame(frame) if is_foreign(frame.term.span))
        || (step.rule() == Some(Rule::Expand) && program.sources.iter().count() > 1)
        || (step.rule() == Some(Rule::Unfold) && program.language.is_lazy)
}

#[test]
fn a_printed_step_is_a_program_with_the_same_result() {
    for_every_sample(|sample| {
        let steps = events_of(sample);
        let is_excepted = |word: &str| {
            NOT_PROGRAMS.contains(&(word, None)) || NOT_PROGRAMS.contains(&(word, Some(sample.language.id)))
        };
        if steps.len() == MOST_EVENTS
            || steps.iter().any(has_effect)
            || sample.text.split([' ', '(']).any(is_excepted)
        {
            return Ok(());
        }
        let (expected, last_form) = (outcome(&steps), steps.last().map(|step| step.before.form_index()));
        let is_error_caught = steps.iter().any(|step| {
            step.rule() == Some(Rule::Raise) || (step.event == Event::Verdict && step.before.depth() > 0)
        });
        let last: Vec<&Step> =
            steps.iter().filter(|step| Some(step.before.form_index()) == last_form).collect();
        let own =
            last.iter().position(|step| leaves_the_language(step)).map_or(last.len(), |index| index + 1);
        for step in &last[..own] {
            let text = printed(sample, step);
            // A picture and the like have no text that reads back.
            // A lifted definition is shown outside the test or the handler that will catch its error.
            if text.contains("#<") || (is_error_caught && step.view(EVERYTHING).before.len() > 1) {
                continue;
            }
            let again = events(load(sample.language.id, &text));
            if outcome(&again) != expected {
                let got = again.last().map(Step::sentence).filter(|_| outcome(&again) == "an error");
                return Err(format!(
                    "gives {expected}, but\n{text}\ngives {}",
                    got.unwrap_or(outcome(&again))
                ));
            }
        }
        Ok(())
    });
}
