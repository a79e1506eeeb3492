//! Hygienic `syntax-rules`. Each use marks the names that the template brings, and a marked
//! name that the expansion does not bind means what it did where the macro was defined.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bodies::Deferred;
use super::names::{Annotation, Expansion, Place};
use super::parser::Parser;
use super::{Form, Parsed, Use, value_of};
use crate::headroom::with_stack;
use crate::reader::{Bracket, Datum, Identifier, List, Mark, Syntax, walk};
use crate::runtime::Store;
use crate::source::{Diagnostic, Span};
use crate::term::{Equivalence, Kind, Library, ScopeKind, Term, Value};

/// The most text that the macros of one file may make.
const MOST_EXPANDED: usize = 2_000_000;
const MOST_FAR_LOOKUPS: usize = 10_000_000;
const PROCEDURAL: &str = "a macro that is not written with syntax-rules is unsupported in substep";
const SCHEMES: Library = Library::RACKET_AND_SCHEME;

const LET_SYNTAX: Form = Form::expression("let-syntax", SCHEMES, local_macros).help(
    "(let-syntax ([name (syntax-rules ...)] ...) body ...)",
    "The body, with macros that only it can use.",
    "(let-syntax ([twice (syntax-rules () [(_ e) (+ e e)])]) (twice 21))",
);

pub static FORMS: &[Form] = &[
    Form::definition("define-syntax", SCHEMES, define_syntax).help(
        "(define-syntax name (syntax-rules (literal ...) [pattern template] ...))",
        "Defines a macro: a use that fits a pattern is replaced by that pattern's template.",
        "(define-syntax twice (syntax-rules () [(_ e) (+ e e)])) (twice 21)",
    ),
    Form::definition("define-syntax-rule", SCHEMES, define_syntax_rule).help(
        "(define-syntax-rule (name pattern ...) template)",
        "Defines a macro that has one pattern.",
        "(define-syntax-rule (twice e) (+ e e)) (twice 21)",
    ),
    LET_SYNTAX,
    Form::expression("letrec-syntax", SCHEMES, local_macros).like(&LET_SYNTAX),
];

pub(super) struct Macro {
    literals: Vec<Identifier>,
    /// A procedural macro has none.
    rules: Option<Vec<Rule>>,
    place: Place,
}

struct Rule {
    pattern: Syntax,
    template: Syntax,
    /// How many ellipses each of the pattern's names is under.
    depths: FxHashMap<Identifier, usize>,
}

impl Rule {
    fn new(pattern: &Syntax, template: &Syntax) -> Rule {
        let (mut depths, mut pending) = (FxHashMap::default(), vec![(pattern, 0)]);
        while let Some((syntax, depth)) = pending.pop() {
            // The keyword at the head, which comes last here, may have a variable's name.
            if let Some(name) = syntax.identifier() {
                depths.entry(name).or_insert(depth);
            }
            pending.extend(parts(syntax).map(|(part, ellipses)| (part, depth + ellipses)));
        }
        Rule { pattern: pattern.clone(), template: template.clone(), depths }
    }
}

/// What a pattern's variable stood for.
#[derive(Clone)]
enum Capture {
    One(Syntax),
    Repeated(Rc<[Capture]>),
}

type Captures = FxHashMap<Identifier, Capture>;

fn is_named(syntax: &Syntax, name: &str) -> bool {
    syntax.name() == Some(name)
}

/// Each item, with the number of ellipses after it.
fn runs(items: &[Syntax]) -> impl Iterator<Item = (&Syntax, usize)> {
    items.chunk_by(|_, next| is_named(next, "...")).map(|run| (&run[0], run.len() - 1))
}

/// The same of a list or a vector, and then what follows a dot.
fn parts(syntax: &Syntax) -> impl Iterator<Item = (&Syntax, usize)> {
    let (items, tail) = match syntax.datum() {
        Datum::List(list) => (&list.items[..], list.tail.as_ref()),
        Datum::Vector(items) => (&items[..], None),
        _ => (&[][..], None),
    };
    runs(items).chain(tail.map(|tail| (tail, 0)))
}

