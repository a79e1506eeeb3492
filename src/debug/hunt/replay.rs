//! One call of the run, from its start to its end, put as a question.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::graph::Call;
use super::purpose::purpose;
use crate::debug::calls::notation::{BRIEF, Outcome, binding_text, call_text, value_text};
use crate::debug::observer::{Hole, NEVER, called_function, observe};
use crate::debug::program_names::Outline;
use crate::print::{Budget, Doc, Manner, Mention, Printer};
use crate::reader::Symbol;
use crate::reduce::State;
use crate::source::Span;
use crate::term::{Binding, Closure, Env, Focus, Global, Kind, Moment, Name, Shape, Term, Value, all_terms};
use crate::trace::Timeline;

/// Two questions are the same if they agree this far.
const IN_FULL: Budget = Budget { frames: 0, term: 50_000, value: 50_000 };
const ON_SHOW: Budget = Budget { frames: 0, term: 8_000, value: 4_000 };
const MOST_VARIABLES_SHOWN: usize = 6;
/// A call that takes more events than this is not run again to see what it did to its arguments.
const LONGEST_RERUN: u64 = 1_000_000;

#[derive(Clone)]
pub struct Question {
    pub moment: Moment,
    pub call: String,
    pub outcome: Outcome,
    /// The call in full, and its value if it has one.
    pub docs: Vec<Doc>,
    /// The values of the other variables that it can use, such as `n = 3`.
    pub given: Vec<String>,
    /// Likewise, of those that it changed.
    pub afterwards: Vec<String>,
    pub purpose: Vec<String>,
    /// What a failed test says of it, as a sentence.
    pub testimony: Option<String>,
    /// Where the function is written.
    pub definition: Span,
    /// How many calls may still be to blame.
    pub suspects: usize,
}

impl Question {
    pub(super) fn claim(&self) -> String {
        let listed = |start: &str, items: &[String]| {
            if items.is_empty() { String::new() } else { format!(", {start} {}", items.join(" and ")) }
        };
        format!(
            "{} → {}{}{}",
            self.call,
            self.outcome,
            listed("where", &self.given),
            listed("leaving", &self.afterwards)
        )
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = if self.given.is_empty() && self.afterwards.is_empty() { "" } else { "," };
        write!(f, "Is {}{comma} right?", self.claim())
    }
}

pub struct Replay {
    start: State,
    pub function: Rc<Closure>,
    end: State,
    hole: Hole,
    /// Whether the two states hold the very same data.
    is_one_run: bool,
}

/// A top-level function goes by its name, and any other by its text.
fn shown(value: &Value) -> Shape {
    match value {
        Value::Closure(closure) => {
            match closure.lambda.name.filter(|_| closure.lambda.scope.parent.is_none()) {
                Some(name) => Shape::Name(name),
                None => closure.lambda.shape.clone().under(closure.env.clone()),
            }
        }
        _ => Shape::Value(value.clone()),
    }
}

fn doc_of(shape: Shape, printer: Printer) -> Doc {
    printer.within(ON_SHOW).term(&Term::new(Kind::Call, [], shape, Span::default()), &Env::default())
}

impl Replay {
    pub fn of(call: Call, timeline: &mut Timeline) -> Option<Replay> {
        let start = timeline.step_at(call.moment).before;
        let is_one_run = call.last.0 - call.moment.0 < LONGEST_RERUN;
        let mut end = if is_one_run { start.clone() } else { timeline.step_at(call.last).before };
        let mut hole = Hole::at(call.depth as usize);
        observe(&mut end, &mut hole, &mut { u64::MAX }, NEVER);
        Some(Replay { function: called_function(&start)?.clone(), start, end, hole, is_one_run })
    }

    /// The question in so many words that no other has the same.
    pub fn wording(&self) -> String {
        self.words(IN_FULL).claim()
    }

    pub fn question(&self, suspects: usize) -> Question {
        let (lambda, program) = (&self.function.lambda, &self.start.program);
        let is_it = |term: &Term| matches!(&term.kind, Kind::Lambda(own) if Rc::ptr_eq(own, lambda));
        let definition = all_terms(program.forms.iter().map(|form| &form.term))
            .find(is_it)
            .map_or(lambda.body.span, |term| term.span);
        let purpose = lambda.name.map(|name| purpose(name.as_str(), definition, program)).unwrap_or_default();
        let result = self.hole.value.iter().map(|value| match value {
            Value::Closure(_) => doc_of(shown(value), self.end.screen_printer()),
            _ => self.end.screen_printer().within(ON_SHOW).value(value, Manner::Code),
        });
        let docs: Vec<Doc> =
            std::iter::once(doc_of(self.call_shape(), self.start.screen_printer())).chain(result).collect();
        let mut words = self.words(BRIEF);
        words.afterwards.extend(docs.get(1).into_iter().flat_map(|result| self.lifted_in(result)));
        Question { docs, purpose, definition, suspects, ..words }
    }

