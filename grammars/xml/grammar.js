/**
 * XML 1.0, as RDF/XML and OWL/XML use it. Production numbers are those of the W3C Recommendation.
 *
 * Every node costs time, so a leaf takes in its punctuation: `<name`, `name=`, `</name>`. Tokens are lenient: the
 * reader checks names and references, and that an end tag matches its start tag. Any run of content is a document,
 * so that a part of a file parses on its own.
 */

const SPACE = /[ \t\r\n]*/;
// [5] Name
const NAME = /[A-Za-z_:\u0080-\u{10FFFF}][-.0-9A-Za-z_:\u0080-\u{10FFFF}]*/u;
const QUOTED = choice(/"[^"]*"/, /'[^']*'/);

module.exports = grammar({
  name: 'rdf_xml',

  extras: () => [/[ \t\r\n]/],

  inline: ($) => [$._content],

  rules: {
    // [1] document
    document: ($) => repeat(choice($._content, $.doctype)),

    // [43] content
    _content: ($) => choice($.element, $.text, $.comment, $.cdata, $.instruction),

    // [39] element, [40] STag, [41] Attribute, [44] EmptyElemTag
    element: ($) =>
      seq(
        $.tag_name,
        repeat(seq($.attribute_name, $.attribute_value)),
        choice('/>', seq('>', repeat($._content), $.end_tag), seq($.attribute_name, $.unclosed_value)),
      ),

    tag_name: () => token(seq('<', NAME)),

    attribute_name: () => token(seq(NAME, SPACE, '=')),

    // [10] AttValue
    attribute_value: () => token(choice(/"[^"<]*"/, /'[^'<]*'/)),

    // A value that is being typed. Left to error recovery, its quote would pair with one in the next tag.
    unclosed_value: () => token(choice(/"[^"<]*/, /'[^'<]*/)),

    // [42] ETag
    end_tag: () => token(seq('</', NAME, SPACE, '>')),

    // [14] CharData, with [67] Reference
    text: () => /[^< \t\r\n][^<]*/,

    // [15] Comment
    comment: () => token(seq('<!--', /([^-]|-[^-])*/, '-->')),

    // [18] CDSect
    cdata: () => token(seq('<![CDATA[', /([^\]]|\][^\]]|\]\]+[^\]>])*/, /\]\]+>/)),

    // [16] PI, [23] XMLDecl
    instruction: () => token(seq('<?', /[A-Za-z_:\u0080-\u{10FFFF}]/u, /([^?]|\?+[^?>])*/, /\?+>/)),

    // [28] doctypedecl
    doctype: ($) =>
      seq('<!DOCTYPE', $.name, optional($._external_id), optional(seq('[', repeat($._declaration), ']')), '>'),

    // [28b] intSubset
    _declaration: ($) =>
      choice($.entity_declaration, $.markup_declaration, $.parameter_reference, $.comment, $.instruction),

    // [70] EntityDecl
    entity_declaration: ($) =>
      seq(
        '<!ENTITY',
        optional('%'),
        $.name,
        choice($.string, seq($._external_id, optional(seq('NDATA', $.name)))),
        '>',
      ),

    // [45] elementdecl, [52] AttlistDecl, [82] NotationDecl
    markup_declaration: () =>
      token(seq('<!', choice('ELEMENT', 'ATTLIST', 'NOTATION'), repeat(choice(/[^"'>]/, QUOTED)), '>')),

    // [69] PEReference
    parameter_reference: () => token(seq('%', NAME, ';')),

    // [75] ExternalID
    _external_id: ($) => choice(seq('SYSTEM', $.string), seq('PUBLIC', $.string, $.string)),

    name: () => NAME,

    string: () => token(QUOTED),
  },
});
