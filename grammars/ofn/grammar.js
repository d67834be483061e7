/**
 * OWL 2 functional syntax. Every constructor has one shape, a name and arguments in brackets, so the grammar knows
 * only that shape. Which arguments a constructor takes is checked by the server, which can say what it expected.
 *
 * Tokens are lenient for the same reason: a bad escape or a bad character in a name stays inside its token. They must
 * end where those of the server's `functional/lexer.rs` do.
 */

const WORD_CHARACTER = /[^ \t\r\n()<"#=@^:\\]/;
const LOCAL_NAME = repeat(choice(WORD_CHARACTER, ":", /\\[^ \t\r\n]/));

module.exports = grammar({
  name: "owl_functional",

  extras: ($) => [/[ \t\r\n]/, $.comment],

  inline: ($) => [$._argument],

  rules: {
    document: ($) => repeat(choice($.prefix_declaration, $.call)),

    prefix_declaration: ($) =>
      seq("Prefix", "(", field("name", $.prefixed_name), "=", field("namespace", $.full_iri), ")"),

    // The ontology, an axiom, an annotation or an expression.
    call: ($) => seq($.keyword, "(", repeat($._argument), ")"),

    // The object or the data properties of `HasKey`.
    list: ($) => seq("(", repeat($._argument), ")"),

    _argument: ($) => choice($.call, $.list, $.prefixed_name, $.full_iri, $.blank_node, $.number, $.string, $.literal),

    // A string with a language tag or a datatype.
    literal: ($) => seq($.string, choice($.language_tag, seq("^^", choice($.prefixed_name, $.full_iri)))),

    // Of two tokens that match the same text, the earlier one wins.
    number: () => /[0-9]+/,

    keyword: () => token(repeat1(WORD_CHARACTER)),

    blank_node: () => token(seq("_:", LOCAL_NAME)),

    prefixed_name: () => token(seq(repeat(WORD_CHARACTER), ":", LOCAL_NAME)),

    full_iri: () => /<[^ \t\r\n<>"]*>/,

    string: () => /"([^"\\]|\\(.|\n))*"/,

    language_tag: () => /@[A-Za-z0-9_-]*/,

    comment: () => /#[^\r\n]*/,
  },
});
