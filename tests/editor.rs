//! Files that Racket's own editor saved. `tools/save-editor-files.rkt` makes those that are named for an element.

use std::fs;

/// The values of the program's expressions, and last its error if it has one.
fn results(name: &str) -> Vec<String> {
    let path = format!("tests/editor/{name}.rkt");
    let program = substep::Program::from_bytes(&path, &fs::read(&path).unwrap());
    let mut trace = program.unwrap_or_else(|error| panic!("{name}: {error}")).trace();
    trace.by_ref().for_each(drop);
    trace.results().into_iter().map(|result| result.unwrap_or_else(|error| error.to_string())).collect()
}

const READ: [(&str, &[&str]); 6] = [
    ("comment-box", &["3", "7"]),
    ("fraction", &["3", "0.25", "7"]),
    ("bitmap", &["3", "#<image 20x10>", "7"]),
    ("fine-bitmap", &["3", "#<image 20x10>", "7"]),
    ("image", &["3", "#<image 20x10>", "7"]),
    ("collapsed", &["3", "6.25", "7"]),
];

const UNSUPPORTED: [(&str, &str); 8] = [
    ("collapsed-box", "a collapsed expression that holds another kind of element"),
    ("xml-box", "an XML box"),
    ("racket-box", "a Racket box"),
    ("splice-box", "a Racket box"),
    ("text-box", "a text box"),
    ("nested-editor", "a nested editor"),
    ("pict", "a picture from the pict library"),
    ("old-image", "a picture from the old htdp/image library"),
];

#[test]
fn an_element_in_code_is_its_value_or_is_named_when_it_is_reached() {
    for (element, values) in READ {
        assert_eq!(results(&format!("{element}-in-code")), values);
    }
    for (element, name) in UNSUPPORTED {
        assert_eq!(
            results(&format!("{element}-in-code")),
            ["3", &format!("{name} is unsupported in substep")]
        );
    }
}

#[test]
fn an_element_in_a_comment_does_not_matter() {
    for element in
        READ.iter().map(|(element, _)| element).chain(UNSUPPORTED.iter().map(|(element, _)| element))
    {
        for place in ["comment", "datum-comment"] {
            assert_eq!(results(&format!("{element}-in-{place}")), ["3", "7"], "{element} in a {place}");
        }
    }
}

#[test]
fn other_files_give_rackets_results() {
    assert_eq!(results("other-box-in-comment"), ["3"]);
    assert_eq!(results("other-old-picture-in-comment"), ["3"]);
    assert_eq!(results("other-retina-picture"), ["'(20 10)"]);
    assert_eq!(results("other-here-string"), ["7"]);
}
