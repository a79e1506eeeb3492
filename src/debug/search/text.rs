//! Finds text in the focus. Printing is slow, so a focus is printed only if it might show every word.

use std::mem::take;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::number::Number;
use crate::print::{Budget, Extent, Mark, Printer};
use crate::reduce::State;
use crate::term::{Binding, Closure, Context, Env, Focus, Kind, Name, RecordKind, Shape, Term, Value};

/// Terms that rules build come and go, so what is remembered of terms is forgotten now and then.
const MOST_REMEMBERED: usize = 1 << 14;
/// Printing takes about this many steps' time.
const PRINTING_WORK: i64 = 50;

/// One bit for each word of the text.
type Words = u32;

pub struct Finder {
    text: String,
    words: Vec<String>,
    all: Words,
    /// The words that numbers, the endings of lifted names, booleans and lists might show.
    in_numbers: Words,
    in_suffixes: Words,
    in_booleans: Words,
    in_lists: Words,
    /// The words that a term's own text shows, by its address.
    in_terms: FxHashMap<usize, (Term, Words)>,
    work: i64,
}

impl Finder {
    pub fn new(text: &str) -> Finder {
        let words =
            text.split(|character: char| character.is_whitespace() || "()[]{}'`,\"|\\~".contains(character));
        let words: Vec<String> =
            words.filter(|word| !word.is_empty()).take(Words::BITS as usize).map(String::from).collect();
        let those = |test: &dyn Fn(&str) -> bool| those(&words, test);
        // An escape, a renamed binder and an ellipsis are the printer's own, so no value shows that they are there.
        let is_plain = !text.contains(['\\', '~', '…', '.']) || text.parse::<f64>().is_ok();
        Finder {
            text: text.into(),
            all: those(&|_| is_plain),
            in_numbers: those(&|word| {
                word.chars().all(|character| "0123456789+-./#einfa".contains(character))
            }),
            in_suffixes: those(&|word| {
                word.contains(|character: char| character == '_' || character.is_ascii_digit())
            }),
            in_booleans: those(&|word| "#true #false".contains(word)),
            in_lists: those(&|word| "cons-stream list nil".contains(word)),
            words,
            in_terms: FxHashMap::default(),
            work: 0,
        }
    }

    pub fn take_work(&mut self) -> i64 {
        take(&mut self.work)
    }

    pub fn is_in_focus(&mut self, state: &State) -> bool {
        let printer = state.screen_printer().within(Budget::SCREEN);
        let mut shown = 0;
        match &state.focus {
            Focus::Value(value) => shown |= self.in_value(value, &printer),
            Focus::Frame(redex) => {
                for operand in state.context.values.iter().take(redex.done) {
                    shown |= self.in_value(operand, &printer);
                }
                shown |= self.in_term(&redex.term, &printer);
                if redex.done < redex.term.operands.len() || !matches!(redex.term.kind, Kind::Call) {
                    let mut held = Vec::new();
                    shown |= self.in_env(&redex.env, &mut held, &printer);
                    held.into_iter().for_each(|value| shown |= self.in_value(value, &printer));
                }
            }
        }
        if shown & self.all != self.all {
            return false;
        }
        self.work += PRINTING_WORK;
        let mut alone = Context::default();
        alone.values = state.context.values.clone();
        printer
            .forms(&alone, &state.focus, Mark::None, Extent::Focus)
            .iter()
            .any(|doc| doc.text.contains(&self.text))
    }

    #[inline]
    fn in_text(&self, text: &str) -> Words {
        those(&self.words, |word| word.len() <= text.len() && text.contains(word))
    }

    fn in_term(&mut self, term: &Term, printer: &Printer) -> Words {
        if let Some((_, words)) = self.in_terms.get(&term.address()) {
            return *words;
        } else if matches!((&term.kind, &term.written.shape), (Kind::Call, Shape::Operands))
            && term.operands.iter().all(|operand| operand.as_constant().is_some())
        {
            return 0;
        } else if self.in_terms.len() >= MOST_REMEMBERED {
            self.in_terms.clear();
        }
        self.work += PRINTING_WORK;
        let doc = printer.term(term, &Env::default());
        let words = if doc.is_abridged { self.all } else { self.in_text(&doc.text) };
        self.in_terms.insert(term.address(), (term.clone(), words));
        words
    }

