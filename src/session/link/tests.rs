use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;

use super::*;

fn holding(json: &str) -> String {
    format!("v=1&data={}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json.as_bytes(), 1)))
}

#[track_caller]
fn refused(fragment: &str, reason: &str) {
    let complaint = Link::from_fragment(fragment).err().unwrap_or_default();
    assert!(complaint.contains(reason), "{fragment:.80} gets {complaint:?}");
}

#[test]
fn a_link_that_is_cut_anywhere_is_refused() {
    let whole = holding(r#"{"files":[{"name":"a.rkt","text":"(+ 1 2)"}]}"#);
    assert_eq!(Link::from_fragment(&whole).unwrap().files[0].bytes, b"(+ 1 2)");
    (0..whole.len()).for_each(|length| refused(&whole[..length], "damaged"));
}

#[test]
fn each_way_of_being_wrong_has_its_message() {
    refused("v=2&data=", "newer substep");
    refused(&format!("step=soon&{}", holding("{}")), "a number should follow step=");
    refused(&format!("mode=dance&{}", holding("{}")), "mode is not");
    refused(&holding(r#"{"language":"cobol"}"#), "`language`");
    refused(&holding(r#"{"files":[{"name":7}]}"#), "`files`");
    refused(&holding(&"[".repeat(100_000)), "damaged");
    refused(&holding(&" ".repeat(17 << 20)), "too large");
    refused(&"v".repeat(2_000_000), "too large");
}

#[test]
fn names_are_plain() {
    for (path, name) in [("./a/../b.rkt", "b.rkt"), ("../lib/./x.rkt", "../lib/x.rkt"), ("/a/b", "/a/b")] {
        assert_eq!(plain_name(path.as_ref()), name);
    }
}
