//! Prints values in each language's notation.

use std::rc::Rc;

use super::compose::{Composer, Job};
use super::lists::print_order;
use super::{Manner, Mention, Role, TokenKind, Values};
use crate::number::Notation;
use crate::reader::{Bracket, Symbol, write_character, write_string, write_symbol};
use crate::source::{Constants, OutputStyle};
use crate::term::{
    Appearance, Collection, Equivalence, Lists, Mutability, Printing, Record, RecordKind, StructType,
    Suspension, Table, Text, Value,
};

/// The most machine words in a number that a screen spells out: nearly 40,000 digits.
const LONGEST_NUMBER: usize = 2048;

/// Whether a value stands as an expression or as data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    Expression,
    /// An expression that continues a chain of `cons`.
    ConsChain,
    /// Under a quote, or in the output of `write` and `display`.
    Data,
    /// Under a quasiquote, where whatever is not plain data is unquoted.
    Quasi,
}

impl Level {
    pub fn is_data(self) -> bool {
        matches!(self, Level::Data | Level::Quasi)
    }

    /// The level of the parts of quoted data.
    pub fn inside(self) -> Level {
        if self == Level::Quasi { self } else { Level::Data }
    }
}

impl Composer<'_> {
    pub fn printing(&self) -> Printing {
        self.printer.dialect.printing
    }

    pub fn is_student(&self) -> bool {
        matches!(self.printing(), Printing::Student(_))
    }

    /// Whether a list is written under a quasiquote.
    pub fn quasiquotes(&self) -> bool {
        match self.manner {
            Manner::Code => self.printer.dialect.lists == Lists::Quasiquoted,
            _ => self.printing() == Printing::Student(OutputStyle::Quasiquote),
        }
    }

    fn needs_unquoting(&self, value: &Value) -> bool {
        self.sharing.label(value).is_some()
            || match value {
                Value::Symbol(symbol) => {
                    matches!(symbol.as_str(), "unquote" | "unquote-splicing" | "quasiquote")
                }
                Value::Record(record) => {
                    self.manner == Manner::Code
                        || !matches!(record.kind, RecordKind::Vector(_) | RecordKind::Box)
                }
                Value::Number(_) | Value::Boolean(_) | Value::Character(_) | Value::String(_) => false,
                Value::Empty | Value::Pair(_) | Value::Picture(_) => false,
                _ => true,
            }
    }

    pub fn outermost_level(&self) -> Level {
        match (self.manner, self.printing()) {
            (Manner::Print, Printing::Student(OutputStyle::Write)) => Level::Data,
            (Manner::Code, _) | (Manner::Print, Printing::Student(_) | Printing::Print) => Level::Expression,
            _ => Level::Data,
        }
    }

    pub fn value(&mut self, value: Value, level: Level) {
        if level == Level::Quasi && self.needs_unquoting(&value) {
            self.token(TokenKind::Prefix, ",", Role::Literal);
            return self.value(value, Level::Expression);
        }
        if let Some(name) = self.name_standing_for(&value) {
            self.forbid_quoting();
            return self.name(&name);
        }
        self.mark_if_mutated(&value);
        let is_folded = self.folds(&value);
        self.is_defining = false;
        if !is_folded && !self.refer(&value, level) {
            self.contents(value, level);
        }
    }

    pub fn contents(&mut self, value: Value, level: Level) {
        self.mark_if_mutated(&value);
        self.visit(&value);
        let (spells_out, is_bare) = (self.is_student(), self.manner == Manner::Display);
        let is_named = self.printer.dialect.constants == Constants::Names && !level.is_data();
        match &value {
            // Finding so many digits would take longer than a drawing may.
            Value::Number(number)
                if number.words() > LONGEST_NUMBER && self.printer.budget.is_for_a_screen() =>
            {
                let thousands = (number.words() as f64 * 64.0 * std::f64::consts::LOG10_2 / 1000.0).round();
                self.atom(&format!("#<number of about {thousands} thousand digits>"), Role::Literal);
            }
            Value::Number(number) => {
                let notation = match self.printer.dialect.numbers {
                    _ if spells_out && matches!(self.manner, Manner::Write | Manner::Display) => {
                        Notation::Racket
                    }
                    notation => notation,
                };
                self.atom(&number.to_text(notation), Role::Literal);
            }
            Value::Boolean(truth) if is_named => {
                self.atom(if *truth { "true" } else { "false" }, Role::Literal)
            }
            Value::Boolean(true) => self.atom(if spells_out { "#true" } else { "#t" }, Role::Literal),
            Value::Boolean(false) => self.atom(if spells_out { "#false" } else { "#f" }, Role::Literal),
            Value::Character(character) if is_bare => {
                self.atom(character.encode_utf8(&mut [0; 4]), Role::Text)
            }
            Value::Character(character) => self.atom(&write_character(*character), Role::Text),
            Value::String(text) => self.string(self.printer.store.text(text)),
            Value::Symbol(symbol) => self.symbol("", *symbol, level),
            Value::Keyword(keyword) => self.symbol("#:", *keyword, level),
            Value::Empty if level.is_data() => self.atom("()", Role::Literal),
            Value::Empty if is_named => self.atom(
                if self.manner != Manner::Code && self.quasiquotes() { "`()" } else { "empty" },
                Role::Literal,
            ),
            Value::Empty => {
                self.atom(if self.printing() == Printing::Cs61a { "nil" } else { "'()" }, Role::Literal)
            }
            Value::Assigned if !spells_out && self.manner != Manner::Code => {
                self.atom("#<set!-result>", Role::Literal)
            }
            Value::Void | Value::Assigned => self.void(level),
            Value::Eof if self.manner == Manner::Code && !spells_out => self.unquotable_word("eof"),
            Value::Eof => self.atom("#<eof>", Role::Literal),
            Value::Pair(pair) => self.pair(&value, pair, level),
            Value::Record(record) => self.record(&value, record, level),
            Value::Table(table) => self.table(&value, self.printer.store.table(table), level),
            Value::Picture(picture) => {
                let token = format!("#<image {}x{}>", picture.width(), picture.height());
                self.doc.pictures.push((self.doc.tokens.len(), picture.clone()));
                self.atom(&token, Role::Picture(picture.tint()));
            }
            Value::Builtin(_) | Value::Closure(_) | Value::Operation(_) | Value::Continuation(_) => {
                self.procedure(&value, level);
            }
        }
    }

    fn string(&mut self, text: &Text) {
        // CS 61A's `display` shows only a string that stands alone without its quotes.
        let is_inside = self.printing() == Printing::Cs61a && !self.doc.tokens.is_empty();
        let longest = self.printer.budget.value.saturating_mul(if self.printer.budget.frames == usize::MAX {
            100
        } else {
            4
        });
        if self.manner == Manner::Display && !is_inside {
            self.atom(text.as_str(), Role::Text);
        } else if text.length() > longest {
            self.atom(&write_string(text.slice(0, longest)), Role::Text);
            self.elide();
        } else {
            self.atom(&write_string(text.as_str()), Role::Text);
        }
    }

    fn symbol(&mut self, prefix: &str, symbol: Symbol, level: Level) {
        let is_bare = self.manner == Manner::Display || self.printing() == Printing::Cs61a;
        let mut name = if is_bare { symbol.as_str().into() } else { write_symbol(symbol.as_str()) };
        if !is_bare
            && self.printer.dialect.reading.folds_case()
            && name == symbol.as_str()
            && name.to_lowercase() != name
        {
            name = format!("|{name}|").into();
        }
        let quote = if level.is_data() { "" } else { "'" };
        self.atom(&[quote, prefix, &name].concat(), Role::Literal);
    }

    fn void(&mut self, level: Level) {
        match self.printing() {
            Printing::Cs61a => self.unquotable_word("undefined"),
            Printing::Student(_) if level != Level::Data => self.atom("(void)", Role::Literal),
            _ if self.manner == Manner::Code => self.unquotable_word("(void)"),
            _ => self.atom("#<void>", Role::Literal),
        }
    }

    fn unquotable_word(&mut self, word: &str) {
        if self.manner == Manner::Code {
            self.forbid_quoting();
        }
        self.atom(word, Role::Literal);
    }

    /// Whether data is written with its constructor here. If not, the quote that it may need is written.
    pub fn is_constructed(&mut self, value: &Value, level: Level) -> bool {
        if level.is_data() {
            return false;
        }
        let is_quoted = (self.printer.dialect.lists == Lists::Quoted
            || (self.manner != Manner::Code && self.printing() == Printing::Print))
            && value.address().is_some_and(|address| !self.sharing.unquotable.contains(&address));
        if is_quoted {
            self.token(TokenKind::Prefix, "'", Role::Literal);
        }
        !is_quoted
    }

    fn record(&mut self, value: &Value, record: &Rc<Record>, level: Level) {
        let store = self.printer.store;
        if let Some(Appearance::Prefixed(prefix)) = record.struct_type().map(|kind| kind.appearance)
            && let Value::String(text) = store.field(record, 0)
        {
            return self.atom(&[prefix, &write_string(text.as_str())].concat(), Role::Text);
        }
        let fields = |level| store.fields(record).map(move |field| Job::Value(field.clone(), level));
        let is_code = self.manner == Manner::Code;
        let is_expression = is_code || self.outermost_level() == Level::Expression;
        if is_code {
            self.forbid_quoting();
        }
        match &record.kind {
            RecordKind::Struct(kind) => self.structure(kind, fields, is_expression),
            RecordKind::Vector(mutability) if is_code || self.is_constructed(value, level) => {
                let is_literal = *mutability == Mutability::Immutable && self.is_student();
                self.call(if is_literal { "vector-immutable" } else { "vector" }, fields(Level::Expression));
            }
            RecordKind::Vector(_) => self.group("#(", fields(level.inside())),
            RecordKind::Box if is_code || self.is_constructed(value, level) => {
                self.call("box", fields(Level::Expression))
            }
            RecordKind::Box => {
                self.token(TokenKind::Prefix, "#&", Role::Literal);
                self.then(fields(level.inside()));
            }
            RecordKind::MutablePair if is_expression => {
                self.forbid_quoting();
                self.call("mcons", fields(Level::Expression));
            }
            RecordKind::MutablePair => {
                self.token(TokenKind::Open, "{", Role::Bracket);
                self.jobs.push(Job::Close(Bracket::Curly));
                self.then([
                    Job::Value(store.field(record, 0).clone(), level),
                    Job::Rest(store.field(record, 1).clone(), level),
                ]);
            }
            RecordKind::Thunk(body) => self.thunk(record, body),
            RecordKind::Promise(_) if is_code => {
                let is_told_apart =
                    self.printer.telling.values != Values::AsPrograms && store.forced(record).is_some();
                self.call(if is_told_apart { "make-promise" } else { "delay" }, [self.promised(value)])
            }
            RecordKind::Promise(_) => self.opaque_promise(record, level),
            RecordKind::Stream if is_code => {
                let parts: Vec<Job> = store.fields(record).map(|promise| self.promised(promise)).collect();
                self.call("stream-cons", parts);
            }
            RecordKind::Stream => self.atom("#<stream>", Role::Literal),
            RecordKind::Values => self.call("values", fields(self.outermost_level())),
        }
    }

    fn structure<J: Iterator<Item = Job>>(
        &mut self,
        kind: &Rc<StructType>,
        fields: impl Fn(Level) -> J,
        is_expression: bool,
    ) {
        let is_hidden = match kind.appearance {
            Appearance::Transparent | Appearance::Prefixed(_) => false,
            Appearance::Opaque => self.manner != Manner::Code,
            Appearance::Sealed => true,
        };
        if is_hidden {
            self.atom(&format!("#<{}>", kind.name), Role::Literal);
        } else if !is_expression {
            self.group(
                "#(",
                std::iter::once(Job::atom(format!("struct:{}", kind.name), Role::Name))
                    .chain(fields(Level::Data)),
            );
        } else {
            self.forbid_quoting();
            self.mention(Mention::Struct(kind.clone()));
            let head = match (self.manner, self.printing()) {
                (Manner::Code, _) => kind.constructor.to_string(),
                (_, Printing::Student(_)) => format!("make-{}", kind.name),
                _ => kind.name.to_string(),
            };
            self.call(&head, fields(Level::Expression));
        }
    }

    /// A promise's value if it has been forced, or else its term.
    pub fn promised(&self, promise: &Value) -> Job {
        match promise.as_record().map(|record| (&record.kind, record)) {
            Some((RecordKind::Promise(body), record)) => match self.printer.store.forced(record) {
                Some(value) => Job::Value(value.clone(), Level::Expression),
                None => {
                    let Suspension { term, env } = &**body;
                    Job::Waiting(Job::Term(term.clone(), env.clone()).into())
                }
            },
            _ => Job::Value(promise.clone(), Level::Expression),
        }
    }

    fn opaque_promise(&mut self, promise: &Rc<Record>, level: Level) {
        let is_forced = self.printer.store.forced(promise).is_some();
        let text = match self.printing() {
            Printing::Cs61a if is_forced => "#[promise (forced)]",
            Printing::Cs61a => "#[promise (not forced)]",
            Printing::Student(_) if level != Level::Data => "(delay ...)",
            _ => "#<promise>",
        };
        self.atom(text, Role::Literal);
    }

    fn set(&mut self, mutability: Mutability, members: impl Iterator<Item = Value>, level: Level) {
        let name = if mutability == Mutability::Mutable { "mutable-set" } else { "set" };
        if self.outermost_level() == Level::Expression {
            self.forbid_quoting();
            return self.call(name, members.map(|member| Job::Value(member, Level::Expression)));
        }
        self.open_angled("#<");
        self.atom(&format!("{name}:"), Role::Name);
        self.then(members.map(|member| Job::Value(member, level)));
    }

    fn table(&mut self, value: &Value, table: &Table, level: Level) {
        let name = match table.equivalence {
            Equivalence::Equal => "hash",
            Equivalence::Eqv => "hasheqv",
            Equivalence::Eq => "hasheq",
        };
        let is_code = self.manner == Manner::Code;
        if is_code {
            self.forbid_quoting();
        }
        let mut entries: Vec<_> = table.entries().take(self.room() + 1).collect();
        if !is_code {
            entries.sort_by(|a, b| print_order(&a.0, &b.0, self.printer.store));
        }
        if table.collection == Collection::Set {
            return self.set(table.mutability, entries.into_iter().map(|(member, _)| member.clone()), level);
        }
        let round = Bracket::Round;
        if !is_code && !self.is_constructed(value, level) {
            let entry = |(key, value): &(Value, Value)| {
                let [key, value] = [key, value].map(|part| Job::Value(part.clone(), Level::Data));
                Job::Sequence(vec![
                    Job::open(round),
                    key,
                    Job::atom(".", Role::Bracket),
                    value,
                    Job::Close(round),
                ])
            };
            return self.group(&format!("#{name}("), entries.into_iter().map(entry));
        }
        let parts = |(key, value): &(Value, Value)| {
            [key, value].map(|part| Job::Value(part.clone(), Level::Expression))
        };
        let spells_out = self.is_student();
        if !spells_out && (table.mutability == Mutability::Immutable || !is_code) {
            return self.call(name, entries.into_iter().flat_map(parts));
        }
        let pair = if spells_out { "list" } else { "cons" };
        let mut list = vec![Job::open(round), Job::atom("list", Role::Name)];
        for entry in entries {
            list.extend(
                [Job::open(round), Job::atom(pair, Role::Name)]
                    .into_iter()
                    .chain(parts(entry))
                    .chain([Job::Close(round)]),
            );
        }
        list.push(Job::Close(round));
        let head =
            format!("make-{}{name}", if table.mutability == Mutability::Mutable { "" } else { "immutable-" });
        self.call(&head, (table.count() > 0).then_some(Job::Sequence(list)));
    }
}