/// The template in `(... template)`, where an ellipsis is a name like any other.
fn escaped(template: &Syntax) -> Option<&Syntax> {
    let [head, inner] = template.items()? else { return None };
    is_named(head, "...").then_some(inner)
}

fn syntax_rules(used: Use, transformer: &Syntax, place: Place) -> Parsed<Macro> {
    let Some([_, literals, rules @ ..]) =
        transformer.items().filter(|items| items.first().is_some_and(|head| is_named(head, "syntax-rules")))
    else {
        // A library for MIT Scheme may define such a macro, which the program never uses.
        let head = transformer.items().and_then(|items| items.first()?.name());
        return match head.is_some_and(|head| head.ends_with("-macro-transformer")) {
            true => Ok(Macro { literals: Vec::new(), rules: None, place }),
            false => Err(used.error_at(transformer, PROCEDURAL)),
        };
    };
    let malformed = |place: &Syntax| Diagnostic::new("syntax-rules: bad syntax", place.span());
    let rule = |rule: &Syntax| match rule.items() {
        Some([pattern, template]) if matches!(pattern.datum(), Datum::List(_)) => {
            Ok(Rule::new(pattern, template))
        }
        _ => Err(malformed(rule)),
    };
    let literals = literals
        .items()
        .and_then(|all| all.iter().map(Syntax::identifier).collect())
        .ok_or_else(|| malformed(literals))?;
    Ok(Macro { literals, rules: Some(rules.iter().map(rule).collect::<Parsed<_>>()?), place })
}

fn define_macro(parser: &mut Parser, used: Use, name: &Syntax, rules: Macro) -> Parsed<Deferred> {
    let (target, span) = (parser.declare_written(used, name)?, used.span());
    parser.names.annotate(&target, Some(Annotation::Macro(Rc::new(rules))));
    let shape = parser.written(used.syntax);
    Ok(Box::new(move |_| Ok(Term::new(Kind::Constant(Value::Void), [], shape, span))))
}

fn define_syntax(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    let [name, transformer, ..] = used.parts else { return Err(used.bad_syntax()) };
    let rules = syntax_rules(used, transformer, parser.place.clone())?;
    define_macro(parser, used, name, rules)
}

fn define_syntax_rule(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    let [pattern, template] = used.parts else { return Err(used.bad_syntax()) };
    let Datum::List(List { items, .. }) = pattern.datum() else { return Err(used.bad_syntax()) };
    let rules = Macro {
        literals: Vec::new(),
        rules: Some(vec![Rule::new(pattern, template)]),
        place: parser.place.clone(),
    };
    define_macro(parser, used, items.first().ok_or_else(|| used.bad_syntax())?, rules)
}

fn local_macros(parser: &mut Parser, used: Use) -> Parsed {
    let Some((bindings, body)) = used.parts.split_first() else { return Err(used.bad_syntax()) };
    let outside = parser.place.clone();
    parser.scoped(ScopeKind::Block, |parser, _| {
        for binding in bindings.items().ok_or_else(|| used.bad_syntax())? {
            let Some([name, transformer]) = binding.items() else { return Err(used.bad_syntax()) };
            let place = if used.name == "let-syntax" { outside.clone() } else { parser.place.clone() };
            drop(define_macro(parser, used, name, syntax_rules(used, transformer, place)?)?);
        }
        parser.body(used, body)
    })
}

