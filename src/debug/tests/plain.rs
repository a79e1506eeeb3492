//! What the debugger should find, worked out the slow way from a list of every step.

use std::rc::Rc;

use crate::print::{Budget, Doc, Mark};
use crate::reduce::{Event, Rule, State};
use crate::term::{Focus, Frame, Value};
use crate::trace::{Step, ViewOptions};

/// Events are named by their index, and the end of the run by the number of events.
pub struct Plain {
    pub steps: Vec<Step>,
    pub ends: Vec<End>,
    /// The text of each event's redex, and of its result if that is a value.
    pub texts: Vec<[String; 2]>,
}

/// How the work on a redex ends.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    /// It has its value before this event.
    Value(usize),
    /// This event abandons it.
    Escape(usize),
}

fn frames(state: &State) -> Vec<&Frame> {
    let mut frames: Vec<&Frame> = state.context.frames.iter().collect();
    frames.reverse();
    frames
}

/// Whether all that waits for the focus of `outer` still waits in `inner`.
fn is_within(inner: &State, outer: &State) -> bool {
    let layer = |frame: &Frame| frame.env.layers().next().map(Rc::as_ptr);
    let is_same = |(a, b): (&Frame, &Frame)| a.term.is(&b.term) && a.done == b.done && layer(a) == layer(b);
    inner.form_index() == outer.form_index()
        && inner.depth() >= outer.depth()
        && frames(inner).into_iter().zip(frames(outer)).all(is_same)
}

/// How the work on the redex at `index` ends, given that it is under way at `now`.
fn end_of(steps: &[Step], index: usize, now: usize) -> End {
    let start = &steps[index].before;
    let end = |(later, step): (usize, &Step)| {
        if later > now && (step.event == Event::Value || !is_within(&step.before, start)) {
            Some(End::Value(later))
        } else {
            (step.event == Event::Error || !is_within(&step.after, start)).then_some(End::Escape(later))
        }
    };
    steps.iter().enumerate().skip(now).find_map(end).unwrap_or(End::Value(steps.len()))
}

fn marked(docs: &[Doc]) -> String {
    let text = |doc: &Doc| Some(doc.text[doc.bytes(doc.marked(Mark::Focus)?)].to_owned());
    docs.iter().rev().find_map(text).unwrap_or_default()
}

fn texts(step: &Step) -> [String; 2] {
    let telling = step.before.screen_printer().telling;
    let view = Step { telling, ..step.clone() }.view(ViewOptions::plain(Budget::WHOLE));
    let is_value = matches!(step.after.focus, Focus::Value(_));
    [marked(&view.before), if is_value { marked(&view.after) } else { String::new() }]
}

impl Plain {
    pub fn of(steps: Vec<Step>) -> Plain {
        let ends = (0..steps.len()).map(|index| end_of(&steps, index, index)).collect();
        Plain { texts: steps.iter().map(texts).collect(), ends, steps }
    }

    /// A continuation can take up again the work on a redex that has had its value, so the end depends on `now`.
    pub fn end(&self, index: usize, now: usize) -> usize {
        let (End::Value(end) | End::Escape(end)) = end_of(&self.steps, index, now);
        end
    }

    /// Whether the event at `later` is part of the work on the redex at `index`.
    pub fn is_part_of(&self, later: usize, index: usize) -> bool {
        match self.ends[index] {
            End::Value(end) => index < later && later < end,
            End::Escape(end) => index < later && later <= end,
        }
    }

    pub fn is_call(&self, index: usize) -> bool {
        self.steps[index].rule() == Some(Rule::Call)
    }

    /// The arguments, if the redex applies the program's function `name`, whether or not that succeeds.
    pub fn arguments(&self, index: usize, name: &str) -> Option<Vec<Value>> {
        let step = &self.steps[index];
        let operands = step.operands();
        let is_applied = self.is_call(index) || step.event == Event::Error;
        (is_applied && operands.first()?.procedure_name() == Some(name)).then(|| operands[1..].to_vec())
    }

    /// The calls that are under way at an event, the innermost first, without those that a tail call has replaced.
    pub fn stack(&self, index: usize) -> Vec<usize> {
        let is_open = |call: &usize| self.is_call(*call) && self.is_part_of(index, *call);
        let mut calls: Vec<usize> = (0..index).rev().filter(is_open).collect();
        if let Some(throw) = (0..index).rfind(|throw| self.steps[*throw].rule() == Some(Rule::Throw)) {
            let landing = &self.steps[throw].after;
            let is_capture = |step: &Step| {
                step.rule() == Some(Rule::Capture)
                    && is_within(&step.before, landing)
                    && is_within(landing, &step.before)
            };
            let resumed = self.stack(self.steps[..throw].iter().rposition(is_capture).unwrap());
            let is_still_open = |call: &usize| {
                (throw + 1..=index).all(|later| {
                    self.steps[later].event != Event::Value
                        && is_within(&self.steps[later].before, &self.steps[*call].before)
                })
            };
            calls.extend(resumed.into_iter().filter(is_still_open));
            calls.sort_by_key(|call| std::cmp::Reverse((self.steps[*call].before.depth(), *call)));
        }
        calls.dedup_by_key(|call| self.steps[*call].before.depth());
        calls
    }

    /// The first event of the top-level form that an event is in.
    pub fn opening(&self, index: usize) -> usize {
        let form = self.steps[index].before.form_index();
        self.steps.partition_point(|step| step.before.form_index() < form)
    }
}
