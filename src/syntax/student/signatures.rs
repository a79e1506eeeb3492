//! Signatures, and the properties that are stated with them.

use std::rc::Rc;

use crate::builtins::teachpacks::properties::{FOR_ALL, TRY};
use crate::builtins::teachpacks::signatures::{Sort, after_unseen, checking, checking_unseen, runs_nothing};
use crate::builtins::teachpacks::{implied_function, numbered_parameters, variable};
use crate::print::{Budget, Manner, Printer};
use crate::reader::{Identifier, Symbol, Syntax};
use crate::runtime::Store;
use crate::source::Diagnostic;
use crate::syntax::bodies::{Deferred, lambda_term, nothing};
use crate::syntax::names::{Annotation, Meaning};
use crate::syntax::parser::Parser;
use crate::syntax::structures::StructInfo;
use crate::syntax::{Form, Grammar, Parsed, Use, value_of};
use crate::term::{
    Check, Conditional, Kind, Lambda, Library, Shape, Site, Spelling, Target, Term, Truth, Value,
};

const SIGNATURES: Library = Library::SIGNATURES;

const fn word(name: &'static str) -> Form {
    Form::new(name, SIGNATURES, Grammar::Auxiliary("may only occur within signatures"))
}

const IMPLICATION: Form = Form::expression("===>", Library::NEWER, implication).help(
    "(===> condition property)",
    "The property that must hold only when the condition is true.",
    "(check-property (for-all ([n Integer]) (===> (positive? n) (> (* 2 n) n))))",
);

pub static FORMS: &[Form] = &[
    Form::definition(":", SIGNATURES, declare).help(
        "(: name signature)",
        "Promises what kind of value the name has. A broken promise stops nothing, and is reported with the \
         tests.",
        "(: double (Number -> Number)) (define (double n) (* 2 n)) (double 21)",
    ),
    Form::expression("signature", SIGNATURES, signature_value).help(
        "(signature signature)",
        "A signature as a value, so that it can be given a name.",
        "(define Age (signature Natural)) (: age Age) (define age 7) age",
    ),
    word("->").help(
        "(signature ... -> signature)",
        "The signature of a function, from those of its arguments and its result.",
        "(: short? (String -> Boolean)) (define (short? s) (< (string-length s) 5)) (short? \"a\")",
    ),
    word("mixed").help(
        "(mixed signature ...)",
        "The signature of the values that fit at least one of these.",
        "(: answer (mixed Number False)) (define answer #false) answer",
    ),
    word("combined").help(
        "(combined signature ...)",
        "The signature of the values that fit all of these.",
        "(: count (combined Integer (predicate even?))) (define count 4) count",
    ),
    word("enum").help(
        "(enum value ...)",
        "The signature of just these values.",
        "(: light (enum \"red\" \"green\")) (define light \"red\") light",
    ),
    word("predicate").help(
        "(predicate function)",
        "The signature of the values of which the function is true.",
        "(: count (predicate even?)) (define count 4) count",
    ),
    word("ListOf").help(
        "(ListOf signature)",
        "The signature of the lists whose items all fit this one.",
        "(: primes (ListOf Natural)) (define primes (list 2 3 5)) primes",
    ),
    Form::new("check-property", SIGNATURES, Grammar::Test(check_property)).help(
        "(check-property property)",
        "Tests a for-all on a hundred random choices of its values, and reports any choice that makes it \
         false.",
        "(check-property (for-all ([n Integer]) (>= (* n n) 0)))",
    ),
    Form::expression("for-all", SIGNATURES, for_all).help(
        "(for-all ([name signature] ...) property)",
        "The property that the body holds for all values that fit the signatures.",
        "(check-property (for-all ([a Number] [b Number]) (= (+ a b) (+ b a))))",
    ),
    IMPLICATION,
    Form::expression("==>", Library::ASL, implication).like(&IMPLICATION),
];

/// These are forms, but a student may use their names for variables.
pub(super) fn is_signature_word(name: &str) -> bool {
    name == "posn" || FORMS.iter().any(|form| form.name == name)
}

/// `TreeNode` for `tree-node`.
fn signature_name(name: &str) -> String {
    let mut follows_letter = false;
    let cased = name.chars().flat_map(|letter| {
        let cased: Vec<char> =
            if follows_letter { letter.to_lowercase().collect() } else { letter.to_uppercase().collect() };
        follows_letter = letter.is_alphabetic();
        cased
    });
    cased.filter(|letter| *letter != '-').collect()
}

