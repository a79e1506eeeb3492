//! The calls that a failure depends on, each kept once however often it is made.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fingerprint::Fingerprint;
use super::{Complaint, Grievance};
use crate::debug::calls::recorder::UnderWay;
use crate::debug::observer::{
    Observer, Seen, called_function, is_call, is_in_definition, top_level_name, verdict_at,
};
use crate::reader::Symbol;
use crate::reduce::{Event, Rule, State};
use crate::term::{BuiltinKind, Check, Equivalence, Focus, Frame, Kind, Moment, Target, Value};

pub const MOST_CALLS: usize = 2_000_000;
/// The tests after the failure are run for no more than this many events.
const MOST_LATER_EVENTS: u64 = 20_000_000;
const MOST_FAILED_TESTS: usize = 20;

pub type NodeId = u32;

/// A call, or else a group: the calls of one top-level form.
pub struct Node {
    pub call: Option<Call>,
    /// Where in the graph's edges are the calls that it made, tail calls too, and the constants that it looked up.
    edges: Range<u32>,
}

#[derive(Clone, Copy)]
pub struct Call {
    pub moment: Moment,
    /// The last event before it had its outcome, or the event that abandoned it.
    pub last: Moment,
    pub depth: u32,
    pub fingerprint: Option<Fingerprint>,
}

pub struct FailedTest {
    pub call: Call,
    pub line: u32,
    /// Whether it is the one that the hunt started from.
    pub is_the_complaint: bool,
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    edges: Vec<NodeId>,
    /// The calls that passing tests vouch for.
    pub passed: FxHashSet<Fingerprint>,
    /// The calls that the first few failed tests are about.
    pub failed: Vec<FailedTest>,
    /// The failing form.
    pub root: NodeId,
    /// The group of calls to ask about before any others.
    pub leads: NodeId,
    /// The call whose outcome is said to be wrong, if a call's is.
    pub tested: Option<NodeId>,
}

impl Graph {
    pub fn children(&self, node: NodeId) -> &[NodeId] {
        let Range { start, end } = self.nodes[node as usize].edges;
        &self.edges[start as usize..end as usize]
    }

    fn add(&mut self, call: Option<Call>, children: &[NodeId]) -> NodeId {
        let start = self.edges.len() as u32;
        self.edges.extend(children);
        self.nodes.push(Node { call, edges: start..self.edges.len() as u32 });
        self.nodes.len() as NodeId - 1
    }
}

struct Open {
    call: Call,
    /// Where its children start among the loose nodes.
    children: usize,
    is_tested: bool,
}

/// Reads a whole run.
#[derive(Default)]
pub struct Builder {
    pub graph: Graph,
    complaint: Complaint,
    failing_form: usize,
    /// Nothing is read from this moment on.
    horizon: Moment,
    leads: Vec<NodeId>,
    form: Option<usize>,
    /// Whether the failure may depend on this form's calls.
    is_recording: bool,
    calls: UnderWay<Open>,
    /// The redex, if it is a call to be opened.
    entering: Option<Open>,
    /// The nodes whose callers have not ended.
    loose: Vec<NodeId>,
    by_fingerprint: FxHashMap<Fingerprint, NodeId>,
    /// The calls that computed each constant.
    constants: FxHashMap<Symbol, NodeId>,
    /// The call that the present test is about, once it has ended.
    tested: Option<(Option<NodeId>, Call)>,
    work: i64,
}

/// Whether `frame` waits for the value that a test compares with what it expects.
/// A test that allows several values says too little to vouch for a call.
fn is_testing(frame: &Frame) -> bool {
    match frame.term.kind {
        Kind::Check(Check::Expect | Check::Random | Check::Within | Check::Announced(_)) => {
            frame.awaits_last()
        }
        _ if is_call(&frame.term) && frame.done == 1 => {
            frame.term.called_builtin().is_some_and(|check| check.kind == BuiltinKind::Compares)
        }
        _ => false,
    }
}

impl Builder {
    pub fn new(complaint: Complaint, failing_form: usize, horizon: Moment) -> Builder {
        let horizon = horizon.min(Moment(complaint.moment.0 + MOST_LATER_EVENTS));
        Builder { complaint, failing_form, horizon, ..Builder::default() }
    }

    /// The run has come to what is wrong.
    fn conclude(&mut self) {
        // A check inside a function fails while that function's call is under way.
        let children = self.take_loose(0);
        self.graph.root = self.graph.add(None, &children);
        self.graph.leads = self.graph.add(None, &self.leads);
        self.graph.tested = self.tested.take().and_then(|(node, _)| node);
        self.is_recording = false;
    }

    pub fn is_too_large(&self) -> bool {
        self.graph.nodes.len() + self.calls.open.len() > MOST_CALLS
            || self.graph.edges.len() + self.loose.len() > 8 * MOST_CALLS
    }

    fn take_loose(&mut self, start: usize) -> Vec<NodeId> {
        let mut children = self.loose.split_off(start.min(self.loose.len()));
        children.sort_unstable();
        children.dedup();
        children
    }

    fn add_loose(&mut self, node: NodeId) {
        let own = self.calls.open.last().map_or(0, |(_, open)| open.children);
        if !self.loose[own.min(self.loose.len())..].ends_with(&[node]) {
            self.loose.push(node);
        }
    }

