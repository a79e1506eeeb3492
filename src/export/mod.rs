//! Traces written out: text, Markdown, LaTeX, HTML and JSON.

mod jsonl;

pub use jsonl::write_jsonl;
