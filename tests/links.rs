//! `substep link`. That its links open is tested with the browser's host.

mod common;
#[path = "common/folder.rs"]
mod folder;

use folder::{Folder, Outcome};

#[test]
fn a_link_names_its_step_and_the_other_files_that_it_gives_away() {
    let folder =
        Folder::with("#lang htdp/bsl\n(require 2htdp/batch-io)\n(string-length (read-file \"marks.txt\"))");
    folder.write("marks.txt", "abc");
    let link = |more: &str| Outcome::of(&mut folder.command(&format!("link program.rkt --site {more}")));
    let made = link("https://example.org/s/#old --step 2 --present");
    assert!(made.out.starts_with("https://example.org/s/#v=1&step=2&mode=present&data="), "{}", made.out);
    assert_eq!((made.status, &*made.errors), (0, "note: The link also holds marks.txt.\n"));
    for (more, reason) in [("https://a.org --step 3", "stops at step 2"), ("a.org", "starts with https://")] {
        let refused = link(more);
        assert!(
            refused.status == 2 && refused.out.is_empty() && refused.errors.contains(reason),
            "{}",
            refused.errors
        );
    }
}

#[test]
fn a_breakpoint_that_never_comes_is_a_limit() {
    let folder = Folder::with("#lang htdp/bsl\n(define (g n) n) (define (f n) (f (+ n 1))) (f 1)");
    let link = "link program.rkt --site https://a.org --break g --max-steps 100";
    let Outcome { status, out, errors } = Outcome::of(&mut folder.command(link));
    assert!(status == 3 && out.is_empty() && errors.contains("no breakpoint in 100 steps"), "{errors}");
}
