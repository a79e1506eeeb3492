//! What a trace says, in order, whichever format spells it.

use super::figure::{Emphasis, Figure};
use super::notes::{Note, Topic, harmless_line};
use super::walk::{Stop, Visit, Walk};
use super::{Format, Layout, Sheet, Style};
use crate::debug::is_in_definition;
use crate::diagram::{Diagram, Drawing, USUAL_ROOM};
use crate::print::{Doc, Extent, Mark, Mention, Surroundings, Telling, Values};
use crate::reduce::{Event, Rule, State};
use crate::term::Name;
use crate::trace::{Step, ViewOptions};

/// How many definitions are searched for those that were lifted out of the reader's sight.
const MOST_DEFINITIONS_RECALLED: usize = 24;
/// In columns, where a diagram stands beside the terms.
const DIAGRAM_WIDTH: usize = 38;

pub enum Entry {
    /// Work begins on another top-level form.
    Form,
    Row(Row),
    Pair(Pair),
    Note(Note),
    /// Says how many steps are hidden after a pair.
    Gap(String),
    /// The trace ends before the program does, for this reason.
    Cut(String),
}

/// One term of a calculation.
pub struct Row {
    pub link: Link,
    pub figure: Figure,
}

/// How a row follows from the one above.
#[derive(Clone)]
pub enum Link {
    Start,
    Step {
        label: String,
    },
    /// By steps that are hidden, or are inside a skipped call.
    Leap {
        label: String,
    },
}

/// One event, with its two sides if it is a step.
#[derive(Clone)]
pub struct Pair {
    /// `Step 3`, or the kind of event.
    pub title: String,
    pub sentence: String,
    pub before: Figure,
    pub sign: &'static str,
    pub after: Option<Figure>,
    /// The definition that the step looks up.
    pub definition: Option<Figure>,
    pub diagram: Option<Drawing>,
}

/// The latest step. Its row is written once the next redex is known.
struct Held {
    visit: Visit,
    /// How many hidden steps end with this one.
    hidden: u64,
    /// Whether several forms were at work, so that one of them may have been finished.
    had_waiting_forms: bool,
}

pub struct Script {
    style: Style,
    view: ViewOptions,
    telling: Telling,
    surroundings: Surroundings,
    /// Whether the last step was shown with the lifting that follows it.
    has_lifted: bool,
    entries: Vec<Entry>,
    held: Option<Held>,
    /// The form that the last event was in.
    form: Option<usize>,
    /// How many steps have been hidden since the last pair, if this form has had one.
    hidden_since_pair: Option<u64>,
    has_abridged: bool,
}

impl Link {
    pub fn sign(&self) -> &'static str {
        match self {
            Link::Start => "",
            Link::Step { .. } => "==",
            Link::Leap { .. } => "=*",
        }
    }

    pub fn label(&self) -> &str {
        match self {
            Link::Start => "",
            Link::Step { label } | Link::Leap { label } => label,
        }
    }
}

/// Whether the event's focus is worth pointing at: a redex, or what went wrong.
fn has_redex(step: &Step) -> bool {
    match step.event {
        Event::Verdict => step.before.depth() > 0,
        event => event != Event::Value,
    }
}

/// `1 step`, or `2 steps`.
pub fn so_many_steps(count: u64) -> String {
    if count == 1 { "1 step".into() } else { format!("{count} steps") }
}

fn unmarked(mut forms: Vec<Doc>) -> Vec<Doc> {
    forms.iter_mut().flat_map(|form| &mut form.tokens).for_each(|token| token.mark = Mark::None);
    forms
}

impl Script {
    pub fn new(style: Style, walk: &mut Walk) -> Script {
        let view = ViewOptions { extent: Extent::Waiting, ..ViewOptions::plain(style.budget) };
        let entries = Vec::from_iter(Note::output(&walk.early_output()).map(Entry::Note));
        let telling = style.telling.unwrap_or_else(|| walk.filter().telling(&walk.state().program));
        Script {
            style,
            view,
            telling,
            surroundings: Surroundings::default(),
            has_lifted: false,
            entries,
            held: None,
            form: None,
            hidden_since_pair: None,
            has_abridged: false,
        }
    }

