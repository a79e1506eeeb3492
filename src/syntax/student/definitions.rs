//! `define`, `lambda` and `define-struct`.

use std::rc::Rc;

use super::{described, described_as_name, extra_parts};
use crate::language::Operators;
use crate::reader::{Identifier, Symbol, Syntax};
use crate::syntax::bodies::{Deferred, binder_shape, lambda_term};
use crate::syntax::names::Annotation;
use crate::syntax::parser::Parser;
use crate::syntax::structures::{Plan, StructInfo};
use crate::syntax::{Form, Grammar, Parsed, Use};
use crate::term::{Flavour, Lambda, Library, Role, ScopeKind, Shape, Spelling, Target, Term};

const EXPECTED_HEADER: &str =
    "expected a variable name, or a function name and its variables (in parentheses), but";

pub const DEFINE: Form = Form::definition("define", Library::STUDENT, define).help(
    "(define name expression) or (define (name parameter ...) body)",
    "Gives a name to a value or to a function.",
    "(define (double n) (* 2 n)) (double 21)",
);

pub const LAMBDA: Form = Form::expression("lambda", Library::STUDENT, lambda).help(
    "(lambda (parameter ...) body)",
    "A function without a name. Before Intermediate Student with Lambda, it may only be the whole of a \
     definition.",
    "(define double (lambda (n) (* 2 n))) (double 21)",
);

pub static FORMS: &[Form] = &[
    DEFINE,
    LAMBDA,
    Form::expression("λ", Library::STUDENT, lambda).like(&LAMBDA),
    Form::definition("define-struct", Library::STUDENT, define_struct).help(
        "(define-struct name (field ...))",
        "Defines a kind of structure: make-name builds one, name? recognises one, and name-field takes a \
         field out.",
        "(define-struct book (title year)) (book-year (make-book \"Emma\" 1815))",
    ),
    Form::new(
        "posn",
        Library::STUDENT,
        Grammar::Auxiliary(
            "expected a function after the open parenthesis, but found a structure type (do you mean \
             make-posn)",
        ),
    )
    .help("posn", "The structure type of points. make-posn builds one.", "(make-posn 3 4)"),
];

fn define(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    let Some((target, rest)) = used.parts.split_first() else {
        return Err(used.error(format_args!("{EXPECTED_HEADER} nothing's there")));
    };
    let syntax = used.syntax.clone();
    if let Some(header) = target.items() {
        let Some((name, parameters)) = header.split_first() else {
            return Err(used.error("expected a name for the function, but nothing's there"));
        };
        let Some(identifier) = parser.bindable(name) else {
            return Err(used.error_at(
                name,
                format_args!("expected the name of the function, but found {}", described_as_name(name)),
            ));
        };
        check_parameters(
            parser,
            used,
            target,
            "expected at least one variable after the function name, but found none",
            parameters,
        )?;
        let body = used.single(rest, "for the function body")?.clone();
        let (target, parameters) =
            (declare_function(parser, used, name, Some(parameters.len()))?, parameters.to_vec());
        return Ok(Box::new(move |parser| {
            let function =
                parser.function(Some(identifier.name), &parameters, &body, Spelling::Header, &syntax)?;
            parser.signed_definition(target, function, &syntax)
        }));
    }
    let Some(identifier) = parser.bindable(target) else {
        return Err(
            used.error_at(target, format_args!("{EXPECTED_HEADER} found {}", described_as_name(target)))
        );
    };
    let value = used.single(rest, &format!("after the variable name {}", identifier.name))?.clone();
    let is_first_order = parser.language().operators != Operators::Expressions;
    let parameters = lambda_use(parser, &value)
        .filter(|_| is_first_order)
        .map(|used| lambda_parts(parser, used))
        .transpose()?;
    let target = declare_function(parser, used, target, parameters.map(|(parameters, _)| parameters.len()))?;
    Ok(Box::new(move |parser| {
        let value = parser.student_right_hand_side(identifier, &value)?;
        parser.signed_definition(target, value, &syntax)
    }))
}

fn declare_function(
    parser: &mut Parser,
    used: Use,
    name: &Syntax,
    parameters: Option<usize>,
) -> Parsed<Target> {
    let target = parser.declare_written(used, name)?;
    if parser.language().operators == Operators::FirstOrder {
        parser.names.annotate(&target, parameters.map(Annotation::FirstOrder));
    }
    Ok(target)
}

fn check_parameters(
    parser: &Parser,
    used: Use,
    list: &Syntax,
    if_none: &str,
    parameters: &[Syntax],
) -> Parsed<()> {
    if let Some(wrong) = parameters.iter().find(|parameter| parser.bindable(parameter).is_none()) {
        return Err(
            used.error_at(wrong, format_args!("expected a variable, but found {}", described_as_name(wrong)))
        );
    }
    if parameters.len() < parser.language().fewest_parameters {
        return Err(used
            .error_at(list, if_none)
            .with_hint("a function of no arguments needs Advanced Student"));
    }
    used.distinct_variables(parameters)
}

fn lambda_use<'s>(parser: &Parser, syntax: &'s Syntax) -> Option<Use<'s>> {
    parser
        .form_of(syntax)
        .filter(|form| matches!(form.name, "lambda" | "λ") && form.libraries.intersects(Library::STUDENT))?;
    Some(Use { syntax, name: "lambda", parts: &syntax.items()?[1..] })
}

