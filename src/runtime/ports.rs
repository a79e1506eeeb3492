//! Where output goes and input comes from.

use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Ports {
    /// What the program has printed, in the pieces that it printed.
    pub console: im::Vector<Rc<str>>,
    /// What the prompt has shown since the last test of that, results included. Kept only where there are such tests.
    pub transcript: Option<im::Vector<Rc<str>>>,
    /// Whether the console's last line has been begun and not ended.
    is_mid_line: bool,
    /// The lines that have been typed.
    pub keyboard: Input,
    /// Each with the depth of the frame that ends it.
    captures: im::Vector<(usize, im::Vector<Rc<str>>)>,
    inputs: im::Vector<(usize, Input)>,
    /// The depths of the frames that wait to print a traced call's result.
    traced: im::Vector<usize>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Input {
    pub text: Rc<str>,
    /// How many bytes have been read.
    pub offset: usize,
    /// Whether no more text will come.
    pub is_complete: bool,
}

impl Ports {
    /// Empties the console, so that a state does not grow with output that has been passed on.
    pub fn take_console(&mut self) -> String {
        if self.console.is_empty() {
            return String::new();
        }
        std::mem::take(&mut self.console).iter().map(|piece| &**piece).collect()
    }

    /// Whether a program would get the same from both, by reading or by ending a capture.
    pub fn will_read_as(&self, other: &Ports) -> bool {
        (&self.keyboard, &self.inputs, &self.captures) == (&other.keyboard, &other.inputs, &other.captures)
    }

    /// How many captures lie between the program and the console.
    pub fn output_level(&self) -> usize {
        self.captures.len()
    }

    pub fn write(&mut self, text: &str) {
        self.write_at(self.output_level(), text);
    }

    /// Writes where output went when [`Ports::output_level`] was `level`.
    pub fn write_at(&mut self, level: usize, text: &str) {
        if level == 0 {
            self.transcribe(text);
            self.is_mid_line = text.chars().last().map_or(self.is_mid_line, |last| last != '\n');
        }
        let pieces = match level.checked_sub(1) {
            None => Some(&mut self.console),
            Some(index) => self.captures.get_mut(index).map(|(_, pieces)| pieces),
        };
        if let Some(pieces) = pieces.filter(|_| !text.is_empty()) {
            pieces.push_back(text.into());
        }
    }

    /// Whether output has stopped in the middle of a line.
    pub fn is_mid_line(&self) -> bool {
        match self.captures.back() {
            Some((_, pieces)) => pieces.back().is_some_and(|last| !last.ends_with('\n')),
            None => self.is_mid_line,
        }
    }

    pub fn transcribe(&mut self, text: &str) {
        self.transcript.iter_mut().for_each(|pieces| pieces.push_back(text.into()));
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

    /// How many texts stand in for the keyboard.
    pub fn input_level(&self) -> usize {
        self.inputs.len()
    }

    /// Where input came from when [`Ports::input_level`] was `level`.
    pub fn input_at(&mut self, level: usize) -> &mut Input {
        let text = level.checked_sub(1).and_then(|index| self.inputs.get_mut(index));
        text.map_or(&mut self.keyboard, |(_, input)| input)
    }

    /// Notes a traced call at `depth`. Gives how many others are around it,
    /// and whether it takes the place of the innermost.
    pub fn begin_traced_call(&mut self, depth: usize) -> (usize, bool) {
        let is_tail_call = self.traced.back().is_some_and(|outer| outer + 1 == depth);
        if !is_tail_call {
            self.traced.push_back(depth);
        }
        (self.traced.len() - 1, is_tail_call)
    }

    /// Gives how many traced calls are left.
    pub fn end_traced_call(&mut self) -> usize {
        self.traced.pop_back();
        self.traced.len()
    }

    /// Ends the redirections and traced calls that an escape to `depth` has left behind.
    pub fn unwind(&mut self, depth: usize) {
        while self.traced.back().is_some_and(|begun| *begun >= depth) {
            self.traced.pop_back();
        }
        self.captures.retain(|(begun, _)| *begun < depth);
        self.inputs.retain(|(begun, _)| *begun < depth);
    }
}