    /// The words that the names in `env` might show. Its values are left in `held`.
    fn in_env<'e>(&self, env: &'e Env, held: &mut Vec<&'e Value>, printer: &Printer) -> Words {
        let mut words = 0;
        for layer in env.layers() {
            if printer.store.late_definitions(layer).next().is_some() {
                words |= self.in_suffixes;
            }
            for binding in &layer.bindings {
                match binding {
                    Binding::Value(value) if value.address().is_none() => words |= self.in_atom(value),
                    Binding::Value(value) => held.push(value),
                    Binding::Lifted(_) => words |= self.in_suffixes,
                    Binding::Suspended(_) => return self.all,
                }
            }
        }
        words
    }

    #[inline]
    fn in_atom(&self, value: &Value) -> Words {
        match value {
            Value::Number(_) if self.in_numbers == 0 => 0,
            Value::Number(Number::Small(number)) => self.in_text(&number.to_string()),
            Value::Number(_) => self.in_numbers,
            Value::Boolean(_) => self.in_booleans,
            Value::Empty => self.in_lists,
            Value::Symbol(symbol) => self.in_text(symbol.as_str()),
            Value::Builtin(builtin) => self.in_text(builtin.name),
            _ => self.all,
        }
    }

    #[inline]
    fn in_value(&mut self, value: &Value, printer: &Printer) -> Words {
        if value.address().is_none() { self.in_atom(value) } else { self.in_data(value, printer) }
    }

    fn in_data<'v>(&mut self, value: &'v Value, printer: &Printer<'v>) -> Words {
        let (store, mut words) = (printer.store, 0);
        let (mut next, mut pending, mut count) = (Some(value), Vec::new(), 0);
        while let Some(value) = next {
            count += 1;
            words |= match value {
                // Data is read in the order that it is printed, so the rest is not shown.
                _ if count > 3 * printer.budget.value => break,
                _ if store.may_be_cyclic()
                    && matches!(value, Value::Pair(_) | Value::Record(_))
                    && count > printer.budget.value =>
                {
                    self.all
                }
                Value::String(text) => self.in_text(
                    store.text(text).slice(0, store.text(text).length().min(4 * printer.budget.value)),
                ),
                Value::Pair(pair) => {
                    pending.extend([store.rest(pair), store.first(pair)]);
                    self.in_lists
                }
                Value::Record(record) if let RecordKind::Struct(kind) = &record.kind => {
                    pending.extend(store.fields(record).rev());
                    self.in_text(kind.constructor.as_str()) | self.in_text(kind.name.as_str())
                }
                Value::Closure(closure) => match &closure.name {
                    Some(name) => {
                        self.in_text(name.stem().as_str())
                            | if matches!(name, Name::Lifted(_)) { self.in_suffixes } else { 0 }
                    }
                    None => self.in_function(closure, &mut pending, printer),
                },
                Value::Operation(operation) => {
                    self.in_text(operation.name.stem().as_str()) | self.in_suffixes
                }
                other => self.in_atom(other),
            };
            next = pending.pop();
        }
        self.work += (count / 8) as i64;
        words
    }

    fn in_function<'v>(
        &mut self,
        closure: &'v Closure,
        held: &mut Vec<&'v Value>,
        printer: &Printer,
    ) -> Words {
        let lambda = &closure.lambda;
        // The parameters' list is a shape that no term owns, so a term is made for it, once.
        let key = Rc::as_ptr(lambda).addr();
        let own = self.in_terms.get(&key).map(|(_, words)| *words).unwrap_or_else(|| {
            let term = Term::new(Kind::Lambda(lambda.clone()), [], lambda.shape.clone(), lambda.body.span);
            let words = self.in_term(&term, printer);
            self.in_terms.insert(key, (term, words));
            words
        });
        own | self.in_env(&closure.env, held, printer)
    }
}

#[inline]
fn those(words: &[String], test: impl Fn(&str) -> bool) -> Words {
    words.iter().enumerate().fold(0, |found, (index, word)| found | Words::from(test(word)) << index)
}
