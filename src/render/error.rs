//! Errors, with the line that they point at.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::Error;
use crate::text::escaped;

pub(crate) fn describe(error: &Error, width: usize) -> String {
    let [cause, fix] = [error.cause(), error.fix()].map(|text| escaped(text, &[]));
    let Some(place) = error.place() else { return format!("error: {cause}\n  fix: {fix}") };
    let snippet = Snippet::source(&place.text).line_start(place.line).path(escaped(&place.file, &[]));
    let title = Level::ERROR.primary_title(format!("line {}: {cause}", place.line));
    let report = title.element(snippet.annotation(AnnotationKind::Primary.span(place.span.clone())));
    format!("{}\n  fix: {fix}", Renderer::plain().term_width(width).render(&[report]))
}
