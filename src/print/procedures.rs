//! Prints functions and continuations.

use std::rc::Rc;

use super::compose::{Composer, Job};
use super::source_text::spelled_out;
use super::terms::Opened;
use super::values::Level;
use super::{Manner, Role};
use crate::term::{Context, Env, Flavour, Functions, Kind, Name, Shape, Value};

impl Composer<'_> {
    /// The name that a term shows for a function, as long as it still means that function.
    pub fn name_standing_for(&self, value: &Value) -> Option<Name> {
        let name = match value {
            _ if self.manner != Manner::Code => return None,
            Value::Closure(closure) => closure.name.as_ref()?,
            Value::Operation(operation) => return Some(operation.name.clone()),
            _ => return None,
        };
        self.printer.store.definition(name).is_none_or(|present| present.eqv(value)).then(|| name.clone())
    }

    pub fn procedure(&mut self, value: &Value, level: Level) {
        let style = match self.printer.dialect.functions {
            _ if self.manner == Manner::Code => return self.procedure_text(value),
            Functions::Prefixed | Functions::Named if level == Level::Data => Functions::Opaque,
            style => style,
        };
        let name = value.procedure_name();
        match (style, name) {
            (Functions::Prefixed, Some(name)) => self.atom(&format!("function:{name}"), Role::Name),
            (Functions::Prefixed, None) => self.atom("function", Role::Name),
            (Functions::Named, Some(name)) => self.atom(name, Role::Name),
            (Functions::Named, _) => self.outline(value),
            (Functions::Source, _) => match value {
                Value::Closure(closure) => self.source_text(&closure.lambda.shape),
                _ => self.atom(&format!("#[{}]", name.unwrap_or_default()), Role::Literal),
            },
            (Functions::Opaque, Some(name)) => self.atom(&format!("#<procedure:{name}>"), Role::Literal),
            (Functions::Opaque, None) => self.atom("#<procedure>", Role::Literal),
        }
    }

    /// CS 61A prints a function as the list that it was read from.
    fn source_text(&mut self, shape: &Shape) {
        let doc = self.printer.compose(Manner::Code, || Job::shape(shape.clone(), Env::default()));
        let text = spelled_out(&doc);
        self.atom(&text, Role::Literal);
    }

    fn outline(&mut self, function: &Value) {
        let Some(arity) = function.arity() else { return };
        let names = |count| (1..=count).map(|number| format!("a{number}")).collect::<Vec<_>>().join(" ");
        let text = match arity.most {
            Some(most) if most > arity.least => {
                let clause = |count| format!("(({}) ...)", names(count));
                format!("(case-lambda {})", (arity.least..=most).map(clause).collect::<Vec<_>>().join(" "))
            }
            Some(_) => format!("(lambda ({}) ...)", names(arity.least)),
            None if arity.least == 0 => "(lambda args ...)".into(),
            None => format!("(lambda ({} . args) ...)", names(arity.least)),
        };
        self.atom(&text, Role::Literal);
    }

    fn procedure_text(&mut self, value: &Value) {
        self.forbid_quoting();
        match value {
            Value::Closure(closure) => {
                let env = if closure.lambda.flavour == Flavour::Dynamic {
                    Env::default()
                } else {
                    closure.env.clone()
                };
                self.jobs.push(Job::shape(closure.lambda.shape.clone(), env));
            }
            Value::Continuation(context) => self.continuation(context),
            _ => self.free_name(value.procedure_name().unwrap_or_default(), Role::Name),
        }
    }

    /// The context that a continuation stands for, with a box for its hole.
    fn continuation(&mut self, context: &Context) {
        self.open_angled("#<");
        self.atom("continuation", Role::Keyword);
        let most = (self.room() / 8).max(1);
        let mut values = context.values.iter();
        let mut job = Job::atom("□", Role::Label);
        for frame in context.frames.iter().take(most) {
            let mut opened = Opened::new(Some(frame.term.clone()), frame.env.clone());
            opened.values = values.by_ref().take(frame.done).cloned().collect();
            opened.values.reverse();
            opened.is_frame = true;
            if let Kind::Pending(rest) = &frame.term.kind {
                job = Job::Sequence(vec![job, Job::Term(rest.clone(), frame.env.clone())]);
            } else {
                opened.hole.set(Some(job));
                job = Job::Frame(Rc::new(opened));
            }
        }
        let cut = (context.frames.height() > most).then(Job::ellipsis);
        self.then(cut.into_iter().chain([Job::Waiting(job.into())]));
    }
}
