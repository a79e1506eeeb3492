//! The parser's state, and what every form needs of it.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::names::{Annotation, IdleSteps, Meaning, Module, Names, Place};
use super::{Form, Grammar, Parsed, Use, value_of};
use crate::headroom::with_stack;
use crate::language::{Language, Lookup, Operators, TopLevel};
use crate::reader::{Datum, Identifier, Symbol, Syntax};
use crate::runtime::value_among;
use crate::source::{Cause, Constants, Diagnostic, Span};
use crate::term::{
    Behaviour, Fault, FaultKind, Kind, Library, Local, Scope, ScopeKind, Shape, Target, Term, Value, Wording,
};

/// The reader limits the nesting of text. This limits what macros and `eval` make of it.
const DEEPEST: usize = 30_000;
const USUAL_SCOPES: usize = 100;

pub(super) struct Parser<'a> {
    pub names: &'a mut Names,
    pub place: Place,
    /// What each piece of syntax was parsed as. A form's shape is made of its parts' shapes.
    shapes: FxHashMap<usize, (Syntax, Shape)>,
    /// The keys of `shapes`, oldest first.
    recorded: Vec<usize>,
    /// How many scopes were searched beyond the usual depth. A macro that nests them without end makes it soar.
    pub(super) far_lookups: Cell<usize>,
    depth: usize,
    /// How much text macros have made.
    pub expanded: usize,
    /// The address of the right-hand side being parsed, and the name that a function there takes.
    naming: Option<(usize, Symbol)>,
}

/// DrRacket shows students the rarer spellings, such as `#i1` and `+i`, as their values.
fn is_usual_spelling(text: &str) -> bool {
    matches!(text, "#t" | "#f") || text.bytes().all(|byte| byte.is_ascii_digit() || b"+-./".contains(&byte))
}

impl<'a> Parser<'a> {
    pub fn new(names: &'a mut Names, module: usize) -> Parser<'a> {
        Parser {
            names,
            place: Place { module, scope: None },
            shapes: FxHashMap::default(),
            recorded: Vec::new(),
            far_lookups: Cell::new(0),
            depth: 0,
            expanded: 0,
            naming: None,
        }
    }

    /// The module that is being parsed.
    pub fn module(&self) -> &Module {
        &self.names.modules[self.place.module]
    }

    pub fn module_mut(&mut self) -> &mut Module {
        &mut self.names.modules[self.place.module]
    }

    pub fn language(&self) -> &'static Language {
        self.module().language
    }

    pub fn expression(&mut self, syntax: &Syntax) -> Parsed {
        let parse = |parser: &mut Parser| match syntax.datum() {
            Datum::Identifier(identifier) => parser.variable(syntax, *identifier),
            Datum::List(_) if syntax.literal_notation().is_none() => parser.compound(syntax),
            Datum::Keyword(_) => {
                Err(Diagnostic::new("#%datum: keyword misused as an expression", syntax.span()))
            }
            _ => parser.literal(syntax, syntax),
        };
        let term = if self.language().lookup == Lookup::WhenReached {
            self.postponing(syntax, parse)
        } else {
            self.deeper(syntax, parse)
        }?;
        self.record(syntax, Shape::from(&term));
        Ok(term)
    }

    /// The right-hand side that `name` is bound to. A function there is known by that name.
    pub fn expression_named(&mut self, name: &Syntax, value: &Syntax) -> Parsed {
        self.naming = name.identifier().map(|name| (value.address(), name.name));
        self.expression(value)
    }

    /// The name that the function `used` takes, if it is a whole right-hand side.
    pub fn inferred_name(&self, used: Use) -> Option<Symbol> {
        self.naming.filter(|(address, _)| *address == used.syntax.address()).map(|(_, name)| name)
    }

    pub fn expressions(&mut self, all: &[Syntax]) -> Parsed<Vec<Term>> {
        all.iter().map(|syntax| self.expression(syntax)).collect()
    }

