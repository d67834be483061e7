# These run the rdf-lsp on PATH.
- id: rdf-lsp-check
  name: rdf-lsp check
  description: Report syntax errors, contradictions and shape violations in RDF and OWL files.
  entry: rdf-lsp check --force-exclude
  language: system
  files: (?i)\.(ttl|trig|n3|nt|nq|rdf|rdfs|owl|ofn|owx)$
  require_serial: true
- id: rdf-lsp-fmt
  name: rdf-lsp fmt
  description: Lay out RDF and OWL files.
  entry: rdf-lsp fmt --force-exclude
  language: system
  files: (?i)\.(ttl|trig|n3|nt|nq|rdf|rdfs|owl|ofn|owx)$
  require_serial: true
