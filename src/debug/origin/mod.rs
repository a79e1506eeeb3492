//! Where did this come from? Follows a value back, one step that handled it at a time.

mod parts;
mod places;
mod selection;
mod steps;
mod watchers;

pub use self::selection::{Selectable, Selection, Side, selectables};

use self::selection::{Root, Snapshot};
use self::watchers::{Arrival, Builder};
use super::calls::notation::value_text;
use super::replay::{Backward, Last};
use crate::print::Budget;
use crate::reduce::State;
use crate::source::Span;
use crate::term::{Moment, Value};
use crate::trace::{Step, Timeline};

const IN_A_SENTENCE: Budget = Budget { frames: 0, term: 12, value: 12 };

/// One stage of a value's history.
pub struct Stage {
    pub moment: Moment,
    /// What to ask about next, in the step at that moment. None where the trail ends.
    pub selection: Option<Selection>,
    /// Where in the program the trail ends.
    pub span: Option<Span>,
    pub sentence: String,
}

pub struct OriginSearch {
    trail: Trail,
    lead: Option<Lead>,
}

/// What is known of the value that is being followed.
struct Trail {
    /// The step that it has been followed to.
    moment: Moment,
    text: String,
}

/// What to look at next.
enum Lead {
    Found(Stage),
    Follow(Selection),
    /// An operand, whose value arrived after some earlier step.
    Arrival(Backward, Arrival, Selection),
    /// A value in a term that some earlier step built.
    Builder(Backward, Last<Builder>),
}

impl OriginSearch {
    pub fn new(selection: Selection, cursor: Moment) -> OriginSearch {
        let trail = Trail { moment: cursor, text: text_of(&selection) };
        OriginSearch { trail, lead: Some(Lead::Follow(selection)) }
    }

    /// Does about `fuel` steps' work, and gives the answer once.
    pub fn work(&mut self, timeline: &mut Timeline, fuel: u64) -> Option<Stage> {
        loop {
            let trail = &mut self.trail;
            let is_over = match self.lead.as_mut()? {
                Lead::Arrival(replay, arrival, _) => replay.work(arrival, timeline, fuel),
                Lead::Builder(replay, last) => replay.work(last, timeline, fuel),
                Lead::Found(_) | Lead::Follow(_) => true,
            };
            self.lead = Some(match self.lead.take_if(|_| is_over)? {
                Lead::Found(stage) => return Some(stage),
                Lead::Follow(selection) => trail.follow(selection, timeline),
                Lead::Arrival(_, arrival, selection) => trail.arrived(arrival.found, &selection, timeline),
                Lead::Builder(_, last) => trail.built(last, timeline),
            });
        }
    }
}

fn text_of(selection: &Selection) -> String {
    value_text(selection.value(), &selection.snapshot.state.screen_printer().within(IN_A_SENTENCE))
}

/// With a `key`, the selection was found in a table.
fn search_for_builder(selection: &Selection, key: Option<Value>, timeline: &mut Timeline) -> Lead {
    let replay = Backward::from(selection.snapshot.state.moment(), timeline);
    Lead::Builder(replay, Last::new(Builder::of(selection.clone(), key)))
}

impl Trail {
    fn follow(&mut self, selection: Selection, timeline: &mut Timeline) -> Lead {
        if let Some(lead) = self.mutated(&selection, timeline) {
            return lead;
        }
        match &selection.root {
            Root::Literal(span) => self.literal(*span, &selection, timeline),
            Root::Binding(born, index) => self.bound(*born, *index, &selection, timeline),
            Root::Definition(name) => self.defined(name, &selection, timeline),
            Root::Operand(height) => self.operand(*height, selection, timeline),
            Root::Focus if selection.snapshot.is_before => self.finished(&selection, timeline),
            Root::Focus => self.result(&selection, timeline),
        }
    }

    fn literal(&mut self, span: Span, selection: &Selection, timeline: &mut Timeline) -> Lead {
        let state = &selection.snapshot.state;
        if span.start < span.end {
            // What `eval` or a CS 61A macro builds has the span of the form that asked for it.
            let text = &state.program.sources.get(span.file).text()[span.start as usize..];
            let is_built = text.starts_with(['(', '[']) && selection.whole.as_pair().is_none();
            return self.ends(Some(span), if is_built { "was made" } else { "is written" }, state);
        }
        search_for_builder(selection, None, timeline)
    }

    fn built(&mut self, last: Last<Builder>, timeline: &mut Timeline) -> Lead {
        let Builder { found, wanted, .. } = last.observer;
        let (Some(seen), Some((operand, way))) = (last.found, found) else {
            return self.ends(None, "was made by a built-in", &wanted.snapshot.state);
        };
        let step = timeline.step_at(seen.moment);
        let selection = Snapshot::before(&step).operand(operand, &way);
        self.lands(&step, selection, format!("gave {} to {}", self.text, step.callee()))
    }

    /// The trail leads to `step`, which `did` something with the value.
    fn lands(&self, step: &Step, selection: Option<Selection>, did: String) -> Lead {
        let (moment, span) = (step.moment(), selection.is_none().then(|| step.span()));
        Lead::Found(Stage { moment, selection, span, sentence: format!("Step {} {did}.", step.number()) })
    }

    /// The trail ends, where the value `is` something.
    fn ends(&self, span: Option<Span>, is: &str, state: &State) -> Lead {
        let program = &state.program;
        let place = span.map(|span| {
            let source = program.sources.get(span.file);
            let file =
                if span.file == program.file { String::new() } else { format!(" of {}", source.name()) };
            format!(" on line {}{file}", source.position(span.start).line)
        });
        let sentence = format!("{} {is}{}.", self.text, place.unwrap_or_default());
        Lead::Found(Stage { moment: self.moment, selection: None, span, sentence })
    }
}
