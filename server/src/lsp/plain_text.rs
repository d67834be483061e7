//! Our Markdown as plain text, for a client that shows no markup.

use pulldown_cmark::{Event, Parser, Tag, TagEnd};

/// Keeps the words, the lines and the lists. A link becomes its text.
pub fn from_markdown(markdown: &str) -> String {
    let mut text = String::new();
    // For each open list, the number of its next item.
    let mut lists: Vec<Option<u64>> = Vec::new();
    for event in Parser::new(markdown) {
        match event {
            Event::Text(part) | Event::Code(part) | Event::Html(part) | Event::InlineHtml(part) => {
                text += &part
            }
            Event::SoftBreak | Event::HardBreak => text.push('\n'),
            Event::Start(Tag::List(first_number)) => lists.push(first_number),
            Event::Start(Tag::Item) => {
                end_with(&mut text, "\n");
                text += &"  ".repeat(lists.len().saturating_sub(1));
                match lists.last_mut() {
                    Some(Some(number)) => {
                        text += &format!("{number}. ");
                        *number += 1;
                    }
                    _ => text += "- ",
                }
            }
            Event::End(TagEnd::List(_)) => {
                lists.pop();
                end_with(&mut text, if lists.is_empty() { "\n\n" } else { "\n" });
            }
            Event::End(TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::CodeBlock)
            | Event::Rule => {
                end_with(&mut text, "\n\n");
            }
            _ => {}
        }
    }
    text.trim_end().to_owned()
}

fn end_with(text: &mut String, line_ends: &str) {
    while !text.is_empty() && !text.ends_with(line_ends) {
        text.push('\n');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_goes_and_the_author_s_characters_stay() {
        let markdown = "**a \\*b\\*** · class\n\n---\n\nunder `:A`  \nsee [here](file:///x)\n\n- one\n  1. two\n\nend";
        assert_eq!(
            from_markdown(markdown),
            "a *b* · class\n\nunder :A\nsee here\n\n- one\n  1. two\n\nend"
        );
    }
}