    pub fn deeper<T>(&mut self, syntax: &Syntax, parse: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= DEEPEST {
            let message = format!(
                "this expression is nested more than {DEEPEST} deep; does a macro expand without end?"
            );
            return Err(Diagnostic::limit(message, syntax.span()));
        }
        self.depth += 1;
        let parsed = with_stack(|| parse(self));
        self.depth -= 1;
        parsed
    }

    /// Parses so that a mistake becomes a term, which reports it if it is ever reached.
    pub fn postponing(&mut self, syntax: &Syntax, parse: impl FnOnce(&mut Parser) -> Parsed) -> Parsed {
        match self.deeper(syntax, parse) {
            Err(mistake) if mistake.cause == Cause::Mistake => {
                Ok(self.failure(syntax, FaultKind::Invalid(mistake).into()))
            }
            parsed => parsed,
        }
    }

    pub fn failure(&self, syntax: &Syntax, fault: Fault) -> Term {
        self.node(syntax, Kind::Fail(fault), [])
    }

    /// The constant that `quoted` stands for, written as `syntax`.
    pub fn literal(&mut self, syntax: &Syntax, quoted: &Syntax) -> Parsed {
        if !self.language().shares_equal_literals {
            self.names.literals = Default::default();
        }
        let value = match value_among(quoted, &mut self.names.literals) {
            // The rest of the file can do without it.
            Err(refusal)
                if quoted.literal_notation().is_some() || matches!(quoted.datum(), Datum::Pasted(_)) =>
            {
                return Ok(self.failure(syntax, Fault::unsupported(refusal.message)));
            }
            value => value?,
        };
        // DrRacket shows a student's quoted list as the value that it is.
        let is_spelled = match quoted.datum() {
            Datum::List(_) | Datum::Vector(_) => !self.language().unquotes_lists,
            _ if quoted.address() != syntax.address() => false,
            _ if self.language().unquotes_lists => {
                quoted.spelling().is_some_and(|text| is_usual_spelling(text))
            }
            _ => quoted.spelling().is_some(),
        };
        let shape = if is_spelled { self.written(syntax) } else { Shape::Value(value.clone()) };
        Ok(Term::new(Kind::Constant(value), [], shape, syntax.span()))
    }

    fn compound(&mut self, syntax: &Syntax) -> Parsed {
        let items = syntax.items().ok_or_else(|| match self.language().dialect.wording {
            Wording::Cs61a(_) => self.late_error("malformed list", syntax),
            _ => self.dotted_form(syntax),
        })?;
        let head = items.first().and_then(|head| self.meaning_at_head(head));
        match &head {
            Some(Meaning::Form(form)) => self.form(form, syntax, items),
            Some(Meaning::Variable(target))
                if let Some(Annotation::Macro(rules)) = self.names.annotation(target) =>
            {
                let expansion = self.expand(&rules.clone(), syntax)?;
                let expansion = self.expression(&expansion)?;
                Ok(self.node(syntax, Kind::Expand(expansion), []))
            }
            _ => self.call(syntax, items, head),
        }
    }

    fn form(&mut self, form: &'static Form, syntax: &Syntax, items: &[Syntax]) -> Parsed {
        let used = Use { syntax, name: form.name, parts: &items[1..] };
        let is_for_students = self.language().is_for_students();
        match form.grammar {
            Grammar::Expression(parse) | Grammar::Splice(parse) => parse(self, used),
            Grammar::Rewritten(_) => self.scan(syntax).and_then(|item| match item.defines() {
                true => Err(used.error("not allowed in an expression context")),
                false => self.finish(item),
            }),
            Grammar::Template => self.template(used),
            Grammar::Auxiliary(complaint) => Err(used.error_at(&items[0], complaint)),
            Grammar::Test(_) => Err(used.error("found a test that is not at the top level")),
            Grammar::Definition(_) if is_for_students => {
                Err(used.error("found a definition that is not at the top level"))
            }
            Grammar::Definition(_) => Err(used.error("not allowed in an expression context")),
            Grammar::Directive(_) if is_for_students && form.name == "require" => Err(Diagnostic::new(
                "define: found a module require that is not at the top level",
                syntax.span(),
            )),
            Grammar::Directive(_) => Err(used.error("allowed only at the top level")),
        }
    }

