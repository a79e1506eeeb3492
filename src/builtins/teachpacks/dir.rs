//! `htdp/dir`: a folder and all that is in it, as structures.

use std::rc::Rc;

use super::Family;
use crate::builtins::effects::files;
use crate::builtins::structures::{build, instance, recogniser, selector, structure};
use crate::runtime::{Call, DirectoryEntry};
use crate::term::{Arity, Behaviour, Builtin, Constructor, Fault, Library, Value};

const DIRS: Library = Library::DIR;
/// Each folder that is listed stays in the record of the run.
const MOST_ENTRIES: usize = 200_000;
const SECONDS_PER_DAY: i64 = 86_400;

structure!(DIR, "dir", 3, Transparent);
structure!(FILE, "file", 4, Transparent);
structure!(DATE, "date", 6, Transparent);

macro_rules! of_date {
    ($field:literal, $index:literal, $purpose:literal) => {
        selector!(DATE, "date", $field, $index, DIRS, $purpose, "(make-date 2001 10 23 9 41 0)")
    };
}

const fn data(signature: &'static str, build: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
    Builtin::new(signature, Behaviour::Construct(Constructor::Record, build)).offered_in(DIRS)
}

pub static FAMILY: Family = &[
    Builtin::compute("(create-dir path) -> dir", create_dir).offered_in(DIRS).help(
        "The folder at the path, with all its files and folders. Dates are in universal time.",
        "(procedure? create-dir)",
    ),
    data("(make-dir name dirs files) -> dir", make_dir)
        .help("A folder that holds the given folders and files.", "(make-dir \"notes\" '() '())"),
    recogniser!(DIR, "dir", DIRS, "(make-dir \"notes\" '() '())"),
    selector!(DIR, "dir", "name", 0, DIRS, "The name of a folder.", "(make-dir \"notes\" '() '())"),
    selector!(DIR, "dir", "dirs", 1, DIRS, "The folders in a folder.", "(make-dir \"notes\" '() '())"),
    selector!(DIR, "dir", "files", 2, DIRS, "The files in a folder.", "(make-dir \"notes\" '() '())"),
    data("(make-file name size [date] content) -> file", make_file)
        .taking(Arity::at_least(0))
        .help("A description of a file. Its date is 0 if none is given.", "(make-file \"read.me\" 10 \"\")"),
    recogniser!(FILE, "file", DIRS, "(make-file \"read.me\" 10 \"\")"),
    selector!(FILE, "file", "name", 0, DIRS, "The name of a file.", "(make-file \"read.me\" 10 \"\")"),
    selector!(FILE, "file", "size", 1, DIRS, "How many bytes a file has.", "(make-file \"read.me\" 10 \"\")"),
    selector!(
        FILE,
        "file",
        "date",
        2,
        DIRS,
        "When a file was last changed.",
        "(make-file \"read.me\" 10 \"\")"
    ),
    selector!(
        FILE,
        "file",
        "content",
        3,
        DIRS,
        "What a file holds. create-dir leaves it empty.",
        "(make-file \"read.me\" 10 \"\")"
    ),
    data("(make-date year month day hours minutes seconds) -> date", |call| {
        Ok(build(&DATE, call.arguments.to_vec()))
    })
    .help("A date and a time of day.", "(make-date 2001 10 23 9 41 0)"),
    of_date!("year", 0, "The year of a date."),
    of_date!("month", 1, "The month of a date, from 1 to 12."),
    of_date!("day", 2, "A date's day of the month."),
    of_date!("hours", 3, "The hour of a date, from 0 to 23."),
    of_date!("minutes", 4, "A date's minutes past the hour."),
    of_date!("seconds", 5, "A date's seconds past the minute."),
];

fn check_name(call: &Call) -> Result<(), Fault> {
    call.insist(matches!(call.arguments[0], Value::String(_) | Value::Symbol(_)), 0, "a string or symbol")
}

fn make_dir(call: &mut Call) -> Result<Value, Fault> {
    check_name(call)?;
    for (index, kind, expected) in [(1, &DIR, "a list of dir-s"), (2, &FILE, "a list of file-s")] {
        let (list, store) = (&call.arguments[index], call.store());
        call.insist(
            store.is_list(list) && store.items(list).all(|item| instance(kind, item).is_some()),
            index,
            expected,
        )?;
    }
    Ok(build(&DIR, call.arguments.to_vec()))
}

