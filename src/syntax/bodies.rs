//! Rows of definitions and expressions: bodies, `local`, and a file's top level.

use std::rc::Rc;

use super::names::{Annotation, Meaning};
use super::parser::Parser;
use super::{Grammar, Parsed, Use};
use crate::headroom::with_stack;
use crate::language::TopLevel;
use crate::reader::{Datum, Identifier, Symbol, Syntax};
use crate::source::{Diagnostic, Span};
use crate::term::{
    Block, Definition, Kind, Lambda, Naming, Scope, ScopeKind, Shape, Site, Spelling, Target, Term, Value,
};

/// The rest of a definition's parsing, to be done once every name around it is declared.
pub(super) type Deferred = Box<dyn FnOnce(&mut Parser) -> Parsed>;

pub(super) enum Item {
    Expression(Syntax),
    Definition(Syntax, Deferred),
    /// A `begin` and its parts.
    Group(Syntax, Vec<Item>),
    /// A use of a macro and what it became.
    Expanded(Syntax, Box<Item>),
}

impl Item {
    pub fn defines(&self) -> bool {
        match self {
            Item::Expression(_) => false,
            Item::Definition(..) => true,
            Item::Group(_, items) => with_stack(|| items.iter().any(Item::defines)),
            Item::Expanded(_, item) => with_stack(|| item.defines()),
        }
    }

    pub fn syntax(&self) -> &Syntax {
        match self {
            Item::Expression(syntax)
            | Item::Definition(syntax, _)
            | Item::Group(syntax, _)
            | Item::Expanded(syntax, _) => syntax,
        }
    }
}

/// A term that gives nothing, for a form that only the parser has a use for.
pub(super) fn nothing(span: Span) -> Term {
    Term::new(Kind::Constant(Value::Void), [], Shape::Value(Value::Void), span)
}

pub(super) fn lambda_term(lambda: Lambda, span: Span) -> Term {
    let shape = lambda.shape.clone();
    Term::new(Kind::Lambda(Rc::new(lambda)), [], shape, span)
}

/// The name in what follows `define`: `f` in `f`, `(f x)` or `((f x) y)`.
pub(super) fn name_in_header(mut header: &Syntax) -> Option<&Syntax> {
    while let Datum::List(list) = header.datum() {
        header = list.items.first()?;
    }
    header.identifier().map(|_| header)
}