impl Parser<'_> {
    /// Declares `Name` and `NameOf`, which every level's `define-struct` does.
    pub fn declare_struct_signatures(
        &mut self,
        used: Use,
        name: &Syntax,
        own: &Target,
        info: &Rc<StructInfo>,
    ) -> Parsed<()> {
        let Some(identifier) = name.identifier() else { return Ok(()) };
        for ending in ["", "Of"] {
            let signature = Symbol::new(&(signature_name(identifier.name.as_str()) + ending));
            let meaning = self.module().imported.get(signature.as_str());
            let is_imported = meaning.is_some_and(|meaning| meaning.is_reserved(self.language()));
            if signature == identifier.name {
                self.names.annotate(own, Some(Annotation::Signature(info.clone())));
            } else if !is_imported {
                let target = self.declare(used.name, name, Identifier { name: signature, ..identifier })?;
                self.names.annotate(&target, Some(Annotation::Signature(info.clone())));
            }
        }
        Ok(())
    }

    /// The value of `Name`, or the function `NameOf` of a signature for each field.
    pub fn struct_signature(&self, info: &Rc<StructInfo>, syntax: &Syntax) -> Term {
        let (name, site) = (signature_name(info.name.as_str()), Site(syntax.span()));
        let (own, predicate) =
            (syntax.identifier().map_or(info.name, |own| own.name), self.term_for(&info.predicate, site.0));
        if own.as_str() == name {
            return Sort::Structure.term(&name, Shape::Name(own), vec![predicate], site);
        }
        let lambda = implied_function(
            Some(own),
            self.place.scope.clone(),
            numbered_parameters(info.selectors.len()),
            site,
            |fields| {
                let shape = Shape::form(own.as_str(), fields.iter().map(Shape::from));
                Sort::Structure.term(
                    &format!("({own} ...)"),
                    shape,
                    std::iter::once(predicate).chain(fields).collect(),
                    site,
                )
            },
        );
        lambda_term(Lambda { shape: Shape::Name(own), ..lambda }, site.0)
    }

    /// Notes `(: name signature)`. Gives the expression if the form is `(: expression signature)` instead.
    fn signature_declaration(&mut self, used: Use) -> Parsed<Option<Syntax>> {
        let (subject, signature) = match used.parts {
            [subject, signature] => (subject, signature),
            [_, _, extra, ..] => {
                return Err(misplaced(extra, "The : form expects a name and a signature; there is more."));
            }
            [_] => return Err(used.error("Signature declaration is missing a signature.")),
            _ => return Err(used.bad_syntax()),
        };
        let Some(name) = subject.identifier() else { return Ok(Some(subject.clone())) };
        match self.module_mut().signatures.insert(name.name, signature.clone()) {
            Some(earlier) if self.text(&earlier) != self.text(signature) => {
                Err(used.error("Second signature declaration for the same name."))
            }
            _ => Ok(None),
        }
    }

    /// The definition that is written as `syntax`, with the checks that its signature calls for.
    pub fn signed_definition(&mut self, target: Target, value: Term, syntax: &Syntax) -> Parsed {
        let checked = self.checked_by_signature(&target, value.clone())?;
        Ok(if checked.is(&value) || matches!(checked.kind, Kind::Lambda(_)) {
            self.definition(target, checked, self.written(syntax), syntax.span())
        } else {
            self.lifted_definition(target, checked, syntax.span())
        })
    }

    fn checked_by_signature(&mut self, target: &Target, value: Term) -> Parsed {
        let declared = match target {
            Target::Global(global) => self.module().signatures.get(&global.name).cloned(),
            _ => None,
        };
        let Some(signature) = declared else { return Ok(value) };
        let (lambda, arguments, result) = match (&value.kind, self.arrow(&signature)?) {
            (Kind::Lambda(lambda), Some((arguments, result))) if lambda.required == arguments.len() => {
                (lambda, arguments, result)
            }
            _ => return self.check_against(value, &signature),
        };
        let (site, locals) = (Site(value.span), lambda.scope.locals());
        let signatures =
            arguments.iter().map(|argument| self.needed_signature(argument)).collect::<Parsed<Vec<_>>>()?;
        let (blame, result) = (Site(result.span()), self.needed_signature(result)?);
        let is_unseen = signatures.iter().chain([&result]).all(|signature| self.hides_check(signature));
        let checking = if is_unseen { checking_unseen } else { checking };
        let checks = |values: Vec<Term>| {
            let check = |(value, signature): (Term, Term)| checking(Site(signature.span), value, signature);
            values.into_iter().zip(signatures).map(check).collect::<Vec<_>>()
        };
        // A function among the arguments comes back from its check as one that checks its calls, which the
        // body must get.
        let checked = if arguments.iter().any(|argument| matches!(self.arrow(argument), Ok(Some(_)))) {
            let names = locals.map(|local| local.name());
            implied_function(lambda.name, None, names, site, |values| {
                checking(blame, site.call(value.clone(), checks(values)), result)
            })
        } else {
            let values = locals.map(|local| variable(&local, site)).collect();
            let sequence = if is_unseen { after_unseen } else { Site::begin };
            let body = sequence(site, checks(values), checking(blame, lambda.body.clone(), result));
            let shape = lambda.shape.with_item(2, Shape::from(&body));
            Lambda { name: lambda.name, ..Lambda::plain(lambda.scope.clone(), body, shape, lambda.flavour) }
        };
        Ok(lambda_term(checked, site.0))
    }

    fn hides_check(&self, signature: &Term) -> bool {
        self.language().is_stepped_by_drracket && runs_nothing(signature)
    }

    fn check_against(&mut self, value: Term, signature: &Syntax) -> Parsed {
        let (site, signature) = (Site(signature.span()), self.needed_signature(signature)?);
        Ok(if self.hides_check(&signature) { checking_unseen } else { checking }(site, value, signature))
    }

    /// A signature on one line.
    fn text(&self, syntax: &Syntax) -> String {
        let (store, dialect) = (Store::default(), &self.language().dialect);
        let printer = Printer::new(&store, dialect).within(Budget::SCREEN);
        value_of(syntax)
            .map_or_else(|_| "signature".into(), |value| printer.value(&value, Manner::Write).text)
    }

    /// The signatures of the arguments and of the result, if `syntax` is a function's.
    fn arrow<'s>(&self, syntax: &'s Syntax) -> Parsed<Option<(&'s [Syntax], &'s Syntax)>> {
        let items = syntax.items().unwrap_or_default();
        let Some(position) = items.iter().position(|item| self.is_word(item, "->")) else { return Ok(None) };
        match &items[position + 1..] {
            [] => Err(Diagnostic::new("->: may only occur within signatures", syntax.span())),
            [result] => Ok(Some((&items[..position], result))),
            [_, extra, ..] => Err(misplaced(extra, "only one signature is allowed after ->")),
        }
    }

    /// A signature that is about to be used. If it is a name or a call, it may take steps.
    fn needed_signature(&mut self, syntax: &Syntax) -> Parsed {
        let term = self.signature(syntax)?;
        Ok(if let Kind::Delay(needed) = &term.kind { needed.clone() } else { term })
    }

    /// A term that takes no step and gives a signature, or the promise of one.
    fn signature(&mut self, syntax: &Syntax) -> Parsed {
        let term = self.deeper(syntax, |parser| parser.signature_here(syntax))?;
        self.record(syntax, Shape::from(&term));
        Ok(term)
    }

    fn signature_here(&mut self, syntax: &Syntax) -> Parsed {
        let site = Site(syntax.span());
        let signatures = |parser: &mut Parser, all: &[Syntax]| {
            all.iter().map(|part| parser.signature(part)).collect::<Parsed<Vec<_>>>()
        };
        let (sort, parts) = match (syntax.name(), syntax.items(), self.arrow(syntax)?) {
            (Some(name), ..) if name.starts_with('%') => (Sort::Any, Vec::new()),
            (Some("posn"), ..) => (Sort::Posn, Vec::new()),
            (Some(_), ..) => return self.expression(syntax).map(delayed),
            (.., Some((arguments, result))) => {
                (Sort::Function, [signatures(self, arguments)?, vec![self.signature(result)?]].concat())
            }
            (_, Some([head, parts @ ..]), _) if head.identifier().is_some() => {
                match (self.form_of(syntax).map(|form| form.name), parts) {
                    (Some("mixed"), _) => (Sort::Mixed, signatures(self, parts)?),
                    (Some("combined"), _) => (Sort::Combined, signatures(self, parts)?),
                    (Some("ListOf"), [_]) => (Sort::ListOf, signatures(self, parts)?),
                    (Some("ListOf"), [first, ..]) => {
                        return Err(misplaced(first, "ListOf signature accepts only a single operand"));
                    }
                    (Some("predicate"), [function]) => {
                        (Sort::Predicate, vec![delayed(self.function_or_expression(function)?)])
                    }
                    (Some("enum"), _) => {
                        let values = self.expressions(parts)?;
                        let only = |(value, written): (Term, &Syntax)| {
                            let text = format!("(enum {})", self.text(written));
                            Sort::Equal.term(
                                &text,
                                Shape::form("enum", [Shape::from(&value)]),
                                vec![delayed(value)],
                                site,
                            )
                        };
                        (Sort::Mixed, values.into_iter().zip(parts).map(only).collect())
                    }
                    (Some("signature"), _) => {
                        return Err(Diagnostic::new(
                            "signature: `signature' makes no sense as an operator",
                            site.0,
                        ));
                    }
                    _ => {
                        let (function, parts) =
                            (self.function_or_expression(head)?, signatures(self, parts)?);
                        let parts = parts
                            .into_iter()
                            .zip(&syntax.items().unwrap_or_default()[1..])
                            .map(|(part, written)| self.whole(part, written));
                        return Ok(delayed(site.call(function, parts.collect::<Vec<_>>())));
                    }
                }
            }
            _ => return Err(misplaced(syntax, "invalid signature")),
        };
        Ok(sort.term(&self.text(syntax), self.written(syntax), parts, site))
    }

    /// `term` as a signature in its own right, if it is only the promise of one.
    fn whole(&self, term: Term, syntax: &Syntax) -> Term {
        if !matches!(term.kind, Kind::Delay(_)) {
            return term;
        }
        Sort::Combined.term(&self.text(syntax), Shape::from(&term), vec![term], Site(syntax.span()))
    }
}

