//! What a step looks like: its two sides, and the definitions that matter to it.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Step;
use crate::print::{
    Aliases, Budget, Doc, Extent, Highlights, Loops, Mark, Mention, Printer, Role, Surroundings,
};
use crate::reduce::{Rule, State};
use crate::runtime::Place;
use crate::term::{Focus, Frame, Global, Name, Order};

/// How many of the definitions that a term needs are searched for mutated or shared data.
const MOST_LIFTED_HOLDERS: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ViewOptions {
    pub budget: Budget,
    pub extent: Extent,
    /// The most definitions to look up for [`View::definitions`].
    pub definitions: usize,
    pub constants: Constants,
    pub loops: Loops,
}

/// How to show data that is the value of a top-level constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constants {
    AsValues,
    ByName,
}

pub struct View {
    /// The form that holds the redex, and any that wait for it.
    pub before: Vec<Doc>,
    /// The definitions that the step lifted or changed, and then the same forms. Empty if the event is not a step.
    pub after: Vec<Doc>,
    /// The definitions that the term needs, as they stand before the step, the redex's own first.
    pub definitions: Vec<Doc>,
}

impl ViewOptions {
    /// The forms that hold the focus and nothing else, within `budget`.
    pub const fn plain(budget: Budget) -> ViewOptions {
        ViewOptions {
            budget,
            extent: Extent::Focus,
            definitions: 0,
            constants: Constants::AsValues,
            loops: Loops::AsPrograms,
        }
    }
}

/// The top-level names whose values are data, which a mutation may reach.
fn data_names(state: &State) -> Vec<Name> {
    let holds_data = |global: &Rc<Global>| {
        state
            .effects
            .store
            .global(global)
            .is_some_and(|value| value.address().is_some() && !value.is_procedure())
    };
    state.program.names.borrow().globals().into_iter().filter(holds_data).map(Name::Global).collect()
}

fn definitions_of(names: &[Name], printer: &Printer) -> impl Iterator<Item = Doc> {
    names.iter().filter_map(|name| printer.definition(&Mention::Name(name.clone()), Mark::None))
}

/// The definitions that `docs` mention, and those that they mention in turn.
fn needed(printer: &Printer, docs: &[Doc], most: usize) -> Vec<(Mention, Doc)> {
    let mut wanted: Vec<Mention> = docs.iter().flat_map(|doc| doc.mentions.iter().cloned()).collect();
    let (mut seen, mut texts, mut found) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
    let mut next = 0;
    while let Some(mention) = wanted.get(next).cloned().filter(|_| found.len() < most) {
        next += 1;
        // A structure's functions all have the one definition.
        if seen.insert(mention.address())
            && let Some(doc) =
                printer.definition(&mention, Mark::None).filter(|doc| texts.insert(doc.text.clone()))
        {
            wanted.extend(doc.mentions.iter().cloned());
            found.push((mention, doc));
        }
    }
    found
}

impl Step {
    /// Only the forms before the step, which is half the work of a view.
    pub fn before_side(&self, options: ViewOptions) -> Vec<Doc> {
        let (highlights, _) = self.highlights(options);
        let printer = self.marking_printer(&self.before, options, &highlights);
        printer.forms(&self.before.context, &self.before.focus, Mark::Focus, options.extent)
    }

    /// As [`Step::before_side`], and quicker for one step after another. Of `options`, the budget and extent count.
    pub fn before_side_among(&self, surroundings: &Surroundings, options: ViewOptions) -> Vec<Doc> {
        self.side_among(&self.before, surroundings, options).unwrap_or_else(|| self.before_side(options))
    }

    /// Likewise both sides.
    pub fn view_among(&self, surroundings: &Surroundings, options: ViewOptions) -> View {
        let is_plain = self.rule().is_some() && self.after.effects.store.changes_at(self.moment()).is_empty();
        let side = |state| self.side_among(state, surroundings, options);
        let sides = is_plain.then(|| side(&self.before).zip(side(&self.after))).flatten();
        sides.map_or_else(
            || self.view(options),
            |(before, after)| View { before, after, definitions: Vec::new() },
        )
    }

    /// Labels of shared data, copies of thunks and names of continuations depend on more than one frame.
    fn side_among(
        &self,
        state: &State,
        surroundings: &Surroundings,
        options: ViewOptions,
    ) -> Option<Vec<Doc>> {
        let names = state.program.names.borrow();
        let is_lazy = state.program.language.is_lazy || state.program.order == Order::Lazy;
        (!names.mutates_data() && !names.captures_continuations() && !is_lazy).then(|| {
            let printer =
                Printer { surroundings: Some(surroundings), ..self.printer_of(state).within(options.budget) };
            printer.forms(&state.context, &state.focus, Mark::Focus, options.extent)
        })
    }

