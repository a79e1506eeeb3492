//! Says in words what a step did.

use super::Step;
use crate::print::{Budget, Extent, Manner, Mark, Telling, Values};
use crate::reduce::{Event, Reported, Rule, State};
use crate::runtime::Place;
use crate::term::{Binding, Context, Focus, Kind, Name, Passed, Role, Shape, Value};

/// A value or a term longer than this is not quoted in a sentence.
const LONGEST_QUOTED: usize = 32;
const MOST_SUBSTITUTIONS_NAMED: usize = 4;
const BRIEF: Budget = Budget { frames: 0, term: 24, value: 24 };

fn listed(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTED) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text.into(),
    }
}

/// Whether the focus is a promise whose expression is being evaluated.
fn awaits_a_promise(focus: &Focus) -> bool {
    let Focus::Frame(frame) = focus else { return false };
    let [_, promise, body] = &*frame.term.operands else { return false };
    promise.as_constant().and_then(Value::as_promise).is_some() && matches!(body.kind, Kind::Closed(_))
}

impl Step {
    /// A few words for the margin of a calculation, such as `area, with r = 2`.
    pub fn label(&self) -> String {
        let Some(rule) = self.rule() else { return self.heading().into() };
        let keyword = self.keyword();
        match rule {
            Rule::Call if self.telling.values == Values::Named => self.callee(),
            Rule::Call | Rule::Let => {
                let substitutions: Vec<String> = self
                    .substitutions()
                    .into_iter()
                    .map(|(name, value)| format!("{name} = {value}"))
                    .collect();
                let who = if rule == Rule::Call { self.callee() } else { keyword };
                if substitutions.is_empty() {
                    who
                } else {
                    format!("{who}, with {}", substitutions.join(", "))
                }
            }
            Rule::Primitive | Rule::Structure | Rule::Unfold | Rule::Eval | Rule::Capture | Rule::Loop => {
                self.callee()
            }
            Rule::Lookup => self.redex_text().unwrap_or_else(|| "definition".into()),
            Rule::IfTrue | Rule::CondTrue => format!("{keyword}, true"),
            Rule::IfFalse | Rule::CondFalse => format!("{keyword}, false"),
            Rule::CondElse => "cond, else".into(),
            Rule::MatchFails => "match, no fit".into(),
            Rule::Local => format!("{keyword}, lifted"),
            Rule::Expand => format!("{keyword}, expanded"),
            Rule::Throw => "continuation".into(),
            Rule::Backtrack => "amb, failed".into(),
            Rule::Raise | Rule::Quasiquote => rule.name().into(),
            _ => keyword,
        }
    }

