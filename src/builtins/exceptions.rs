//! Racket's exceptions as values.

use std::rc::Rc;

use super::Family;
use crate::print::Printer;
use crate::runtime::Call;
use crate::term::{
    Appearance, Arity, Builtin, BuiltinKind, Exception, Fault, FaultKind, Library, StructType, Value,
};

struct Hierarchy {
    root: Rc<StructType>,
    fail: Rc<StructType>,
    contract: Rc<StructType>,
    divide_by_zero: Rc<StructType>,
    variable: Rc<StructType>,
    user: Rc<StructType>,
    filesystem: Rc<StructType>,
    /// What Scheme's `error` raises. Its second field is the list of the arguments.
    object: Rc<StructType>,
}

thread_local! {
    static HIERARCHY: Hierarchy = Hierarchy::new();
}

impl Hierarchy {
    fn new() -> Hierarchy {
        let kind = |name, parent: Option<&Rc<StructType>>| {
            Rc::new(StructType {
                parent: parent.cloned(),
                ..StructType::provided(name, name, 1, Appearance::Opaque)
            })
        };
        let root = kind("exn", None);
        let fail = kind("exn:fail", Some(&root));
        let contract = kind("exn:fail:contract", Some(&fail));
        Hierarchy {
            divide_by_zero: kind("exn:fail:contract:divide-by-zero", Some(&contract)),
            variable: kind("exn:fail:contract:variable", Some(&contract)),
            user: kind("exn:fail:user", Some(&fail)),
            filesystem: kind("exn:fail:filesystem", Some(&fail)),
            object: Rc::new(StructType {
                parent: Some(fail.clone()),
                ..StructType::provided("error-object", "error-object", 2, Appearance::Opaque)
            }),
            root,
            fail,
            contract,
        }
    }

    fn of(&self, exception: Exception) -> &Rc<StructType> {
        match exception {
            Exception::Fail => &self.fail,
            Exception::Contract => &self.contract,
            Exception::DivideByZero => &self.divide_by_zero,
            Exception::Variable => &self.variable,
            Exception::User => &self.user,
            Exception::Filesystem => &self.filesystem,
        }
    }
}

/// The value that a handler receives for `fault`.
pub fn raised_value(fault: &Fault, printer: &Printer) -> Value {
    let exception = match &*fault.0 {
        FaultKind::Raised(value) => return value.clone(),
        FaultKind::WithArguments(message, arguments) => {
            return HIERARCHY.with(|all| all.object.instance([message.as_str().into(), arguments.clone()]));
        }
        FaultKind::Message(exception, _) => *exception,
        FaultKind::Undefined(_) | FaultKind::UsedEarly(_) | FaultKind::LocalUsedEarly(_) => {
            Exception::Variable
        }
        FaultKind::NoMatch(..) | FaultKind::Invalid(_) => Exception::Fail,
        _ => Exception::Contract,
    };
    HIERARCHY.with(|hierarchy| hierarchy.of(exception).instance([printer.message(fault).into()]))
}

pub const RAISE: Builtin =
    Builtin::compute("(raise value)", |call| Err(FaultKind::Raised(call.arguments[0].clone()).into()))
        .taking(Arity::between(1, 2))
        .that(BuiltinKind::Raises)
        .offered_in(Library::RACKET)
        .help(
            "Abandons the computation and gives the value to the nearest handler that wants it.",
            "(with-handlers ([number? add1]) (raise 41))",
        );

macro_rules! recogniser {
    ($name:literal, $kind:ident, $what:literal) => {
        Builtin::compute(concat!("(", $name, " value) -> boolean"), |call| {
            Ok(HIERARCHY.with(|all| call.arguments[0].as_instance_of(&all.$kind).is_some()).into())
        })
        .offered_in(Library::RACKET)
        .help(
            concat!("Whether the value is ", $what, "."),
            concat!("(with-handlers ([exn? ", $name, "]) (/ 1 0))"),
        )
    };
}

/// Racket's take continuation marks too, which substep has no use for.
macro_rules! constructor {
    ($name:literal, $kind:ident) => {
        Builtin::compute(concat!("(", $name, " message) -> exception"), |call| {
            call.string(0)?;
            Ok(HIERARCHY.with(|all| all.$kind.instance([call.arguments[0].clone()])))
        })
        .taking(Arity::between(1, 2))
        .offered_in(Library::RACKET)
        .help(
            "An exception of this kind, as a handler's steps show it.",
            concat!("(exn-message (", $name, " \"too big\"))"),
        )
    };
}

pub static FAMILY: Family = &[
    RAISE,
    constructor!("exn:fail", fail),
    constructor!("exn:fail:contract", contract),
    constructor!("exn:fail:contract:divide-by-zero", divide_by_zero),
    constructor!("exn:fail:contract:variable", variable),
    constructor!("exn:fail:user", user),
    constructor!("exn:fail:filesystem", filesystem),
    recogniser!("exn?", root, "an exception"),
    recogniser!("exn:fail?", fail, "an exception that reports an error"),
    recogniser!("exn:fail:contract?", contract, "an exception about a wrong argument"),
    recogniser!("exn:fail:contract:divide-by-zero?", divide_by_zero, "an exception about division by zero"),
    recogniser!(
        "exn:fail:contract:variable?",
        variable,
        "an exception about a name used before its definition"
    ),
    recogniser!("exn:fail:user?", user, "an exception from raise-user-error"),
    recogniser!("exn:fail:filesystem?", filesystem, "an exception about a file"),
    Builtin::compute("(error-arguments exception) -> list", |call| {
        let object = HIERARCHY.with(|all| call.arguments[0].as_instance_of(&all.object));
        match object.map(|object| call.store().field(object, 1)) {
            Some(arguments @ Value::Pair(_)) => Ok(arguments.clone()),
            _ => Ok(Value::list([message(call)?])),
        }
    })
    .offered_in(Library::BUNDLED),
    Builtin::compute("(exn-message exception) -> string", message)
        .offered_in(Library::RACKET)
        .help("The message that an exception carries.", "(with-handlers ([exn:fail? exn-message]) (/ 1 0))"),
];

fn message(call: &mut Call) -> Result<Value, Fault> {
    let exception = HIERARCHY.with(|all| call.arguments[0].as_instance_of(&all.root));
    Ok(call.store().field(exception.ok_or_else(|| call.expects(0, "exn?"))?, 0).clone())
}
