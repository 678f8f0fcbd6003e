//! Errors, with the line that they point at.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::Error;

pub(crate) fn describe(error: &Error) -> String {
    let Some(place) = error.place() else { return format!("error: {}\n  fix: {}", error.cause(), error.fix()) };
    let snippet = Snippet::source(&place.text).line_start(place.line).path(&place.file);
    let title = Level::ERROR.primary_title(format!("line {}: {}", place.line, error.cause()));
    let report = title.element(snippet.annotation(AnnotationKind::Primary.span(place.span.clone())));
    format!("{}\n  fix: {}", Renderer::plain().render(&[report]), error.fix())
}
