//! Find the bug: algorithmic debugging. A function is to blame if one of its calls is wrong
//! although every call that it makes is right.

mod fingerprint;
mod graph;
mod purpose;
mod questions;
mod replay;

use std::fmt;
use std::rc::Rc;

use self::graph::{Builder, FailedTest, MOST_CALLS, NodeId};
use self::questions::{Choice, Inquiry, Judgement};
pub use self::replay::Question;
use self::replay::Replay;
use super::observer::called_function;
use super::replay::Onward;
use crate::reader::Symbol;
use crate::source::Span;
use crate::term::{Moment, Value};
use crate::trace::Timeline;

/// What is wrong, and when it shows.
#[derive(Clone, Default)]
pub struct Complaint {
    pub grievance: Grievance,
    pub moment: Moment,
    /// The calls from this moment on are asked about first.
    pub since: Option<Moment>,
}

#[derive(Clone, Default)]
pub enum Grievance {
    /// The event is a failed test or an error.
    #[default]
    Failure,
    /// The value of a top-level expression.
    Result,
    /// A value in the term.
    Value(Value),
    /// A world's state or its scene.
    Frame,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Right,
    Wrong,
}

#[derive(Clone)]
pub struct Culprit {
    /// The call that shows the bug, or the complaint's moment if no call is wrong.
    pub moment: Moment,
    pub span: Span,
    pub function: Option<Symbol>,
    pub evidence: Option<Question>,
    makes_calls: bool,
    /// The outer variables that it reads. A wrong value there would make a right function go wrong.
    variables: Vec<Symbol>,
    accuser: Accuser,
}

/// Who says that something is wrong.
#[derive(Clone, Copy)]
enum Accuser {
    User,
    Test,
}

#[derive(Clone)]
pub enum Finding {
    Working,
    Ask(Question),
    Found(Culprit),
    /// Why there is no way to look for the bug.
    Nothing(String),
}

pub struct BugHunt {
    complaint: Complaint,
    stage: Stage,
    /// What `work` gives until there is a new answer.
    finding: Option<Finding>,
}

enum Stage {
    Reading(Box<(Onward, Builder)>),
    Asking(Inquiry),
}

impl Complaint {
    /// Whether the event itself is what is wrong, and not the term before it.
    fn is_of_an_event(&self) -> bool {
        matches!(self.grievance, Grievance::Failure)
    }
}

impl Culprit {
    /// The conclusion, where `call` stands for the call that shows it.
    pub fn conclusion(&self, call: &str) -> String {
        let Some(function) = self.function else {
            let place = match self.accuser {
                Accuser::Test => "this test or expression itself",
                Accuser::User => "the marked code itself, in what leads up to it",
            };
            return format!("No call is wrong, so the mistake is in {place}, or in a constant that it uses.");
        };
        let although = if self.makes_calls { ", although every call that it makes is right" } else { "" };
        let names: Vec<&str> = self.variables.iter().map(|name| name.as_str()).collect();
        let or = if names.is_empty() {
            String::new()
        } else {
            format!(", or in the value of {}", names.join(" or "))
        };
        let start = match self.accuser {
            Accuser::User => "The",
            Accuser::Test => "If the test is right, the",
        };
        format!("{start} bug is in {function}{or}: {call} is wrong{although}.")
    }
}

impl fmt::Display for Culprit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.conclusion(&self.evidence.as_ref().map(Question::claim).unwrap_or_default()))
    }
}

impl BugHunt {
    /// The run must have come to the complaint. Later tests are read too, as far as `horizon`.
    pub fn new(complaint: Complaint, horizon: Moment, timeline: &mut Timeline) -> BugHunt {
        let form = timeline.step_at(complaint.moment).before.form_index();
        let builder = Builder::new(complaint.clone(), form, horizon.max(complaint.moment));
        let stage = Stage::Reading(Box::new((Onward::from(timeline.start(), timeline), builder)));
        BugHunt { complaint, stage, finding: None }
    }

