//! Workflow commands, which GitHub Actions shows as annotations.

use rdf_lsp_model::Severity;

use super::Row;

pub fn render(row: &Row) -> String {
    let level = match row.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "notice",
    };
    let place = &row.place;
    let mut properties = format!(
        "file={},line={},endLine={}",
        escape_property(&place.path),
        place.line,
        row.end_line
    );
    // Columns are allowed only within one line.
    if place.line == row.end_line {
        properties += &format!(",col={},endColumn={}", place.column, row.end_column);
    }
    let causes: String = row
        .related
        .iter()
        .map(|it| format!("\n{}: {}", it.place, it.message))
        .collect();
    format!(
        "::{level} {properties},title={}::{}",
        row.code,
        escape_data(&format!("{}{causes}", row.message))
    )
}

fn escape_data(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}

fn escape_property(text: &str) -> String {
    escape_data(text).replace(':', "%3A").replace(',', "%2C")
}