    /// `(... part ...)`. Its parts are never evaluated, but those that make sense show their substitutions.
    pub fn template(&mut self, used: Use) -> Parsed {
        for part in used.parts {
            self.postponing(part, |parser| parser.expression(part))?;
        }
        Ok(self.failure(used.syntax, FaultKind::Template(Symbol::new(used.name)).into()))
    }

    fn variable(&mut self, syntax: &Syntax, identifier: Identifier) -> Parsed {
        if self.language().lookup == Lookup::WhenReached {
            return Ok(self.late_variable(syntax, identifier));
        }
        let meaning = self.resolve(identifier);
        let is_first_order = self.language().operators == Operators::FirstOrder;
        let needs_brackets = match &meaning {
            Some(Meaning::Builtin(builtin)) => {
                is_first_order
                    && builtin.libraries.intersects(self.language().libraries)
                    && builtin.value().is_procedure()
            }
            Some(Meaning::Variable(target)) => {
                matches!(self.names.annotation(target), Some(Annotation::FirstOrder(_)))
            }
            _ => false,
        };
        if needs_brackets {
            let complaint = "expected a function call, but there is no open parenthesis before this function";
            return Err(Diagnostic::new(format!("{}: {complaint}", identifier.name), syntax.span())
                .with_hint("passing a function as a value needs Intermediate Student"));
        }
        self.reference(syntax, identifier, meaning, "variable")
    }

    /// An expression, where even Beginning Student lets a function's name stand alone.
    pub fn function_or_expression(&mut self, syntax: &Syntax) -> Parsed {
        let Some(identifier) = syntax.identifier() else { return self.expression(syntax) };
        let meaning = self.resolve(identifier);
        let term = self.reference(syntax, identifier, meaning, "variable")?;
        self.record(syntax, Shape::from(&term));
        Ok(term)
    }

    /// The term for a name. `role` is what to call it if it is not defined.
    pub fn reference(
        &mut self,
        syntax: &Syntax,
        identifier: Identifier,
        meaning: Option<Meaning>,
        role: &str,
    ) -> Parsed {
        let (name, span) = (identifier.name, syntax.span());
        let target = match meaning {
            Some(Meaning::Form(form)) => return self.bare_keyword(form, syntax),
            Some(Meaning::Variable(target)) => target,
            Some(Meaning::Builtin(builtin)) if self.is_from_a_module(identifier) => {
                let kind = match builtin.value() {
                    value @ Value::Boolean(_) => Kind::Constant(value),
                    Value::Empty if name.as_str() == "empty" && self.is_empty_a_value() => {
                        Kind::Constant(Value::Empty)
                    }
                    value if matches!(builtin.behaviour, Behaviour::Constant(_)) => Kind::Predefined(value),
                    value => Kind::Constant(value),
                };
                return Ok(Term::new(kind, [], Shape::Name(name), span));
            }
            None if self.language().top_level == TopLevel::Module => {
                return self.undefined(syntax, name, role);
            }
            _ => Target::Global(self.names.global(self.names.home(identifier, &self.place), name.into())),
        };
        match self.names.annotation(&target) {
            Some(Annotation::Macro(_)) => Err(Diagnostic::new(format!("{name}: bad syntax"), span)),
            Some(Annotation::StructName(_)) => {
                Err(Diagnostic::new(format!("{name}: structure type; do you mean make-{name}"), span))
            }
            Some(Annotation::Signature(info)) => Ok(self.struct_signature(&info.clone(), syntax)),
            _ => Ok(self.term_for(&target, span)),
        }
    }

