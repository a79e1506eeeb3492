//! Labels for cyclic and shared data. One pass finds what needs a label, and the next writes it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::compose::{Composer, Job, Restore};
use super::values::Level;
use super::{Manner, Role, TokenKind, Values};
use crate::reader::Bracket;
use crate::source;
use crate::term::{Lists, Value};

#[derive(Default)]
pub(super) struct Sharing {
    /// How many values are being printed inside one another, by way of closures.
    roots: usize,
    /// The address of the outermost.
    root: usize,
    /// For each root, its labelled nodes with their numbers.
    labels: FxHashMap<usize, FxHashMap<usize, (usize, Value)>>,
    /// The nodes of this root met so far, numbered in order.
    met: FxHashMap<usize, usize>,
    path: Vec<usize>,
    on_path: FxHashSet<usize>,
    /// The labelled nodes whose `#0=` has been written, in order.
    introduced: Vec<usize>,
    /// The aliases whose contents this pass has written.
    pub written_aliases: FxHashSet<usize>,
    /// Nodes that hold something that cannot stand under a quote.
    pub unquotable: FxHashSet<usize>,
}

impl Sharing {
    /// Returns whether this is the outermost root.
    pub fn enter_root(&mut self, value: &Value) -> bool {
        self.roots += 1;
        if self.roots == 1 {
            self.root = value.address().unwrap_or_default();
            self.met.clear();
            self.introduced.clear();
        }
        self.roots == 1
    }

    pub fn leave_root(&mut self) {
        self.roots -= 1;
    }

    pub fn retreat(&mut self, length: usize) {
        for address in self.path.drain(length..) {
            self.on_path.remove(&address);
        }
    }

    pub fn label(&self, value: &Value) -> Option<usize> {
        self.labels.get(&self.root)?.get(&value.address()?).map(|(number, _)| *number)
    }
}

impl Composer<'_> {
    fn labels_everything(&self) -> bool {
        self.manner == Manner::Print && self.printer.dialect.sharing == source::Sharing::Everything
    }

    /// Whether labels are bound by `shared`, rather than by `#0=`.
    fn binds_labels(&self) -> bool {
        self.is_student() && self.outermost_level() == Level::Expression
    }

    pub fn shared_root(&mut self, value: Value) {
        let is_outermost = self.sharing.enter_root(&value);
        let level = self.outermost_level();
        let labels =
            self.sharing.labels.get(&self.sharing.root).filter(|_| is_outermost && self.binds_labels());
        let Some(labels) = labels else { return self.jobs.push(Job::Value(value, level)) };

        let mut named: Vec<_> =
            labels.values().map(|(number, node)| (format!("-{number}-"), node.clone())).collect();
        named.sort_by(|a, b| a.0.cmp(&b.0));
        let (round, inner) =
            (Bracket::Round, if self.manner == Manner::Code { Bracket::Square } else { Bracket::Round });
        let mut jobs = vec![Job::open(round), Job::atom("shared", Role::Keyword), Job::open(round)];
        for (name, node) in named {
            jobs.extend([
                Job::open(inner),
                Job::atom(name, Role::Label),
                Job::Contents(node, level),
                Job::Close(inner),
            ]);
        }
        jobs.extend([Job::Close(round), Job::Value(value, level), Job::Close(round)]);
        self.then(jobs);
    }

    /// Writes the label that stands for `value`, if one does. Otherwise its contents are due.
    pub fn refer(&mut self, value: &Value, level: Level) -> bool {
        let is_brief = self.printer.telling.values != Values::AsPrograms;
        if let Some(number) = self.alias(value).filter(|_| is_brief && !self.binds_labels())
            && !self.sharing.written_aliases.insert(number)
        {
            self.atom(&format!("#{number}#"), Role::Label);
            return true;
        }
        if let Some((number, address)) = self.sharing.label(value).zip(value.address()) {
            let introduced = self.sharing.introduced.iter().position(|other| *other == address);
            match introduced {
                _ if self.binds_labels() => self.atom(&format!("-{number}-"), Role::Label),
                Some(index) => self.atom(&format!("#{}#", self.label_number(address, index)), Role::Label),
                // This is the pass that found the cycle, and its text is not kept.
                None if self.sharing.on_path.contains(&address) => self.atom("#", Role::Label),
                None => {
                    let number = self.label_number(address, self.sharing.introduced.len());
                    self.sharing.introduced.push(address);
                    self.token(TokenKind::Prefix, &format!("#{number}="), Role::Label);
                    self.jobs.push(Job::Contents(value.clone(), level));
                }
            }
            return true;
        }
        if self.is_met_again(value) {
            self.atom("#", Role::Label);
            return true;
        }
        if let Some(number) = self.alias(value) {
            self.token(TokenKind::Prefix, &format!("#{number}="), Role::Label);
        }
        false
    }

    fn label_number(&self, address: usize, index: usize) -> usize {
        match self
            .printer
            .highlights
            .map(|highlights| &highlights.aliases)
            .filter(|aliases| aliases.count() > 0)
        {
            Some(aliases) => aliases.number(address).unwrap_or(aliases.count() + 1 + index),
            None => index,
        }
    }

    pub fn alias(&self, value: &Value) -> Option<usize> {
        self.printer.highlights?.aliases.number(value.address()?)
    }

    /// Whether `value` turns out to need a label, which the next pass will give it.
    pub fn is_met_again(&mut self, value: &Value) -> bool {
        let Some(address) = value.address() else { return false };
        let is_again = if self.labels_everything() {
            self.sharing.met.contains_key(&address)
        } else {
            self.sharing.on_path.contains(&address)
        };
        if is_again {
            let sharing = &mut self.sharing;
            let number = sharing.met.get(&address).copied().unwrap_or_default();
            sharing.labels.entry(sharing.root).or_default().insert(address, (number, value.clone()));
            self.needs_another_pass = true;
        }
        is_again
    }

    /// Notes that the contents of `value` come next.
    pub fn visit(&mut self, value: &Value) {
        let may_quote = self.printer.dialect.lists == Lists::Quoted
            && matches!(self.manner, Manner::Code | Manner::Print);
        let needs_labels = self.labels_everything() || self.printer.store.may_be_cyclic();
        let Some(address) = value.address().filter(|_| needs_labels || may_quote) else { return };
        let is_empty = value
            .as_record()
            .is_some_and(|record| record.field_count() == 0 && record.struct_type().is_none());
        if needs_labels && !is_empty && !matches!(value, Value::Picture(_)) {
            let number = self.sharing.met.len();
            self.sharing.met.entry(address).or_insert(number);
            self.sharing.on_path.insert(address);
        }
        self.jobs.push(Job::Restore(Restore::Path(self.sharing.path.len())));
        self.sharing.path.push(address);
    }

    /// Notes that what comes next cannot stand under a quote, nor can anything that holds it.
    pub fn forbid_quoting(&mut self) {
        let Sharing { path, unquotable, .. } = &mut self.sharing;
        for address in path.iter().rev() {
            if !unquotable.insert(*address) {
                break;
            }
            self.needs_another_pass = true;
        }
    }
}
