use fastrand::Rng;
use rdf_lsp_fuzz::{assert_as_if_fresh, exercise, random_edit, read, sample};
use rdf_lsp_model::{Span, TextEdit};
use rdf_lsp_syntax::Syntax;

/// The sample with its middle repeated, so that it spans more blocks than an edit reads at once.
fn long_sample(syntax: Syntax, bytes: usize) -> String {
    let text = sample(syntax);
    let parts: Vec<&str> = text.split_inclusive("\n\n").collect();
    let [head, middle @ .., tail] = &parts[..] else {
        panic!("the sample has blank lines")
    };
    let middle = middle.concat();
    [head, &*middle.repeat(bytes / middle.len()), tail].concat()
}

#[test]
fn the_samples_are_valid() {
    for syntax in Syntax::ALL {
        let document = read(syntax, &sample(syntax));
        assert_eq!(document.findings(), [], "{syntax}");
        assert!(document.quads().len() > 8, "{syntax}");
    }
}

#[test]
fn edits_give_what_a_fresh_reading_gives() {
    for syntax in Syntax::ALL {
        let original = read(syntax, &long_sample(syntax, 30_000));
        for seed in 0..20 {
            let mut document = original.clone();
            let mut rng = Rng::with_seed(seed);
            let mut undo = Vec::new();
            for _ in 0..rng.usize(1..8) {
                let edit = random_edit(&mut rng, &document.rope().to_string());
                let typed = Span::new(edit.span.start, edit.span.start + edit.text.len() as u32);
                undo.push(TextEdit::replace(typed, document.slice(edit.span)));
                document.edit(edit.span, &edit.text);
            }
            assert_as_if_fresh(&mut document);
            undo.iter()
                .rev()
                .for_each(|edit| document.edit(edit.span, &edit.text));
            assert_as_if_fresh(&mut document);
        }
    }
}

#[test]
fn what_an_edit_opens_is_reported_at_once_and_followed_later() {
    for (syntax, after, opening, closing) in [
        (Syntax::Turtle, ".\n\n", "<s> <p> '''", "''' .\n\n"),
        (Syntax::RdfXml, ">\n\n", "<![CDATA[", "]]>"),
    ] {
        let text = long_sample(syntax, 400_000)
            .replace("'''", "\"\"\"")
            .replace("<![CDATA[", "")
            .replace("]]>", "");
        let [first, last] = [text.find(after), text.rfind(after)]
            .map(|at| Span::empty((at.unwrap() + after.len()) as u32));
        let mut document = read(syntax, &text);
        document.edit(first, opening);
        assert!(!document.is_settled() && document.has_errors(), "{syntax}");
        assert_as_if_fresh(&mut document);
        document.edit(last.shifted(opening.len() as u32), closing);
        assert_as_if_fresh(&mut document);
    }
}

#[test]
fn damaged_samples_break_no_promise() {
    for syntax in Syntax::ALL {
        let sample = sample(syntax);
        let mut rng = Rng::with_seed(1);
        for _ in 0..150 {
            exercise(
                syntax,
                TextEdit::apply_all(&sample, &[random_edit(&mut rng, &sample)]).as_bytes(),
            );
        }
    }
}

#[test]
fn what_the_fuzzer_found_is_mended() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/found")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        println!("{name}");
        exercise(
            Syntax::from_name(name.split('-').next().unwrap()).unwrap(),
            &std::fs::read(&path).unwrap(),
        );
    }
}