    /// Whether no later definition can change what `identifier` means. A module's macro may be used outside it.
    fn is_from_a_module(&self, identifier: Identifier) -> bool {
        let home = self.names.modules[self.names.home(identifier, &self.place)].language;
        [self.language(), home].iter().any(|language| language.top_level == TopLevel::Module)
    }

    /// Where the empty list is written `empty`, a step from that name would change nothing.
    fn is_empty_a_value(&self) -> bool {
        let language = self.language();
        language.dialect.constants == Constants::Names
            && (self.names.idle_steps == IdleSteps::Omitted || language.rules.constants.is_some())
    }

    fn bare_keyword(&mut self, form: &'static Form, syntax: &Syntax) -> Parsed {
        let used = Use { syntax, name: form.name, parts: &[] };
        match form.grammar {
            Grammar::Template => self.template(used),
            Grammar::Auxiliary(_) if form.name == "posn" => Err(used.error("this variable is not defined")),
            Grammar::Auxiliary(complaint) => Err(used.error(complaint)),
            Grammar::Test(parse) => parse(self, used),
            _ if self.language().is_for_students() && !form.libraries.contains(Library::NEWER) => {
                let name = if form.name == "λ" { "lambda" } else { form.name };
                Err(Use { name, ..used }
                    .error(format_args!("expected an open parenthesis before {name}, but found none")))
            }
            _ => Err(used.bad_syntax()),
        }
    }

    pub fn term_for(&self, target: &Target, span: Span) -> Term {
        let within = Shape::Variable(self.place.scope.clone());
        match target {
            Target::Global(global) => {
                Term::new(Kind::Global(global.clone()), [], Shape::Name(global.name), span)
            }
            Target::Local(local) => Term::new(Kind::Local(local.clone()), [], within, span),
            Target::Late(name) => Term::new(Kind::Late(name.clone()), [], within, span),
        }
    }

    /// What `identifier` means here. A binder that only seems to bind it is noted, to be printed apart.
    pub fn resolve(&self, identifier: Identifier) -> Option<Meaning> {
        let meaning = self.names.resolve(identifier, &self.place);
        if self.names.has_expanded_macros() {
            let own = match &meaning {
                Some(Meaning::Variable(Target::Local(local))) => Some(local),
                _ => None,
            };
            for (distance, scope) in self.place.scope.iter().flat_map(Scope::outward).enumerate() {
                self.far_lookups.update(|count| count + usize::from(distance > USUAL_SCOPES));
                let is_impostor = |local: &Local| {
                    local.name() == identifier.name && own.is_none_or(|own| own.key() != local.key())
                };
                scope.locals().filter(is_impostor).for_each(|local| local.note_ambiguity());
                if own.is_some_and(|own| Rc::ptr_eq(&own.scope, scope)) {
                    break;
                }
            }
        }
        meaning
    }

    /// What the first item of a list means, if it is a name.
    pub fn meaning_at_head(&self, head: &Syntax) -> Option<Meaning> {
        let identifier = head.identifier()?;
        if self.language().lookup == Lookup::WhenReached {
            return self.module().imported.get(identifier.name.as_str()).cloned();
        }
        self.resolve(identifier)
    }

