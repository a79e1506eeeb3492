//! Breakpoints on functions, lines and conditions.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;
use std::str::FromStr;

use super::condition::{Condition, read};
use crate::debug::observer::{Observer, Seen, calls, is_call};
use crate::debug::program_names::Outline;
use crate::reader::{ReadStyle, Symbol};
use crate::reduce::{Program, State};
use crate::source::{FileId, Span};
use crate::term::{Answer, Focus, Frame, Kind, Scope, Term, Value};

/// A breakpoint as the user wrote it, which outlives any one version of the program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Breakpoint {
    Function(Symbol),
    /// Stops at each redex that starts on the line, each call of a function whose definition does,
    /// and each choice of a name or literal there.
    Line(u32),
    /// With no function, the condition is for all that have the parameters which it names.
    Condition {
        function: Option<Symbol>,
        text: String,
    },
}

impl FromStr for Breakpoint {
    type Err = String;

    fn from_str(text: &str) -> Result<Breakpoint, String> {
        let text = text.trim();
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let condition = |function, text: &str| {
            read(text, ReadStyle::Racket)?;
            Ok(Breakpoint::Condition { function, text: text.trim().into() })
        };
        match rest.trim_start().strip_prefix("if") {
            _ if text.starts_with(['(', '[']) => condition(None, text),
            Some(test) if test.is_empty() || test.starts_with([' ', '\t', '(']) => {
                if word.parse::<u64>().is_ok() {
                    return Err("a condition goes with a function's name, not with a line".into());
                }
                condition(Some(Symbol::new(word)), test)
            }
            _ if text.is_empty() || !rest.is_empty() => {
                Err("write a function's name, a line number, or a condition such as `fib if (< n 0)`".into())
            }
            _ if !word.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit()) || word == "-" => {
                Ok(Breakpoint::Function(Symbol::new(word)))
            }
            _ => {
                let line = word.parse().ok().filter(|line| *line > 0);
                line.map(Breakpoint::Line)
                    .ok_or_else(|| format!("there is no line {word}; lines count from 1"))
            }
        }
    }
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Breakpoint::Function(name) => write!(f, "{name}"),
            Breakpoint::Line(line) => write!(f, "{line}"),
            Breakpoint::Condition { function: Some(name), text } => write!(f, "{name} if {text}"),
            Breakpoint::Condition { function: None, text } => f.write_str(text),
        }
    }
}

/// Breakpoints that have been fitted to one program.
#[derive(Clone, Default)]
pub struct Breakpoints {
    names: Vec<Symbol>,
    file: FileId,
    /// The bytes of each line.
    lines: Vec<Range<u32>>,
    /// The functions whose definitions start on those lines, by the scopes of their parameters.
    headers: Vec<Rc<Scope>>,
    conditions: Vec<Condition>,
}

impl Breakpoints {
    /// Complains of the first breakpoint that could never be reached.
    pub fn new(breakpoints: &[Breakpoint], program: &Program) -> Result<Breakpoints, String> {
        let mut fitted = Breakpoints { file: program.file, ..Breakpoints::default() };
        if program.mistake.is_some() {
            return Ok(fitted);
        }
        let outline = Outline::of(program);
        for breakpoint in breakpoints {
            match breakpoint {
                Breakpoint::Function(name) => outline.check_name(*name).map(|()| fitted.names.push(*name))?,
                Breakpoint::Line(line) => fitted.add_line(*line, &outline, program)?,
                Breakpoint::Condition { function, text } => fitted
                    .conditions
                    .extend(Condition::for_each_function(*function, text, &outline, program)?),
            }
        }
        Ok(fitted)
    }

    fn add_line(&mut self, line: u32, outline: &Outline, program: &Program) -> Result<(), String> {
        let source = program.sources.get(program.file);
        if line > source.line_count() {
            return Err(format!("there is no line {line}; the last is {}", source.line_count()));
        }
        let bytes = source.line_start(line)..source.line_start(line + 1);
        let is_here = |span: &Span| starts_in(*span, program.file, &bytes);
        if !outline.spans.iter().any(is_here) {
            return Err(format!("no expression starts on line {line}"));
        }
        let headers = outline.functions.iter().filter(|(_, span)| is_here(span));
        self.headers.extend(headers.map(|(lambda, _)| lambda.scope.clone()));
        self.lines.push(bytes);
        Ok(())
    }

    fn is_on_a_line(&self, term: &Term) -> bool {
        self.lines.iter().any(|bytes| starts_in(term.span, self.file, bytes))
    }

    #[inline]
    fn stop_always_at(&self, redex: &Frame, values: &[Value]) -> bool {
        let function = values.first().filter(|_| is_call(&redex.term));
        let is_header = |scope| match function {
            Some(Value::Closure(called)) => Rc::ptr_eq(scope, &called.lambda.scope),
            _ => false,
        };
        let is_atom = |term: &&Term| term.operands.is_empty();
        function.is_some_and(|function| self.names.iter().any(|name| calls(redex, function, *name)))
            || !self.lines.is_empty()
                && (self.is_on_a_line(&redex.term)
                    || self.headers.iter().any(is_header)
                    || chosen(redex, values).filter(is_atom).is_some_and(|atom| self.is_on_a_line(atom)))
    }

    pub fn watch(self) -> impl Observer {
        Watch { breakpoints: self, is_hit: false, work: 0 }
    }
}

fn starts_in(span: Span, file: FileId, bytes: &Range<u32>) -> bool {
    span.file == file && span.start < span.end && bytes.contains(&span.start)
}

/// The branch that an `if` or a `cond` is about to take.
pub fn chosen<'f>(redex: &'f Frame, values: &[Value]) -> Option<&'f Term> {
    let is_true = values.first().is_none_or(|question| !question.is_false());
    match &redex.term.kind {
        Kind::If(conditional) => if is_true { &conditional.then } else { &conditional.otherwise }.as_ref(),
        Kind::Cond(clause) if is_true && let Answer::Term(answer) = &clause.answer => Some(answer),
        _ => None,
    }
}

struct Watch {
    breakpoints: Breakpoints,
    is_hit: bool,
    /// What the conditions have cost.
    work: u64,
}

impl Observer for Watch {
    #[inline]
    fn before(&mut self, state: &mut State) -> bool {
        let breakpoints = &self.breakpoints;
        self.is_hit = state.redex().is_some_and(|(redex, values)| breakpoints.stop_always_at(redex, values))
            || matches!(&state.focus, Focus::Frame(redex) if is_call(&redex.term))
                && breakpoints.conditions.iter().any(|condition| condition.holds(state, &mut self.work));
        false
    }

    #[inline]
    fn after(&mut self, state: &mut State, _: Seen) -> bool {
        state.effects.fuel = state.effects.fuel.saturating_sub_unsigned(std::mem::take(&mut self.work));
        self.is_hit
    }
}