    fn end_calls(&mut self, state: &State, last: Moment) {
        for (Open { mut call, children, is_tested }, value) in std::mem::take(&mut self.calls.ended) {
            let ended = |start: Fingerprint| start.and(value.iter(), &state.effects.store, &mut self.work);
            (call.last, call.fingerprint) = (last, call.fingerprint.and_then(ended));
            let node = self.is_recording.then(|| {
                let children = self.take_loose(children);
                // With mutation, the same call can have the same outcome by another way.
                let known =
                    call.fingerprint.and_then(|fingerprint| self.by_fingerprint.get(&fingerprint).copied());
                let known = known.filter(|known| self.graph.children(*known) == children);
                let node = known.unwrap_or_else(|| self.graph.add(Some(call), &children));
                self.by_fingerprint.extend(call.fingerprint.map(|fingerprint| (fingerprint, node)));
                self.loose.push(node);
                node
            });
            let store = &state.effects.store;
            match (&self.complaint.grievance, &value) {
                (Grievance::Value(wrong), Some(value))
                    if matches!(Equivalence::Equal.holds(wrong, value, store), Ok(true)) =>
                {
                    self.leads = node.into_iter().collect()
                }
                _ if self.complaint.since.is_some_and(|since| since <= call.moment) => {
                    self.leads.extend(node)
                }
                _ => {}
            }
            if is_tested {
                self.tested = Some((node, call));
            }
        }
    }

    fn start_form(&mut self, state: &State) {
        let children = self.take_loose(0);
        if let Some(form) =
            self.form.and_then(|form| state.program.forms.get(form)).filter(|_| !children.is_empty())
        {
            let group = self.graph.add(None, &children);
            match &form.term.kind {
                Kind::Define(definition) => {
                    self.constants.extend(definition.targets.iter().filter_map(|target| {
                        if let Target::Global(global) = target { Some((global.name, group)) } else { None }
                    }))
                }
                Kind::DefineLate(late) => drop(self.constants.insert(late.global.name, group)),
                _ => {}
            }
        }
        let form = *self.form.insert(state.form_index());
        self.is_recording =
            form == self.failing_form || (form < self.failing_form && is_in_definition(state));
    }
}

impl Observer for Builder {
    fn closed(&mut self, depth: usize, value: Option<&Value>) {
        self.calls.close(depth, value);
    }

    fn before(&mut self, state: &mut State) -> bool {
        if !self.calls.ended.is_empty() {
            self.end_calls(state, Moment(state.moment().0 - 1));
        }
        if Some(state.form_index()) != self.form {
            self.start_form(state);
        }
        if let Focus::Frame(redex) = &state.focus
            && let Some(constant) = top_level_name(&redex.term).and_then(|name| self.constants.get(&name))
            && self.is_recording
        {
            self.add_loose(*constant);
        }
        if state.moment() == self.complaint.moment && !self.complaint.is_of_an_event() && self.is_recording {
            self.conclude();
        }
        self.entering = None;
        // What a lambda or a bundled function does is blamed on the function that it is written in, or that calls it.
        if let Some(lambda) = called_function(state).map(|function| &function.lambda)
            && lambda.name.is_some()
            && !state.program.is_bundled(lambda.body.span.file)
            && let Focus::Frame(redex) = &state.focus
        {
            let (done, has_all) = (redex.done, redex.done == redex.term.operands.len());
            let is_tail = self.calls.open.last().is_some_and(|(depth, _)| *depth == state.depth());
            let is_result = self.is_recording
                && matches!(self.complaint.grievance, Grievance::Result)
                && self.form == Some(self.failing_form);
            let is_expected = || is_result || state.form().is_some_and(|form| form.expectation.is_some());
            let is_tested =
                !is_tail && state.context.frames.iter().next().map_or_else(is_expected, is_testing);
            if self.is_recording || is_tested {
                let operands = state.context.values.iter().take(done);
                let fingerprint = Fingerprint::NOTHING
                    .and(operands, &state.effects.store, &mut self.work)
                    .filter(|_| has_all);
                let call = Call {
                    moment: state.moment(),
                    last: state.moment(),
                    depth: state.depth() as u32,
                    fingerprint,
                };
                self.entering = Some(Open { call, children: self.loose.len(), is_tested });
            }
        }
        false
    }

    fn after(&mut self, state: &mut State, seen: Seen) -> bool {
        if !self.calls.ended.is_empty() {
            self.end_calls(state, seen.moment);
        } else if let Some(open) = self.entering.take().filter(|_| seen.event == Event::Step(Rule::Call)) {
            self.calls.open.push((seen.depth, open));
        }
        let is_the_complaint = seen.moment == self.complaint.moment && self.complaint.is_of_an_event();
        let call = self.tested.map(|(_, call)| call);
        if is_the_complaint {
            self.conclude();
        }
        if let Some((verdict, call)) = verdict_at(state, seen.moment).zip(call) {
            self.tested = None;
            if verdict.failure.is_none() {
                self.graph.passed.extend(call.fingerprint);
            } else if self.graph.failed.len() < MOST_FAILED_TESTS {
                let line = state.program.sources.line(verdict.span);
                self.graph.failed.push(FailedTest { call, line, is_the_complaint });
            }
        }
        state.effects.fuel -= std::mem::take(&mut self.work) / 2;
        self.is_too_large() || seen.moment > self.horizon
    }
}