    /// The form that `syntax` is a use of.
    pub fn form_of(&self, syntax: &Syntax) -> Option<&'static Form> {
        match self.meaning_at_head(syntax.items()?.first()?)? {
            Meaning::Form(form) => Some(form),
            _ => None,
        }
    }

    /// Whether `syntax` is the name `word`, and the program has not made a variable of it.
    pub fn is_word(&self, syntax: &Syntax, word: &str) -> bool {
        syntax.identifier().is_some_and(|identifier| {
            identifier.name.as_str() == word
                && !matches!(
                    self.names.resolve(identifier, &self.place),
                    Some(Meaning::Variable(Target::Local(_)))
                )
        })
    }

    /// Parses inside a new scope.
    pub fn scoped<T>(
        &mut self,
        kind: ScopeKind,
        parse: impl FnOnce(&mut Self, &Rc<Scope>) -> Parsed<T>,
    ) -> Parsed<T> {
        let scope = Scope::new(self.place.scope.clone(), kind);
        self.within(Some(scope.clone()), |parser| parse(parser, &scope))
    }

    pub fn within<T>(
        &mut self,
        scope: Option<Rc<Scope>>,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.place.scope, scope);
        let parsed = parse(self);
        self.place.scope = outer;
        parsed
    }

    /// Binds the name that `syntax` is in `scope`, unless it is no name or is bound there already.
    pub fn bind(&mut self, scope: &Rc<Scope>, syntax: &Syntax) -> Option<Local> {
        let identifier = syntax.identifier().filter(|identifier| scope.position(*identifier).is_none())?;
        let local = scope.declare(identifier);
        self.record(syntax, Shape::Binder(local.clone()));
        Some(local)
    }

    pub fn record(&mut self, syntax: &Syntax, shape: Shape) {
        self.shapes.insert(syntax.address(), (syntax.clone(), shape));
        self.recorded.push(syntax.address());
    }

    /// Parses a top-level form and then forgets its parts' shapes, so that a long file keeps the table small.
    pub fn top_level(&mut self, parse: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let earlier = self.recorded.len();
        let term = parse(self);
        for address in self.recorded.drain(earlier..) {
            self.shapes.remove(&address);
        }
        term
    }

    /// A term that is shown as `syntax`, whose parts must have been parsed.
    pub fn node(&self, syntax: &Syntax, kind: Kind, operands: impl IntoIterator<Item = Term>) -> Term {
        Term::new(kind, operands, self.written(syntax), syntax.span())
    }

    pub fn shape_of(&self, syntax: &Syntax) -> Shape {
        match self.shapes.get(&syntax.address()) {
            Some((_, shape)) => shape.clone(),
            None => with_stack(|| self.spelled(syntax, false)),
        }
    }

    /// The shape of a form, from the shapes of its parts.
    pub fn written(&self, syntax: &Syntax) -> Shape {
        self.spelled(syntax, true)
    }

    fn spelled(&self, syntax: &Syntax, is_form: bool) -> Shape {
        let shapes = |items: &[Syntax]| items.iter().map(|item| self.shape_of(item)).collect::<Vec<_>>();
        match (syntax.datum(), syntax.spelling()) {
            (Datum::List(list), Some(prefix)) if list.items.len() == 2 && !prefix.starts_with(['(', '[']) => {
                Shape::Prefixed(prefix.clone(), Rc::new(self.shape_of(&list.items[1])))
            }
            (Datum::List(list), None) => {
                let mut all = shapes(&list.items);
                if let Some(Shape::Name(head)) = all.first().filter(|_| is_form) {
                    all[0] = Shape::Word(*head);
                }
                all.extend(
                    list.tail.iter().flat_map(|tail| [Shape::Name(Symbol::new(".")), self.shape_of(tail)]),
                );
                Shape::bracketed(list.bracket, all)
            }
            (_, Some(spelling)) => Shape::Spelled(spelling.clone()),
            (Datum::Vector(items), _) => Shape::Prefixed("#".into(), Rc::new(Shape::list(shapes(items)))),
            (Datum::Identifier(Identifier { name, .. }), _) if name.as_str() == "else" => Shape::Word(*name),
            (Datum::Identifier(identifier), _) => Shape::Name(identifier.name),
            (Datum::Keyword(keyword), _) => Shape::Spelled(format!("#:{keyword}").into()),
            _ => value_of(syntax).map_or_else(|_| Shape::Spelled("#<image>".into()), Shape::Value),
        }
    }
}