/// Racket heads a complaint with the name that `syntax` is or starts with.
fn misplaced(syntax: &Syntax, complaint: &str) -> Diagnostic {
    let who = syntax.items().and_then(<[Syntax]>::first).unwrap_or(syntax).identifier();
    Diagnostic::new(format!("{}: {complaint}", who.map_or("?", |who| who.name.as_str())), syntax.span())
}

/// `term`, to be evaluated only when it is needed. A built-in name is known at once.
fn delayed(term: Term) -> Term {
    let kind = match &term.kind {
        Kind::Constant(_) => return term,
        Kind::Predefined(value) => {
            return Term::new(Kind::Constant(value.clone()), [], term.written.clone(), term.span);
        }
        _ => Kind::Delay(term.clone()),
    };
    Term::new(kind, [], Shape::from(&term), term.span)
}

fn declare(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    // DrRacket passes over a signature among local definitions.
    let is_local = parser.place.scope.is_some();
    let expression = if is_local { None } else { parser.signature_declaration(used)? };
    let (parts, span) = (used.parts.to_vec(), used.span());
    Ok(Box::new(move |parser| {
        if let Some(expression) = expression {
            let value = parser.expression(&expression)?;
            return Ok(Site(span).begin(vec![parser.check_against(value, &parts[1])?], nothing(span)));
        }
        let Some(name) = parts.first().and_then(Syntax::identifier).filter(|_| !is_local) else {
            return Ok(nothing(span));
        };
        let complaint = match parser.resolve(name) {
            Some(Meaning::Variable(target)) if parser.is_own(&target) => return Ok(nothing(span)),
            Some(_) => "Cannot declare a signature for a built-in form.",
            None => "There is no definition for this signature declaration.",
        };
        Err(Diagnostic::new(format!("{}: {complaint}", name.name), parts[0].span()))
    }))
}

