//! A value as its parts: what they are called, and how to show one of them among the others.

use std::rc::Rc;

use super::compose::Job;
use super::lists::print_order;
use super::{Doc, Manner, Mark, Origin, Printer, Role, TokenKind, ordinal};
use crate::reader::{Bracket, write_string};
use crate::term::{Appearance, Collection, Kind, Lists, RecordKind, StructType, Target, Value};

/// How many parts are shown on each side of the marked one, and how many tokens of each.
const NEIGHBOURS: usize = 4;
const NEIGHBOUR_TOKENS: usize = 40;
const NEIGHBOURING_CHARACTERS: usize = 30;

pub struct Compound {
    pub sort: Sort,
    pub parts: Vec<Value>,
}

pub enum Sort {
    List,
    Vector,
    /// A pair that starts no list, with its constructor.
    Pair(&'static str),
    Box,
    Structure(Rc<StructType>),
    /// Its parts are each key and then its value.
    Table,
}

impl Compound {
    pub fn is_like(&self, other: &Compound) -> bool {
        match (&self.sort, &other.sort) {
            (Sort::Structure(one), Sort::Structure(another)) => one.constructor == another.constructor,
            (one, another) => std::mem::discriminant(one) == std::mem::discriminant(another),
        }
    }

    pub fn constructor(&self) -> &'static str {
        match &self.sort {
            Sort::List => "list",
            Sort::Vector => "vector",
            Sort::Pair(constructor) => constructor,
            Sort::Box => "box",
            Sort::Structure(kind) => kind.constructor.as_str(),
            Sort::Table => "hash",
        }
    }

    /// Such as `3rd item`, or a field's name.
    pub fn name_of(&self, index: usize, printer: &Printer) -> String {
        match &self.sort {
            Sort::List | Sort::Vector => format!("{} item", ordinal(index + 1)),
            Sort::Pair(_) => ["car", "cdr"][index].into(),
            Sort::Box => "content".into(),
            Sort::Structure(kind) => {
                kind.field_name(index).unwrap_or_else(|| format!("{} field", ordinal(index + 1)))
            }
            Sort::Table if index % 2 == 1 => format!("value for {}", printer.short(&self.parts[index - 1])),
            Sort::Table => "key".into(),
        }
    }
}

impl StructType {
    fn field_name(&self, index: usize) -> Option<String> {
        let Some(form) = &self.definition else {
            return ["x", "y"].get(index).filter(|_| self.name.as_str() == "posn").map(ToString::to_string);
        };
        let Kind::DefineStruct(definition) = &form.term.kind else { return None };
        let is_selector = |role: &crate::term::Role| *role == crate::term::Role::Selector(index);
        let selector = match &definition.operations.iter().find(|(_, role)| is_selector(role))?.0 {
            Target::Global(global) => global.name,
            Target::Local(local) => local.name(),
            Target::Late(late) => late.global.name,
        };
        let selector = selector.as_str();
        Some(selector.strip_prefix(&format!("{}-", self.name)).unwrap_or(selector).into())
    }
}

