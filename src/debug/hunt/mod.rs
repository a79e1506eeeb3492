//! Find the bug: algorithmic debugging. A function is to blame if one of its calls is wrong
//! although every call that it makes is right.

mod fingerprint;
mod graph;
mod questions;

use std::fmt;
use std::rc::Rc;

use self::graph::{Builder, Call, MOST_CALLS, NodeId};
use self::questions::{Choice, Inquiry, Judgement};
use super::calls::notation::{BRIEF, Outcome, binding_text, call_text};
use super::observer::{Halt, Hole, NEVER, call_in, observe};
use super::program_names::Outline;
use super::replay::Onward;
use super::{Move, Progress};
use crate::print::Budget;
use crate::reader::Symbol;
use crate::reduce::State;
use crate::source::Span;
use crate::term::{Binding, Closure, Global, Lambda, Moment, Need, Value};
use crate::trace::Timeline;

/// Two questions are the same if they agree this far.
const IN_FULL: Budget = Budget { frames: 0, term: 50_000, value: 50_000 };
const MOST_VARIABLES_SHOWN: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Right,
    Wrong,
}

#[derive(Clone)]
pub struct Question {
    pub moment: Moment,
    pub call: String,
    pub outcome: Outcome,
    /// The values of the variables around a local function, such as `n = 3`.
    given: Vec<String>,
    /// How many calls may still be to blame.
    pub suspects: usize,
}

#[derive(Clone)]
pub struct Culprit {
    /// The call that shows the bug, or the failure itself if no call is wrong.
    pub moment: Moment,
    pub span: Span,
    pub function: Option<Symbol>,
    evidence: Option<Question>,
    makes_calls: bool,
    /// The top-level variables that it reads. A wrong value there would make a right function go wrong.
    variables: Vec<Symbol>,
    accuser: Accuser,
}

/// Who says that the culprit's call is wrong.
#[derive(Clone, Copy)]
enum Accuser {
    User,
    Test,
}

#[derive(Clone)]
pub enum Finding {
    Working,
    Waiting(Need),
    Ask(Question),
    Found(Culprit),
    /// Why there is no bug to look for, or no way to.
    Nothing(String),
}

pub struct BugHunt {
    stage: Stage,
    /// What `work` gives until there is a new answer.
    finding: Option<Finding>,
}

enum Stage {
    Seeking(Move),
    Reading(Box<(Onward, Builder)>, Moment),
    Asking(Inquiry, Moment),
}

impl Question {
    fn claim(&self) -> String {
        let given = if self.given.is_empty() {
            String::new()
        } else {
            format!(", where {},", self.given.join(" and "))
        };
        format!("{} → {}{given}", self.call, self.outcome)
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Is {} right?", self.claim())
    }
}

impl fmt::Display for Culprit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Some(function), Some(evidence)) = (self.function, &self.evidence) else {
            return f.write_str(
                "No call is wrong, so the mistake is in this test or expression itself, \
                 or in a constant that it uses.",
            );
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
        write!(
            f,
            "{start} bug is in {function}{or}: {} is wrong{although}.",
            evidence.claim().trim_end_matches(',')
        )
    }
}

impl BugHunt {
    /// Starts from the failure of the form at `cursor` if that is known to fail, and else from the first failure.
    pub fn new(cursor: Moment, timeline: &mut Timeline) -> BugHunt {
        let form = timeline.step_at(cursor).before.form_index();
        let starts = &timeline.furthest().starts;
        let is_in_form =
            |moment: &Moment| *moment >= cursor && starts.get(form + 1).is_none_or(|next| moment < next);
        let stage = match timeline.furthest().failures().filter(is_in_form).min() {
            Some(failure) => Stage::reading(failure, timeline),
            None => Stage::Seeking(Move::first_failure(timeline)),
        };
        BugHunt { stage, finding: None }
    }

    /// Does about `fuel` steps' work, unless a question is open or the hunt is over.
    pub fn work(&mut self, timeline: &mut Timeline, fuel: u64) -> Finding {
        if let Some(finding) = &self.finding {
            return finding.clone();
        }
        let finding = self.stage.work(timeline, fuel);
        if !matches!(finding, Finding::Working | Finding::Waiting(_)) {
            self.finding = Some(finding.clone());
        }
        finding
    }

    /// How many steps have been read.
    pub fn steps(&self) -> u64 {
        match &self.stage {
            Stage::Seeking(seek) => seek.steps(),
            Stage::Reading(reading, _) => reading.0.state.steps(),
            Stage::Asking(..) => 0,
        }
    }

    /// Answers the question that is open, if one is.
    pub fn answer(&mut self, answer: Answer) {
        if let Stage::Asking(inquiry, _) = &mut self.stage
            && let Some((node, wording)) = inquiry.asked.take()
        {
            inquiry.judgements.push(vec![Judgement { node, wording, answer }]);
            self.finding = None;
        }
    }

    /// Takes back the last answer, and says whether there was one.
    pub fn undo(&mut self) -> bool {
        let Stage::Asking(inquiry, _) = &mut self.stage else { return false };
        let is_undone = inquiry.judgements.pop().is_some();
        if is_undone {
            (inquiry.asked, self.finding) = (None, None);
        }
        is_undone
    }
}

impl Stage {
    fn reading(failure: Moment, timeline: &mut Timeline) -> Stage {
        let builder = Builder::new(failure, timeline.step_at(failure).before.form_index());
        Stage::Reading(Box::new((Onward::from(timeline.start(), timeline), builder)), failure)
    }