impl Parser<'_> {
    pub fn expand(&mut self, rules: &Macro, used: &Syntax) -> Parsed<Syntax> {
        let name = used.items().and_then(|items| items[0].name()).unwrap_or("macro");
        if self.far_lookups.get() > MOST_FAR_LOOKUPS {
            let message =
                format!("{name}: the expansion nests too many scopes; does this macro expand without end?");
            return Err(Diagnostic::limit(message, used.span()));
        }
        let procedural = || Diagnostic::new(format!("{name}: {PROCEDURAL}"), used.span());
        for Rule { pattern, template, depths } in rules.rules.as_ref().ok_or_else(procedural)? {
            let mut matcher = Matcher { parser: self, rules, captures: Captures::default() };
            if let (Datum::List(pattern), Datum::List(list)) = (pattern.datum(), used.datum())
                && matcher.list(
                    pattern.items.get(1..).unwrap_or_default(),
                    pattern.tail.as_ref(),
                    &list.items[1..],
                    list,
                    used.span(),
                )
            {
                let captures = matcher.captures;
                let mut builder = Builder {
                    parser: self,
                    place: &rules.place,
                    matched: &captures,
                    depths,
                    is_escaped: false,
                    marks: FxHashMap::default(),
                    placed: FxHashSet::default(),
                    name,
                    span: used.span(),
                };
                return builder.build(template, &captures);
            }
        }
        Err(Diagnostic::new(format!("{name}: bad syntax"), used.span())
            .with_hint("this use fits none of the macro's patterns"))
    }
}

struct Matcher<'a, 'p> {
    parser: &'a Parser<'p>,
    rules: &'a Macro,
    captures: Captures,
}

impl Matcher<'_, '_> {
    fn one(&mut self, pattern: &Syntax, syntax: &Syntax) -> bool {
        with_stack(|| match (pattern.datum(), syntax.datum()) {
            (Datum::Identifier(literal), _) if self.rules.literals.contains(literal) => {
                syntax.identifier().is_some_and(|given| self.is_same_word(*literal, given))
            }
            (Datum::Identifier(variable), _) => {
                if variable.name.as_str() != "_" {
                    self.captures.insert(*variable, Capture::One(syntax.clone()));
                }
                true
            }
            (Datum::List(pattern), Datum::List(list)) => {
                self.list(&pattern.items, pattern.tail.as_ref(), &list.items, list, syntax.span())
            }
            (Datum::Vector(patterns), Datum::Vector(items)) => {
                let list = List { bracket: Bracket::Round, items: Vec::new(), tail: None };
                self.list(patterns, None, items, &list, syntax.span())
            }
            (Datum::List(_) | Datum::Vector(_), _) | (_, Datum::List(_) | Datum::Vector(_)) => false,
            _ => match (value_of(pattern), value_of(syntax)) {
                (Ok(wanted), Ok(given)) => {
                    Equivalence::Equal.holds(&wanted, &given, &Store::default()).unwrap_or(false)
                }
                _ => false,
            },
        })
    }

    fn is_same_word(&self, literal: Identifier, given: Identifier) -> bool {
        let names = &self.parser.names;
        match (names.resolve(literal, &self.rules.place), names.resolve(given, &self.parser.place)) {
            (Some(a), Some(b)) => a.is(&b),
            (a, b) => a.is_none() && b.is_none() && literal.name == given.name,
        }
    }

    /// `items` are those of `list` that remain to be matched.
    fn list(
        &mut self,
        patterns: &[Syntax],
        tail: Option<&Syntax>,
        items: &[Syntax],
        list: &List,
        span: Span,
    ) -> bool {
        let dots =
            patterns.iter().position(|pattern| is_named(pattern, "...")).filter(|position| *position > 0);
        let (before, after) =
            dots.map_or((patterns, &[][..]), |dots| (&patterns[..dots - 1], &patterns[dots + 1..]));
        let Some(spare) = items.len().checked_sub(before.len() + after.len()) else { return false };
        let repeats = if dots.is_some() { spare } else { 0 };
        let (middle, rest) = items[before.len()..].split_at(repeats);
        if !before
            .iter()
            .zip(items)
            .chain(after.iter().zip(rest))
            .all(|(pattern, item)| self.one(pattern, item))
        {
            return false;
        }
        if dots.is_some_and(|dots| !self.repeated(&patterns[dots - 1], middle)) {
            return false;
        }
        match (tail, &rest[after.len()..], &list.tail) {
            (None, left, end) => left.is_empty() && end.is_none(),
            (Some(tail), [], Some(end)) => self.one(tail, end),
            (Some(tail), left, end) => self.one(
                tail,
                &Syntax::new(
                    Datum::List(List { bracket: list.bracket, items: left.to_vec(), tail: end.clone() }),
                    span,
                ),
            ),
        }
    }