    /// Takes what is ready to be written.
    pub fn entries(&mut self) -> impl Iterator<Item = Entry> {
        self.entries.drain(..)
    }

    pub fn visit(&mut self, mut visit: Visit) {
        let had_lifted =
            std::mem::replace(&mut self.has_lifted, visit.steps == 1 && visit.step.enters_a_body());
        visit.step = visit.step.told(self.telling);
        let step = &visit.step;
        // A form keeps its first term, which an idle lookup leaves for the next step to show.
        let is_inside = self.form == Some(step.before.form_index()) || step.rule() == Some(Rule::Lookup);
        if is_inside
            && !visit.is_hidden
            && visit.steps == 1
            && (had_lifted || !step.lifts_a_body())
            && step.is_idle()
        {
            return;
        } else if step.before.program.mistake.is_some() {
            return self.notes(&visit);
        } else if step.event == Event::Value && is_in_definition(&step.before) {
            // CS 61A answers a definition with its name, which is no result of any step.
            self.close_calculation();
            return self.notes(&visit);
        }
        let is_opening = self.form.replace(step.before.form_index()) != Some(step.before.form_index());
        if is_opening {
            self.close_calculation();
            self.close_gap();
            self.hidden_since_pair = None;
            self.entries.push(Entry::Form);
        }
        match self.style.layout {
            Layout::Calculation => self.calculate(visit),
            Layout::BeforeAfter => self.pair(&visit),
        }
    }

    pub fn finish(&mut self, stop: Stop, state: &State) {
        self.close_calculation();
        self.close_gap();
        self.entries.extend(stop.message(state).map(Entry::Cut));
        if stop == Stop::ProgramEnded && self.form.is_none() && state.program.mistake.is_none() {
            let remark = "There is nothing to step. -e steps an expression with the program's definitions.";
            self.entries.push(Entry::Note(Note::new(Topic::Remark, remark)));
        }
        let tally = state.tally();
        // On a worksheet it would be the answer, and the steps outside a range have tests of their own.
        if tally.total() > 0
            && self.style.sheet != Sheet::Worksheet
            && !matches!(stop, Stop::RangeEnded | Stop::RangeMissed)
        {
            self.entries.push(Entry::Note(Note::new(Topic::Remark, &format!("Tests: {tally}."))));
        }
        if self.has_abridged {
            let remark = "… stands for a part of a very large term; --whole leaves nothing out.";
            self.entries.push(Entry::Note(Note::new(Topic::Remark, remark)));
        }
    }

    fn pair(&mut self, visit @ Visit { step, is_hidden, .. }: &Visit) {
        let is_first = self.hidden_since_pair.is_none();
        if *is_hidden {
            self.hidden_since_pair.iter_mut().for_each(|count| *count += visit.steps);
        } else {
            self.close_gap();
        }
        if !is_hidden && (is_first || has_redex(step)) {
            self.hidden_since_pair = Some(0);
            let view = step.view_among(&self.surroundings, self.view);
            let emphasis = if has_redex(step) { Emphasis::Redex } else { Emphasis::None };
            let (title, sentence) = match step.event {
                Event::Step(_) => (format!("Step {}", step.number()), harmless_line(&step.sentence())),
                Event::Value => ("Value".into(), step.sentence()),
                Event::Verdict => ("Test".into(), String::new()),
                _ => ("Stuck".into(), "No rule applies here.".into()),
            };
            let sign = if visit.steps == 1 { "==" } else { "=*" };
            let before = self.figure(view.before, emphasis);
            let after = step.rule().map(|_| self.figure(view.after, Emphasis::Result));
            let definition =
                step.definition_looked_up(self.view).map(|doc| self.figure(vec![doc], Emphasis::None));
            let width = if self.style.format == Format::Text || self.style.format == Format::Markdown {
                self.style.width.saturating_sub(5)
            } else {
                DIAGRAM_WIDTH
            };
            let diagram = (self.style.has_diagrams && self.style.sheet != Sheet::Worksheet)
                .then(|| Diagram::after(step, USUAL_ROOM).drawing(width));
            self.entries.push(Entry::Pair(Pair {
                title,
                sentence,
                before,
                sign,
                after,
                definition,
                diagram,
            }));
        }
        self.notes(visit);
    }

