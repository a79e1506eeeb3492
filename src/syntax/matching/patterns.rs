//! The patterns of `match`.

use std::rc::Rc;

use crate::builtins::posn::IS_POSN;
use crate::headroom::with_stack;
use crate::reader::{Datum, Symbol, Syntax};
use crate::source::Diagnostic;
use crate::syntax::parser::Parser;
use crate::syntax::student::described;
use crate::syntax::{Parsed, value_of};
use crate::term::{Pattern, Scope, Shape, Term, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Patterns {
    /// Advanced Student's, where `true`, `false` and `empty` are constants.
    Student,
    All,
}

pub struct PatternParser<'a> {
    scope: &'a Rc<Scope>,
    patterns: Patterns,
    /// The indices of the names met so far, in order.
    named: Vec<usize>,
    /// Where each of the scope's names first stands.
    pub binders: Vec<Syntax>,
}

/// Parses one item of a list pattern.
type ItemParser<'a> = fn(&mut PatternParser<'a>, &mut Parser, &Syntax) -> Parsed<Pattern>;

/// How many repeats `...` or `..2` asks for at least.
fn least_repeats(syntax: &Syntax) -> Option<usize> {
    match syntax.name()? {
        "..." | "___" => Some(0),
        name => name.strip_prefix("..").or(name.strip_prefix("__"))?.parse().ok(),
    }
}

/// The pattern in `,@pattern`.
fn spliced(syntax: &Syntax) -> Option<&Syntax> {
    let [head, pattern] = syntax.items()? else { return None };
    (head.name()? == "unquote-splicing").then_some(pattern)
}

/// The pattern for the items that `front` takes, followed by what `rest` takes.
fn followed_by(front: Pattern, rest: Pattern) -> Option<Pattern> {
    let joined = |own: Box<Pattern>, rest| with_stack(|| followed_by(*own, rest)).map(Box::new);
    let any_items =
        |item, names, rest| Pattern::Repeated { item: Box::new(item), names, least: 0, rest: Box::new(rest) };
    Some(match front {
        Pattern::Equal(Value::Empty) => rest,
        Pattern::Pair(first, own) => Pattern::Pair(first, joined(own, rest)?),
        Pattern::Repeated { item, names, least, rest: own } => {
            Pattern::Repeated { item, names, least, rest: joined(own, rest)? }
        }
        Pattern::Name(index) => any_items(front, vec![index], rest),
        Pattern::Anything => any_items(front, Vec::new(), rest),
        _ => return None,
    })
}