    /// The values of the lifted names in a result, without which a function that is one cannot be judged.
    fn lifted_in(&self, result: &Doc) -> Vec<String> {
        let (printer, mut seen) = (self.end.screen_printer().within(BRIEF), FxHashSet::default());
        let text = |mention: &Mention| {
            let Mention::Name(name @ Name::Lifted(_)) = mention else { return None };
            let value = printer.store.definition(name).filter(|value| !value.is_procedure())?;
            seen.insert(name.address())
                .then(|| format!("{} = {}", printer.name(name), value_text(value, &printer)))
        };
        result.mentions.iter().filter_map(text).take(MOST_VARIABLES_SHOWN).collect()
    }

    fn arguments(&self) -> impl Iterator<Item = &Value> {
        self.start.finished_operands().into_iter().skip(1)
    }

    fn call_shape(&self) -> Shape {
        let Focus::Frame(call) = &self.start.focus else { return Shape::Operands };
        let waiting = call.term.operands[call.done..]
            .iter()
            .map(|operand| Shape::from(operand).under(call.env.clone()));
        let mut shapes: Vec<Shape> = self.function.lambda.name.map(Shape::Name).into_iter().collect();
        for (index, argument) in self.arguments().map(shown).chain(waiting).enumerate() {
            if let Kind::KeywordCall(keywords) = &call.term.kind {
                shapes.extend(keywords[index].map(|keyword| Shape::Spelled(format!("#:{keyword}").into())));
            }
            shapes.push(argument);
        }
        Shape::list(shapes)
    }

    /// The variables outside the function whose values other code may have made wrong.
    pub fn doubtful_variables(&self) -> Vec<Symbol> {
        let is_shared = |binding: &Binding| match binding {
            Binding::Value(value) => {
                value.address().is_some() && !value.is_procedure() && self.start.effects.store.may_be_cyclic()
            }
            _ => self.start.program.language.has_effects,
        };
        let captured = self.captured().filter(|(_, binding)| is_shared(binding)).map(|(name, _)| name);
        captured.chain(self.variables_read().iter().map(|global| global.name)).collect()
    }

    /// The top-level variables that hold data and that the function's own text names.
    fn variables_read(&self) -> Vec<Rc<Global>> {
        let needed = Outline::of_terms(
            self.function.lambda.clauses().map(|clause| &clause.body).collect::<Vec<_>>().into_iter(),
        )
        .needed;
        self.data_globals().into_iter().filter(|global| needed.contains(&global.name)).collect()
    }

    fn data_globals(&self) -> Vec<Rc<Global>> {
        let holds_data = |global: &Rc<Global>| {
            self.start.effects.store.global(global).is_some_and(|value| !value.is_procedure())
        };
        self.start.program.names.borrow().globals().into_iter().filter(holds_data).collect()
    }

    /// The variables around a local function.
    fn captured(&self) -> impl Iterator<Item = (Symbol, &Binding)> {
        let is_data = |binding: &Binding| match binding {
            Binding::Lifted(variable) => self
                .start
                .effects
                .store
                .variable(variable)
                .is_some_and(|value| value.procedure_name() != Some(variable.name.as_str())),
            _ => true,
        };
        let all = self
            .function
            .env
            .layers()
            .flat_map(|layer| layer.scope.locals().map(|local| local.name()).zip(&layer.bindings));
        all.filter(move |(_, binding)| is_data(binding))
    }

    fn words(&self, budget: Budget) -> Question {
        let (before, after) =
            (self.start.screen_printer().within(budget), self.end.screen_printer().within(budget));
        let outcome = match &self.hole.value {
            Some(value) => Outcome::of_value(value, &after),
            None => Outcome::of_escape(self.hole.last_event, &self.end),
        };
        let global_text = |global: &Global, printer: &Printer| {
            printer.store.global(global).map(|value| value_text(value, printer)).unwrap_or_default()
        };
        let mut given: Vec<(Symbol, String)> =
            self.captured().map(|(name, binding)| (name, binding_text(binding, &before))).collect();
        let mut afterwards = Vec::new();
        if self.start.program.language.has_effects {
            given.extend(
                self.variables_read().iter().map(|global| (global.name, global_text(global, &before))),
            );
            let arguments: Vec<Binding> = self.arguments().cloned().map(Binding::Value).collect();
            let parameters = self
                .function
                .lambda
                .scope
                .locals()
                .map(|local| local.name())
                .take(self.function.lambda.required);
            let own = parameters.zip(&arguments).chain(self.captured()).filter(|_| self.is_one_run);
            let own = own.map(|(name, binding)| {
                (name, [&before, &after].map(|printer| binding_text(binding, printer)))
            });
            let globals = self
                .data_globals()
                .into_iter()
                .map(|global| (global.name, [&before, &after].map(|printer| global_text(&global, printer))));
            afterwards.extend(
                own.chain(globals).filter(|(_, [was, is])| was != is).map(|(name, [_, is])| (name, is)),
            );
        }
        let [given, afterwards] = [given, afterwards].map(|all| {
            all.into_iter()
                .take(MOST_VARIABLES_SHOWN)
                .map(|(name, text)| format!("{name} = {text}"))
                .collect()
        });
        let (docs, purpose, testimony, definition, suspects) = Default::default();
        Question {
            moment: self.start.moment(),
            call: call_text(&self.start, budget),
            outcome,
            docs,
            given,
            afterwards,
            purpose,
            testimony,
            definition,
            suspects,
        }
    }
}