    /// One word for the kind of event.
    pub fn heading(&self) -> &'static str {
        match self.event {
            Event::Step(Rule::Primitive) => "built-in",
            Event::Step(Rule::IfTrue | Rule::IfFalse) => "if",
            Event::Step(Rule::CondTrue | Rule::CondFalse | Rule::CondElse) => "cond",
            Event::Step(Rule::MatchFits | Rule::MatchFails) => "match",
            Event::Step(Rule::Local) => "lift",
            Event::Step(rule) => rule.name(),
            Event::Value => "value",
            Event::Verdict => "test",
            Event::Error => "error",
            Event::Waiting(_) => "waiting",
            Event::End => "end",
        }
    }

    /// One plain sentence.
    pub fn sentence(&self) -> String {
        match (self.event, self.report().map(|report| &report.content)) {
            (Event::Step(rule), _) => self.rule_sentence(rule) + self.copies_note(),
            (_, Some(Reported::Error(diagnostic))) => diagnostic.message.clone(),
            (Event::Verdict, _) => match self.failure() {
                Some(failure) => failure.message.clone(),
                None => "The test passed.".into(),
            },
            (Event::Waiting(_), _) => "The program is waiting for you.".into(),
            (Event::End, _) => "The program has finished.".into(),
            _ => "This is a value, so there is nothing more to do with it.".into(),
        }
    }

    fn rule_sentence(&self, rule: Rule) -> String {
        let (keyword, redex) = (self.keyword(), self.redex_text());
        let call = redex.clone().unwrap_or_else(|| "the call".into());
        let with = || match self.substitutions() {
            none if none.is_empty() => String::new(),
            some => format!(
                ", with {}",
                listed(some.into_iter().map(|(name, value)| format!("{value} for {name}")).collect())
            ),
        };
        let is_void = matches!(self.after.focus, Focus::Value(Value::Void));
        match rule {
            _ if self.telling.values == Values::Named => {
                let start = if rule == Rule::Call {
                    format!("Call {}, and work", self.callee())
                } else {
                    "Work".into()
                };
                format!("{start} on until a call is about to be made or has returned.")
            }
            Rule::Unfold | Rule::Loop if let Some(sentence) = self.own_words() => sentence.into(),
            Rule::Call => {
                let body = match self.callee().as_str() {
                    "lambda" => "the function's body".into(),
                    name => format!("the body of {name}"),
                };
                format!("Replace {call} with {body}{}.{}", with(), self.lifted_note())
            }
            Rule::Primitive if awaits_a_promise(&self.before.focus) => {
                "The promise's expression has its value, which the promise keeps for next time.".into()
            }
            Rule::Primitive | Rule::Structure => self.primitive_sentence(redex),
            Rule::Unfold if awaits_a_promise(&self.after.focus) => {
                "The promise has not been forced yet, so its expression is evaluated now.".into()
            }
            Rule::Unfold => format!("Write out the next part of what {} does.", self.callee()),
            Rule::Lookup => {
                let name = redex.as_deref().unwrap_or("the name");
                format!("Replace {name} with the value that its definition gives it.")
            }
            Rule::IfTrue | Rule::IfFalse => self.conditional_sentence(rule == Rule::IfTrue),
            Rule::CondTrue => "The first question is true, so the cond becomes that clause's answer.".into(),
            Rule::CondFalse if is_void => "The last question is false too, so the cond does nothing.".into(),
            Rule::CondFalse => "The first question is false, so drop that clause.".into(),
            Rule::CondElse => "Only the else clause is left, so the cond becomes its answer.".into(),
            Rule::And | Rule::Or => self.connective_sentence(rule),
            Rule::Case => {
                "The case becomes the answer of the first clause that has the value among its choices.".into()
            }
            Rule::MatchFits => {
                "The value has the first pattern's form, so put its parts in the place of the pattern's \
                 names."
                    .into()
            }
            Rule::MatchFails => "The value does not fit the first pattern, so drop that clause.".into(),
            Rule::Begin => "The first expression is finished, so drop its value and go on.".into(),
            Rule::Begin0 => "All the expressions are finished, so keep the value of the first.".into(),
            Rule::Let => format!("Replace the {keyword} with its body{}.{}", with(), self.lifted_note()),
            Rule::Local => "Move the definitions to the top level, under names that nothing else has.".into(),
            Rule::Define => "Move the definition to the top level; the define gives its name.".into(),
            Rule::Assign => {
                let name = self.assigned().map_or("the name".into(), |name| self.name(name));
                format!("Change the definition of {name}.")
            }
            Rule::Shared => "Build the data, with each name standing for its own piece of it.".into(),
            Rule::Quasiquote => "Build the list, with each unquoted value in its place.".into(),
            Rule::Loop => format!(
                "Write out the next turn of the {} loop, or its result if there is none.",
                self.callee()
            ),
            Rule::Capture if self.telling != Telling::LITERAL => {
                let number = self.after.effects.store.captures;
                format!(
                    "Take the present context as a procedure, k{number}; □ is where its argument will go."
                )
            }
            Rule::Capture => {
                "Take the present context as a procedure; □ is where its argument will go.".into()
            }
            Rule::Throw => "Drop the present context, and put the value into the continuation's hole.".into(),
            Rule::Choose
                if self.redex().is_some_and(
                    |redex| matches!(&redex.term.kind, Kind::Amb(choice) if choice.others.is_none()),
                ) =>
            {
                "Only one choice is left, so take it.".into()
            }
            Rule::Choose => "Take the first choice, and keep the others in case it fails.".into(),
            Rule::Backtrack => {
                let left = self
                    .after
                    .printer()
                    .within(BRIEF)
                    .forms(&Context::default(), &self.after.focus, Mark::None, Extent::Focus)
                    .pop();
                format!(
                    "This way fails, so go back to the last choice. Left to try: {}.",
                    shortened(&left.unwrap_or_default().text)
                )
            }
            Rule::Raise => {
                "Something was raised, so leave the body and ask each handler's predicate about it.".into()
            }
            Rule::Leave => format!("The body is finished, so leave the {keyword}."),
            Rule::Satisfy => "Ask the predicate about the value.".into(),
            Rule::Time => "Start the clock.".into(),
            Rule::Expand => format!("Replace this use of the macro {keyword} with its expansion."),
            Rule::Eval => "Take the data as an expression.".into(),
        }
    }

    fn primitive_sentence(&self, redex: Option<String>) -> String {
        let (name, operands) = (self.callee(), self.operands());
        let changes = self.after.effects.store.changes_at(self.moment());
        let result = if let Focus::Value(result) = &self.after.focus { Some(result) } else { None };
        match (operands.first(), result.map(|result| self.value_text(result)), redex) {
            _ if changes.iter().any(|place| matches!(place, Place::Data(_))) => {
                format!("{name} changes the value, in every place that holds it.")
            }
            _ if !self.output().is_empty() => format!("{name} prints {}.", self.brief(&self.output().into())),
            (Some(Value::Operation(operation)), ..) if matches!(operation.role, Role::Selector(_)) => {
                format!("{name} takes its field out of the structure.")
            }
            (_, Some(result), Some(redex)) if result.chars().count() <= LONGEST_QUOTED => {
                format!("{redex} is {result}.")
            }
            _ => format!("Replace the call of {name} with its result."),
        }
    }

    fn connective_sentence(&self, rule: Rule) -> String {
        let is_false = matches!(&self.after.focus, Focus::Value(value) if value.is_false());
        let drops_a_part = matches!(self.after.focus, Focus::Frame(_))
            && matches!(self.redex().map(|redex| &redex.term.kind), Some(Kind::Connective(form)) if form.passed == Passed::Dropped);
        let is_tail = self.redex().is_some_and(|redex| redex.awaits_last())
            && self.operands().last().is_none_or(|last| last.is_false() == (rule == Rule::Or));
        match rule {
            _ if self.redex().is_some_and(|redex| redex.term.operands.is_empty()) => {
                return format!("No part is left, so the {} is {}.", rule.name(), !is_false);
            }
            _ if drops_a_part => {
                return format!(
                    "The first part is {}, which does not decide the {}, so drop it.",
                    rule == Rule::And,
                    rule.name()
                );
            }
            _ if is_tail => {
                return format!(
                    "Nothing before the last part decides the {}, so it becomes that part.",
                    rule.name()
                );
            }
            Rule::And if is_false => "One part is false, so the whole and is false.",
            Rule::And => "Every part is true, so the whole and is true.",
            _ if is_false => "Every part is false, so the whole or is false.",
            _ => "One part is true, so the or stops there and gives it.",
        }
        .into()
    }

    /// What the work in progress says of this step.
    fn own_words(&self) -> Option<&'static str> {
        let progress = |focus: &Focus| match focus {
            Focus::Frame(frame) if let Kind::Resume(progress) = &frame.term.kind => Some(progress.clone()),
            _ => None,
        };
        match &self.after.focus {
            Focus::Value(_) => progress(&self.before.focus)?.ending(),
            next => progress(next)?.arrival(),
        }
    }

    fn conditional_sentence(&self, is_true: bool) -> String {
        let has_arm = match self.redex().map(|redex| &redex.term.kind) {
            Some(Kind::If(arms)) if is_true => arms.then.is_some(),
            Some(Kind::If(arms)) => arms.otherwise.is_some(),
            _ => false,
        };
        let keyword = self.keyword();
        let outcome = match keyword.as_str() {
            _ if !has_arm => "does nothing",
            "if" if is_true => "becomes its first answer",
            "if" => "becomes its second answer",
            _ => "becomes its body",
        };
        format!("The question is {is_true}, so the {keyword} {outcome}.")
    }

    /// The first word of the redex.
    fn keyword(&self) -> String {
        match self.redex().and_then(|redex| redex.term.written.shape.items().first()) {
            Some(Shape::Word(word) | Shape::Name(word)) => word.to_string(),
            Some(Shape::Part(head)) if let Kind::Late(name) = &head.kind => name.global.name.to_string(),
            _ => self.heading().into(),
        }
    }

    /// The name of the function that the redex calls, or else its keyword.
    pub fn callee(&self) -> String {
        match (self.redex().map(|redex| &redex.term.kind), self.operands().first()) {
            (Some(Kind::Resume(progress)), _) => progress.name().into(),
            _ if awaits_a_promise(&self.before.focus) => self.keyword(),
            (
                Some(
                    Kind::Call | Kind::KeywordCall(_) | Kind::LazyCall | Kind::NeedCall | Kind::LateCall(..),
                ),
                Some(function),
            ) => match function {
                Value::Closure(closure) if let Some(name) = &closure.name => self.name(name),
                Value::Operation(operation) => self.name(&operation.name),
                Value::Builtin(_) if let Some(name) = self.written_operator() => name,
                _ => function.procedure_name().unwrap_or("lambda").into(),
            },
            _ => self.keyword(),
        }
    }

    /// The name that the call was written with, since a built-in may have several.
    fn written_operator(&self) -> Option<String> {
        let (redex, callee) = (self.redex()?, self.operands().swap_remove(0));
        let operator = &redex.term.operands[0];
        let global = match (&operator.kind, &operator.written.shape) {
            (Kind::Constant(_), Shape::Name(name)) => return Some(name.to_string()),
            (Kind::Global(global), _) => global,
            (Kind::Late(name), _) => &name.global,
            _ => return None,
        };
        global.initial.as_ref().filter(|initial| initial.eqv(&callee)).map(|_| global.name.to_string())
    }

    /// The redex on one line, if it is short.
    fn redex_text(&self) -> Option<String> {
        let mut alone = Context::default();
        alone.values = self.before.context.values.clone();
        let doc = self
            .printer_of(&self.before)
            .within(BRIEF)
            .forms(&alone, &self.before.focus, Mark::None, Extent::Focus)
            .pop()?;
        (!doc.is_abridged && doc.text.chars().count() <= LONGEST_QUOTED).then_some(doc.text)
    }

    fn name(&self, name: &Name) -> String {
        self.printer_of(&self.after).name(name)
    }

    fn value_text(&self, value: &Value) -> String {
        self.printer_of(&self.after).within(BRIEF).value(value, Manner::Code).text
    }

    fn brief(&self, value: &Value) -> String {
        shortened(&self.value_text(value))
    }

    /// Each variable that the step replaced, and what with.
    fn substitutions(&self) -> Vec<(String, String)> {
        let shown = |binding: &Binding| match binding {
            Binding::Value(value) => self.brief(value),
            Binding::Lifted(variable) => match self.after.effects.store.variable(variable) {
                Some(value) => self.brief(value),
                None => self.name(&Name::Lifted(variable.clone())),
            },
            Binding::Suspended(argument) => shortened(
                &self.printer_of(&self.after).within(BRIEF).term(&argument.term, &argument.env).text,
            ),
        };
        let Focus::Frame(result) = &self.after.focus else { return Vec::new() };
        let Some(layer) = result.env.layers().take(2).find(|layer| layer.born == self.moment()) else {
            return Vec::new();
        };
        let mut all: Vec<_> = layer
            .scope
            .locals()
            .zip(&layer.bindings)
            .take(MOST_SUBSTITUTIONS_NAMED + 1)
            .map(|(local, binding)| (local.name().to_string(), shown(binding)))
            .collect();
        if layer.bindings.len() > MOST_SUBSTITUTIONS_NAMED + 1 {
            all[MOST_SUBSTITUTIONS_NAMED] = ("…".into(), "…".into());
        }
        all
    }

    /// The first definition that the step changed.
    fn assigned(&self) -> Option<&Name> {
        let changes = self.after.effects.store.changes_at(self.moment());
        changes.iter().find_map(|place| if let Place::Definition(name) = place { Some(name) } else { None })
    }

    fn copies_note(&self) -> &'static str {
        let State { context, focus, .. } = &self.before;
        let mut frames = context.frames.iter().take(Budget::SCREEN.frames);
        let has_copies = frames.any(|frame| matches!(frame.term.kind, Kind::Forcing(_))) && {
            let forms = self.before.printer().within(Budget::SCREEN).forms(
                context,
                focus,
                Mark::Focus,
                Extent::Focus,
            );
            forms.iter().any(|form| form.marked(Mark::Copy).is_some())
        };
        if has_copies { " The marked parts are copies of one expression, so they all change." } else { "" }
    }

    fn lifted_note(&self) -> &'static str {
        let has_lifted = self.leaves_definitions_pending();
        match (self.assigned().is_none(), has_lifted && self.telling != Telling::LITERAL) {
            (true, false) => "",
            (true, true) => " Its definitions move to the top level.",
            (false, false) => " A variable that set! changes gets a definition.",
            (false, true) => {
                " Its definitions move to the top level, with one for each variable that set! changes."
            }
        }
    }
}