    fn repeated(&mut self, pattern: &Syntax, items: &[Syntax]) -> bool {
        let outer = std::mem::take(&mut self.captures);
        let each: Option<Vec<Captures>> = items
            .iter()
            .map(|item| self.one(pattern, item).then(|| std::mem::take(&mut self.captures)))
            .collect();
        self.captures = outer;
        let Some(each) = each else { return false };
        for variable in identifiers(pattern)
            .filter(|name| !self.rules.literals.contains(name) && !matches!(name.name.as_str(), "_" | "..."))
        {
            self.captures.insert(
                variable,
                Capture::Repeated(
                    each.iter().filter_map(|captures| captures.get(&variable).cloned()).collect(),
                ),
            );
        }
        true
    }
}

pub(super) fn identifiers(syntax: &Syntax) -> impl Iterator<Item = Identifier> {
    walk([syntax]).filter_map(Syntax::identifier)
}

struct Builder<'a, 'p> {
    parser: &'a mut Parser<'p>,
    place: &'a Place,
    /// The captures before any ellipsis has chosen among them.
    matched: &'a Captures,
    depths: &'a FxHashMap<Identifier, usize>,
    is_escaped: bool,
    /// This use's mark for each mark that the template has already.
    marks: FxHashMap<Mark, Mark>,
    /// The pieces of the use that are in the expansion. A second occurrence is a copy,
    /// since each is parsed on its own.
    placed: FxHashSet<usize>,
    name: &'a str,
    span: Span,
}

impl Builder<'_, '_> {
    fn build(&mut self, template: &Syntax, captures: &Captures) -> Parsed<Syntax> {
        match template.datum() {
            Datum::Identifier(identifier) => match captures.get(identifier) {
                Some(Capture::One(syntax)) if self.placed.insert(syntax.address()) => Ok(syntax.clone()),
                Some(Capture::One(syntax)) => self.copy(syntax, &mut |_, identifier| identifier),
                Some(Capture::Repeated(_)) => Err(Diagnostic::new(
                    "syntax: missing ellipsis with pattern variable in template",
                    template.span(),
                )),
                None => self.copy(template, &mut Self::mark),
            },
            _ if !self.is_escaped
                && let Some(inner) = escaped(template) =>
            {
                self.is_escaped = true;
                let built = self.build(inner, captures);
                self.is_escaped = false;
                built
            }
            Datum::List(list) => {
                let mut items = self.items(&list.items, captures)?;
                let mut tail = list.tail.as_ref().map(|tail| self.build(tail, captures)).transpose()?;
                if let Some(Datum::List(rest)) = tail.clone().as_ref().map(Syntax::datum) {
                    items.extend(rest.items.iter().cloned());
                    tail = rest.tail.clone();
                }
                match tail {
                    Some(tail) if items.is_empty() => Ok(tail),
                    tail => self.like(template, Datum::List(List { bracket: list.bracket, items, tail })),
                }
            }
            Datum::Vector(items) => {
                let items = self.items(items, captures)?;
                self.like(template, Datum::Vector(items))
            }
            datum => self.like(template, datum.clone()),
        }
    }

    fn items(&mut self, templates: &[Syntax], captures: &Captures) -> Parsed<Vec<Syntax>> {
        if self.is_escaped {
            return templates.iter().map(|template| with_stack(|| self.build(template, captures))).collect();
        }
        let mut built = Vec::new();
        for (template, ellipses) in runs(templates) {
            let stands_alone = ellipses > 0 && self.lacking(template, ellipses, &mut Vec::new()) == 0;
            let captures = if stands_alone { self.matched } else { captures };
            with_stack(|| self.repeat(template, ellipses, captures, &mut built))?;
        }
        Ok(built)
    }