    /// Does about `fuel` steps' work, unless a question is open or the hunt is over.
    pub fn work(&mut self, timeline: &mut Timeline, fuel: u64) -> Finding {
        if let Some(finding) = &self.finding {
            return finding.clone();
        }
        let finding = match &mut self.stage {
            Stage::Reading(reading) => match reading.0.work(&mut reading.1, timeline, fuel) {
                None => Finding::Working,
                Some(_) if reading.1.is_too_large() => Finding::Nothing(format!(
                    "This takes more than {MOST_CALLS} different calls. Write a smaller test that fails."
                )),
                // Only a later test can be waiting for input. It is done without.
                Some(_) => {
                    self.stage = Stage::Asking(Inquiry::new(std::mem::take(&mut reading.1.graph)));
                    Finding::Working
                }
            },
            Stage::Asking(inquiry) => match inquiry.choose() {
                Choice::Ask(node, suspects) => ask(inquiry, node, suspects, timeline),
                Choice::Blame(node) => Finding::Found(blame(inquiry, node, &self.complaint, timeline)),
            },
        };
        self.finding = Some(finding.clone()).filter(|finding| !matches!(finding, Finding::Working));
        finding
    }

    /// How many steps have been read.
    pub fn steps(&self) -> u64 {
        if let Stage::Reading(reading) = &self.stage { reading.0.state.steps() } else { 0 }
    }

    /// Answers the question that is open, if one is.
    pub fn answer(&mut self, answer: Answer) {
        if let Stage::Asking(inquiry) = &mut self.stage
            && let Some((node, wording)) = inquiry.asked.take()
        {
            inquiry.judgements.push(vec![Judgement { node, wording, answer }]);
            self.finding = None;
        }
    }

    /// Takes back the last answer, and says whether there was one.
    pub fn undo(&mut self) -> bool {
        let Stage::Asking(inquiry) = &mut self.stage else { return false };
        let is_undone = inquiry.judgements.pop().is_some();
        if is_undone {
            (inquiry.asked, self.finding) = (None, None);
        }
        is_undone
    }
}

fn replay(inquiry: &Inquiry, node: NodeId, timeline: &mut Timeline) -> Option<Replay> {
    Replay::of(inquiry.graph.nodes[node as usize].call?, timeline)
}

fn ask(inquiry: &mut Inquiry, node: NodeId, suspects: usize, timeline: &mut Timeline) -> Finding {
    let Some(replay) = replay(inquiry, node, timeline) else { return Finding::Working };
    let wording = replay.wording();
    // Large values have no fingerprints, so only now may a question turn out to be an old one.
    if let Some((answer, implied)) = inquiry.earlier_answer(&wording).zip(inquiry.judgements.last_mut()) {
        implied.push(Judgement { node, wording, answer });
        return Finding::Working;
    }
    inquiry.asked = Some((node, wording));
    Finding::Ask(Question {
        testimony: testimony(inquiry, node, &replay, timeline),
        ..replay.question(suspects)
    })
}

/// What the failed tests say of this call, or of its function. That helps where a result is hard to judge by eye.
fn testimony(inquiry: &Inquiry, node: NodeId, replay: &Replay, timeline: &mut Timeline) -> Option<String> {
    let (own, failed) = (inquiry.graph.nodes[node as usize].call?, &inquiry.graph.failed);
    let is_this_call = |test: &&FailedTest| {
        test.call.moment == own.moment
            || (own.fingerprint.is_some() && test.call.fingerprint == own.fingerprint)
    };
    if let Some(test) = failed.iter().find(is_this_call) {
        return Some(format!("The test on line {} expects something else.", test.line));
    }
    let is_this_function = |test: &&FailedTest| {
        called_function(&timeline.step_at(test.call.moment).before)
            .is_some_and(|tested| Rc::ptr_eq(&tested.lambda, &replay.function.lambda))
    };
    let test = failed.iter().filter(|test| !test.is_the_complaint).find(is_this_function)?;
    Some(format!("A test of this function fails too, on line {}.", test.line))
}

fn blame(inquiry: &Inquiry, node: NodeId, complaint: &Complaint, timeline: &mut Timeline) -> Culprit {
    let replay = replay(inquiry, node, timeline);
    let (evidence, lambda) = (
        replay.as_ref().map(|replay| replay.question(1)),
        replay.as_ref().map(|replay| &replay.function.lambda),
    );
    let is_users_word = inquiry.was_called_wrong(node) || !complaint.is_of_an_event();
    Culprit {
        moment: evidence.as_ref().map_or(complaint.moment, |evidence| evidence.moment),
        span: lambda.map_or_else(|| timeline.step_at(complaint.moment).span(), |lambda| lambda.body.span),
        function: lambda.and_then(|lambda| lambda.name),
        evidence,
        makes_calls: !inquiry.graph.children(node).is_empty(),
        variables: replay.iter().flat_map(Replay::doubtful_variables).collect(),
        accuser: if is_users_word { Accuser::User } else { Accuser::Test },
    }
}
