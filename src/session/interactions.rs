//! What has been typed at the prompt, what came of it, and what of it later inputs can use.

use super::run::Run;
use crate::reader::{Reader, Symbol};
use crate::reduce::{Ending, Program, Reported};
use crate::source::FileId;
use crate::syntax::{Purpose, TopForm, Visibility};
use crate::trace::Frontier;

/// An input that took more steps than this is run again for later ones only if it is seen to have changed something.
const CHEAP_STEPS: u64 = 10_000;
const MOST_REPLIES: usize = 200;
const LONGEST_REPLY: usize = 2000;

pub struct Interaction {
    pub text: String,
    /// None while its run is still the one on show.
    pub replies: Option<Vec<Reply>>,
    /// What must run, unseen, before each later input.
    kept: Option<String>,
    defined: Vec<Symbol>,
}

#[derive(Clone)]
pub struct Reply {
    pub tone: Tone,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Value,
    Output,
    Failure,
    /// substep's own words.
    Remark,
}

fn shown_forms(program: &Program) -> impl Iterator<Item = (usize, &TopForm)> {
    program.forms.iter().enumerate().filter(|(_, form)| form.visibility == Visibility::Shown)
}

fn defined_by<'f>(forms: impl Iterator<Item = &'f TopForm>) -> Vec<Symbol> {
    forms.flat_map(|form| form.term.defined_globals()).map(|global| global.name).collect()
}

/// The texts that prepare for the input after `earlier`.
pub fn preparation(earlier: &[Interaction]) -> Vec<String> {
    earlier.iter().filter_map(|interaction| interaction.kept.clone()).collect()
}

/// Forgets each typed definition of a name that `file` defines, and gives those names.
pub fn give_way_to(file: &Program, interactions: &mut [Interaction]) -> Vec<Symbol> {
    let (own, mut forgotten) = (defined_by(file.forms.iter()), Vec::new());
    for interaction in interactions.iter_mut().filter(|one| one.defined.iter().any(|name| own.contains(name)))
    {
        interaction.kept = None;
        forgotten.append(&mut interaction.defined);
    }
    forgotten
}

impl Interaction {
    pub fn new(text: &str) -> Interaction {
        Interaction { text: text.into(), replies: None, kept: None, defined: Vec::new() }
    }

    pub fn forget(&mut self) {
        (self.kept, self.defined) = Default::default();
    }

    pub fn is_kept(&self) -> bool {
        self.kept.is_some()
    }

    pub fn defines_something(&self) -> bool {
        !self.defined.is_empty()
    }

    /// Takes note of how its `run` went. What it did before an error stays done.
    pub fn settle(&mut self, run: &Run) {
        let (timeline, program) = (&run.timeline, run.timeline.program());
        let (start, end) = (timeline.checkpoint_for(timeline.start()), timeline.furthest());
        let error = end.reports.iter().find(|report| matches!(report.content, Reported::Error(_)));
        let unfinished = error
            .map(|report| report.form)
            .or((end.ending != Some(Ending::Finished)).then(|| end.form_index()));
        let finished: Vec<&TopForm> = shown_forms(program)
            .take_while(|(index, _)| Some(*index) != unfinished)
            .map(|(_, form)| form)
            .collect();
        let text = match unfinished.and_then(|form| program.forms.get(form)) {
            Some(form) if form.purpose != Purpose::Test => {
                self.text.get(..form.term.span.start as usize).unwrap_or_default()
            }
            _ => &self.text,
        };
        // A `require` and a macro's definition leave no form.
        let written = Reader::new(text, 0, FileId::default(), program.language.dialect.reading).count();
        let declares = written > finished.iter().filter(|form| form.purpose != Purpose::Definition).count();
        let may_have_changed = end.steps() < CHEAP_STEPS || !end.effects.store.is_as(&start.effects.store);
        let matters = declares
            || !end.effects.has_same_input(&start.effects)
            || (program.language.has_effects && may_have_changed);
        self.kept = (matters && written > 0 && program.mistake.is_none()).then(|| text.to_owned());
        (self.defined, self.replies) = (defined_by(finished.into_iter()), Some(replies(run)));
    }
}

/// What the run of an input has printed and given so far.
pub fn replies(run: &Run) -> Vec<Reply> {
    let (end, mut replies) = (run.timeline.furthest(), Vec::new());
    let mut add = |tone, text: &str| {
        replies.push(Reply { tone, text: text[..text.floor_char_boundary(LONGEST_REPLY)].into() })
    };
    let pieces = end.effects.ports.console.iter().rev().take(20 * MOST_REPLIES).rev();
    pieces.map(|piece| &**piece).collect::<String>().lines().for_each(|line| add(Tone::Output, line));
    for report in &end.reports {
        match &report.content {
            Reported::Value(_, text) => add(Tone::Value, text),
            Reported::Error(error) => add(Tone::Failure, &error.message),
        }
    }
    for verdict in end.effects.verdicts.iter().chain(&end.effects.violations).take(MOST_REPLIES) {
        match &verdict.failure {
            Some(failure) => add(Tone::Failure, &failure.message),
            None => add(Tone::Remark, "The test passed."),
        }
    }
    match run.timeline.frontier() {
        Frontier::End => {}
        Frontier::Waiting(_) => add(Tone::Remark, "It waits for you."),
        Frontier::Open if run.never_ends() => add(Tone::Failure, "It never ends."),
        Frontier::Open => add(Tone::Remark, "It has not finished."),
    }
    replies.split_off(replies.len().saturating_sub(MOST_REPLIES))
}
