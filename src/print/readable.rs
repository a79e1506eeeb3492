//! A shorter way to write the terms of programs with state, streams and continuations.
//!
//! It changes only what is shown. What it folds away cannot be read back as a program.

use super::compose::Composer;
use super::{Budget, Manner, Printer, Role};
use crate::term::{Closure, Context, FrameNumber, Name, RecordKind, Value, Wording};

/// A function whose body has more bytes than this, or a continuation that has, is written as a name.
const LONGEST_BODY: u32 = 72;
const LONGEST_CONTINUATION: u32 = 48;
const DEEPEST_CONTINUATION: usize = 4;
const MOST_STREAM_ITEMS: usize = 8;
const ITEM: Budget = Budget { frames: 0, term: 8, value: 8 };

/// How a step is put.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Telling {
    pub suffixes: Suffixes,
    pub values: Values,
}

/// What the suffix of a lifted name counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Suffixes {
    #[default]
    Liftings,
    /// `balance_1` belongs to frame `E1`.
    Frames,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Values {
    #[default]
    AsPrograms,
    /// Long functions and continuations are names, and streams are the items that are known.
    Folded,
    /// As `Folded`, and a top-level function is its name even where that is no value.
    Named,
}

impl Telling {
    /// Just as the rules have it.
    pub const LITERAL: Telling = Telling { suffixes: Suffixes::Liftings, values: Values::AsPrograms };
    pub const READABLE: Telling = Telling { suffixes: Suffixes::Frames, values: Values::Folded };
}

impl Printer<'_> {
    pub fn name(&self, name: &Name) -> String {
        match name {
            Name::Lifted(variable)
                if self.telling.suffixes == Suffixes::Frames && !self.store.avoids_suffixes() =>
            {
                variable.with_suffix(variable.frame.0)
            }
            _ => name.to_string(),
        }
    }

    /// What the language's course calls a frame.
    pub fn frame(&self, FrameNumber(number): FrameNumber) -> String {
        match (self.dialect.wording, number) {
            (Wording::Cs61a(_), 0) => "Global".into(),
            (Wording::Cs61a(_), _) => format!("f{number}"),
            (_, 0) => "global".into(),
            _ => format!("E{number}"),
        }
    }

    /// Such as `(n acc)`.
    pub fn parameters(&self, function: &Closure) -> String {
        let names: Vec<&str> = function.lambda.scope.locals().map(|local| local.name().as_str()).collect();
        format!("({})", names.join(" "))
    }

    /// The first item of a stream if that is known, and its rest if that has been forced.
    fn stream_parts<'v>(&'v self, stream: &'v Value) -> Option<[Option<&'v Value>; 2]> {
        let forced = |promise: &'v Value| self.store.forced(promise.as_promise()?);
        match stream {
            Value::Pair(pair) if self.dialect.wording != Wording::Student => {
                let rest = Some(self.store.rest(pair)).filter(|rest| rest.as_promise().is_some())?;
                Some([Some(self.store.first(pair)), forced(rest)])
            }
            Value::Record(record) if matches!(record.kind, RecordKind::Stream) => {
                Some([0, 1].map(|field| forced(self.store.field(record, field))))
            }
            _ => None,
        }
    }
}

impl Composer<'_> {
    /// Writes the name that `value` is folded to, and says whether there is one.
    pub fn folds(&mut self, value: &Value) -> bool {
        let is_folding = self.printer.telling.values != Values::AsPrograms && self.manner == Manner::Code;
        let inside = match value {
            _ if !is_folding => return false,
            Value::Closure(function) => {
                match function.lambda.name.filter(|_| function.lambda.scope.parent.is_none()) {
                    _ if self.is_defining => None,
                    Some(name) if self.printer.telling.values == Values::Named => {
                        self.forbid_quoting();
                        self.free_name(name.as_str(), Role::Name);
                        return true;
                    }
                    _ => self.function_name(function),
                }
            }
            Value::Continuation(context) => self.continuation_name(context),
            _ => self.known_items(value),
        };
        // What is inside the brackets must not seem to close them.
        let Some(inside) = inside.filter(|inside| !inside.contains(['>', '"'])) else { return false };
        self.forbid_quoting();
        self.atom(&format!("#<{inside}>"), Role::Name);
        true
    }

    fn function_name(&self, function: &Closure) -> Option<String> {
        let (span, frame) = (function.lambda.body.span, function.env.frame());
        let name = function.lambda.name.map_or_else(
            || format!("lambda {}", self.printer.parameters(function)),
            |name| format!("procedure {name}"),
        );
        let home = if frame == FrameNumber::default() {
            String::new()
        } else {
            format!(" of {}", self.printer.frame(frame))
        };
        (span.end.saturating_sub(span.start) > LONGEST_BODY).then(|| name + &home)
    }

    /// One is shown in full by the step that captures it, unless it is inside another.
    fn continuation_name(&self, context: &Context) -> Option<String> {
        let (number, moment) = context.capture;
        let is_new = moment.0 + 1 == self.printer.store.now.0;
        let is_long = context.frames.height() > DEEPEST_CONTINUATION
            || context.frames.iter().any(|frame| {
                frame.term.span.end.saturating_sub(frame.term.span.start) > LONGEST_CONTINUATION
            });
        (self.waiting > 0 || (is_long && !is_new)).then(|| format!("k{number}"))
    }

    /// A stream shows the expression of its tail only while that waits, and not inside another's.
    fn known_items(&self, stream: &Value) -> Option<String> {
        let printer = &self.printer;
        printer.stream_parts(stream).filter(|[_, rest]| rest.is_some() || self.waiting > 0)?;
        let (mut words, mut rest) = (vec!["stream".to_owned()], Some(stream));
        while let Some([first, next]) =
            rest.and_then(|rest| printer.stream_parts(rest)).filter(|_| words.len() <= MOST_STREAM_ITEMS)
        {
            let plain = Printer::new(printer.store, printer.dialect).within(ITEM);
            words.push(first.map_or("?".into(), |first| plain.value(first, Manner::Code).text));
            rest = next;
        }
        words.extend((!matches!(rest, Some(Value::Empty))).then(|| "…".into()));
        Some(words.join(" "))
    }
}
