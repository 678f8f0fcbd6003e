//! What the HTML pages share. Every piece of text goes through `escaped`.

pub(super) use super::picture::escaped;

pub(super) fn tag(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>\n", escaped(text))
}

/// A page that needs nothing else, and may load nothing else. `data` is JSON for the script, in the element `#data`.
pub(super) fn document(title: &str, style: &str, body: &str, data: &serde_json::Value, script: &str) -> String {
    format!(
        "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n\
         <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=Content-Security-Policy \
         content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
         {}<style>\n{}{style}</style>\n<body>\n{body}<script type=application/json id=data>{}</script>\n\
         <script>\n\"use strict\";\n{script}</script>\n</body>\n</html>\n",
        tag("title", title),
        include_str!("html.css"),
        data.to_string().replace('<', "\\u003c"),
    )
}