impl Printer<'_> {
    pub fn compound(&self, value: &Value) -> Option<Compound> {
        let store = self.store;
        let (sort, parts) = match value {
            _ if store.is_list(value) => (Sort::List, store.items(value).cloned().collect()),
            Value::Pair(pair) => {
                (Sort::Pair("cons"), vec![store.first(pair).clone(), store.rest(pair).clone()])
            }
            Value::Record(record) => {
                let sort = match &record.kind {
                    RecordKind::Struct(kind)
                        if matches!(kind.appearance, Appearance::Transparent | Appearance::Opaque) =>
                    {
                        Sort::Structure(kind.clone())
                    }
                    RecordKind::Vector(_) => Sort::Vector,
                    RecordKind::Box => Sort::Box,
                    RecordKind::MutablePair => Sort::Pair("mcons"),
                    _ => return None,
                };
                (sort, store.fields(record).cloned().collect())
            }
            Value::Table(table) if table.collection == Collection::Hash => {
                let mut entries: Vec<_> = store.table(table).entries().cloned().collect();
                entries.sort_by(|a, b| print_order(&a.0, &b.0, store));
                (Sort::Table, entries.into_iter().flat_map(<[Value; 2]>::from).collect())
            }
            _ => return None,
        };
        Some(Compound { sort, parts })
    }

    /// `value` with a mark on the part at `path`, and with dots for what is far from that.
    /// A last index that is past the end marks the end.
    pub fn excerpt(&self, value: &Value, path: &[usize]) -> Doc {
        self.compose(Manner::Code, || {
            let (mut around, mut part) = (Vec::new(), Some(value.clone()));
            while let Some((&index, whole)) =
                path.get(around.len()).zip(part.as_ref().and_then(|part| self.compound(part)))
            {
                part = whole.parts.get(index).cloned();
                around.push((whole, index));
            }
            let inner = part.map(|part| match (&part, path.get(around.len())) {
                (Value::String(text), Some(index)) => within_text(self.store.text(text).as_str(), *index),
                _ => marked(Job::Root(part, Origin::Focus)),
            });
            let whole = around
                .into_iter()
                .rfold(inner, |inner, (whole, index)| Some(self.among(&whole, index, inner)));
            whole.unwrap_or_else(Job::ellipsis)
        })
    }

    /// `whole` with `inner` in the place of the part at `index`.
    fn among(&self, whole: &Compound, index: usize, mut inner: Option<Job>) -> Job {
        let is_cons = matches!(whole.sort, Sort::List) && self.dialect.lists == Lists::Cons;
        let (count, marks_the_end) = (whole.parts.len(), inner.is_none());
        let reach = if matches!(whole.sort, Sort::Structure(_)) { count } else { NEIGHBOURS };
        let near = index.saturating_sub(reach).max(1)..(index + reach + 1).min(count);
        let opening = |head| [Job::open(Bracket::Round), Job::atom(head, Role::Name)];
        let (mut jobs, mut open) = (Vec::new(), 0);
        for position in (0..count.min(1)).chain(near.clone()) {
            jobs.extend((position == near.start && position > 1).then(Job::ellipsis));
            if is_cons || position == 0 {
                jobs.extend(opening(if is_cons { "cons" } else { whole.constructor() }));
                open += 1;
            }
            let neighbour = || {
                Job::Allow(NEIGHBOUR_TOKENS, Job::Root(whole.parts[position].clone(), Origin::Focus).into())
            };
            jobs.push(inner.take_if(|_| position == index).unwrap_or_else(neighbour));
        }
        if count == 0 && !matches!(whole.sort, Sort::List) {
            jobs.extend(opening(whole.constructor()));
            open += 1;
        }
        let mut ending: Vec<Job> = match open {
            _ if near.end < count => vec![Job::ellipsis()],
            _ if is_cons || open == 0 => vec![Job::Root(Value::Empty, Origin::Focus)],
            _ => Vec::new(),
        };
        ending.extend((0..open).map(|_| Job::Close(Bracket::Round)));
        let mut ending = ending.into_iter();
        jobs.extend(ending.next().map(|end| if marks_the_end { marked(end) } else { end }));
        Job::Sequence(jobs.into_iter().chain(ending).collect())
    }
}

fn marked(job: Job) -> Job {
    Job::Marked(Mark::Focus, job.into())
}

/// A string with a mark on one character, or on its closing quote.
fn within_text(text: &str, index: usize) -> Job {
    let stretch = |start: usize, count: usize| {
        let quoted = write_string(&text.chars().skip(start).take(count).collect::<String>());
        quoted[1..quoted.len() - 1].to_owned()
    };
    let (start, length) = (index.saturating_sub(NEIGHBOURING_CHARACTERS), text.chars().count());
    let dots = |is_cut| if is_cut { "…" } else { "" };
    let joined = |text: String| Job::Token(TokenKind::Prefix, text.into(), Role::Text);
    let before = joined(format!("\"{}{}", dots(start > 0), stretch(start, index - start)));
    let rest = format!(
        "{}{}\"",
        stretch(index + 1, NEIGHBOURING_CHARACTERS),
        dots(index + 1 + NEIGHBOURING_CHARACTERS < length)
    );
    let rest = Job::atom(rest, Role::Text);
    Job::Sequence(if index < length {
        vec![before, marked(joined(stretch(index, 1))), rest]
    } else {
        vec![before, marked(rest)]
    })
}
