//! From S-expressions to terms, with each language's errors.

mod assignment;
mod bodies;
mod calls;
mod cs61a;
mod hints;
mod loops;
mod macros;
mod matching;
mod modules;
mod names;
mod parser;
mod quasiquote;
mod scheme;
mod structures;
mod student;
mod teachpacks;
mod top_form;

use self::bodies::Deferred;
use self::parser::Parser;
use crate::reader::Syntax;
use crate::runtime::value_of;
use crate::source::{Diagnostic, Span};
use crate::term::{Help, Library, Term};
pub use assignment::{Assignment, Expectation, Printed};
pub use hints::infix_hint;
pub use modules::{CourseTests, Loader, language_named_in};
pub use names::{IdleSteps, Names};
pub use top_form::{Purpose, Setting, TopForm, Visibility};

type Parsed<T = Term> = Result<T, Diagnostic>;

/// A keyword, declared once with its parser, its help and the languages that offer it.
pub struct Form {
    pub name: &'static str,
    pub libraries: Library,
    pub help: Help,
    grammar: Grammar,
}

#[derive(Clone, Copy)]
enum Grammar {
    Expression(fn(&mut Parser, Use) -> Parsed),
    /// Declares its names at once, and is parsed when all the names around it are known.
    Definition(fn(&mut Parser, Use) -> Parsed<Deferred>),
    /// Stands at the top level and runs after everything else.
    Test(fn(&mut Parser, Use) -> Parsed),
    /// An expression, except that among definitions its parts stand in its place.
    Splice(fn(&mut Parser, Use) -> Parsed),
    /// Stands for other text, as the use of a macro does.
    Rewritten(fn(&mut Parser, Use) -> Parsed<Syntax>),
    /// `...`, which needs no brackets.
    Template,
    /// `else` and the like, which mean something only inside other forms. Holds the complaint.
    Auxiliary(&'static str),
    Directive(Directive),
}

/// What only a file's top level understands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Directive {
    Require,
    Provide,
    Submodule,
    /// Accepted, and without effect.
    Annotation,
}

/// One use of a form.
#[derive(Clone, Copy)]
struct Use<'a> {
    syntax: &'a Syntax,
    name: &'static str,
    /// What follows the keyword.
    parts: &'a [Syntax],
}

static FAMILIES: &[&[Form]] = &[
    student::advanced::FORMS,
    student::bindings::FORMS,
    student::definitions::FORMS,
    student::expressions::FORMS,
    student::signatures::FORMS,
    student::tests::FORMS,
    scheme::bindings::FORMS,
    scheme::conditionals::FORMS,
    scheme::control::FORMS,
    scheme::extensions::FORMS,
    scheme::functions::FORMS,
    scheme::records::FORMS,
    cs61a::FORMS,
    loops::FORMS,
    macros::FORMS,
    matching::FORMS,
    quasiquote::FORMS,
    modules::requires::FORMS,
    modules::submodules::FORMS,
    teachpacks::rackunit::FORMS,
    teachpacks::trace::FORMS,
    teachpacks::FORMS,
];

/// Every form that any of `libraries` offers.
pub fn forms_offered_by(libraries: Library) -> impl Iterator<Item = &'static Form> {
    FAMILIES.iter().copied().flatten().filter(move |form| form.libraries.intersects(libraries))
}

impl Form {
    const fn new(name: &'static str, libraries: Library, grammar: Grammar) -> Form {
        Form { name, libraries, grammar, help: Help { signature: "", purpose: "", example: "" } }
    }

    const fn expression(
        name: &'static str,
        libraries: Library,
        parse: fn(&mut Parser, Use) -> Parsed,
    ) -> Form {
        Form::new(name, libraries, Grammar::Expression(parse))
    }

    const fn definition(
        name: &'static str,
        libraries: Library,
        declare: fn(&mut Parser, Use) -> Parsed<Deferred>,
    ) -> Form {
        Form::new(name, libraries, Grammar::Definition(declare))
    }

    const fn help(self, signature: &'static str, purpose: &'static str, example: &'static str) -> Form {
        Form { help: Help { signature, purpose, example }, ..self }
    }

    /// The same help, for the same keyword as other languages parse it.
    const fn like(self, other: &Form) -> Form {
        Form { help: other.help, ..self }
    }
}

impl Use<'_> {
    fn span(self) -> Span {
        self.syntax.span()
    }

    /// `name: complaint`, about the whole form.
    fn error(self, complaint: impl std::fmt::Display) -> Diagnostic {
        self.error_at(self.syntax, complaint)
    }

    fn error_at(self, place: &Syntax, complaint: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::new(format!("{}: {complaint}", self.name), place.span())
    }

    /// Racket's complaint when it has nothing more particular to say.
    fn bad_syntax(self) -> Diagnostic {
        self.error("bad syntax")
    }
}