fn lambda_parts<'s>(parser: &Parser, used: Use<'s>) -> Parsed<(&'s [Syntax], &'s Syntax)> {
    let language = parser.language();
    let expected = match language.fewest_parameters {
        0 => "expected (lambda (variable ...) expression), but",
        _ => "expected (lambda (variable more-variable ...) expression), but",
    };
    let Some((list, body)) = used.parts.split_first() else {
        return Err(used.error(format_args!("{expected} nothing's there")));
    };
    let Some(parameters) = list.items() else {
        let found =
            if language.operators == Operators::Expressions { "something else" } else { described(list) };
        return Err(used.error_at(list, format_args!("{expected} found {found}")));
    };
    check_parameters(parser, used, list, &format!("{expected} found no variables"), parameters)?;
    Ok((parameters, used.single(body, "for the function body")?))
}

fn lambda(parser: &mut Parser, used: Use) -> Parsed {
    let used = Use { name: "lambda", ..used };
    if parser.language().operators != Operators::Expressions {
        return Err(used
            .error("found a lambda that is not a function definition")
            .with_hint("`lambda` here needs Intermediate Student with Lambda"));
    }
    let (parameters, body) = lambda_parts(parser, used)?;
    parser.function(None, parameters, body, Spelling::Lambda, used.syntax)
}

impl Parser<'_> {
    /// The right-hand side of a definition or binding, where a `lambda` is allowed at every level and takes
    /// the name.
    pub fn student_right_hand_side(&mut self, name: Identifier, syntax: &Syntax) -> Parsed {
        let Some(used) = lambda_use(self, syntax) else { return self.expression(syntax) };
        let (parameters, body) = lambda_parts(self, used)?;
        let function = self.deeper(syntax, |parser| {
            parser.function(Some(name.name), parameters, body, Spelling::Lambda, syntax)
        })?;
        self.record(syntax, Shape::from(&function));
        Ok(function)
    }

    /// A function of parameters that have been checked. `whole` is its `lambda`, or the form that implies one.
    pub fn function(
        &mut self,
        name: Option<Symbol>,
        parameters: &[Syntax],
        body: &Syntax,
        spelling: Spelling,
        whole: &Syntax,
    ) -> Parsed {
        self.scoped(ScopeKind::Function(name), |parser, scope| {
            let binders: Vec<Shape> = parameters
                .iter()
                .filter_map(|parameter| parser.bind(scope, parameter))
                .map(Shape::Binder)
                .collect();
            let body = parser.expression(body)?;
            let shape = match spelling {
                Spelling::Lambda => parser.written(whole),
                Spelling::Header => Shape::form("lambda", [Shape::list(binders), Shape::from(&body)]),
            };
            let plain = Lambda::plain(scope.clone(), body, shape, Flavour::Lexical);
            Ok(lambda_term(Lambda { name, spelling, ..plain }, whole.span()))
        })
    }

    /// Declares a student's structure type, and gives the term that defines it.
    pub fn student_struct(
        &mut self,
        used: Use,
        name: &Syntax,
        fields: &[Symbol],
        shape: impl FnOnce(&Parser) -> Shape,
    ) -> Parsed<(Term, Rc<StructInfo>)> {
        let mut plan = Plan::new(used, name, fields.len(), None)?;
        let own = plan.declare(self, "", "")?;
        self.record(name, binder_shape(&own));
        let constructor = plan.declare(self, "make-", "")?;
        plan.add(self, constructor, Role::Constructor);
        let fields: Vec<_> = fields.iter().map(|field| (*field, self.language().structures)).collect();
        let info = plan.add_usual(self, &fields)?;
        self.names.annotate(&own, Some(Annotation::StructName(info.clone())));
        self.declare_struct_signatures(used, name, &own, &info)?;
        Ok((plan.finish(self, shape(self)), info))
    }
}

fn define_struct(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    const EXPECTED_NAME: &str = "expected the structure name after define-struct, but";
    const EXPECTED_FIELDS: &str =
        "expected at least one field name (in parentheses) after the structure name, but";
    let (name, list, extra) = match used.parts {
        [] => return Err(used.error(format_args!("{EXPECTED_NAME} nothing's there"))),
        [name, ..] if parser.bindable(name).is_none() && !parser.is_word(name, "posn") => {
            return Err(
                used.error_at(name, format_args!("{EXPECTED_NAME} found {}", described_as_name(name)))
            );
        }
        [_] => return Err(used.error(format_args!("{EXPECTED_FIELDS} nothing's there"))),
        [name, list, extra @ ..] => (name, list, extra),
    };
    let fields = list
        .items()
        .ok_or_else(|| used.error_at(list, format_args!("{EXPECTED_FIELDS} found {}", described(list))))?;
    let mut names = Vec::new();
    for field in fields {
        let name = field
            .identifier()
            .ok_or_else(|| {
                used.error_at(field, format_args!("expected a field name, but found {}", described(field)))
            })?
            .name;
        if names.contains(&name) {
            return Err(
                used.error_at(field, format_args!("found a field name that is used more than once: {name}"))
            );
        }
        names.push(name);
    }
    if let Some(first) = extra.first() {
        return Err(used.error_at(
            first,
            format_args!("expected nothing after the field names, but found {}", extra_parts(extra.len())),
        ));
    }
    let (term, _) = parser.student_struct(used, name, &names, |parser| parser.written(used.syntax))?;
    Ok(Box::new(|_| Ok(term)))
}
