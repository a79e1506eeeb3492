//! Prints chains of pairs.

use std::cmp::Ordering;
use std::rc::Rc;

use super::compose::{Composer, Job};
use super::values::Level;
use super::{Manner, Role, TokenKind};
use crate::runtime::Store;
use crate::term::{Lists, Pair, RecordKind, Value};

impl Composer<'_> {
    pub fn pair(&mut self, value: &Value, pair: &Rc<Pair>, level: Level) {
        let store = self.printer.store;
        let (first, rest) = (store.first(pair).clone(), store.rest(pair).clone());
        let is_stream = rest.as_promise().is_some();
        if self.manner == Manner::Code && is_stream && !self.is_student() {
            self.forbid_quoting();
            return self.call("cons-stream", [Job::Value(first, Level::Expression), self.promised(&rest)]);
        }
        self.mark_if_any_link_mutated(&rest);
        let level = if !level.is_data() && self.quasiquotes() {
            self.token(TokenKind::Prefix, "`", Role::Literal);
            Level::Quasi
        } else {
            level
        };
        if level != Level::ConsChain && !self.is_constructed(value, level) {
            let inside = level.inside();
            return match self
                .abbreviation(&first, &rest)
                .filter(|(prefix, _)| level != Level::Quasi || *prefix == "'")
            {
                Some((prefix, quoted)) => {
                    self.token(TokenKind::Prefix, prefix, Role::Literal);
                    self.jobs.push(Job::Value(quoted, inside));
                }
                None => self.group("(", [Job::Value(first, inside), Job::Rest(rest, inside)]),
            };
        }
        let lists = self.printer.dialect.lists;
        if level != Level::ConsChain && !lists.spells_out(pair) && self.is_plain_list(&rest) {
            return self
                .call("list", [Job::Value(first, Level::Expression), Job::Rest(rest, Level::Expression)]);
        }
        let is_chain = self.is_plain_link(&rest) && lists != Lists::AsWritten;
        let next = if is_chain { Level::ConsChain } else { Level::Expression };
        self.call("cons", [Job::Value(first, Level::Expression), Job::Value(rest, next)]);
    }

    pub fn rest(&mut self, rest: Value, level: Level) {
        let store = self.printer.store;
        let link = match &rest {
            Value::Pair(pair) if self.is_plain_link(&rest) => Some([store.first(pair), store.rest(pair)]),
            Value::Record(pair)
                if matches!(pair.kind, RecordKind::MutablePair) && self.sharing.label(&rest).is_none() =>
            {
                Some([store.field(pair, 0), store.field(pair, 1)])
                    .filter(|_| self.outermost_level() == Level::Data)
            }
            _ => None,
        };
        match link {
            Some([first, next]) if !self.is_met_again(&rest) => {
                self.visit(&rest);
                self.then([Job::Value(first.clone(), level), Job::Rest(next.clone(), level)]);
            }
            _ => self.then([Job::atom(".", Role::Bracket), Job::Value(rest, level)]),
        }
    }

    /// Whether `value` is a pair that needs no label of its own.
    fn is_plain_link(&self, value: &Value) -> bool {
        value.as_pair().is_some() && self.sharing.label(value).is_none() && self.alias(value).is_none()
    }

    /// Whether the chain is a list with no label in it, as far as there is room to show it.
    fn is_plain_list<'v>(&'v self, mut rest: &'v Value) -> bool {
        for _ in 0..self.room() {
            match rest {
                Value::Pair(pair) if self.is_plain_link(rest) => rest = self.printer.store.rest(pair),
                _ => return matches!(rest, Value::Empty),
            }
        }
        true
    }

    /// A list is written as a whole, so a change to any of its pairs marks all of it.
    fn mark_if_any_link_mutated(&mut self, rest: &Value) {
        let store = self.printer.store;
        if self.printer.highlights.is_some_and(|highlights| !highlights.mutated.is_empty()) {
            let links = std::iter::successors(Some(rest), |link| link.as_pair().map(|pair| store.rest(pair)));
            for link in links
                .take(self.room().min(self.printer.budget.value).min(1000))
                .filter(|link| link.as_pair().is_some())
            {
                self.mark_if_mutated(link);
            }
        }
    }

    /// `'x` for `(quote x)`, and so on.
    fn abbreviation(&self, first: &Value, rest: &Value) -> Option<(&'static str, Value)> {
        let store = self.printer.store;
        let (Value::Symbol(head), Value::Pair(pair)) = (first, rest) else { return None };
        let prefix = match head.as_str() {
            "quote" => "'",
            "quasiquote" => "`",
            "unquote" => ",",
            "unquote-splicing" => ",@",
            _ => return None,
        };
        let is_pretty = self.outermost_level() == Level::Expression
            || (self.manner == Manner::Print && self.is_student());
        let applies = is_pretty && matches!(store.rest(pair), Value::Empty);
        applies.then(|| (prefix, store.first(pair).clone()))
    }
}

/// Racket prints a table's entries in the order of their keys, where keys have one.
pub fn print_order(a: &Value, b: &Value, store: &Store) -> Ordering {
    let rank = |key: &Value| match key {
        Value::Boolean(_) => 0,
        Value::Character(_) => 1,
        Value::Number(number) if number.is_real() && number.compare(number).is_some() => 2,
        Value::Symbol(_) => 3,
        Value::String(_) => 4,
        _ => 5,
    };
    rank(a).cmp(&rank(b)).then_with(|| match (a, b) {
        (Value::Boolean(a), Value::Boolean(b)) => a.cmp(b),
        (Value::Character(a), Value::Character(b)) => a.cmp(b),
        (Value::Number(x), Value::Number(y)) if rank(a) == 2 => x.compare(y).unwrap_or(Ordering::Equal),
        (Value::Symbol(a), Value::Symbol(b)) => a.as_str().cmp(b.as_str()),
        (Value::String(a), Value::String(b)) => store.text(a).as_str().cmp(store.text(b).as_str()),
        _ => Ordering::Equal,
    })
}
