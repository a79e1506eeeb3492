//! Calls, and what each language lets follow an open parenthesis.

use super::Parsed;
use super::hints::infix_hint;
use super::names::{Annotation, Meaning};
use super::parser::Parser;
use super::student::described;
use crate::language::{Lookup, Operators, TopLevel};
use crate::print::argument_count;
use crate::reader::{Datum, Syntax};
use crate::source::Diagnostic;
use crate::term::{Arity, Behaviour, FaultKind, Kind, Library, Order, Shape, Target, Term, Value};

fn not_a_function(place: &Syntax, found: &str) -> Diagnostic {
    Diagnostic::new(
        format!("function call: expected a function after the open parenthesis, but {found}"),
        place.span(),
    )
}

impl Parser<'_> {
    /// `meaning` is that of the first item, if it is a name.
    pub fn call(&mut self, syntax: &Syntax, items: &[Syntax], meaning: Option<Meaning>) -> Parsed {
        let language = self.language();
        let Some((head, arguments)) = items.split_first() else {
            return match language.lookup {
                Lookup::WhenReached => self.literal(syntax, syntax),
                _ if language.is_for_students() => Err(not_a_function(syntax, "nothing's there")),
                _ => Err(Diagnostic::new("#%app: missing procedure expression", syntax.span())
                    .with_hint("the empty list is written '()")),
            };
        };
        if language.lookup == Lookup::WhenReached {
            return self.late_call(syntax, items);
        }
        // A form of another language has parts that are not expressions. The name is the mistake to report.
        if let Some(name) = head.identifier().map(|head| head.name).filter(|_| meaning.is_none())
            && language.top_level != TopLevel::Module
            && matches!(name.as_str(), "mu" | "define-macro")
        {
            return Ok(self.failure(syntax, FaultKind::Undefined(name).into()));
        }
        if language.operators != Operators::Unchecked {
            self.check_student_operator(syntax, head, arguments, meaning.as_ref())?;
        }
        let with_handlers = Library::UNIVERSE | Library::BATCH_IO;
        let takes_function_names =
            matches!(meaning, Some(Meaning::Builtin(own)) if own.libraries.intersects(with_handlers));
        let operator = match head.identifier() {
            Some(identifier) if meaning.is_none() && self.is_lacking_form(identifier.name) => {
                self.undefined(head, identifier.name, "function")?
            }
            Some(identifier) => self.reference(head, identifier, meaning, "function")?,
            None => self.expression(head)?,
        };
        self.record(head, Shape::from(&operator));
        if let Kind::Fail(fault) = &operator.kind {
            // It may be a form of a library that is missing, and then its parts need not be expressions.
            return Ok(self.failure(syntax, fault.clone()));
        }

        let (mut operands, mut keywords) = (vec![operator], Vec::new());
        let mut arguments = arguments.iter();
        while let Some(mut argument) = arguments.next() {
            keywords.push(match argument.datum() {
                Datum::Keyword(keyword) if language.has_keyword_arguments => {
                    let missing = || {
                        Diagnostic::new(
                            "application: missing argument expression after keyword",
                            syntax.span(),
                        )
                    };
                    argument = arguments.next().ok_or_else(missing)?;
                    Some(*keyword)
                }
                _ => None,
            });
            operands.push(if takes_function_names {
                self.function_or_expression(argument)
            } else {
                self.expression(argument)
            }?);
        }
        let kind = if keywords.iter().any(Option::is_some) {
            Kind::KeywordCall(keywords.into())
        } else {
            operands[1..].iter_mut().for_each(|operand| *operand = self.waiting(operand.clone()));
            self.plain_call()
        };
        Ok(self.node(syntax, kind, operands))
    }

    fn plain_call(&self) -> Kind {
        match self.names.order {
            _ if self.language().is_lazy => Kind::NeedCall,
            Order::Applicative => Kind::Call,
            Order::Normal | Order::Lazy => Kind::LazyCall,
        }
    }

    /// `term` as an argument or a right-hand side, which a lazy language leaves until it is needed.
    pub fn waiting(&self, term: Term) -> Term {
        match term.kind {
            _ if !self.language().is_lazy => term,
            Kind::Constant(_) | Kind::Predefined(_) | Kind::Local(_) | Kind::Global(_) | Kind::Lambda(_) => {
                term
            }
            _ => Term::new(Kind::Suspend(term.clone()), [], Shape::from(&term), Default::default()),
        }
    }

    /// A call that the author did not write as one.
    pub fn implied_call(
        &self,
        syntax: &Syntax,
        operator: Term,
        arguments: impl IntoIterator<Item = Term>,
    ) -> Term {
        Term::new(
            self.plain_call(),
            std::iter::once(operator).chain(arguments.into_iter().map(|argument| self.waiting(argument))),
            Shape::Operands,
            syntax.span(),
        )
    }

    fn check_student_operator(
        &self,
        syntax: &Syntax,
        head: &Syntax,
        arguments: &[Syntax],
        meaning: Option<&Meaning>,
    ) -> Parsed<()> {
        let operators = self.language().operators;
        let infix = || infix_hint(arguments.first()?.identifier()?.name);
        let Some(name) = head.identifier().map(|identifier| identifier.name) else {
            if operators == Operators::Expressions {
                return Ok(());
            }
            let error = not_a_function(head, &format!("found {}", described(head)));
            let extra_pair =
                arguments.is_empty().then(|| "parentheses mean a call; try it without this pair".into());
            return Err(Diagnostic { hint: infix().or(extra_pair), ..error });
        };
        let structure = |name: &dyn std::fmt::Display| {
            let complaint = format!(
                "expected a function after the open parenthesis, but found a structure type (do you mean \
                 make-{name})"
            );
            Err(Diagnostic::new(format!("{name}: {complaint}"), head.span()))
        };
        match meaning {
            Some(Meaning::Builtin(builtin)) if matches!(builtin.behaviour, Behaviour::Constant(value) if matches!(value(), Value::Boolean(_))) => {
                Err(not_a_function(head, &format!("found {name}")))
            }
            Some(Meaning::Variable(target)) => match self.names.annotation(target) {
                Some(Annotation::StructName(_)) => structure(&name),
                Some(Annotation::FirstOrder(count)) if *count != arguments.len() => {
                    let complaint = argument_count(Arity::exactly(*count), arguments.len());
                    Err(Diagnostic::new(format!("{name}: {complaint}"), syntax.span()))
                }
                None if operators == Operators::FirstOrder && self.is_own(target) => {
                    Err(Diagnostic { hint: infix(), ..not_a_function(head, "found a variable") })
                }
                _ => Ok(()),
            },
            _ => Ok(()),
        }
    }

    /// Whether this file binds `target`, rather than importing it.
    pub fn is_own(&self, target: &Target) -> bool {
        match target {
            Target::Global(global) => self
                .module()
                .defined
                .get(&crate::reader::Identifier::from(global.name))
                .is_some_and(|own| own.slot == global.slot),
            _ => true,
        }
    }

    pub fn dotted_form(&self, syntax: &Syntax) -> Diagnostic {
        let head = match syntax.datum() {
            Datum::List(list) => list.items.first().and_then(|head| self.meaning_at_head(head)),
            _ => None,
        };
        let who = if let Some(Meaning::Form(form)) = head { form.name } else { "#%app" };
        Diagnostic::new(format!("{who}: bad syntax"), syntax.span())
    }
}