    /// How many more ellipses `template` needs than the `ellipses` after it. Adds the names that those are about.
    /// A repetition that needs none, as `b ...` in `((a b ...) ...)`, is the same in each turn of those around it.
    fn lacking(&self, template: &Syntax, ellipses: usize, names: &mut Vec<Identifier>) -> usize {
        let start = names.len();
        let needed = if template.identifier().is_some() || escaped(template).is_some() {
            names.extend(identifiers(template).filter(|name| self.matched.contains_key(name)));
            names[start..].iter().filter_map(|name| self.depths.get(name).copied()).max()
        } else {
            with_stack(|| parts(template).map(|(part, ellipses)| self.lacking(part, ellipses, names)).max())
        };
        let lacking = needed.unwrap_or(0).saturating_sub(ellipses);
        if ellipses > 0 && lacking == 0 {
            names.truncate(start);
        }
        lacking
    }

    /// Builds `template`, which is followed by so many ellipses.
    fn repeat(
        &mut self,
        template: &Syntax,
        ellipses: usize,
        captures: &Captures,
        built: &mut Vec<Syntax>,
    ) -> Parsed<()> {
        if ellipses == 0 {
            built.push(self.build(template, captures)?);
            return Ok(());
        }
        let repeated = |name| {
            if let Some(Capture::Repeated(each)) = captures.get(&name) { Some((name, each)) } else { None }
        };
        let mut names = Vec::new();
        self.lacking(template, 0, &mut names);
        let drivers: Vec<_> = names.into_iter().filter_map(repeated).collect();
        let complaint = |text: &str| Err(Diagnostic::new(format!("syntax: {text}"), template.span()));
        let Some(count) = drivers.first().map(|(_, each)| each.len()) else {
            return complaint("no pattern variables before ellipsis in template");
        };
        if drivers.iter().any(|(_, each)| each.len() != count) {
            return complaint("incompatible ellipsis match counts for template");
        }
        let mut inner = captures.clone();
        for index in 0..count {
            inner.extend(drivers.iter().map(|(name, each)| (*name, each[index].clone())));
            self.repeat(template, ellipses - 1, &inner, built)?;
        }
        Ok(())
    }

    fn mark(&mut self, identifier: Identifier) -> Identifier {
        let fresh =
            || self.parser.names.new_mark(Expansion { earlier: identifier.mark, place: self.place.clone() });
        Identifier { mark: *self.marks.entry(identifier.mark).or_insert_with(fresh), ..identifier }
    }

    fn copy(
        &mut self,
        syntax: &Syntax,
        rename: &mut dyn FnMut(&mut Self, Identifier) -> Identifier,
    ) -> Parsed<Syntax> {
        let mut all = |builder: &mut Self, items: &[Syntax]| {
            with_stack(|| items.iter().map(|item| builder.copy(item, rename)).collect::<Parsed<Vec<_>>>())
        };
        let datum = match syntax.datum() {
            Datum::List(list) => Datum::List(List {
                bracket: list.bracket,
                items: all(self, &list.items)?,
                tail: all(self, list.tail.as_slice())?.pop(),
            }),
            Datum::Vector(items) => Datum::Vector(all(self, items)?),
            Datum::Identifier(identifier) => Datum::Identifier(rename(self, *identifier)),
            datum => datum.clone(),
        };
        self.like(syntax, datum)
    }

    /// New text in the place, and with the spelling, of `original`.
    fn like(&mut self, original: &Syntax, datum: Datum) -> Parsed<Syntax> {
        self.parser.expanded += if let Datum::List(list) = &datum { list.items.len() } else { 1 };
        if self.parser.expanded > MOST_EXPANDED {
            let message = format!(
                "{}: the expansion has grown past {MOST_EXPANDED} parts; does this macro expand without end?",
                self.name
            );
            return Err(Diagnostic::limit(message, self.span));
        }
        // The user cannot open a bundled library, so what its macros write is placed at their use.
        let is_hidden =
            self.parser.names.modules[self.place.module].is_bundled && original.span().file != self.span.file;
        Ok(Syntax::spelled(
            datum,
            if is_hidden { self.span } else { original.span() },
            original.spelling().cloned(),
        ))
    }
}