fn signature_value(parser: &mut Parser, used: Use) -> Parsed {
    let ([signature] | [_, signature]) = used.parts else { return Err(used.bad_syntax()) };
    let (inner, text) = (parser.signature(signature)?, parser.text(signature));
    Ok(Sort::Combined.term(&text, parser.written(used.syntax), vec![inner], Site(used.span())))
}

fn check_property(parser: &mut Parser, used: Use) -> Parsed {
    let [property] = used.parts else { return Err(used.error("`check-property' expects a single operand")) };
    let term = parser.postponing(property, |parser| parser.expression(property))?;
    let trying = Site(used.span()).call_shown_as(Shape::from(&term), &TRY, [term]);
    parser.record(property, Shape::from(&trying));
    Ok(parser.node(used.syntax, Kind::Check(Check::Property), [trying]))
}

fn for_all(parser: &mut Parser, used: Use) -> Parsed {
    let (clauses, body) = match used.parts {
        [clauses, body] => {
            (clauses.items().ok_or_else(|| used.error("no clauses of them form (id contr)"))?, body)
        }
        [_, _, _, ..] => return Err(used.error("too many operands")),
        _ => return Err(used.bad_syntax()),
    };
    let (mut names, mut signatures) = (Vec::new(), Vec::new());
    for clause in clauses {
        let Some([name, signature]) =
            clause.items().filter(|items| items.first().and_then(Syntax::identifier).is_some())
        else {
            return Err(misplaced(clause, "incorrect `for-all' clause - should have form (id contr)"));
        };
        names.push(name.clone());
        signatures.push(parser.signature(signature)?);
    }
    used.distinct_variables(&names)?;
    let function = parser.function(None, &names, body, Spelling::Header, used.syntax)?;
    Ok(Site(used.span()).call_shown_as(
        parser.written(used.syntax),
        &FOR_ALL,
        std::iter::once(function).chain(signatures),
    ))
}

/// `(===> condition property)` works as `(if condition property #true)`.
fn implication(parser: &mut Parser, used: Use) -> Parsed {
    let [condition, property] = used.parts else { return Err(used.bad_syntax()) };
    let (condition, then) = (parser.expression(condition)?, Some(parser.expression(property)?));
    let conditional = Conditional { truth: Truth::AnyValue, then, otherwise: Some(Value::from(true).into()) };
    Ok(parser.node(used.syntax, Kind::If(conditional), [condition]))
}