    fn close_gap(&mut self) {
        if let Some(count @ 1..) = self.hidden_since_pair.as_mut().map(std::mem::take) {
            self.entries.push(Entry::Gap(format!("{} hidden", so_many_steps(count))));
        }
    }

    fn calculate(&mut self, visit: Visit) {
        let (step, is_hidden) = (&visit.step, visit.is_hidden);
        let mut held = self.held.take();
        // A lifting that is hidden is no part of the step before it.
        if let Some(Held { visit, hidden: 0, .. }) =
            held.as_mut().filter(|_| is_hidden && step.lifts_a_body())
            && visit.steps == 1
        {
            visit.step = Step { telling: self.telling, ..Step::take(&mut visit.step.before.clone()) };
        }
        let hidden = held.as_ref().map_or(0, |held| held.hidden);
        let mut had_waiting_forms = false;
        if !is_hidden || hidden == 0 {
            let mut forms = step.before_side_among(&self.surroundings, self.view);
            had_waiting_forms = forms.len() > 1;
            if is_hidden || !has_redex(step) {
                forms = unmarked(forms);
            }
            let mut definitions = match &held {
                Some(held) if hidden == 0 && self.telling.values != Values::Named => {
                    self.definitions_made(held, forms.len())
                }
                None if step.before.starts.back() == Some(&step.moment()) => Vec::new(),
                _ => self.definitions_recalled(step),
            };
            definitions.append(&mut forms);
            self.row(held, definitions);
        }
        // A step's notes follow its result, and those of any other event follow the term that it met.
        if is_hidden || step.rule().is_none() {
            self.notes(&visit);
        }
        let hidden = if is_hidden { hidden + visit.steps } else { 0 };
        self.held = step.rule().map(|_| Held { visit, hidden, had_waiting_forms });
    }

    /// Writes the result of a step that nothing follows.
    fn close_calculation(&mut self) {
        if let Some(held) = self.held.take() {
            let forms = unmarked(held.visit.step.view(self.view).after);
            self.row(Some(held), forms);
        }
    }

    fn row(&mut self, reached_by: Option<Held>, forms: Vec<Doc>) {
        let link = match &reached_by {
            None => Link::Start,
            Some(Held { visit, hidden: 0, .. }) => {
                let label = harmless_line(&visit.step.label());
                if visit.steps == 1 { Link::Step { label } } else { Link::Leap { label } }
            }
            Some(Held { hidden, .. }) => Link::Leap { label: so_many_steps(*hidden) },
        };
        let figure = self.figure(forms, Emphasis::Redex);
        self.entries.push(Entry::Row(Row { link, figure }));
        if let Some(Held { visit, hidden: 0, .. }) = reached_by {
            self.notes(&visit);
        }
    }

    /// The definitions that a step changed or finished, given that `waiting` forms are left after it.
    fn definitions_made(
        &self,
        Held { visit: Visit { step, .. }, had_waiting_forms, .. }: &Held,
        waiting: usize,
    ) -> Vec<Doc> {
        let may_lift =
            step.leaves_definitions_pending() || matches!(step.rule(), Some(Rule::Local | Rule::Define));
        if !may_lift && !had_waiting_forms && step.after.effects.store.changes_at(step.moment()).is_empty() {
            return Vec::new();
        }
        let mut forms = step.view(self.view).after;
        forms.truncate(forms.len().saturating_sub(waiting));
        unmarked(forms)
    }

    /// The lifted definitions that a term needs, when the steps that lifted them are not shown.
    fn definitions_recalled(&self, step: &Step) -> Vec<Doc> {
        let view = step.view(ViewOptions { definitions: MOST_DEFINITIONS_RECALLED, ..self.view });
        let is_lifted = |doc: &Doc| matches!(doc.mentions.first(), Some(Mention::Name(Name::Lifted(_))));
        view.definitions.into_iter().rev().filter(is_lifted).collect()
    }

    fn figure(&mut self, forms: Vec<Doc>, emphasis: Emphasis) -> Figure {
        self.has_abridged |= forms.iter().any(|form| form.is_abridged);
        Figure { forms, emphasis }
    }

    fn notes(&mut self, visit: &Visit) {
        self.entries.extend(Note::all_of(visit).into_iter().map(Entry::Note));
    }
}