fn make_file(call: &mut Call) -> Result<Value, Fault> {
    let mut fields = call.arguments.to_vec();
    match fields.len() {
        3 => fields.insert(2, 0usize.into()),
        4 => {}
        count => return Err(call.complains(format_args!("expects 3 or 4 arguments, but found only {count}"))),
    }
    check_name(call)?;
    call.insist(fields[1].as_natural().is_some(), 1, "a natural number")?;
    let is_date =
        instance(&DATE, &fields[2]).is_some() || fields[2].as_number().is_some_and(|time| time.is_zero());
    call.insist(is_date, 2, "a date (or 0)")?;
    Ok(build(&FILE, fields))
}

/// The year, month, day, hour, minute and second at so many seconds after 1970 began.
fn calendar(seconds: i64) -> [i64; 6] {
    const DAYS_IN_400_YEARS: i64 = 146_097;
    let (days, time) = (seconds.div_euclid(SECONDS_PER_DAY), seconds.rem_euclid(SECONDS_PER_DAY));
    let (mut year, mut month, mut day) =
        (1970 + 400 * days.div_euclid(DAYS_IN_400_YEARS), 1, days.rem_euclid(DAYS_IN_400_YEARS));
    loop {
        let length = match month {
            2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if day < length {
            return [year, month, day + 1, time / 3600, time / 60 % 60, time % 60];
        }
        (year, month, day) = (year + month / 12, month % 12 + 1, day - length);
    }
}

/// A folder that has been listed, with the position of the first folder inside it among all that were.
struct Listed {
    name: String,
    entries: Rc<[DirectoryEntry]>,
    first_inner: usize,
}

fn create_dir(call: &mut Call) -> Result<Value, Fault> {
    call.insist(call.string(0).is_ok(), 0, "a string")?;
    let given = call.string(0)?.trim_end_matches('/');
    let name = match given.rsplit('/').next().unwrap_or_default() {
        "." => "same",
        ".." => "up",
        name => name,
    };
    let (mut found, mut listed, mut count) = (vec![(name.to_owned(), files::path(call, 0)?)], Vec::new(), 0);
    while let Some((name, path)) = found.get(listed.len()).cloned() {
        let entries = match call.effects.list_directory(call.outside, &path)? {
            Err(_) if listed.is_empty() => {
                return Err(Fault::failure(format!(
                    "create-dir: not a directory: {}",
                    call.show(&call.arguments[0])
                )));
            }
            entries => entries.unwrap_or_default(),
        };
        count += entries.len();
        if count > MOST_ENTRIES {
            return Err(Fault::limit(format!(
                "create-dir: the folder holds more than {MOST_ENTRIES} files and folders"
            )));
        }
        let first_inner = found.len();
        found.extend(
            entries
                .iter()
                .filter(|entry| entry.size.is_none())
                .map(|entry| (entry.name.clone(), format!("{path}/{}", entry.name))),
        );
        listed.push(Listed { name, entries, first_inner });
    }
    call.reserve_items(count)?;
    let mut built = vec![Value::Void; listed.len()];
    for (index, Listed { name, entries, first_inner }) in listed.into_iter().enumerate().rev() {
        let file = |entry: &DirectoryEntry| {
            let date = build(&DATE, calendar(entry.modified).map(Value::from));
            Some(build(&FILE, [entry.name.as_str().into(), (entry.size? as usize).into(), date, "".into()]))
        };
        let files: Vec<Value> = entries.iter().filter_map(file).collect();
        let dirs = Value::list(built[first_inner..][..entries.len() - files.len()].to_vec());
        built[index] = build(&DIR, [name.into(), dirs, Value::list(files)]);
    }
    Ok(built.swap_remove(0))
}

#[cfg(test)]
mod tests {
    use super::calendar;

    /// The expected dates are those of Racket's `seconds->date`, in universal time.
    #[test]
    fn seconds_become_dates() {
        assert_eq!(calendar(0), [1970, 1, 1, 0, 0, 0]);
        assert_eq!(calendar(-1), [1969, 12, 31, 23, 59, 59]);
        assert_eq!(calendar(951_825_661), [2000, 2, 29, 12, 1, 1]);
        assert_eq!(calendar(4_107_542_400), [2100, 3, 1, 0, 0, 0]);
    }
}