impl<'a> PatternParser<'a> {
    pub fn new(scope: &'a Rc<Scope>, patterns: Patterns) -> PatternParser<'a> {
        PatternParser { scope, patterns, named: Vec::new(), binders: Vec::new() }
    }

    pub fn pattern(&mut self, parser: &mut Parser, syntax: &Syntax) -> Parsed<Pattern> {
        let Some(identifier) = syntax.identifier() else {
            return match syntax.items() {
                Some([head, parts @ ..]) => {
                    parser.deeper(syntax, |parser| self.compound(parser, syntax, head, parts))
                }
                _ if matches!(syntax.datum(), Datum::List(_)) => Err(self.malformed(syntax)),
                _ if matches!(syntax.datum(), Datum::Boolean(_)) && self.patterns == Patterns::Student => {
                    Err(self.malformed(syntax))
                }
                _ => value_of(syntax).map(Pattern::Equal),
            };
        };
        Ok(match (identifier.name.as_str(), self.patterns) {
            ("_", _) => Pattern::Anything,
            ("true", Patterns::Student) => Pattern::Equal(true.into()),
            ("false", Patterns::Student) => Pattern::Equal(false.into()),
            ("empty", Patterns::Student) => Pattern::Equal(Value::Empty),
            _ => {
                let local = self.scope.find(identifier).unwrap_or_else(|| {
                    self.binders.push(syntax.clone());
                    self.scope.declare(identifier)
                });
                self.named.push(local.index);
                parser.record(syntax, Shape::Binder(local.clone()));
                Pattern::Name(local.index)
            }
        })
    }

    fn compound(
        &mut self,
        parser: &mut Parser,
        syntax: &Syntax,
        head: &Syntax,
        parts: &[Syntax],
    ) -> Parsed<Pattern> {
        let (end, is_full) = (Pattern::Equal(Value::Empty), self.patterns == Patterns::All);
        Ok(match (head.name().unwrap_or_default(), parts) {
            ("quote", [quoted]) => Pattern::Equal(value_of(quoted)?),
            ("quasiquote", [quoted]) => self.quasi(parser, quoted)?,
            ("cons", [first, rest]) => {
                Pattern::Pair(self.pattern(parser, first)?.into(), self.pattern(parser, rest)?.into())
            }
            ("list", _) => self.list(parser, parts, Self::pattern, end)?,
            ("list*" | "list-rest", [items @ .., rest]) => {
                let rest = self.pattern(parser, rest)?;
                self.list(parser, items, Self::pattern, rest)?
            }
            ("vector", _) => Pattern::Vector(self.list(parser, parts, Self::pattern, end)?.into()),
            ("box", [inner]) => Pattern::Box(self.pattern(parser, inner)?.into()),
            ("struct", [name, fields]) => {
                self.structure(parser, syntax, name, fields.items().ok_or_else(|| self.malformed(syntax))?)?
            }
            ("?", [predicate, others @ ..]) if is_full => {
                let test = Pattern::Satisfies(parser.function_or_expression(predicate)?);
                Pattern::All(
                    std::iter::once(Ok(test))
                        .chain(others.iter().map(|other| self.pattern(parser, other)))
                        .collect::<Parsed<_>>()?,
                )
            }
            ("and", _) if is_full => Pattern::All(self.all(parser, parts)?),
            ("or", _) if is_full => Pattern::Any(self.all(parser, parts)?),
            ("not", _) if is_full => Pattern::Not(Pattern::Any(self.all(parser, parts)?).into()),
            (
                name @ ("app" | "regexp" | "pregexp" | "hash-table" | "list-no-order" | "==" | "mcons"
                | "struct*"),
                _,
            ) if is_full => {
                return Err(Diagnostic::new(
                    format!("match: the pattern `{name}` is unsupported in substep"),
                    syntax.span(),
                ));
            }
            _ if is_full => self.structure(parser, syntax, head, parts)?,
            _ => return Err(self.malformed(syntax)),
        })
    }

    fn all(&mut self, parser: &mut Parser, parts: &[Syntax]) -> Parsed<Vec<Pattern>> {
        parts.iter().map(|part| self.pattern(parser, part)).collect()
    }

    fn structure(
        &mut self,
        parser: &mut Parser,
        syntax: &Syntax,
        name: &Syntax,
        fields: &[Syntax],
    ) -> Parsed<Pattern> {
        let (predicate, selectors) = match parser.struct_named(name) {
            Some(info) => (parser.term_for(&info.predicate, name.span()), info.selectors.clone()),
            None if parser.is_word(name, "posn") => {
                (Term::from(&IS_POSN), ["posn-x", "posn-y"].map(Symbol::new).into())
            }
            None => return Err(self.malformed(syntax)),
        };
        let count = selectors.len();
        if count != fields.len() {
            let name = name.name().unwrap_or_default();
            let missing: Vec<&str> = selectors.iter().skip(fields.len()).map(|name| name.as_str()).collect();
            let (amount, detail) = match missing.join(" ") {
                none if none.is_empty() => ("excess", none),
                names => ("insufficient", format!("; missing fields ({names})")),
            };
            let message = format!(
                "match: {amount} number of fields for structure {name}: expected {count} but got {}{detail}",
                fields.len()
            );
            return Err(Diagnostic::new(message, syntax.span()));
        }
        Ok(Pattern::Struct(predicate, self.all(parser, fields)?))
    }

    pub fn list(
        &mut self,
        parser: &mut Parser,
        items: &[Syntax],
        parse: ItemParser<'a>,
        end: Pattern,
    ) -> Parsed<Pattern> {
        if items.len() > MOST_ITEMS {
            return Err(Diagnostic::limit(
                format!("match: this pattern has more than {MOST_ITEMS} items"),
                items[0].span(),
            ));
        }
        let mut parsed = Vec::new();
        for run in items.chunk_by(|_, next| least_repeats(next).is_some()) {
            let start = self.named.len();
            parsed.push((
                parse(self, parser, &run[0])?,
                run.get(1).and_then(least_repeats),
                self.named[start..].to_vec(),
            ));
        }
        Ok(parsed.into_iter().rfold(end, |rest, (item, least, names)| match least {
            Some(least) => Pattern::Repeated { item: item.into(), names, least, rest: rest.into() },
            None => Pattern::Pair(item.into(), rest.into()),
        }))
    }

    fn quasi(&mut self, parser: &mut Parser, syntax: &Syntax) -> Parsed<Pattern> {
        let list = match syntax.datum() {
            Datum::List(list) => list,
            Datum::Vector(items) => {
                let end = Pattern::Equal(Value::Empty);
                let items = parser.deeper(syntax, |parser| self.list(parser, items, Self::quasi, end))?;
                return Ok(Pattern::Vector(items.into()));
            }
            _ => return value_of(syntax).map(Pattern::Equal),
        };
        parser.deeper(syntax, |parser| {
            let (items, end) = match (&list.items[..], &list.tail) {
                (items, Some(tail)) => (items, self.quasi(parser, tail)?),
                ([items @ .., unquote, rest], None) if unquote.name() == Some("unquote") => {
                    (items, self.pattern(parser, rest)?)
                }
                ([items @ .., last], None) if let Some(rest) = spliced(last) => {
                    (items, self.pattern(parser, rest)?)
                }
                (items, None) => (items, Pattern::Equal(Value::Empty)),
            };
            let mut pieces = Vec::new();
            for run in items.split_inclusive(|item| spliced(item).is_some()) {
                let splice = run.last().and_then(spliced);
                let before = &run[..run.len() - usize::from(splice.is_some())];
                pieces.push((self.list(parser, before, Self::quasi, Pattern::Equal(Value::Empty))?, syntax));
                pieces.extend(splice.map(|part| self.pattern(parser, part)).transpose()?.zip(splice));
            }
            pieces.into_iter().try_rfold(end, |rest, (front, place)| {
                let complaint =
                    "match: before the end of a list, ,@ of this kind of pattern is unsupported in substep";
                followed_by(front, rest).ok_or_else(|| Diagnostic::new(complaint, place.span()))
            })
        })
    }

    fn malformed(&self, syntax: &Syntax) -> Diagnostic {
        match self.patterns {
            Patterns::Student => Diagnostic::new(
                format!("match: expected a pattern, but found {}", described(syntax)),
                syntax.span(),
            ),
            Patterns::All => Diagnostic::new("match: syntax error in pattern", syntax.span()),
        }
    }
}

/// A list pattern nests once for each item.
const MOST_ITEMS: usize = 1000;
