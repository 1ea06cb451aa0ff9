//! Telling whoever is at the terminal what went wrong.

use std::io::{self, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::source::{Fault, one_line};

pub fn complain(line: &str) {
    // There is nowhere left to report a failure of stderr.
    let _ = writeln!(io::stderr().lock(), "{line}");
}

/// Prints a fault on one line, and on a terminal also the place it points to.
pub fn report(fault: &Fault) {
    complain(&one_line(&fault.to_string()));
    if let Some(excerpt) = fault.excerpt.as_ref().filter(|_| io::stderr().is_terminal()) {
        let at = excerpt
            .char_indices()
            .nth(fault.diagnostic.column - 1)
            .map_or(excerpt.len(), |(at, _)| at);
        let snippet = Snippet::source(excerpt)
            .line_start(fault.diagnostic.line)
            .annotation(AnnotationKind::Primary.span(at..at));
        complain(&Renderer::plain().render(&[Group::with_level(Level::ERROR).element(snippet)]));
    }
}

pub fn report_all(faults: &[Fault]) {
    for fault in faults {
        report(fault);
    }
}