impl Parser<'_> {
    /// Finds out what `syntax` is, and declares the names that it defines.
    pub fn scan(&mut self, syntax: &Syntax) -> Parsed<Item> {
        let Some(items @ [head, ..]) = syntax.items() else { return Ok(Item::Expression(syntax.clone())) };
        self.deeper(syntax, |parser| {
            Ok(match parser.meaning_at_head(head) {
                Some(Meaning::Form(form)) => match form.grammar {
                    Grammar::Definition(declare) => Item::Definition(
                        syntax.clone(),
                        declare(parser, Use { syntax, name: form.name, parts: &items[1..] })?,
                    ),
                    Grammar::Rewritten(rewrite) => {
                        let text = rewrite(parser, Use { syntax, name: form.name, parts: &items[1..] })?;
                        Item::Expanded(syntax.clone(), Box::new(parser.scan(&text)?))
                    }
                    Grammar::Splice(_) => Item::Group(syntax.clone(), parser.scan_all(&items[1..])?),
                    _ => Item::Expression(syntax.clone()),
                },
                Some(Meaning::Variable(target))
                    if let Some(Annotation::Macro(rules)) = parser.names.annotation(&target) =>
                {
                    let expansion = parser.expand(&rules.clone(), syntax)?;
                    Item::Expanded(syntax.clone(), Box::new(parser.scan(&expansion)?))
                }
                _ => Item::Expression(syntax.clone()),
            })
        })
    }

    pub fn scan_all(&mut self, forms: &[Syntax]) -> Parsed<Vec<Item>> {
        forms.iter().map(|form| self.scan(form)).collect()
    }

    pub fn finish(&mut self, item: Item) -> Parsed {
        let (syntax, defines) = (item.syntax().clone(), item.defines());
        let term = self.deeper(&syntax, |parser| match item {
            Item::Expression(syntax) => parser.expression(&syntax),
            Item::Definition(_, deferred) => deferred(parser),
            Item::Expanded(syntax, item) => {
                let expansion = parser.finish(*item)?;
                Ok(parser.node(&syntax, Kind::Expand(expansion), []))
            }
            Item::Group(syntax, items) => {
                let mut terms = parser.finish_all(items)?;
                let last = terms.pop().unwrap_or_else(|| nothing(syntax.span()));
                Ok(if defines {
                    Term::pending(terms, last)
                } else {
                    Site(syntax.span()).begin_shown_as(&parser.written(&syntax), terms, last)
                })
            }
        })?;
        self.record(&syntax, Shape::from(&term));
        Ok(term)
    }

    pub fn finish_all(&mut self, items: Vec<Item>) -> Parsed<Vec<Term>> {
        items.into_iter().map(|item| self.finish(item)).collect()
    }

    /// The body of a Scheme or Racket form: expressions, with definitions among them.
    pub fn body(&mut self, used: Use, forms: &[Syntax]) -> Parsed {
        let (Some(first), Some(last)) = (forms.first(), forms.last()) else {
            return Err(used.error("bad syntax (no expressions for the body)"));
        };
        let span = if first.span().file == last.span().file && first.span().start <= last.span().end {
            first.span().to(last.span())
        } else {
            used.span()
        };
        let (scope, items) =
            self.scoped(ScopeKind::Block, |parser, scope| Ok((scope.clone(), parser.scan_all(forms)?)))?;
        if matches!(items.last(), Some(Item::Definition(..))) {
            return Err(Diagnostic::new(
                "begin (possibly implicit): no expression after a sequence of internal definitions",
                last.span(),
            ));
        }
        let defines = items.iter().any(Item::defines);
        let inner = if defines { Some(scope.clone()) } else { self.place.scope.clone() };
        let leading = items.iter().rposition(Item::defines).map_or(0, |last| (last + 1).min(items.len() - 1));
        let mut terms = self.within(inner, |parser| parser.finish_all(items))?;
        let shape = Shape::form("let", std::iter::once(Shape::list([])).chain(terms.iter().map(Shape::from)));
        let expressions = sequence(span, terms.split_off(leading));
        Ok(if defines {
            lift("define", scope, Term::pending(terms, expressions), shape, span)
        } else {
            expressions
        })
    }

    /// Expressions in a row, as in a clause.
    pub fn sequence(&mut self, used: Use, forms: &[Syntax]) -> Parsed {
        Ok(sequence(used.span(), self.expressions(forms)?))
    }

    /// Declares the name that `syntax` is, here. `who` is the form that defines it.
    pub fn declare(&mut self, who: &str, syntax: &Syntax, identifier: Identifier) -> Parsed<Target> {
        let (name, is_for_students) = (identifier.name, self.language().is_for_students());
        let refuse = |message: String| Err(Diagnostic::new(message, syntax.span()));
        if let Some(scope) = self.place.scope.clone() {
            return match scope.find(identifier) {
                None => Ok(Target::Local(scope.declare(identifier))),
                Some(_) if is_for_students => {
                    refuse(format!("local: {name} was defined locally more than once"))
                }
                Some(_) => refuse(format!("{who}: duplicate binding name `{name}`")),
            };
        }
        let is_replaced = self.module_mut().replaceable.remove(&identifier);
        let module = self.module();
        if module.language.top_level != TopLevel::Module || is_replaced {
            let target = Target::Global(self.names.global(self.place.module, name.into()));
            self.names.annotate(&target, None);
            return Ok(target);
        }
        match (module.defined.contains_key(&identifier), is_for_students) {
            (true, true) => {
                refuse(format!("{name}: this name was defined previously and cannot be re-defined"))
            }
            (true, false) => refuse(format!("module: identifier already defined: {name}")),
            (false, _)
                if !module.language.may_redefine
                    && module
                        .imported
                        .get(name.as_str())
                        .is_some_and(|meaning| meaning.is_reserved(module.language)) =>
            {
                refuse(format!(
                    "{name}: this name was defined in the language or a required library and cannot be re-defined"
                ))
            }
            _ => Ok(Target::Global(self.names.global(self.place.module, identifier))),
        }
    }

    /// As [`Parser::declare`], for a name that stands in the text.
    pub fn declare_written(&mut self, used: Use, syntax: &Syntax) -> Parsed<Target> {
        let identifier =
            syntax.identifier().ok_or_else(|| used.error_at(syntax, "bad syntax (not an identifier)"))?;
        let target = self.declare(
            if self.place.scope.is_some() { "define-values" } else { used.name },
            syntax,
            identifier,
        )?;
        self.record(syntax, binder_shape(&target));
        Ok(target)
    }

    /// How a definition of `value` treats its name.
    fn naming_for(&self, value: &Term) -> Naming {
        let (language, Kind::Lambda(lambda)) = (self.language(), &value.kind) else {
            return Naming::Constant;
        };
        let by_the_rules = language.rules.function_names.filter(|_| lambda.spelling == Spelling::Header);
        by_the_rules.unwrap_or(language.function_names)
    }

    pub fn definition(&self, target: Target, value: Term, shape: Shape, span: Span) -> Term {
        let (naming, value) = (self.naming_for(&value), self.waiting(value));
        Term::new(Kind::Define(Box::new(Definition { targets: vec![target], naming })), [value], shape, span)
    }

    /// `(define name value)`, for a binding that is lifted.
    pub fn lifted_definition(&self, target: Target, value: Term, span: Span) -> Term {
        let shape = Shape::form("define", [binder_shape(&target), Shape::from(&value)]);
        self.definition(target, value, shape, span)
    }
}

pub(super) fn binder_shape(target: &Target) -> Shape {
    match target {
        Target::Local(local) => Shape::Binder(local.clone()),
        Target::Global(global) => Shape::Name(global.name),
        Target::Late(name) => Shape::Name(name.global.name),
    }
}

/// `terms` in a row, shown as a `begin` if there are several.
pub(super) fn sequence(span: Span, mut terms: Vec<Term>) -> Term {
    let last = terms.pop().unwrap_or_else(|| nothing(span));
    if terms.is_empty() { last } else { Site(span).begin(terms, last) }
}

pub(super) fn lift(keyword: &str, scope: Rc<Scope>, contents: Term, shape: Shape, span: Span) -> Term {
    Term::new(Kind::Lift(Box::new(Block { keyword: Symbol::new(keyword), scope, contents })), [], shape, span)
}
