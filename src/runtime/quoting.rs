//! Turns quoted text into data, and data back into text for `eval`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Store;
use super::regexp::{Flaw, PatternSyntax};
use crate::headroom::with_stack;
use crate::number::{Notation, Number};
use crate::picture::Picture;
use crate::reader::{Bracket, Datum, List, Syntax};
use crate::source::{Diagnostic, Pasted, Span};
use crate::term::{Equivalence, Fault, Mutability, RecordKind, Table, Value};

/// `eval` takes no more text than this, which also stops it on a cyclic list.
const MOST_NODES: usize = 1_000_000;

/// The strings and numbers in a program's text. Racket makes one value of those that are equal, and `eq?` can tell.
#[derive(Default)]
pub struct Literals {
    strings: FxHashMap<Rc<str>, Value>,
    numbers: FxHashMap<String, Value>,
}

impl Literals {
    fn string(&mut self, text: &Rc<str>) -> Value {
        let make = || Value::string(text.to_string(), Mutability::Immutable);
        self.strings.entry(text.clone()).or_insert_with(make).clone()
    }

    fn number(&mut self, number: &Number) -> Value {
        let value = Value::Number(number.clone());
        if !matches!(number, Number::Big(_) | Number::Ratio(_) | Number::Complex(_)) {
            return value;
        }
        self.numbers.entry(number.to_text(Notation::Racket)).or_insert(value).clone()
    }
}

/// The value of `'syntax`.
pub fn value_of(syntax: &Syntax) -> Result<Value, Diagnostic> {
    value_among(syntax, &mut Literals::default())
}

/// As [`value_of`], for a part of the text that has `literals`.
pub fn value_among(syntax: &Syntax, literals: &mut Literals) -> Result<Value, Diagnostic> {
    let mut values = |items: &[Syntax]| {
        with_stack(|| items.iter().map(|item| value_among(item, literals)).collect::<Result<Vec<_>, _>>())
    };
    Ok(match syntax.datum() {
        _ if let Some(notation) = syntax.literal_notation() => return prefixed(syntax, notation),
        Datum::Identifier(identifier) => Value::Symbol(identifier.name),
        Datum::Keyword(keyword) => Value::Keyword(*keyword),
        Datum::Boolean(boolean) => Value::Boolean(*boolean),
        Datum::Number(number) => literals.number(number),
        Datum::Character(character) => Value::Character(*character),
        Datum::String(text) => literals.string(text),
        Datum::Vector(items) => Value::record(RecordKind::Vector(Mutability::Immutable), values(items)?),
        Datum::List(list) => Value::list_onto(
            values(&list.items)?,
            values(list.tail.as_slice())?.pop().unwrap_or(Value::Empty),
        ),
        Datum::Pasted(pasted) => {
            let picture = match &**pasted {
                Pasted::Bitmap(bytes, resolution) => Picture::from_encoded_at(bytes, *resolution),
                Pasted::Unknown(name) => {
                    return Err(Diagnostic::new(format!("{name} is unsupported in substep"), syntax.span()));
                }
                Pasted::Image(bytes) => Picture::from_pasted_image(bytes),
            };
            picture
                .map_err(|error| {
                    Diagnostic::new(format!("this pasted picture cannot be read: {error}"), syntax.span())
                })?
                .into()
        }
    })
}

/// The value of a literal such as `#hash((a . 1))`. `notation` says what such literals are.
fn prefixed(syntax: &Syntax, notation: &str) -> Result<Value, Diagnostic> {
    let refusal = |message: String| Diagnostic::new(message, syntax.span());
    let prefix = syntax.spelling().map_or("", |prefix| prefix);
    let (equivalence, entries) = match (prefix, syntax.items()) {
        ("#hash", Some([_, entries])) => (Equivalence::Equal, entries),
        ("#hasheqv", Some([_, entries])) => (Equivalence::Eqv, entries),
        ("#hasheq", Some([_, entries])) => (Equivalence::Eq, entries),
        ("#rx" | "#px", Some([_, text])) if let Datum::String(text) = text.datum() => {
            let pattern = if prefix == "#rx" { PatternSyntax::Basic } else { PatternSyntax::Perl };
            return pattern
                .value(text)
                .map_err(|(Flaw::Malformed(message) | Flaw::Unsupported(message))| refusal(message));
        }
        ("#rx" | "#px", Some([_, bytes])) => return value_of(bytes),
        _ => return Err(refusal(format!("{prefix}: {notation} are unsupported in substep"))),
    };
    let (mut table, store) = (Table::new(equivalence, Mutability::Immutable), Store::default());
    let malformed = || refusal("read-syntax: expected a dotted pair for each entry of a hash table".into());
    for entry in entries.items().ok_or_else(malformed)? {
        let entry = with_stack(|| value_of(entry))?;
        let entry = entry.as_pair().ok_or_else(malformed)?;
        table
            .insert(store.first(entry).clone(), store.rest(entry).clone(), &store)
            .map_err(|_| malformed())?;
    }
    Ok(table.into())
}

/// `value` as program text, all of it placed at `span`. `other` spells, or refuses, a value that is not text.
pub fn syntax_of(
    value: &Value,
    store: &Store,
    span: Span,
    other: &dyn Fn(&Value) -> Result<Syntax, Fault>,
) -> Result<Syntax, Fault> {
    Quoter { store, span, other, nodes: 0 }.syntax(value)
}

struct Quoter<'a> {
    store: &'a Store,
    span: Span,
    other: &'a dyn Fn(&Value) -> Result<Syntax, Fault>,
    nodes: usize,
}

impl Quoter<'_> {
    fn syntax(&mut self, value: &Value) -> Result<Syntax, Fault> {
        self.nodes += 1;
        if self.nodes > MOST_NODES {
            return Err(Fault::limit(format!("eval: the expression has more than {MOST_NODES} parts")));
        }
        let store = self.store;
        let datum = match value {
            Value::Symbol(symbol) => Datum::Identifier((*symbol).into()),
            Value::Keyword(keyword) => Datum::Keyword(*keyword),
            Value::Boolean(boolean) => Datum::Boolean(*boolean),
            Value::Number(number) => Datum::Number(number.clone()),
            Value::Character(character) => Datum::Character(*character),
            Value::String(text) => Datum::String(store.text(text).as_str().into()),
            Value::Empty | Value::Pair(_) => {
                let items = self.all(store.items(value))?;
                let end = store.end_of(value).filter(|end| !matches!(end, Value::Empty));
                Datum::List(List {
                    bracket: Bracket::Round,
                    items,
                    tail: end.map(|end| self.syntax(end)).transpose()?,
                })
            }
            Value::Record(record) if matches!(record.kind, RecordKind::Vector(_)) => {
                Datum::Vector(self.all(store.fields(record))?)
            }
            _ => return (self.other)(value),
        };
        let prefix = match &datum {
            Datum::List(List { items, tail: None, .. }) if items.len() == 2 => {
                items[0].identifier().filter(|head| head.name.as_str() == "quote").map(|_| "'".into())
            }
            _ => None,
        };
        Ok(Syntax::spelled(datum, self.span, prefix))
    }

    fn all<'v>(&mut self, values: impl Iterator<Item = &'v Value>) -> Result<Vec<Syntax>, Fault> {
        with_stack(|| values.map(|value| self.syntax(value)).collect())
    }
}
