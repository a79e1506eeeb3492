//! Where output goes and input comes from.

use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Ports {
    /// What the program has printed, in the pieces that it printed.
    pub console: im::Vector<Rc<str>>,
    /// The lines that have been typed.
    pub keyboard: Input,
    /// Each with the depth of the frame that ends it.
    captures: im::Vector<(usize, im::Vector<Rc<str>>)>,
    inputs: im::Vector<(usize, Input)>,
}

#[derive(Clone, Default)]
pub struct Input {
    pub text: Rc<str>,
    /// How many bytes have been read.
    pub offset: usize,
    /// Whether no more text will come.
    pub is_complete: bool,
}

impl Ports {
    pub fn write(&mut self, text: &str) {
        if !text.is_empty() {
            self.captures.back_mut().map_or(&mut self.console, |(_, pieces)| pieces).push_back(text.into());
        }
    }

    /// Collects output until [`Ports::end_capture`], or until an escape leaves `depth` frames or fewer.
    pub fn begin_capture(&mut self, depth: usize) {
        self.captures.push_back((depth, im::Vector::new()));
    }

    pub fn end_capture(&mut self) -> String {
        self.captures
            .pop_back()
            .map(|(_, pieces)| pieces.iter().map(|piece| &**piece).collect())
            .unwrap_or_default()
    }

    /// Reads from `text` until [`Ports::end_input`], or until an escape leaves `depth` frames or fewer.
    pub fn begin_input(&mut self, depth: usize, text: Rc<str>) {
        self.inputs.push_back((depth, Input { text, offset: 0, is_complete: true }));
    }

    pub fn end_input(&mut self) {
        self.inputs.pop_back();
    }

    /// What `read` reads from now.
    pub fn input(&mut self) -> &mut Input {
        self.inputs.back_mut().map_or(&mut self.keyboard, |(_, input)| input)
    }

    /// Ends the redirections that an escape to `depth` has left behind.
    pub fn unwind(&mut self, depth: usize) {
        self.captures.retain(|(begun, _)| *begun < depth);
        self.inputs.retain(|(begun, _)| *begun < depth);
    }
}
