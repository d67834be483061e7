// Turtle, TriG, N3, N-Triples and N-Quads, in RDF 1.1 and 1.2, as one grammar.
//
// It is lean: a term is one leaf, and the productions that only group others are inlined. Its tokens are lenient. The
// server checks their characters and escapes, and which of the forms the file's own syntax has.

const LETTER = "A-Za-z\\u0080-\\u{10FFFF}";
const LABEL = `[${LETTER}0-9_]([${LETTER}0-9_.-]*[${LETTER}0-9_-])?`;
const PN_PREFIX = `[${LETTER}]([${LETTER}0-9_.-]*[${LETTER}0-9_-])?`;
const local = (others) => `([${LETTER}0-9_:%${others}]|\\\\[!-~])`;
const PN_LOCAL = `${local("")}(${local(".-")}*${local("-")})?`;

const pattern = (source) => new RustRegex(source);
const anyCase = (word) => alias(new RegExp(word, "i"), word);
const separated = (rule, sign) => seq(rule, repeat(seq(sign, rule)));
const shortString = (quote) => `${quote}([^${quote}\\\\\\n\\r]|\\\\[^\\n\\r])*${quote}`;
const longString = (quote) => `${quote}{3}(${quote}{0,2}([^${quote}\\\\]|\\\\(.|\\n)))*${quote}{3}`;

module.exports = grammar({
  name: "rdf_turtle",

  extras: ($) => [/[ \t\r\n]+/, $.comment],
  word: ($) => $.word,
  // Every other rule costs a node. Inlining the rarer ones too would multiply the parser's states.
  inline: ($) => [$._name, $._term, $._verb, $._object, $._pair, $._statement],
  // Only what follows the closing brace tells a TriG graph from an N3 formula.
  conflicts: ($) => [
    [$.graph, $.formula],
    [$.graph, $._other_term],
  ],

  rules: {
    document: ($) => repeat(choice($._statement, $.graph)),

    _statement: ($) => choice(seq($.triples, "."), $.prefix, $.base, $.version, $.quantifier, $.keywords),

    prefix: ($) => directive("prefix", field("name", $.prefixed_name), field("value", $.iri)),
    base: ($) => directive("base", field("value", $.iri)),
    version: ($) => directive("version", field("value", $.string)),
    quantifier: ($) => seq(choice("@forAll", "@forSome"), separated(field("name", $._name), ","), "."),
    keywords: ($) => seq("@keywords", optional(separated(field("name", $.word), ",")), "."),

    graph: ($) => prec.dynamic(-1, seq(optional(seq(optional(anyCase("GRAPH")), field("graph", label($)))), braces($))),

    triples: ($) =>
      seq(
        field("subject", $._term),
        optional(seq($._pair, optional(choice($._more_pairs, prec.dynamic(-2, field("graph", choice($.iri, $.blank_node_label))))))),
      ),

    // predicateObjectList
    _properties: ($) => seq($._pair, optional($._more_pairs)),
    _more_pairs: ($) => repeat1(seq(";", optional($._pair))),
    _pair: ($) => seq($._verb, separated($._object, ",")),
    _verb: ($) => choice(field("predicate", choice("a", $.iri, $.prefixed_name)), $._n3_verb),
    _n3_verb: ($) =>
      choice(
        field("predicate", choice("@a", "=", "=>", "<=", $._other_term)),
        seq(choice("has", "@has", "<-"), field("predicate", $._term)),
        seq(choice("is", "@is"), field("predicate", $._term), choice("of", "@of")),
      ),
    _object: ($) => seq(field("object", $._term), repeat(choice($.reifier, $.annotation))),

    reifier: ($) => prec.right(seq("~", optional(field("name", label($))))),
    annotation: ($) => seq("{|", $._properties, "|}"),

    _term: ($) => choice($.iri, $.prefixed_name, $._other_term),
    _other_term: ($) =>
      choice(
        $.word,
        $.blank_node_label,
        $.variable,
        $.string,
        $.literal,
        $.number,
        $.boolean,
        $.blank_node,
        $.collection,
        $.formula,
        $.reified_triple,
        $.triple_term,
        $.path,
      ),
    path: ($) => prec.left(seq($._term, choice("!", "^"), field("step", $._term))),
    _name: ($) => choice($.iri, $.prefixed_name, $.word),

    literal: ($) => seq($.string, choice($.language_tag, seq("^^", field("datatype", $._name)))),
    boolean: (_) => choice("true", "false", "@true", "@false"),
    blank_node: ($) => seq("[", optional(seq(optional(seq("id", field("name", $._name))), $._properties)), "]"),
    collection: ($) => seq("(", repeat(field("object", $._term)), ")"),
    formula: ($) => braces($),
    reified_triple: ($) => seq("<<", quoted($), optional($.reifier), ">>"),
    triple_term: ($) => seq("<<(", quoted($), ")>>"),

    iri: (_) => /<[^<>\x00-\x20]*>/,
    prefixed_name: (_) => pattern(`(${PN_PREFIX})?:(${PN_LOCAL})?`),
    blank_node_label: (_) => pattern(`_:${LABEL}`),
    variable: (_) => pattern(`\\?[${LETTER}0-9_][${LETTER}0-9_-]*`),
    // A name after `@keywords`, and otherwise an error.
    word: (_) => pattern(`[${LETTER}][${LETTER}0-9_-]*`),
    string: (_) => pattern(['"', "'"].flatMap((quote) => [shortString(quote), longString(quote)]).join("|")),
    number: (_) => /[+-]?([0-9]+|[0-9]*\.[0-9]+|([0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?[0-9]+)/,
    language_tag: (_) => /@[A-Za-z0-9_-]+/,
    comment: (_) => /#[^\n\r]*/,
  },
});

function directive(name, ...parts) {
  return choice(seq(`@${name}`, ...parts, "."), seq(anyCase(name.toUpperCase()), ...parts));
}

function label($) {
  return choice($.iri, $.prefixed_name, $.blank_node_label, $.blank_node);
}

function braces($) {
  return seq("{", repeat($._statement), optional($.triples), "}");
}

function quoted($) {
  return seq(field("subject", $._term), field("predicate", choice("a", $._term)), field("object", $._term));
}