    fn work(&mut self, timeline: &mut Timeline, fuel: u64) -> Finding {
        match self {
            Stage::Seeking(seek) => match seek.work(timeline, fuel) {
                Progress::Working => {}
                Progress::Waiting(need) => return Finding::Waiting(need),
                Progress::Arrived(failure) => *self = Stage::reading(failure, timeline),
                Progress::NotFound => {
                    return Finding::Nothing(
                        "No test fails and there is no error. Write a test that shows the bug.".into(),
                    );
                }
            },
            Stage::Reading(reading, failure) => {
                let (replay, builder) = &mut **reading;
                match replay.work(builder, timeline, fuel) {
                    None => {}
                    Some(_) if builder.is_too_large() => {
                        return Finding::Nothing(format!(
                            "This takes more than {MOST_CALLS} different calls. Write a smaller test that fails."
                        ));
                    }
                    // The run has been past the failure, so only a later test can be waiting. It is done without.
                    Some(Halt::At(_) | Halt::End | Halt::Waiting(_)) => {
                        *self = Stage::Asking(Inquiry::new(std::mem::take(&mut builder.graph)), *failure)
                    }
                }
            }
            Stage::Asking(inquiry, failure) => {
                return match inquiry.choose() {
                    Choice::Ask(node, suspects) => ask(inquiry, node, suspects, timeline),
                    Choice::Blame(node) => Finding::Found(blame(inquiry, node, *failure, timeline)),
                };
            }
        }
        Finding::Working
    }
}

fn ask(inquiry: &mut Inquiry, node: NodeId, suspects: usize, timeline: &mut Timeline) -> Finding {
    let Some(call) = inquiry.graph.nodes[node as usize].call else { return Finding::Working };
    let replay = Replay::of(call, timeline);
    let wording = replay.question(IN_FULL).claim();
    // Large values have no fingerprints, so only now may a question turn out to be an old one.
    if let Some((answer, implied)) = inquiry.earlier_answer(&wording).zip(inquiry.judgements.last_mut()) {
        implied.push(Judgement { node, wording, answer });
        return Finding::Working;
    }
    inquiry.asked = Some((node, wording));
    Finding::Ask(Question { suspects, ..replay.question(BRIEF) })
}

fn blame(inquiry: &Inquiry, node: NodeId, failure: Moment, timeline: &mut Timeline) -> Culprit {
    let makes_calls = !inquiry.graph.children(node).is_empty();
    let accuser = if inquiry.was_called_wrong(node) { Accuser::User } else { Accuser::Test };
    let Some(call) = inquiry.graph.nodes[node as usize].call else {
        let span = timeline.step_at(failure).span();
        return Culprit {
            moment: failure,
            span,
            function: None,
            evidence: None,
            makes_calls,
            variables: Vec::new(),
            accuser,
        };
    };
    let replay = Replay::of(call, timeline);
    let lambda = replay.function.as_ref().map(|function| &function.lambda);
    let (span, function) =
        (lambda.map(|lambda| lambda.body.span).unwrap_or_default(), lambda.and_then(|lambda| lambda.name));
    let variables = lambda.map(|lambda| variables_read(lambda, &replay.start)).unwrap_or_default();
    Culprit {
        moment: call.moment,
        span,
        function,
        evidence: Some(replay.question(BRIEF)),
        makes_calls,
        variables,
        accuser,
    }
}

fn variables_read(function: &Lambda, state: &State) -> Vec<Symbol> {
    let needed =
        Outline::of_terms(function.clauses().map(|clause| &clause.body).collect::<Vec<_>>().into_iter())
            .needed;
    let holds_data =
        |global: &&Rc<Global>| state.effects.store.global(global).is_some_and(|value| !value.is_procedure());
    let globals = state.program.names.borrow().globals();
    globals.iter().filter(holds_data).map(|global| global.name).filter(|name| needed.contains(name)).collect()
}

/// The two ends of a call.
struct Replay {
    start: State,
    function: Option<Rc<Closure>>,
    end: State,
    hole: Hole,
}

impl Replay {
    fn of(call: Call, timeline: &mut Timeline) -> Replay {
        let (mut start, mut end) = (timeline.step_at(call.moment).before, timeline.step_at(call.last).before);
        let function = if let Some((_, [Value::Closure(function), ..])) = call_in(&mut start) {
            Some(function.clone())
        } else {
            None
        };
        let mut hole = Hole::at(call.depth as usize);
        observe(&mut end, &mut hole, &mut { u64::MAX }, NEVER);
        Replay { start, function, end, hole }
    }

    fn question(&self, budget: Budget) -> Question {
        let outcome = match &self.hole.value {
            Some(value) => Outcome::of_value(value, &self.end.printer().within(budget)),
            None => Outcome::of_escape(self.hole.last_event, &self.end),
        };
        let printer = self.start.printer().within(budget);
        let is_data = |binding: &Binding| match binding {
            Binding::Lifted(variable) => printer
                .store
                .variable(variable)
                .is_some_and(|value| value.procedure_name() != Some(variable.name.as_str())),
            _ => true,
        };
        let layers = self.function.iter().flat_map(|function| function.env.layers());
        let given = layers
            .flat_map(|layer| layer.scope.locals().zip(&layer.bindings))
            .filter(|(_, binding)| is_data(binding));
        let given =
            given.map(|(local, binding)| format!("{} = {}", local.name(), binding_text(binding, &printer)));
        let (moment, call) = (self.start.moment(), call_text(&self.start, budget));
        Question { moment, call, outcome, given: given.take(MOST_VARIABLES_SHOWN).collect(), suspects: 1 }
    }
}
