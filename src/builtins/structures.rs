//! The structure types that libraries provide.

use std::rc::Rc;

use crate::term::{Record, StructType, Value};

/// Declares a library's structure type, by which its values are built, recognised and taken apart.
macro_rules! structure {
    ($key:ident, $name:literal, $fields:literal, $appearance:ident) => {
        thread_local! {
            static $key: std::rc::Rc<crate::term::StructType> = std::rc::Rc::new(crate::term::StructType::provided(
                $name,
                concat!("make-", $name),
                $fields,
                crate::term::Appearance::$appearance,
            ));
        }
    };
}

/// The predicate of a library's structure type.
macro_rules! recogniser {
    ($key:ident, $name:literal, $library:expr, $example:literal) => {
        crate::term::Builtin::compute(concat!("(", $name, "? value) -> boolean"), |call| {
            Ok(crate::builtins::structures::instance(&$key, &call.arguments[0]).is_some().into())
        })
        .offered_in($library)
        .help(
            concat!("Whether the value is a structure of the kind ", $name, "."),
            concat!("(", $name, "? ", $example, ")"),
        )
    };
}

/// A selector of a library's structure type.
macro_rules! selector {
    ($key:ident, $name:literal, $field:literal, $index:literal, $library:expr, $purpose:literal, $example:literal) => {
        crate::term::Builtin::compute(concat!("(", $name, "-", $field, " ", $name, ") -> any"), |call| {
            let record = crate::builtins::structures::instance(&$key, &call.arguments[0]);
            Ok(call
                .store()
                .field(record.ok_or_else(|| call.expects(0, concat!($name, "?")))?, $index)
                .clone())
        })
        .offered_in($library)
        .help($purpose, concat!("(", $name, "-", $field, " ", $example, ")"))
    };
}

pub(super) use {recogniser, selector, structure};

pub type Structure = std::thread::LocalKey<Rc<StructType>>;

pub fn build(kind: &'static Structure, fields: impl IntoIterator<Item = Value>) -> Value {
    kind.with(|kind| kind.instance(fields))
}

pub fn instance<'a>(kind: &'static Structure, value: &'a Value) -> Option<&'a Rc<Record>> {
    kind.with(|kind| value.as_instance_of(kind))
}