    fn marking_printer<'a>(
        &self,
        state: &'a State,
        options: ViewOptions,
        highlights: &'a Highlights,
    ) -> Printer<'a> {
        Printer {
            highlights: Some(highlights),
            copies: Mark::Copy,
            ..self.printer_of(state).within(options.budget)
        }
    }

    /// The definition that this step looks up, if it is of a name that the program has defined.
    pub fn definition_looked_up(&self, options: ViewOptions) -> Option<Doc> {
        let printer = self.printer_of(&self.before).within(options.budget);
        let redex = self.redex().filter(|_| self.rule() == Some(Rule::Lookup))?;
        printer.definition(printer.term(&redex.term, &redex.env).mentions.first()?, Mark::None)
    }

    /// Also gives the top-level names that hold data, if they matter.
    fn highlights(&self, options: ViewOptions) -> (Highlights, Vec<Name>) {
        let mutates = self.before.program.names.borrow().mutates_data();
        let data =
            if mutates || self.before.program.language.is_lazy || options.constants == Constants::ByName {
                data_names(&self.before)
            } else {
                Vec::new()
            };
        let mut highlights = Highlights { loops: options.loops, ..Highlights::default() };
        if options.constants == Constants::ByName {
            let address = |name: &Name| self.before.effects.store.definition(name)?.address();
            highlights.constants =
                data.iter().rev().filter_map(|name| Some((address(name)?, name.clone()))).collect();
        }
        if mutates {
            highlights.aliases = aliases(&self.before, &data, options);
            highlights.aliases.include(aliases(&self.after, &data, options));
        }
        (highlights, data)
    }

    pub fn view(&self, options: ViewOptions) -> View {
        let (highlights, data) = self.highlights(options);
        let printer = self.marking_printer(&self.before, options, &highlights);
        let before = printer.forms(&self.before.context, &self.before.focus, Mark::Focus, options.extent);
        let mut definitions = Vec::new();
        if options.definitions > 0 {
            let redex = printer.forms(&Default::default(), &self.redex_alone(), Mark::None, Extent::Focus);
            definitions.extend(
                needed(&printer, &[redex, before.clone()].concat(), options.definitions)
                    .into_iter()
                    .map(|(_, doc)| doc),
            );
            // Another name for a value in the term matters too.
            if highlights.aliases.count() > 0 {
                let is_alias = |doc: &Doc| {
                    doc.tokens.iter().any(|token| token.role == Role::Label)
                        && definitions.iter().all(|own| own.text != doc.text)
                };
                let others: Vec<Doc> = definitions_of(&data, &printer).filter(is_alias).collect();
                definitions.extend(others);
            }
            definitions.truncate(options.definitions);
        }
        let after =
            if self.rule().is_some() { self.after_side(options, highlights, &data) } else { Vec::new() };
        View { before, after, definitions }
    }

    /// The redex as it was before any of its operands were reduced, which names what it needs.
    fn redex_alone(&self) -> Focus {
        self.redex()
            .map(|frame| Focus::Frame(Frame::new(frame.term.clone(), frame.env.clone())))
            .unwrap_or_default()
    }

    fn after_side(&self, options: ViewOptions, mut highlights: Highlights, data: &[Name]) -> Vec<Doc> {
        let (mut assigned, state) = (Vec::new(), &self.after);
        for place in state.effects.store.changes_at(self.moment()) {
            match place {
                Place::Definition(name) => assigned.push(Mention::Name(name.clone())),
                Place::Data(_) if self.rule() == Some(Rule::Shared) => {}
                Place::Data(value) => highlights.mutated.extend(value.address()),
            }
        }
        let printer = self.marking_printer(state, options, &highlights);
        let forms = printer.forms(&state.context, &state.focus, Mark::Focus, options.extent);
        let mark = if self.rule() == Some(Rule::Assign) { Mark::Changed } else { Mark::Focus };
        let mut docs: Vec<Doc> = assigned.iter().filter_map(|name| printer.definition(name, mark)).collect();
        if !highlights.mutated.is_empty() || state.program.language.is_lazy {
            let lifted = needed(&printer, &forms, MOST_LIFTED_HOLDERS)
                .into_iter()
                .filter(|(mention, _)| matches!(mention, Mention::Name(Name::Lifted(_))));
            let holders = definitions_of(data, &printer);
            docs.extend(holders.chain(lifted.map(|(_, doc)| doc)).filter(|doc| !doc.subject().is_empty()));
        }
        docs.extend(forms);
        docs
    }
}

fn aliases(state: &State, data: &[Name], options: ViewOptions) -> Aliases {
    let printer = state.printer().within(Budget::SCREEN);
    let forms = printer.forms(&state.context, &state.focus, Mark::None, options.extent);
    let is_data = |mention: &Mention| data.iter().any(|name| name.address() == mention.address());
    let others = needed(&printer, &forms, MOST_LIFTED_HOLDERS)
        .into_iter()
        .filter(|(mention, _)| !is_data(mention))
        .map(|(_, doc)| doc);
    let definitions: Vec<Doc> = definitions_of(data, &printer).chain(others).collect();
    let names = state.program.names.borrow();
    Aliases::among(definitions.iter().chain(&forms), &state.effects.store, |value| names.can_change(value))
}
